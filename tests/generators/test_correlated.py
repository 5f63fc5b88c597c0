import tracemalloc

import numpy as np
import pytest
from scipy import stats

import trophiclab as tl
from tests.reference import thermal as twin


@pytest.mark.parametrize("gamma", [1.5, 2, 2.5, 3, 8])
def test_degrees_follow_the_power_law_with_the_mean_asked_for(gamma):
    k = tl.scale_free_degrees(100_000, 12.5, gamma, quantiles=True)
    assert k.mean() == pytest.approx(12.5, rel=1e-4)
    cut_off = np.sqrt(12.5 * 100_000)
    law = stats.truncpareto(gamma - 1, cut_off / k[0], scale=k[0])
    assert k.max() < cut_off
    assert np.allclose(law.cdf(k), np.linspace(0, 1, k.size), atol=2e-5)
    assert stats.kstest(tl.scale_free_degrees(100_000, 12.5, gamma, rng=0), law.cdf).pvalue > 1e-3


@pytest.mark.parametrize("beta", [-0.9, -0.5, 0, 0.5, 2])
def test_links_are_drawn_in_proportion_to_the_clipped_ensemble(beta):
    # Scaling the degrees scales Eq. 5, so one dense multigraph is a large sample of pairs.
    k = 100 * tl.scale_free_degrees(60, 5, 2.1, quantiles=True) ** 1.5
    pairs = np.triu_indices(60, 1)
    counts = tl.correlated_network(k, beta, rng=0).adjacency.toarray()[pairs]
    expected = twin.expected_adjacency(k, beta)[pairs].clip(0)
    expected *= counts.sum() / expected.sum()
    assert not counts[expected == 0].any()
    common = expected > 5
    chi2 = np.sum((counts - expected)[common] ** 2 / expected[common])
    assert 1e-3 < stats.chi2.sf(chi2, common.sum()) < 1 - 1e-3


@pytest.mark.parametrize("beta", [-0.95, 0, 0.5, 0.9, 3])
def test_clipped_mass_matches_the_sum_over_all_pairs(beta):
    k = tl.scale_free_degrees(1500, 12.5, 2.2, rng=1)
    expected = twin.expected_adjacency(k, beta)
    mass = -expected[expected < 0].sum() / expected.sum()
    assert tl.clipped_mass(k, beta) == pytest.approx(mass, rel=2e-3, abs=1e-9)


def test_the_network_is_a_symmetric_multigraph_that_reports_its_making():
    k = tl.scale_free_degrees(3000, 12.5, 2.5, rng=0)
    net = tl.correlated_network(k, 0.9, rng=1)
    links = net.adjacency
    assert links.sum() == 2 * round(k.sum() / 2) and links.max() > 1
    assert (links != links.T).nnz == 0 and not links.diagonal().any()
    assert np.array_equal(net.attributes["expected_degree"], k)
    assert f"{tl.clipped_mass(k, 0.9):.2%}" in net.assumptions["clipped"]
    assert (links != tl.correlated_network(k, 0.9, rng=1).adjacency).nnz == 0
    assert (links != tl.correlated_network(k, 0.9, rng=2).adjacency).nnz > 0


@pytest.mark.parametrize("beta", [-0.5, 0, 0.2])  # none of these is clipped
def test_a_large_network_has_the_prescribed_neighbours_and_takes_little_memory(beta):
    k = tl.scale_free_degrees(50_000, 12.5, 2.5, quantiles=True)
    tracemalloc.start()
    net = tl.correlated_network(k, beta, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6
    curve = tl.neighbour_degrees(net, bins=12, degrees=k)
    wanted = k.mean() + k.var() * curve.degree**beta / np.mean(k ** (beta + 1))
    assert np.allclose(curve.knn, wanted, rtol=0.08)


@pytest.mark.parametrize(
    ("degrees", "beta"), [([12.1] * 70, 0.5), ([1, 1], 0), ([0, 2, 3, 5], -0.5), ([2, 3, 5], 900)]
)
def test_odd_but_possible_degrees_get_all_their_links(degrees, beta):
    net = tl.correlated_network(degrees, beta, rng=0)
    assert net.adjacency.sum() == 2 * round(np.sum(degrees) / 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((100, 100, 2.5), "cut-off.*below n"),
        ((10**7, 1, 1.0001), "larger gamma"),
        ((100, 0, 2.5), "mean_degree is 0"),
        ((100, 5, 1), "gamma is 1"),
        ((1, 0.5, 2.5), "n is 1"),
    ],
)
def test_impossible_laws_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        tl.scale_free_degrees(*arguments)


@pytest.mark.parametrize(
    ("degrees", "beta", "message"),
    [
        ([2, 3, 5], -1, "beta is -1.*above -1"),
        ([2, 3, 5], -1 + 1e-15, "singularity"),
        ([2, 3, 5], np.nan, "beta is nan"),
        ([2, -3, 5], 0, "holds -3"),
        ([2, np.inf], 0, "holds inf"),
        ([[2, 3], [3, 2]], 0, "flat list"),
        (["2", "3"], 0, "flat list"),
        ([], 0, "no value above 0"),
        ([0.1, 0.2], 0, "no link"),
        ([0, 9], 0, "no link"),
        ([1e-9, 9], 0, "self-loops"),
    ],
)
def test_impossible_ensembles_are_refused(degrees, beta, message):
    with pytest.raises(ValueError, match=message):
        tl.correlated_network(degrees, beta, rng=0)
