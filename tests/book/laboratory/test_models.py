"""The laboratory's JavaScript beside the package, on the same inputs."""

import json
from collections import Counter
from itertools import product

import numpy as np
import pytest
from scipy import linalg, stats

import trophiclab as tl
from tests.book.laboratory.playing import call
from trophiclab.generators.trophic import seed_levels

SETTINGS = [(5, 0.05), (20, 1), (80, 1), (250, 100)]  # mean degree and temperature


def inputs(net):
    return [np.flatnonzero(column).tolist() for column in net.adjacency.T.toarray()]


def from_inputs(lists, weights=None):
    matrix = np.zeros((len(lists),) * 2)
    for j, sources in enumerate(lists):
        np.add.at(matrix[:, j], sources, 1 if weights is None else weights[j])
    return matrix


def test_levels_and_incoherence(lab):
    page = lab()
    nets = [tl.trophic_network(500, *setting, rng=0) for setting in SETTINGS]
    pieces = linalg.block_diag(np.eye(30, k=1), np.roll(np.eye(3), 1, 1), np.tri(5, k=-1))
    dozen = [from_inputs(call(page, "withBackwardEdges", count)) for count in range(4)]
    for net in [*nets, *map(tl.as_network, [pieces, *dozen, from_inputs(page.evaluate("WORM"))])]:
        levels = call(page, "trophicLevels", inputs(net))
        assert np.allclose(levels, tl.trophic_levels(net), rtol=0, atol=1e-7)
        F = call(page, "incoherence", inputs(net), levels)
        assert np.isclose(F, tl.trophic_incoherence(net))


def test_numbering_by_level_keeps_the_network(lab):
    net = tl.trophic_network(500, 20, 1, rng=0)
    ranked = call(lab(), "byLevel", inputs(net))
    order = tl.select_nodes(net, "lowest", 1)
    assert np.array_equal(from_inputs(ranked["inputs"]), net.adjacency.toarray()[order][:, order])
    assert np.allclose(ranked["levels"], tl.trophic_levels(net)[order])


@pytest.mark.parametrize("setting", SETTINGS)
def test_weights_and_updates(lab, setting):
    page, net = lab(), tl.trophic_network(500, *setting, rng=1)
    patterns = tl.random_patterns(10, 500, rng=1)
    memory = tl.iterative_hebb(net, patterns)
    listed = "(...given) => train(...given).map((row) => [...row])"
    weights = call(page, listed, inputs(net), patterns.tolist())
    assert np.array_equal(from_inputs(inputs(net), weights), memory.couplings.toarray())

    shown = np.isin(range(500), tl.select_nodes(net, "lowest", 0.2))
    cue = {"fresh": patterns[0].tolist(), "old": patterns[1].tolist(), "shown": shown.tolist()}
    run = "(...given) => present(...given, Math.random)"
    states = np.array(call(page, run, inputs(net), weights, cue, 30))
    assert np.array_equal(states[0], np.where(shown, patterns[0], patterns[1]))
    # The two toss different coins, so each step starts from the browser's state.
    is_tied = states[:-1] @ memory.couplings == 0
    for before, after, tied in zip(states[:-1], states[1:], is_tied, strict=True):
        ours = tl.evolve(memory, before, steps=1, rng=0).states[1]
        assert np.array_equal(after[~tied], ours[~tied])
    tosses = states[1:][is_tied]
    assert tosses.size or setting[0] > 5
    assert set(tosses) <= {-1, 1} and abs(tosses.sum()) <= 5 * np.sqrt(tosses.size)


@pytest.mark.parametrize("n_patterns", [2, 10, 19])
def test_the_theory_is_the_packages_map(lab, n_patterns):
    page = lab()
    for setting in SETTINGS:
        net = tl.trophic_network(500, *setting, rng=2)
        shown = np.isin(range(500), tl.select_nodes(net, "lowest", 0.2))
        wanted = tl.predicted_recall(net, shown, n_patterns).overlap()
        start, *found = call(page, "predict", inputs(net), shown.tolist(), n_patterns, 30)
        # The package adds a constant, for the turns in which a stuck network is right by luck.
        stuck = wanted - found
        # With two patterns there is no rival, so the map amplifies the rounding of a faint one.
        assert np.ptp(stuck) < (0.02 if n_patterns == 2 else 0.001)
        assert abs(stuck[0]) < 1 / n_patterns + 1e-4
        assert start == pytest.approx(0.2)


def test_the_single_neuron_is_the_packages(lab):
    page, noise = lab(), "(k, P, clarity) => trainedNoise(k, P, 500).at(clarity)"
    for case in product([1, 5, 20, 250], [2, 10, 20], [0, 0.5, 1]):
        assert call(page, noise, *case) == pytest.approx(tl.neuron_noise(*case), rel=1e-4)


