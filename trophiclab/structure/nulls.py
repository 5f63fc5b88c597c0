"""Random networks with the same degrees as a given one."""

import numpy as np
from numba import njit

from .._checks import Floats, Ints, Seed, whole
from ..network import Network, NetworkLike, as_network, edge_matrix

__all__ = ["rewire"]

BATCH = 1 << 20
"""Random numbers are drawn for this many attempts at a time, which bounds their memory."""


def rewire(net: NetworkLike, *, sweeps: int = 20, rng: Seed = None) -> Network:
    """Shuffle the edges, keeping every node's in-degree and out-degree.

    Two edges a → b and c → d, drawn at random, become a → d and c → b, unless that would make
    a self-loop or repeat an edge. Such swaps cannot turn a triangle a → b → c → a round, so when
    the two edges join end to end and a third closes the triangle, all three are reversed. A
    refused attempt counts as a step. In the long run this makes every network with the same
    degrees equally likely.

    - **Self-loops** stay where they are, and no new ones are made.
    - **Weights** stay with the edge's source. Each node keeps its outgoing weights, and so its
      total output, but not its total input.
    - An **undirected** network is treated as an edge each way, and comes back directed.
    - Names and attributes are kept. Components are not: they may join or split.

    Some degrees allow only one network (a star, or a complete graph), which comes back as it was.

    Parameters
    ----------
    net
        The network, which is left unchanged.
    sweeps
        The number of attempts for each edge. Raise it for a network so dense, or with such large
        hubs, that most attempts are refused.
    rng
        A seed or a generator.

    Examples
    --------
    >>> ring = np.roll(np.eye(6), 1, axis=1)
    >>> shuffled = rewire(ring, rng=0).adjacency
    >>> shuffled.sum(axis=0).tolist() == shuffled.sum(axis=1).tolist() == [1] * 6
    True
    """
    net, sweeps, rng = as_network(net), whole("sweeps", sweeps), np.random.default_rng(rng)
    sources, targets = net.edges()
    movable = sources != targets
    tails, heads = sources[movable], targets[movable]
    starts = np.searchsorted(tails, np.arange(net.n_nodes + 1))
    # An extra attempt half of the time: where every swap succeeds, a fixed number of them
    # could reach only the even permutations of the targets.
    attempts = sweeps * tails.size + int(rng.integers(2)) if tails.size else 0
    for done in range(0, attempts, BATCH):
        _swap(starts, tails, heads, rng.random((min(BATCH, attempts - done), 2)))
    targets[movable] = heads
    matrix = edge_matrix(sources, targets, net.n_nodes, net.adjacency.data)
    notes = {"rewired": "edges shuffled, keeping each node's in-degree and out-degree"}
    return Network(matrix, net.nodes, attributes=net.attributes, assumptions=notes)


@njit(cache=True, nogil=True)
def _swap(starts: Ints, tails: Ints, heads: Ints, draws: Floats) -> None:
    """Attempt a swap for each pair of draws. Only heads move, so edges stay sorted by tail."""
    for attempt in range(draws.shape[0]):
        e, f = int(draws[attempt, 0] * tails.size), int(draws[attempt, 1] * tails.size)
        a, b, c, d = tails[e], heads[e], tails[f], heads[f]
        if a == d or _has(starts, heads, a, d) or _has(starts, heads, c, b):
            continue
        if b != c:
            heads[e], heads[f] = d, b
        elif not (_has(starts, heads, b, a) or _has(starts, heads, d, b)):
            for g in range(starts[d], starts[d + 1]):
                if heads[g] == a:
                    heads[e], heads[f], heads[g] = d, a, b
                    break


@njit(cache=True, nogil=True, inline="always")
def _has(starts: Ints, heads: Ints, tail: int, head: int) -> bool:
    """Whether the edge exists. A scan with no early exit compiles to vector instructions."""
    found = False
    for other in heads[starts[tail] : starts[tail + 1]]:
        found |= other == head
    return found
