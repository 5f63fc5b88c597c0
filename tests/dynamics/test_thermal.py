import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import trophiclab as tl
from tests.reference import thermal as twin
from trophiclab.dynamics.noise.kernels import _fires

# One temperature and a batch of them take different kernels.
both_kernels = pytest.mark.parametrize("copies", [1, 32])


def small_memory(kind):
    """Six neurons on a directed network with self-loops; the first has no inputs."""
    rng = np.random.default_rng(4)
    adjacency = rng.integers(1, 4, (6, 6)) * (rng.random((6, 6)) < 0.7) * (np.arange(6) > 0)
    patterns = tl.random_patterns(3, 6, rng=rng)
    if kind == "iterative":
        return tl.iterative_hebb(adjacency, patterns, max_sweeps=2), adjacency.sum(axis=0)
    scale = {"whole": 1, "fractional": rng.random((6, 6)), "huge": 2**40 + 1, "tiny": 1e-60}[kind]
    return tl.hebb(adjacency * scale, patterns, norm="degree"), (adjacency * scale).sum(axis=0)


@both_kernels
@pytest.mark.parametrize("kind", ["whole", "fractional", "huge", "tiny", "iterative"])
def test_long_run_values_match_the_exact_markov_chain(kind, copies):
    memory, k = small_memory(kind)
    temperatures, steps = np.geomspace(2, 10, copies), 100_000 if copies == 1 else 30_000
    table = tl.thermal_overlap(memory, temperatures, steps=steps, burn_in=50, alpha=1.5, rng=0)
    for row in table.to_dict("records"):
        exact = twin.stationary(memory, row.pop("temperature"), k.astype(float), 1.5)
        assert row == pytest.approx(exact, abs=0.012)


@both_kernels
@pytest.mark.parametrize("n_patterns", [1, 3])
def test_a_multigraph_with_hubs_matches_the_plain_simulation(n_patterns, copies):
    net = tl.correlated_network(tl.scale_free_degrees(2001, 40, 2.2, rng=0), 0.5, rng=0)
    memory = tl.hebb(net, tl.random_patterns(n_patterns, 2001, rng=0), norm="degree")
    k = net.adjacency.sum(axis=0)
    plain = twin.simulate(memory, 1.0, k, 1.5, 400, 50, np.random.default_rng(0))
    table = tl.thermal_overlap(memory, [1] * copies, steps=400, burn_in=50, alpha=1.5, rng=0)
    assert np.allclose(table[list(plain)], list(plain.values()), atol=0.008)


@both_kernels
def test_a_hub_counts_every_one_of_many_inputs(copies):
    # Each leaf holds itself by a self-loop. They outvote the hub's own, contrary one by 1.
    n = 70_001
    couplings = sparse.eye_array(n, format="lil")
    couplings[:, 0] = 1
    couplings[0, 0] = 2 - n
    memory = tl.Memory(couplings.tocsr(), 1.0, np.ones(n))
    assert (tl.thermal_overlap(memory, [0] * copies, steps=3, burn_in=0, rng=0).mu0 == 1).all()


@both_kernels
@pytest.mark.parametrize(
    ("inputs", "mean"),
    [
        ([], 0),
        ([2, -1, -1], 0),
        ([0.1, 0.2, -0.3], 0),
        ([0.1, 0.2, -0.3 - 1e-11], -1),
        ([2**30 + 1, -(2**30)], 1),
        ([1e-200], 1),
    ],
)
def test_without_noise_only_a_tie_is_a_coin(inputs, mean, copies):
    couplings = np.diag([0.0, 1, 1, 1])
    couplings[1 : len(inputs) + 1, 0] = inputs
    memory = tl.Memory(couplings, 1.0, np.ones(4))
    table = tl.thermal_overlap(memory, [0] * copies, steps=4000, burn_in=0, rng=0)
    assert np.allclose(4 * table.mu0 - 3, mean, atol=0.07 if mean == 0 else 0)


@both_kernels
def test_the_run_starts_in_the_pattern_and_burn_in_is_not_measured(copies):
    # A chain whose head holds itself and contradicts its neighbour: one more flips each step.
    couplings = np.eye(10, k=1)
    couplings[0, :2] = 1, -1
    memory = tl.Memory(couplings, 1.0, np.ones(10))
    table = tl.thermal_overlap(memory, [0] * copies, steps=2, burn_in=1)
    assert np.allclose(table[["mu0", "mu1_sd"]], [(0.6 + 0.4) / 2, 0.1])


