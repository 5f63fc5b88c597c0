"""The attractors that random starting states reach, in a network too large to search in full."""

import warnings
from typing import Any

import numpy as np

from .._checks import Seed, whole
from .attractors import Landscape, require_memory
from .exact_fields import exact_rule
from .orbits import follow

__all__ = ["sample_attractors"]


def sample_attractors(
    couplings: Any,
    n_starts: int,
    *,
    zero_field: str = "fire",
    spins: bool = False,
    max_steps: int = 10_000,
    rng: Seed = None,
) -> Landscape:
    r"""Follow random starting states to their attractors, as in Folli et al. (2018), §3.2.

    The dynamics are those of :func:`attractor_landscape`, and as exact. An attractor whose basin
    holds a share :math:`p` of all states is missed with probability :math:`(1 - p)^n` in
    :math:`n` starts, so the count is a lower bound, and a poor one when basins are small.

    Parameters
    ----------
    couplings, zero_field, spins
        As for :func:`attractor_landscape`.
    n_starts
        The number of starting states, drawn uniformly and independently.
    max_steps
        The step limit. A start whose distance plus cycle length is greater belongs to no basin:
        it is counted in ``n_unfinished``, and a ``RuntimeWarning`` says so.
    rng
        A seed or a generator.

    Returns
    -------
    Landscape
        The attractors reached. Basin sizes and mean distances are over the starts.

    Examples
    --------
    In a chain of 45 neurons, all activity runs off the end.

    >>> sample = sample_attractors(np.eye(45, k=1), 100, zero_field="rest", rng=1)
    >>> sample.basin_sizes.tolist(), int(sample.cycle(0).sum()), sample.n_unfinished
    ([100], 0, 0)
    """
    n_starts, max_steps = whole("n_starts", n_starts), whole("max_steps", max_steps)
    rule = exact_rule(couplings, zero_field, spins)
    words, limit = -(-rule.n // 32), min(max_steps, 1 << rule.n)
    size = limit * (8 * words + 112) + n_starts * (20 * words + 64)
    job = f"Following {n_starts:,} starts for up to {max_steps:,} steps"
    with require_memory(size, job, "Lower `max_steps` or `n_starts`."):
        starts = np.random.default_rng(rng).integers(2**32, size=(n_starts, words), dtype=np.uint32)
        starts[:, -1] >>= -rule.n % 32
        orbits = follow(rule, starts, limit)
    done = np.flatnonzero(orbits.lengths)
    if len(done) < n_starts:
        warnings.warn(
            f"{n_starts - len(done):,} of {n_starts:,} starts did not repeat a state within "
            f"max_steps={max_steps:,}, so their attractors are missing. Raise `max_steps`.",
            RuntimeWarning,
            stacklevel=2,
        )
    keys = orbits.lowest[done].view(f"V{4 * words}").ravel()
    _, first, label, basins = np.unique(keys, True, True, True)
    lowest, lengths = orbits.lowest[done[first]], orbits.lengths[done[first]]
    distances = np.bincount(label, orbits.distances[done])
    return Landscape._sorted(rule, lowest, lengths, basins, distances, n_starts, False)
