import networkx as nx
import numpy as np
import pytest

import trophiclab as tl

net = tl.trophic_network(200, 4, 0.5, rng=0)
graph = net.to_networkx()


def test_strong_components_match_networkx_largest_first():
    labels = tl.strong_components(net)
    found = [set(np.flatnonzero(labels == label)) for label in range(labels.max() + 1)]
    assert found == sorted(nx.strongly_connected_components(graph), key=lambda c: (-len(c), min(c)))
    assert set(tl.largest_strong_component(net)) == found[0]


def test_outflow_counts_the_edges_that_leave():
    leaving = list(nx.edge_boundary(graph, range(40)))
    assert tl.outflow_fraction(net, range(40)) == pytest.approx(len(leaving) / net.n_edges)


def test_the_level_integral_matches_quadrature():
    h = tl.trophic_levels(net)
    curve = [np.mean(h < alpha * h.max()) for alpha in np.linspace(0, 1, 5000)]
    assert tl.level_integral(net) == pytest.approx(np.mean(curve), abs=1e-3)
    with pytest.raises(ValueError, match="undefined"):
        tl.level_integral([[0, 1], [1, 0]])
