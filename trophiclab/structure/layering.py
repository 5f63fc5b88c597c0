"""A coarse picture of a network as a tree, which preconditions the solver on deep networks.

Search breadth first. Nodes at the same distance form one cluster if they are joined without
going back towards the start. Every edge then lies within a cluster or between a cluster and its
parent, so the clusters form a tree: a chain for a layered network, and the network itself if
it is a tree. A tree's Laplacian is solved by one pass inwards and one outwards.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from .._checks import Floats, Ints
from .._compiling import kernel


def tree_solver(links: sparse.csr_array) -> Callable[[Floats], Floats]:
    """For symmetric weights, the map from a residual to the best shift of each node's cluster."""
    order, distances = _search(links.indptr, links.indices)
    clusters, parents, conductances = _cluster(
        links.indptr, links.indices, links.data, order, distances
    )
    branches = order[conductances[order] > 0]
    return lambda residual: _solve(clusters, branches, parents, conductances, residual)


@kernel
def _search(indptr: Ints, indices: Ints) -> tuple[Ints, Ints]:
    """The nodes in breadth-first order, and each one's distance from its component's first."""
    n = indptr.size - 1
    head = 0
    tail = 0
    order = np.empty(n, np.int32)
    distances = np.full(n, -1, np.int32)
    for start in range(n):
        if distances[start] < 0:
            order[tail], distances[start] = start, 0
            tail += 1
        while head < tail:
            i = order[head]
            head += 1
            for j in indices[indptr[i] : indptr[i + 1]]:
                if distances[j] < 0:
                    order[tail] = j
                    distances[j] = distances[i] + 1
                    tail += 1
    return order, distances


@kernel
def _find(leaders: Ints, i: int) -> int:
    while leaders[i] != i:
        leaders[i] = leaders[leaders[i]]
        i = leaders[i]
    return i


@kernel
def _cluster(
    indptr: Ints, indices: Ints, weights: Floats, order: Ints, distances: Ints
) -> tuple[Ints, Ints, Floats]:
    """Name each cluster after one member; find its parent and the weight of the edges to it."""
    n = stop = order.size
    leaders = np.arange(n).astype(np.int32)
    clusters = np.zeros(n, np.int32)
    feeders = np.zeros(n, np.int32)
    conductances = np.zeros(n)
    while stop:  # a layer at a time, from the outside in
        start = stop - 1
        distance = distances[order[stop - 1]]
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


@kernel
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
