from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import trophiclab as tl
from tests.reference import nulls
from trophiclab.structure import nulls as module


def weighted(seed, n=14, density=0.3):
    rng = np.random.default_rng(seed)
    return rng.uniform(1, 9, (n, n)) * (rng.random((n, n)) < density)


@pytest.mark.parametrize("density", [0.1, 0.3, 0.7])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("bits", [0, 4, 256], ids=["no hubs", "some hubs", "all hubs"])
def test_matches_the_slow_twin_across_batches(bits, seed, density, monkeypatch):
    monkeypatch.setattr(module, "BITS_PER_EDGE", bits)
    monkeypatch.setattr(module, "BATCH", 100)
    matrix = weighted(seed, density=density)
    expected = nulls.rewire(matrix, 20, np.random.default_rng(seed))
    assert np.array_equal(tl.rewire(matrix, rng=seed).adjacency.toarray(), expected)


def test_keeps_degrees_loops_and_outgoing_weights():
    before = weighted(0, n=60)
    after = tl.rewire(before, rng=0).adjacency.toarray()
    assert np.array_equal((before > 0).sum(axis=0), (after > 0).sum(axis=0))
    assert np.array_equal(np.sort(before, axis=1), np.sort(after, axis=1))
    assert np.array_equal(np.diag(before), np.diag(after)) and np.diag(before).any()
    assert ((before > 0) & (after > 0)).sum() < 0.45 * (before > 0).sum()


@pytest.mark.parametrize(
    "edges",
    [
        ["ab", "bc", "ca"],
        ["ab", "cd"],
        ["ab", "bc", "cd", "da"],
        ["ab", "bc", "ca", "ad", "de", "eb"],
    ],
    ids=["triangle", "every swap succeeds", "square", "mixed"],
)
def test_every_network_with_the_degrees_is_equally_likely(edges):
    net, rng = tl.as_network(nx.DiGraph(edges)), np.random.default_rng(0)
    possible = {one.tobytes() for one in nulls.with_same_degrees(net.adjacency.toarray())}
    seen = Counter(tl.rewire(net, rng=rng).adjacency.toarray().tobytes() for _ in range(1000))
    assert set(seen) == possible and len(possible) > 1
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


@pytest.mark.parametrize("matrix", [np.eye(3), np.eye(2, k=1), 1 - np.eye(4)])
def test_a_network_with_no_alternative_comes_back(matrix):
    assert np.array_equal(tl.rewire(matrix, rng=0).adjacency.toarray(), matrix)


def test_keeps_names_and_leaves_the_input_alone():
    worm = tl.datasets.celegans_chemical()
    shuffled = tl.rewire(worm, rng=0)
    assert shuffled.nodes == worm.nodes
    assert np.array_equal(shuffled.attributes["class"], worm.attributes["class"])
    assert (worm.adjacency != tl.datasets.celegans_chemical().adjacency).nnz == 0


def test_refuses_no_sweeps():
    with pytest.raises(ValueError, match="sweeps is 0"):
        tl.rewire(np.eye(2, k=1), sweeps=0)
