import networkx as nx
import numpy as np
import pytest

import trophiclab as tl


@pytest.fixture
def graph():
    return nx.barabasi_albert_graph(200, 3, seed=1)


def test_both_measures_match_networkx(graph):
    assert tl.degree_assortativity(graph) == pytest.approx(
        nx.degree_assortativity_coefficient(graph)
    )
    table = tl.neighbour_degrees(graph)
    curve = dict(zip(table.degree, table.knn, strict=True))
    assert curve == pytest.approx(nx.average_degree_connectivity(graph))


def test_a_weight_counts_as_parallel_links():
    links = np.triu(np.random.default_rng(0).poisson(0.4, (30, 30)), 1)
    links += links.T
    k, (i, j) = links.sum(axis=1), np.nonzero(links)
    near, far = k[np.repeat(i, links[i, j])], k[np.repeat(j, links[i, j])]
    assert tl.degree_assortativity(links) == pytest.approx(np.corrcoef(near, far)[0, 1])
    assert tl.neighbour_degrees(links).knn.tolist() == pytest.approx(
        [far[near == d].mean() for d in np.unique(near)]
    )


def test_direction_and_isolated_nodes_change_nothing(graph):
    one_way = np.pad(np.triu(nx.to_numpy_array(graph)), (0, 3))
    assert tl.degree_assortativity(one_way) == pytest.approx(tl.degree_assortativity(graph))
    assert tl.neighbour_degrees(one_way).nodes.sum() == 200


def test_bins_pool_the_links_of_their_nodes(graph):
    k = np.array([degree for _, degree in graph.degree])
    assert tl.neighbour_degrees(graph, bins=1).knn.item() == pytest.approx(k @ k / k.sum())
    table = tl.neighbour_degrees(graph, bins=5)
    assert len(table) == 5 and table.nodes.sum() == 200 and table.degree.is_monotonic_increasing


def test_given_degrees_replace_the_counted_ones():
    table = tl.neighbour_degrees(nx.path_graph(3), degrees=[1, 5, 9])
    assert table[["degree", "knn"]].to_numpy().tolist() == [[1, 5], [5, 5], [9, 5]]


def test_a_regular_network_has_no_correlation_to_measure():
    assert np.isnan(tl.degree_assortativity(nx.cycle_graph(7)))
    assert tl.neighbour_degrees(nx.cycle_graph(7), bins=4).knn.tolist() == [2]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"bins": 0}, "bins is 0"), ({"degrees": [1, 2]}, "each of the 3 nodes")],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        tl.neighbour_degrees(nx.path_graph(3), **options)
