import networkx as nx
import numpy as np
import pytest
from scipy import optimize, sparse

import trophiclab as tl
from trophiclab.structure import spectra


def close(value):
    return pytest.approx(value, rel=3e-9, abs=0)


def dense(matrix):
    return np.abs(np.linalg.eigvals(matrix)).max() / np.linalg.norm(matrix, 2)


def ring(weights):
    nodes = np.arange(len(weights))
    return sparse.coo_array((weights, (nodes, np.roll(nodes, -1))))


@pytest.mark.parametrize("seed", range(30))
def test_matches_a_dense_solver_where_that_is_reliable(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(4, 60)
    matrix = rng.lognormal(size=(n, n)) * (rng.random((n, n)) < 3 / n)
    assert tl.scaled_spectral_radius(matrix) == close(dense(matrix))


def test_is_exactly_zero_without_cycles():
    order = np.random.default_rng(0).permutation(300)
    assert tl.scaled_spectral_radius(np.triu(np.ones((300, 300)), 1)[order][:, order]) == 0


def test_one_small_cycle_in_an_acyclic_network():
    matrix = np.triu(np.ones((200, 200)), 1)
    matrix[101, 100] = 1
    assert tl.scaled_spectral_radius(matrix) == close(1 / np.linalg.norm(matrix, 2))


@pytest.mark.parametrize(
    "weights",
    [np.ones(20_000), np.repeat([10, 0.1], 1000), np.random.default_rng(0).lognormal(0, 3, 3000)],
    ids=["plain", "vector beyond a float's range", "random"],
)
def test_a_long_cycle_has_the_geometric_mean_of_its_weights(weights):
    expected = np.exp(np.log(weights).mean()) / weights.max()
    assert tl.scaled_spectral_radius(ring(weights)) == close(expected)


def test_a_long_cycle_with_a_chord():
    matrix = ring(np.ones(2000)).tolil()
    matrix[0, 1000] = 1  # Its two cycles have 2000 and 1001 edges.
    radius = optimize.brentq(lambda x: x**-2000 + x**-1001 - 1, 1, 2, xtol=1e-14)
    assert tl.scaled_spectral_radius(matrix) == close(radius / ((1 + 5**0.5) / 2))


def test_a_deep_chain_with_faint_feedback():
    n = 400
    matrix = np.eye(n, k=1) + 1e-4 * np.eye(n, k=-1)
    expected = 0.02 * np.cos(np.pi / (n + 1)) / np.linalg.norm(matrix, 2)
    assert tl.scaled_spectral_radius(matrix) == close(expected)


def test_two_nearly_equal_clusters_far_apart():
    graph = nx.barbell_graph(20, 500)
    graph.remove_edge(0, 1)
    assert tl.scaled_spectral_radius(graph) == close(1)


def test_the_largest_of_many_components_wins():
    blocks = [ring(np.full(n, weight)) for n, weight in [(50, 1.0), (3, 2.5), (1, 2.0), (7, 2.4)]]
    matrix = sparse.block_diag([*blocks, 10 * np.eye(5, k=1)])
    assert tl.scaled_spectral_radius(matrix) == close(0.25)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_of_weight_does_not_matter(unit):
    worm = tl.datasets.celegans().adjacency
    assert tl.scaled_spectral_radius(worm * unit) == close(dense(worm.toarray()))


def test_without_convergence_it_raises_and_the_bounds_still_hold(monkeypatch):
    net = tl.trophic_network(3000, 10, 1, rng=0)
    exact = tl.scaled_spectral_radius(net)
    low, high = spectra.scaled_radius_bounds(net.adjacency, 1e6)
    assert 0 < low < exact < high
    monkeypatch.setattr(spectra, "EFFORT", 1e6)
    with pytest.raises(ValueError, match="not converged: it lies between"):
        tl.scaled_spectral_radius(net)


def test_the_prediction():
    assert tl.predicted_spectral_radius(0) == tl.predicted_spectral_radius(-0.0) == 0
    assert isinstance(tl.predicted_spectral_radius(0.5), float)
    assert tl.predicted_spectral_radius([[1 / 3, 1]]) == pytest.approx(np.array([[np.exp(-1), 1]]))


@pytest.mark.parametrize("F", [-0.1, 1.1, np.nan, [0.5, 2]])
def test_the_prediction_refuses_an_impossible_incoherence(F):
    with pytest.raises(ValueError, match="between 0 and 1"):
        tl.predicted_spectral_radius(F)