def test_the_chance_of_firing_is_the_logistic_one_to_a_millionth():
    f = np.float32
    for x in np.linspace(-12, 12, 481, dtype=f):
        chance = (1 + np.tanh(float(x))) / 2
        below, above = (
            np.uint32(np.clip(p * 2**32, 0, 2**32 - 1)) for p in (chance - 1e-6, chance + 1e-6)
        )
        assert chance < 1e-6 or _fires(x, f(0), f(1), below)
        assert chance > 1 - 1e-6 or not _fires(x, f(0), f(1), above)
    assert _fires(f(10), f(0), f(1), np.uint32(2**32 - 1))
    assert not _fires(f(-10), f(0), f(1), np.uint32(0))


@pytest.fixture(scope="module")
def complete():
    return tl.hebb(1 - np.eye(200), tl.random_patterns(1, 200, rng=0), norm="degree")


def test_repeated_temperatures_are_independent_runs(complete):
    table = tl.thermal_overlap(complete, [np.finfo(float).max] * 500, steps=100, burn_in=0, rng=0)
    assert table.mu1.mean() == pytest.approx(np.sqrt(2 / np.pi / 200), rel=0.02)
    assert table.mu1.std() == pytest.approx(table.mu1_sd.mean() / np.sqrt(100), rel=0.12)


def test_rows_keep_their_order_and_the_seed_decides_the_noise(complete):
    temperatures = np.tile([5, 0], 20)
    first, again, other = (
        tl.thermal_overlap(complete, temperatures, steps=50, burn_in=10, rng=s) for s in (1, 1, 2)
    )
    assert list(first) == ["temperature", "mu0", "mu1", "zeta", "mu1_sd"]
    assert first.equals(again) and not first.equals(other)
    assert np.array_equal(first.temperature, temperatures)
    assert np.array_equal(first.mu1 == 1, temperatures == 0)


def test_given_degrees_weigh_the_overlap(complete):
    k = np.arange(200)
    table = tl.thermal_overlap(complete, 0.8, steps=50, burn_in=10, alpha=0, degrees=k, rng=0)
    assert table.mu_alpha.item() == table.mu0.item() != table.mu1.item()


def test_edges_whose_patterns_cancel_still_count_towards_the_degree():
    adjacency = 3 * (np.random.default_rng(0).random((80, 80)) < 0.05)
    memory = tl.hebb(adjacency, tl.random_patterns(2, 80, rng=0), norm="degree")
    default, given = (
        tl.thermal_overlap(memory, 0.5, steps=20, burn_in=0, degrees=k, rng=0)
        for k in (None, adjacency.sum(axis=0))
    )
    assert np.allclose(default, given)


def test_the_simulated_critical_point_is_that_of_the_bethe_lattice():
    graph = nx.random_regular_graph(6, 4000, seed=0)
    memory = tl.hebb(graph, tl.random_patterns(1, 4000, rng=0), norm="degree")
    grid = np.linspace(1.1, 0.6, 32)
    found = tl.simulated_critical_temperature(memory, grid, steps=2000, burn_in=100, rng=0)
    assert found == pytest.approx(1 / (6 * np.arctanh(1 / 5)), rel=0.04)


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        (np.linspace(0, 0.7, 32), "Add higher"),
        (np.linspace(5, 6, 32), "Add lower"),
        ([0.5, 1.5, 1.5], "at least 3"),
    ],
)
def test_a_grid_that_misses_the_transition_is_refused(complete, grid, message):
    with pytest.raises(ValueError, match=message):
        tl.simulated_critical_temperature(complete, grid, steps=200, burn_in=20, rng=0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"temperatures": [1, -2]}, "temperature is -2"),
        ({"temperatures": np.nan}, "temperature is nan"),
        ({"temperatures": [[1, 2]]}, "flat list"),
        ({"steps": 0}, "steps is 0"),
        ({"burn_in": -1}, "burn_in is -1"),
        ({"alpha": -1}, "alpha is -1"),
        ({"degrees": [1, 2]}, "each of the 200 nodes"),
        ({"memory": np.eye(3)}, "train it first"),
        ({"memory": tl.Memory(np.zeros((2, 2)), 1.0, [1, 1])}, "no edges"),
    ],
)
def test_bad_input_is_refused(complete, change, message):
    arguments = {"memory": complete, "temperatures": 1, "steps": 5, "burn_in": 0} | change
    with pytest.raises(ValueError, match=message):
        tl.thermal_overlap(**arguments)


@pytest.mark.parametrize("count", [1, 32])
def test_each_neuron_judges_a_tie_by_the_size_of_its_own_inputs(count):
    """Every neuron holds itself, but those of the first block with a vastly greater weight."""
    memory = tl.Memory(np.diag([1e20] * 64 + [0.1] * 64), 1, np.ones((1, 128)))
    assert (tl.thermal_overlap(memory, [0] * count, steps=5, burn_in=0, rng=0).mu0 == 1).all()
