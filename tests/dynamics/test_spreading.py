"""Complex contagion and the neural pulse, against exact probabilities."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats

import trophiclab as tl
from tests.reference import spreading as slow
from trophiclab.dynamics.spreading import batches, kernels

TWINS = {tl.complex_contagion: slow.contagion_chances, tl.neural_pulse: slow.neural_chances}
both = pytest.mark.parametrize("model", TWINS)

# One basal node, two cycles, a self-loop, and weights that are not whole.
SMALL = np.array(
    [
        [0, 1.5, 0.7, 0, 0],
        [0, 0, 1, 2, 0],
        [0, 0, 0, 0.4, 1],
        [0, 1, 0, 0, 0.3],
        [0, 0, 0.6, 0, 0.5],
    ]
)


@pytest.fixture(scope="module")
def web():
    return tl.preying_network(60, 6, 3, 1.0, rng=0)


@both
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("start", [[0], [2, 3]])
def test_whole_runs_have_the_exact_distribution(model, weighted, start):
    adjacency, runs, values = SMALL if weighted else (SMALL > 0) * 1.0, 5000, [0.6, 1.3]
    # The two values alternate, so every batch holds both.
    found = model(adjacency, np.tile(values, runs), start=start, max_steps=5, rng=1)
    reached = np.rint(5 * found.incidence)
    seen = list(zip(reached, found.duration, found.cut_off, strict=True))
    for offset, value in enumerate(values):
        exact = slow.outcomes(TWINS[model], adjacency, value, start, 5)
        counts = Counter(seen[offset::2])
        assert set(counts) <= set(exact)
        tests = [stats.binomtest(counts[key], runs, p).pvalue for key, p in exact.items()]
        assert min(tests) > 1e-3 / len(tests)


@both
@pytest.mark.parametrize("value", [0, 0.3, 2.5])
def test_each_step_of_a_long_run_is_an_independent_draw_at_the_right_chance(model, value, web):
    adjacency = web.adjacency.toarray()
    runs = 3 if value < 1 else 100
    films = model(web, value, runs=runs, max_steps=150, record=True, rng=2).active
    p = np.array([TWINS[model](adjacency, value, state) for film in films for state in film[:-1]])
    drawn = np.concatenate([film[1:] for film in films])
    assert not drawn[p == 0].any() and drawn[p == 1].all()
    error, variance = drawn - p, p * (1 - p)
    for low in np.arange(0, 1, 0.2):
        band = (low <= p) & (p < low + 0.2)
        assert abs(error[band].sum()) <= 4 * np.sqrt(variance[band].sum())
    for axis in (0, 1):  # neighbouring steps, and neighbouring nodes
        together = (error * np.roll(error, 1, axis)).sum()
        assert abs(together) <= 4 * np.sqrt((variance * np.roll(variance, 1, axis)).sum())


def test_no_random_numbers_are_shared_between_runs_steps_or_batches(web):
    films = tl.neural_pulse(web, 0, runs=70, max_steps=300, record=True, rng=3).active
    tosses = np.concatenate([film[1:] for film in films])
    assert len(np.unique(np.packbits(tosses, axis=1), axis=0)) == 70 * 300


def test_rare_events_keep_their_chance_in_both_tails():
    """A million followers of one neuron, each of which disobeys with chance 1e-4."""
    n, beta = 10_000, np.arctanh(1 - 2e-4)
    star = sparse.coo_array((np.ones(n), (np.zeros(n, int), np.arange(1, n + 1))), (n + 1, n + 1))
    active = np.rint(tl.neural_pulse(star, beta, runs=100, max_steps=2, rng=4).activity * (n + 1))
    assert 65 < (n - active[:, 1]).sum() < 135
    assert 65 < active[:, 2].sum() < 135


def test_the_logarithm_has_single_precision():
    rng = np.random.default_rng(0)
    wide, near = 10 ** rng.uniform(-30, 10, (500, 2)), rng.uniform(0.5, 2, (2000, 2))
    pairs = np.concatenate([wide, near, [[3, 3], [1 - 2**-24, 1]]]).astype(np.float32)
    ours = [kernels._log_ratio(a, b) for a, b in pairs]
    np.testing.assert_allclose(ours, np.log(pairs[:, 0].astype(float) / pairs[:, 1]), rtol=1e-6)


@both
@pytest.mark.parametrize("max_steps", [1, 7, 300])
def test_the_summaries_are_those_of_the_recorded_states(model, max_steps, web):
    values = np.linspace(0.1, 1.5, 15)
    kept = model(web, values, runs=5, max_steps=max_steps, record=True, rng=5)
    plain = model(web, values, runs=5, max_steps=max_steps, rng=5)
    assert plain.active is None
    for name in ("incidence", "duration", "cut_off", "activity"):
        np.testing.assert_array_equal(getattr(kept, name), getattr(plain, name))
    assert kept.cut_off.any() and (max_steps == 1 or not kept.cut_off.all())
    assert len(kept.active) == 75
    for run, film in enumerate(kept.active):
        assert np.flatnonzero(film[0]).tolist() == list(range(6))
        assert film[:-1].any(axis=1).all()
        assert kept.duration[run] == len(film) - 1
        assert kept.cut_off[run] == film[-1].any()
        assert kept.duration[run] == max_steps or not kept.cut_off[run]
        assert kept.incidence[run] == film.any(axis=0).mean()
        np.testing.assert_array_equal(kept.activity[run, : len(film)], film.mean(axis=1))
        assert not kept.activity[run, len(film) :].any()


@both
@pytest.mark.parametrize("n", [2, batches.STRETCH, batches.STRETCH + 1])
def test_a_pulse_walks_a_chain_and_is_cut_off_only_while_active(model, n):
    chain = nx.path_graph(n, nx.DiGraph)
    for max_steps, duration, cut_off in [(10**12, n, False), (n, n, False), (n - 1, n - 1, True)]:
        outbreak = model(chain, 1e308, max_steps=max_steps, rng=0)
        assert outbreak.incidence.tolist() == [1]
        assert (outbreak.duration.tolist(), outbreak.cut_off.tolist()) == ([duration], [cut_off])


@both
def test_a_coherent_network_is_lit_a_level_at_a_time(model):
    net = tl.preying_network(300, 30, 4, 0.0, rng=6)
    levels = np.rint(tl.classical_levels(net))
    (film,) = model(net, 50, record=True, rng=6).active
    np.testing.assert_array_equal(film, levels == np.arange(1, levels.max() + 2)[:, None])


def test_a_list_gives_the_runs_of_each_value_in_turn():
    outbreak = tl.complex_contagion(np.triu(np.ones((3, 3)), 1), [0, 1e9], runs=3, max_steps=1)
    assert outbreak.incidence.tolist() == [1] * 3 + [2 / 3] * 3


@pytest.mark.parametrize("unit", [2.0**-900, 1.0, 3.0, 2.0**900])
def test_a_tie_is_a_fair_coin_at_any_scale_and_a_hub_does_not_overflow(unit):
    n = 70_000
    edges = np.arange(1, n + 1), np.zeros(n, int)
    hub = sparse.coo_array((np.full(n, unit), edges), (n + 1, n + 1))
    options = {"runs": 100, "max_steps": 1, "rng": 7}
    fired = [
        tl.neural_pulse(hub, 1e305, start=np.arange(1, n // 2 + extra), **options).cut_off.sum()
        for extra in (0, 1, 2)
    ]
    assert fired[0] == 0 and 30 < fired[1] < 70 and fired[2] == 100


@pytest.mark.parametrize("scale", [2.0**-900, 2.0**900])
def test_contagion_sees_only_shares_and_neurons_only_beta_times_weight(scale):
    for model, value in [(tl.complex_contagion, 0.5), (tl.neural_pulse, 0.5 / scale)]:
        scaled = model(SMALL * scale, value, runs=50, rng=8)
        np.testing.assert_array_equal(scaled.activity, model(SMALL, 0.5, runs=50, rng=8).activity)


@both
def test_the_seed_decides_and_the_network_is_left_alone(model):
    net = tl.Network(SMALL)
    first, again, other = (model(net, 0.5, runs=30, rng=seed).duration for seed in (1, 1, 2))
    assert (first == again).all() and (first != other).any()
    np.testing.assert_array_equal(net.adjacency.toarray(), SMALL)


@both
def test_a_ring_needs_a_start_as_indices_or_a_mask(model):
    ring = nx.cycle_graph(4, nx.DiGraph)
    with pytest.raises(ValueError, match=r"no basal nodes.*start="):
        model(ring, 1)
    for start in ([2], 2, np.arange(4) == 2):
        (film,) = model(ring, 50, start=start, max_steps=3, record=True, rng=0).active
        assert film.argmax(axis=1).tolist() == [2, 3, 0, 1]


@both
@pytest.mark.parametrize(
    ("value", "options", "message"),
    [
        (-0.1, {}, "(alpha|beta) is -0.1"),
        ([1, np.nan], {}, "(alpha|beta) is nan"),
        (np.inf, {}, "finite"),
        ("1", {}, "finite number"),
        ([[1, 2]], {}, "finite number"),
        ([], {}, "is empty"),
        (1, {"runs": 0}, "runs is 0"),
        (1, {"max_steps": 2.5}, "max_steps is 2.5"),
        (1, {"start": [5]}, "out of range"),
        (1, {"start": [-1]}, "out of range"),
        (1, {"start": ["grass"]}, "node indices"),
        (1, {"start": []}, "selects no nodes"),
    ],
)
def test_bad_arguments(model, value, options, message):
    with pytest.raises(ValueError, match=message):
        model(SMALL, value, **options)


@pytest.mark.parametrize("count", [7, 10, 33, 100])
def test_a_tie_that_single_precision_hides_is_still_a_coin(count):
    """Many firing inputs of 0.1 balance one resting input."""
    A = np.zeros((count + 2, count + 2))
    A[:-1, -1] = [0.1] * count + [count / 10]
    outbreak = tl.neural_pulse(A, 1e12, runs=400, start=range(count), max_steps=1, rng=0)
    assert 0.4 < outbreak.cut_off.mean() < 0.6
