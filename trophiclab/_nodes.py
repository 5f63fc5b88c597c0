"""Turn a caller's choice of nodes into indices: from indices, names or a mask."""

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._checks import Bools, some


def node_indices(name: str, chosen: Any, names: Sequence[Hashable]) -> NDArray[np.int64]:
    """The sorted, distinct positions among ``names`` that the argument called ``name`` selects.

    An integer is an index, and anything else is a name. A pandas Index of objects, such as that
    of ``report.nodes``, holds names whatever they are.
    """
    n = len(names)
    items = _as_array(chosen)
    if items.ndim != 1:
        raise ValueError(f"{name} must be a flat list of nodes, but has shape {items.shape}.")
    if items.dtype == bool:
        return np.flatnonzero(_aligned(name, chosen, items, names))
    if items.dtype.kind not in "iu":
        all_are_names = hasattr(chosen, "get_loc")
        items = _looked_up(name, items.tolist(), names, all_are_names)
    elif len(items) == n > len(np.unique(items)) and np.isin(items, (0, 1)).all():
        raise ValueError(
            f"{name} has a 0 or a 1 for each of the {n} nodes, but integers are indices. "
            "If it is a mask, convert it with `.astype(bool)`."
        )
    if (outside := items[(items < 0) | (items >= n)]).size:
        raise ValueError(
            f"{name} holds the index {outside[0]}, which is out of range: "
            f"the {n} nodes are numbered 0 to {n - 1}."
        )
    return np.unique(items).astype(np.int64)


def nodes_to_watch(chosen: Any, names: Sequence[Hashable]) -> NDArray[np.int64]:
    """The positions of the nodes over which an overlap is taken: all, unless some are chosen."""
    watched = np.arange(len(names)) if chosen is None else node_indices("nodes", chosen, names)
    if watched.size == 0:
        raise ValueError("nodes is empty, so it has no overlap. Give at least one index.")
    return watched


def _as_array(chosen: Any) -> np.ndarray:
    if isinstance(chosen, str) or not np.iterable(chosen):
        chosen = [chosen.item() if isinstance(chosen, np.ndarray) else chosen]
    if hasattr(chosen, "__array__"):
        return np.asarray(chosen)
    items = list(chosen)
    # NumPy would turn the index 3 beside a name into text, and a tuple into a row.
    has_names = any(isinstance(item, str | tuple) for item in items)
    return np.fromiter(items, object) if has_names else np.array(items)


def _looked_up(
    name: str, items: list, names: Sequence[Hashable], all_are_names: bool
) -> np.ndarray:
    def is_index(item: Any) -> bool:
        return isinstance(item, numbers.Integral) and not all_are_names

    # The number 2.0 equals the name 2, but is more likely an index that went through arithmetic.
    position = {(node, isinstance(node, float)): i for i, node in enumerate(names)}
    found = [
        item if is_index(item) else position.get((item, isinstance(item, float))) for item in items
    ]
    unknown = [
        item for item, i in zip(items, found, strict=True) if i is None or isinstance(item, bool)
    ]
    if unknown:
        raise ValueError(
            f"{name} holds {some(unknown)}, but no node has such a name. Give names like "
            f"{some(names, 3)}, whole node indices, or a mask of True and False."
        )
    return np.array(found, np.int64)


def _aligned(name: str, chosen: Any, mask: Bools, names: Sequence[Hashable]) -> Bools:
    """The mask in the order of the nodes. A Series is put in that order by its index."""
    n = len(names)
    if mask.shape != (n,):
        raise ValueError(f"{name} is a mask of shape {mask.shape}, but there are {n} nodes.")
    if not hasattr(chosen, "reindex"):
        return mask
    labels = chosen.index.tolist()
    are_numbers = chosen.index.dtype.kind in "iu"
    if labels == list(names) or (are_numbers and labels == list(range(n))):
        return mask
    are_names = {*labels} == {*names}
    are_indices = are_numbers and {*labels} == {*range(n)}
    if are_indices and (not are_names or list(names) == list(range(n))):
        return mask[np.argsort(labels)]
    if are_names and not are_indices:
        return chosen.reindex(list(names)).to_numpy(bool)
    if are_numbers and chosen.index.is_monotonic_increasing:  # row numbers that were never sorted
        return mask
    raise ValueError(
        f"{name} is a Series whose index ({some(labels, 3)}) does not say which node each entry is "
        "for. Index it by `net.nodes`, or give `.to_numpy()` if it is in the order of the nodes."
    )
