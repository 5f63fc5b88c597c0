"""Lay out each node's inputs for the kernels that take several of them at a time."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._checks import Ints


class Inputs(NamedTuple):
    """Node i has the rows ``starts[i]`` to ``starts[i + 1]`` of ``sources`` and ``weights``."""

    starts: Ints
    sources: Ints
    weights: np.ndarray


def in_rows(incoming: sparse.csc_array, weights: np.ndarray, width: int) -> Inputs:
    """Each node's inputs in rows of ``width``, the last row filled up with weights of zero.

    ``weights`` stands in for ``incoming.data``. The indices are unsigned, which spares a kernel
    numba's test for negative ones.
    """
    degrees = np.diff(incoming.indptr)
    starts = np.append(0, np.cumsum((degrees + width - 1) // width))
    slots = np.arange(incoming.nnz) + np.repeat(width * starts[:-1] - incoming.indptr[:-1], degrees)
    sources = np.zeros((starts[-1], width), np.uint32)
    padded = np.zeros((starts[-1], width), weights.dtype)
    sources.ravel()[slots] = incoming.indices
    padded.ravel()[slots] = weights
    return Inputs(starts.astype(np.uint32), sources, padded)