@pytest.mark.parametrize(("k", "temperature"), [(5, 0.05), (5, 1), (30, 0.3), (10, 100)])
def test_the_generator_has_the_packages_distribution_of_incoherence(lab, k, temperature):
    draw = "(...given) => range(200).map(() => JSON.stringify(generate(...given, Math.random)))"
    matrices = [from_inputs(json.loads(text)) for text in call(lab(), draw, 120, k, temperature)]
    for A in matrices:
        assert (A.sum(), A.max(), A.trace()) == (120 * k, 1, 0) and A.any(axis=0).all()
    rng = np.random.default_rng(0)
    nets = [tl.trophic_network(120, k, temperature, rng=rng) for _ in range(600)]
    theirs, ours = (list(map(tl.trophic_incoherence, sample)) for sample in (matrices, nets))
    assert stats.ks_2samp(theirs, ours).pvalue > 0.001


def test_the_seed_graph_has_the_packages_levels(lab):
    parents = (np.arange(500) + np.random.default_rng(0).integers(1, 20, 500)) % 100
    parents[:3] = 1, 2, 0
    assert np.allclose(call(lab(), "seedLevels", parents.tolist()), seed_levels(parents))


def test_the_pictures_on_offer_are_unlike_each_other(lab):
    pictures = np.array(lab().evaluate("Object.values(PICTURES).map((draw) => draw(Math.random))"))
    assert np.abs(pictures @ pictures.T / 500 - np.eye(len(pictures))).max() < 0.2


def test_the_neuron_and_the_heart_follow_the_package(lab):
    page = lab()
    star = np.zeros((6, 6))
    star[:5, 5] = 1
    memory = tl.hebb(star, np.ones((1, 6)))
    for votes in product([-1, 1], repeat=5):
        found = call(page, "update", [list(range(5))], [[1] * 5], votes)
        assert found == [tl.evolve(memory, [*votes, 1], steps=1, rng=0).states[1, 5]]

    heart = page.evaluate("heartMemory()")
    memory = tl.iterative_hebb(from_inputs(heart["inputs"]), [heart["picture"]])
    cue = heart["picture"] * np.random.default_rng(0).choice([-1, 1], 180, p=[0.35, 0.65])
    states = call(page, "(cue) => mend(heartMemory(), cue)", cue.tolist())
    assert len(states) > 3
    assert np.array_equal(states, tl.evolve(memory, cue, steps=len(states) - 1, rng=0).states)


@pytest.mark.parametrize("name", ["tidy", "tangled"])
def test_the_pulse_is_the_packages_contagion(lab, name):
    page, runs = lab(), 5000
    lists = page.evaluate("PULSE_NETWORKS")[name]
    assert [len(sources) for sources in lists] == [0] * 3 + [2] * 12
    many = "(inputs, runs) => JSON.stringify(range(runs).map(() => spread(inputs, Math.random)))"
    theirs = json.loads(call(page, many, lists, runs))
    ours = tl.complex_contagion(from_inputs(lists), alpha=2, runs=runs, record=True, rng=0).active

    def chances(sample):
        """Of each neuron being active at each of the first six steps."""
        return np.mean([np.pad(run, ((0, 6), (0, 0)))[:6] for run in sample], axis=0)

    assert np.allclose(chances(theirs), chances(ours), rtol=0, atol=0.04)  # four standard errors
    crossed = np.mean([np.array(run)[:, -3:].any() for run in theirs])
    assert crossed == 1 if name == "tidy" else crossed < 0.1


def test_the_attractors_are_the_packages(lab):
    page, rng = lab(), np.random.default_rng(0)
    wirings = [call(page, "wirePairs", *case) for case in product([1, 2, 3, 4], [False, True])]
    wirings += [inputs(tl.as_network(np.eye(8)[rng.permutation(8)])) for _ in range(5)]
    wirings += [inputs(tl.trophic_network(8, 1.5, 100, rng=rng)) for _ in range(5)]
    for lists in wirings:
        found = call(page, "attractors", lists)
        wanted = tl.count_attractors(from_inputs(lists), zero_field="rest")
        assert Counter(map(len, found)) == wanted.by_length


def test_the_worm_and_its_theory_are_the_packages(lab):
    page, worm = lab(), tl.datasets.celegans_chemical()
    assert page.evaluate("WORM") == inputs(worm)
    for who in ("lowest", "highest"):
        shown = np.isin(range(279), tl.select_nodes(worm, who, 0.2))
        wanted = tl.predicted_recall(worm, shown, 3, no_inputs="random").overlap()
        _, *found = call(page, "predict", inputs(worm), shown.tolist(), 3, 30)
        stuck = wanted - found  # the same constant as for a generated network
        assert np.ptp(stuck) < 0.001 and abs(stuck[0]) < 0.05


def test_own_majority_is_the_largest_group_that_a_search_finds(lab):
    page, rng, sizes = lab(), np.random.default_rng(0), set()
    groups = np.array(list(product([0, 1], repeat=10)))
    for _ in range(20):
        net, members = tl.trophic_network(10, 2.5, 1, rng=rng), rng.random(10) < 0.8
        A = net.adjacency.toarray()
        holds = (groups <= members & (2 * groups @ A > A.sum(axis=0))).all(axis=1)
        sizes.add(size := call(page, "ownMajority", inputs(net), members.tolist()))
        assert size == groups[holds].sum(axis=1).max()
    assert len(sizes) > 2
