"""Rewiring beside networkit's Curveball, each until as few of the original edges remain."""

from functools import partial

import networkit
import numpy as np

import trophiclab as tl

from .harness import compare

SWEEPS, ROUNDS = 5, 10


def comparisons():
    networkit.setNumberOfThreads(1)
    networkit.setSeed(0, False)
    net = tl.trophic_network(20_000, 10, 1, rng=0)
    graph = networkit.Graph(net.n_nodes, directed=True)
    graph.addEdges(tuple(ends.astype(np.uint64) for ends in net.edges()))

    def curveball():
        shuffler = networkit.randomization.GlobalCurveball(graph, ROUNDS)
        shuffler.run()
        return shuffler.getGraph()

    def mixes_as_well(ours, theirs):
        left = sum(theirs.hasEdge(i, j) for i, j in graph.iterEdges())
        # Both have reached the overlap of two unrelated networks, which varies by chance.
        return ours.adjacency.multiply(net.adjacency).nnz <= left + 3 * np.sqrt(2 * left)

    job = f"Rewiring, 2·10⁵ edges ({SWEEPS} sweeps against {ROUNDS} rounds)"
    ours = partial(tl.rewire, net, sweeps=SWEEPS, rng=0)
    yield compare(job, 1.2, ours, {"networkit, Curveball": curveball}, mixes_as_well)


def growth():
    def prepare(factor):
        return partial(tl.rewire, tl.trophic_network(10_000 * factor, 10, 1, rng=0), rng=0)

    return {"Rewiring, 10⁴ nodes and 10⁵ edges": prepare}
