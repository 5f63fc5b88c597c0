import networkx as nx
import numpy as np
from scipy.spatial.distance import pdist

import trophiclab as tl
from trophiclab.plotting import level_layout


def test_height_is_level_and_the_layout_repeats():
    worm = tl.datasets.celegans()
    xy = level_layout(worm)
    assert np.array_equal(xy[:, 1], tl.trophic_levels(worm))
    assert np.array_equal(xy, level_layout(worm))
    assert xy[:, 0].min() >= 0 and xy[:, 0].max() <= 1


def test_the_worms_neurons_do_not_overlap_and_linked_ones_are_near():
    worm = tl.datasets.celegans()
    xy = level_layout(worm)
    assert pdist(xy / [1, xy[:, 1].max() / 0.65]).min() > 0.012
    sources, targets = worm.edges()
    assert np.abs(xy[sources, 0] - xy[targets, 0]).mean() < 0.75 * pdist(xy[:, :1]).mean()


def test_a_chain_is_straight():
    assert np.allclose(level_layout(np.eye(6, k=1))[:, 0], 0.5)


def test_components_stand_apart_with_the_largest_first():
    graph = nx.DiGraph(["xy", "ab", "ac", "ad"])
    graph.add_nodes_from("pq")
    x = level_layout(graph)[:, 0]
    assert x[2:6].max() < x[:2].min() and x[:2].max() < x[6:].min()
