"""Choose the neurons that are shown a pattern."""

import numpy as np

from ..._checks import Ints, Seed, number, one_of
from ...convert import NetworkLike, as_network
from ...structure.levels import largest_first, rising, trophic_levels
from ...structure.predictors import influence

__all__ = ["select_nodes"]


def select_nodes(net: NetworkLike, by: str, fraction: float, *, rng: Seed = None) -> Ints:
    r"""The indices of ``round(fraction * N)`` nodes, and at least one, best first.

    ``by`` is ``"lowest"`` or ``"highest"`` (in trophic level), ``"out_degree"`` (the largest, by
    weight) or ``"random"``: the four sets of Rodgers et al. (2022). Or it is ``"influence"``
    (chapter 13): the nodes with the largest :math:`\sum_{t \geq 1} 0.85^t \sum_j (M^t)_{ji}`,
    where :math:`M_{ji}` is the share of j's input that comes from i. Values that are equal up to
    rounding are ties, and node order breaks them.

    Examples
    --------
    >>> select_nodes(np.eye(10, k=1), "highest", 0.2)
    array([9, 8])
    """
    net = as_network(net)
    one_of("by", by, ("lowest", "highest", "random", "out_degree", "influence"))
    fraction = number("fraction", fraction, 0, 1, above=True)
    count = max(1, round(fraction * net.n_nodes))
    if by == "random":
        return np.random.default_rng(rng).choice(net.n_nodes, count, replace=False)
    if by == "influence":
        return largest_first(influence(net))[:count]
    if by == "out_degree":
        return largest_first(net.adjacency.sum(axis=1))[:count]
    levels = trophic_levels(net)
    return rising(levels if by == "lowest" else -levels)[:count]
