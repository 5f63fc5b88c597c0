"""A coarse picture of a network as a tree, which preconditions the solver on deep networks.

Search breadth first. Nodes at the same distance form one cluster if they are joined without
going back towards the start. Every edge then lies within a cluster or between a cluster and its
parent, so the clusters form a tree: a chain for a layered network, and the network itself if
it is a tree. A tree's Laplacian is solved by one pass inwards and one outwards.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._checks import Floats, Ints
from .._compiling import kernel, prefetch

AHEAD = 4  # nodes that pass while one's links arrive from memory
CACHE_LINE = 64  # bytes that arrive together


class _Links(NamedTuple):
    starts: Ints
    ends: Ints
    weights: Floats


class _Tree(NamedTuple):
    """Clusters are numbered from the outside in, so each comes before its parent."""

    clusters: Ints  # of each node
    parents: Ints  # of each cluster
    conductances: Floats  # the weight of its edges to that parent; 0 for a root


def tree_solver(links: sparse.csr_array) -> Callable[[Floats], Floats]:
    """For symmetric weights, the map from a residual to the best shift of each node's cluster."""
    n = links.shape[0]
    # Unsigned indices spare the kernels numba's test for negative ones.
    arrays = _Links(links.indptr.astype(np.uint32), links.indices.astype(np.uint32), links.data)
    order = np.empty(n, np.uint32)
    distances = np.full(n, -1, np.int32)
    _search(arrays, order, distances)
    tree = _Tree(np.empty(n, np.uint32), np.zeros(n, np.uint32), np.zeros(n))
    count = _cluster(arrays, order, distances, np.arange(n, dtype=np.uint32), tree)
    shifts = np.empty(n)

    def solve(residual: Floats) -> Floats:
        _solve(tree, residual, np.zeros(count), shifts)
        return shifts

    return solve


@kernel
def _search(links: _Links, order: Ints, distances: Ints) -> None:
    """The nodes in breadth-first order, and each one's distance from its component's first."""
    head = tail = 0
    for start in range(order.size):
        if distances[start] < 0:
            order[tail], distances[start] = start, 0
            tail += 1
        while head < tail:
            _send_for(links, order[:tail], head)
            i = order[head]
            head += 1
            for j in links.ends[links.starts[i] : links.starts[i + 1]]:
                if distances[j] < 0:
                    order[tail], distances[j] = j, distances[i] + 1
                    tail += 1


@kernel(inline="always")
def _find(leaders: Ints, i: int) -> int:
    while leaders[i] != i:
        leaders[i] = leaders[leaders[i]]
        i = leaders[i]
    return i


@kernel
def _cluster(links: _Links, order: Ints, distances: Ints, leaders: Ints, tree: _Tree) -> int:
    """Fill in the tree, and return its number of clusters. ``leaders`` is a union-find."""
    starts, ends, weights = links
    clusters, parents, conductances = tree
    count = 0
    stop = order.size
    while stop:  # a layer at a time, from the outside in
        start = stop - 1
        distance = distances[order[start]]
        while start and distances[order[start - 1]] == distance:
            start -= 1
        layer = order[start:stop]
        for place, i in enumerate(layer):  # The leader stays in this layer.
            _send_for(links, layer, place)
            leader = _find(leaders, i)
            for j in ends[starts[i] : starts[i + 1]]:
                if distances[j] >= distance:
                    leaders[_find(leaders, j)] = leader
        for i in layer:
            if leaders[i] == i:
                clusters[i] = count
                count += 1
        for place, i in enumerate(layer):
            _send_for(links, layer, place)
            clusters[i] = cluster = clusters[_find(leaders, i)]
            for e in range(starts[i], starts[i + 1]):
                if distances[ends[e]] < distance:
                    conductances[cluster] += weights[e]
                    parents[cluster] = ends[e]  # a node, until its cluster has a number
        stop = start
    for cluster in range(count):
        parents[cluster] = clusters[parents[cluster]]
    return count


@kernel
def _solve(tree: _Tree, residual: Floats, values: Floats, shifts: Floats) -> None:
    """``values`` starts at 0, holds each cluster's current going in, and its shift coming out."""
    clusters, parents, conductances = tree
    for i in range(residual.size):
        values[clusters[i]] += residual[i]
    for c in range(values.size):
        if conductances[c] > 0:
            values[parents[c]] += values[c]
    for c in range(values.size - 1, -1, -1):
        values[c] = values[parents[c]] + values[c] / conductances[c] if conductances[c] > 0 else 0
    for i in range(residual.size):
        shifts[i] = values[clusters[i]]


@kernel(inline="always")
def _send_for(links: _Links, queue: Ints, place: int) -> None:
    """Prefetch the links of the nodes that come next, which lie all over memory."""
    if place + 2 * AHEAD < queue.size:
        prefetch(links.starts, queue[place + 2 * AHEAD])
        first = links.starts[queue[place + AHEAD]]
        prefetch(links.ends, first)
        prefetch(links.ends, first + CACHE_LINE // links.ends.itemsize)
        prefetch(links.weights, first)
