"""A coarse picture of a network as a tree, which preconditions the solver on deep networks.

Search breadth first. Nodes at the same distance form one cluster if they are joined without
going back towards the start. Every edge then lies within a cluster or between a cluster and its
parent, so the clusters form a tree: a chain for a layered network, and the network itself if
it is a tree. A tree's Laplacian is solved by one pass inwards and one outwards.
"""

from collections.abc import Callable

import numpy as np
from numba import njit
from scipy import sparse

from .._checks import Floats, Ints


def tree_solver(links: sparse.csr_array) -> Callable[[Floats], Floats]:
    """For symmetric weights, the map from a residual to the best shift of each node's cluster."""
    order, distances = _search(links.indptr, links.indices)
    clusters, parents, conductances = _cluster(
        links.indptr, links.indices, links.data, order, distances
    )
    branches = order[conductances[order] > 0]
    return lambda residual: _solve(clusters, branches, parents, conductances, residual)


@njit(cache=True, nogil=True)
def _search(indptr: Ints, indices: Ints) -> tuple[Ints, Ints]:
    """The nodes in breadth-first order, and each one's distance from its component's first."""
    n, head, tail = indptr.size - 1, 0, 0
    order, distances = np.empty(n, np.int32), np.full(n, -1, np.int32)
    for start in range(n):
        if distances[start] < 0:
            order[tail], distances[start] = start, 0
            tail += 1
        while head < tail:
            i = order[head]
            head += 1
            for j in indices[indptr[i] : indptr[i + 1]]:
                if distances[j] < 0:
                    order[tail], distances[j] = j, distances[i] + 1
                    tail += 1
    return order, distances


@njit(cache=True, nogil=True)
def _find(leaders: Ints, i: int) -> int:
    while leaders[i] != i:
        leaders[i] = leaders[leaders[i]]
        i = leaders[i]
    return i


@njit(cache=True, nogil=True)
def _cluster(
    indptr: Ints, indices: Ints, weights: Floats, order: Ints, distances: Ints
) -> tuple[Ints, Ints, Floats]:
    """Name each cluster after one member; find its parent and the weight of the edges to it."""
    n = stop = order.size
    leaders, clusters = np.arange(n).astype(np.int32), np.zeros(n, np.int32)
    feeders, conductances = np.zeros(n, np.int32), np.zeros(n)
    while stop:  # a layer at a time, from the outside in
        start, distance = stop - 1, distances[order[stop - 1]]
        while start and distances[order[start - 1]] == distance:
            start -= 1
        for i in order[start:stop]:
            leader = _find(leaders, i)
            for j in indices[indptr[i] : indptr[i + 1]]:
                if distances[j] >= distance:
                    leaders[_find(leaders, j)] = leader
        for i in order[start:stop]:
            clusters[i] = cluster = _find(leaders, i)
            for e in range(indptr[i], indptr[i + 1]):
                if distances[indices[e]] < distance:
                    conductances[cluster] += weights[e]
                    feeders[cluster] = indices[e]
        stop = start
    for i in range(n):
        feeders[i] = clusters[feeders[i]]
    return clusters, feeders, conductances


@njit(cache=True, nogil=True)
def _solve(
    clusters: Ints, branches: Ints, parents: Ints, conductances: Floats, residual: Floats
) -> Floats:
    currents, shifts = np.zeros(residual.size), np.zeros(residual.size)
    for i in range(residual.size):
        currents[clusters[i]] += residual[i]
    for branch in branches[::-1]:
        currents[parents[branch]] += currents[branch]
    for branch in branches:
        shifts[branch] = shifts[parents[branch]] + currents[branch] / conductances[branch]
    for i in range(residual.size):
        shifts[i] = shifts[clusters[i]]
    return shifts
