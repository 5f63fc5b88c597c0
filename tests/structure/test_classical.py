import networkx as nx
import numpy as np
import pytest

import trophiclab as tl


@pytest.mark.parametrize("temperature", [0.3, 1, 100])
@pytest.mark.parametrize("weighted", [False, True])
def test_levels_and_q_match_networkx(temperature, weighted):
    A = tl.preying_network(200, 5, 4, temperature, rng=0).adjacency.toarray()
    A[17, 17] = 1
    if weighted:
        A *= np.random.default_rng(0).lognormal(size=A.shape)
    expected = np.array([level for _, level in sorted(nx.trophic_levels(nx.DiGraph(A)).items())])
    assert tl.classical_levels(A) == pytest.approx(expected, rel=1e-8)
    rises = (expected[None, :] - expected[:, None])[A > 0]
    spread = np.sqrt(np.cov(rises, aweights=A[A > 0], ddof=0))
    assert tl.classical_incoherence(A) == pytest.approx(spread, rel=1e-7)


def test_a_long_two_way_chain_has_its_closed_form():
    n = 3000
    A = np.eye(n, k=1) + np.eye(n, k=-1)
    A[1, 0] = 0
    i = np.arange(n)
    assert tl.classical_levels(A) == pytest.approx(1 + i * (2 * (n - 1) - i), rel=1e-6)


def test_nodes_out_of_reach_are_named():
    graph = nx.DiGraph(["ab", "cd", "dc"])
    with pytest.raises(ValueError, match=r"2 of 4 nodes \('c', 'd'\)"):
        tl.classical_levels(graph)


@pytest.mark.parametrize("measure", [tl.classical_incoherence, tl.null_incoherence])
def test_no_basal_node_is_an_error(measure):
    with pytest.raises(ValueError, match="undefined"):
        measure(nx.DiGraph(["ab", "ba"]))


def test_a_loop_fed_below_rounding_is_an_error():
    with pytest.raises(ValueError, match="did not converge"):
        tl.classical_levels([[0, 1e-30, 0], [0, 0, 1], [0, 1, 0]])


def test_the_null_value_counts_weights():
    assert tl.null_incoherence([[0, 1, 0], [0, 0, 4], [0, 0, 0]]) == 2
