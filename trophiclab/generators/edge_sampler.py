"""Add edges by a weighted draw without replacement, exactly, without visiting every pair.

A pair's weight depends only on the levels of its two ends, and a seed graph has few distinct
levels (a few times √N at most). So the sampler first settles how many edges run from each
level to each other, and then scatters them evenly over the nodes there.

Drawing with replacement and ignoring repeats is the same as drawing without replacement. The
draws come in rounds, and each round weighs only the pairs that are still free. That is why the
sampler does not stall when the likely pairs run out, and why weights too small for a float get
their turn with no floor under them.
"""

import numpy as np
from numba import njit
from numpy.random import Generator

from .._checks import Floats, Ints


def add_edges(
    parents: Ints, levels: Floats, n_edges: int, variance: float, bias: float, rng: Generator
) -> tuple[Ints, Ints]:
    """The sources and targets of the seed graph's edges and enough new ones to make ``n_edges``.

    The seed graph has the edge ``parents[j] → j``. A node whose parent is −1 is basal and
    receives nothing. The pair i → j weighs exp(−(h_j − h_i − 1)² / (2·variance) + bias·h_i).
    """
    heights, tier = np.unique(levels, return_inverse=True)
    fed = np.flatnonzero(parents >= 0)
    senders, receivers = _grouped(np.arange(tier.size), tier), _grouped(fed, tier)
    # For each pair of levels, the pairs of nodes that cannot be drawn: seed edges and self-loops.
    taken = np.zeros((heights.size, heights.size), np.int32)
    barred = (np.concatenate([tier[parents[fed]], tier[fed]]), np.tile(tier[fed], 2))
    np.add.at(taken, barred, 1)
    stiffness = 0.5 / variance if variance else np.inf
    model = (heights, np.diff(senders[1]), np.diff(receivers[1]), taken, stiffness, bias)
    missing = n_edges - fed.size
    while missing:
        peaks, masses = _weigh_rows(*model)
        if not masses.any():
            raise ValueError(
                f"At zero temperature every edge climbs exactly one level, and only "
                f"{n_edges - missing} such edges fit, not {n_edges}. Raise the temperature or "
                "lower the mean degree."
            )
        masses *= np.exp(peaks - peaks.max())
        # Beyond about twice the number of likely pairs, nearly every draw would be a repeat.
        draws = rng.multinomial(min(missing, int(2 * masses.sum())), masses / masses.sum())
        missing -= _draw_rows(*model, draws, rng)
    np.subtract.at(taken, barred, 1)
    edges = np.empty((2, n_edges), np.int32)
    edges[:, : fed.size] = parents[fed], fed
    _scatter(taken, *senders, *receivers, parents, edges, fed.size, rng)
    return edges[0], edges[1]


def _grouped(nodes: Ints, tier: Ints) -> tuple[Ints, Ints]:
    """The nodes in order of level, and where each level starts."""
    ordered = nodes[np.argsort(tier[nodes], kind="stable")]
    return ordered, np.searchsorted(tier[ordered], np.arange(tier.max() + 2))


@njit(cache=True, nogil=True)
def _weigh_row(
    heights: Floats, a: int, free: Ints, stiffness: float, bias: float, running: Floats
) -> float:
    """Accumulate the weight of level a's free pairs, in units of the largest; return its log."""
    peak = -np.inf
    for b in range(heights.size):
        slip = heights[b] - heights[a] - 1
        penalty = stiffness * slip * slip if abs(slip) > 1e-9 else 0.0
        running[b] = -penalty if free[b] else -np.inf
        peak = max(peak, running[b])
    total = 0.0
    for b in range(heights.size):
        if running[b] - peak > -746:  # exp is exactly 0 below this
            total += free[b] * np.exp(running[b] - peak)
        running[b] = total
    return peak + bias * heights[a]


@njit(cache=True, nogil=True)
def _weigh_rows(
    heights: Floats, senders: Ints, receivers: Ints, taken: Ints, stiffness: float, bias: float
) -> tuple[Floats, Floats]:
    n = heights.size
    peaks, masses, running, free = np.empty(n), np.empty(n), np.empty(n), np.empty(n, np.int64)
    for a in range(n):
        for b in range(n):
            free[b] = senders[a] * receivers[b] - taken[a, b]
        peaks[a] = _weigh_row(heights, a, free, stiffness, bias, running)
        masses[a] = running[-1]
    return peaks, masses


@njit(cache=True, nogil=True)
def _draw_rows(
    heights: Floats,
    senders: Ints,
    receivers: Ints,
    taken: Ints,
    stiffness: float,
    bias: float,
    draws: Ints,
    rng: Generator,
) -> int:
    """Make each level's draws among the pairs free at the start; count those that are new."""
    n, new = heights.size, 0
    running, free = np.empty(n), np.empty(n, np.int64)
    for a in range(n):
        if draws[a] == 0:
            continue
        for b in range(n):
            free[b] = senders[a] * receivers[b] - taken[a, b]
        _weigh_row(heights, a, free, stiffness, bias, running)
        for _ in range(draws[a] if running[-1] else 0):
            point, b, span = rng.random() * running[-1], 0, n
            while span > 1:  # a binary search with no branch to mispredict
                b += (span >> 1) * (running[b + (span >> 1) - 1] <= point)
                span -= span >> 1
            is_new = rng.random() * free[b] < senders[a] * receivers[b] - taken[a, b]
            taken[a, b] += is_new
            new += is_new
    return new


@njit(cache=True, nogil=True)
def _scatter(
    counts: Ints,
    senders: Ints,
    sender_starts: Ints,
    receivers: Ints,
    receiver_starts: Ints,
    parents: Ints,
    edges: Ints,
    filled: int,
    rng: Generator,
) -> None:
    """Place each pair of levels' edges evenly among its nodes, with a hash table for repeats."""
    for a in range(len(counts)):
        for b in range(len(counts)):
            if counts[a, b] == 0:
                continue
            sources = senders[sender_starts[a] : sender_starts[a + 1]]
            targets = receivers[receiver_starts[b] : receiver_starts[b + 1]]
            table, goal = np.zeros(2 << int(np.log2(2 * counts[a, b])), np.int64), counts[a, b]
            while goal:
                row, column = int(rng.random() * sources.size), int(rng.random() * targets.size)
                i, j, key = sources[row], targets[column], row * targets.size + column + 1
                slot = key & (table.size - 1)
                while table[slot] != 0 and table[slot] != key:
                    slot = (slot + 1) & (table.size - 1)
                if table[slot] == 0 and i != j and i != parents[j]:
                    table[slot], edges[0, filled], edges[1, filled] = key, i, j
                    filled += 1
                    goal -= 1
