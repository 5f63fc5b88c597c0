import numpy as np
import pytest
from scipy import stats

import trophiclab as tl

N = 300
PAIRS = np.triu_indices(N, 1)


@pytest.mark.parametrize(("asymmetry", "sign"), [(0, 1), (2, -1)])
def test_the_ends_are_exactly_symmetric_and_antisymmetric(asymmetry, sign):
    couplings = tl.diluted_couplings(N, asymmetry, 0.5, rng=0)
    np.testing.assert_array_equal(couplings, sign * couplings.T)
    assert not couplings.diagonal().any()
    assert np.mean(couplings[PAIRS] == 0) == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(("asymmetry", "dilution"), [(0.3, 0), (1, 0.4), (1, 0.9)])
def test_the_two_parts_are_uniform_and_diluted_independently(asymmetry, dilution):
    couplings = tl.diluted_couplings(N, asymmetry, dilution, rng=1)
    symmetric = (couplings + couplings.T)[PAIRS] / (2 - asymmetry)
    antisymmetric = (couplings - couplings.T)[PAIRS] / asymmetry
    for part in symmetric, antisymmetric:
        assert np.mean(part == 0) == pytest.approx(dilution, abs=0.01)
        assert stats.kstest(part[part != 0], stats.uniform(-1, 2).cdf).pvalue > 0.001
    assert np.mean(couplings[PAIRS] == 0) == pytest.approx(dilution**2, abs=0.01)
    assert abs(np.corrcoef(symmetric, antisymmetric)[0, 1]) < 0.02


def test_full_dilution_and_a_single_neuron_give_zeros():
    assert not tl.diluted_couplings(5, 1, 1, rng=0).any()
    assert tl.diluted_couplings(1, 1, 0, rng=0).tolist() == [[0]]


def test_the_seed_decides_the_matrix():
    first, same, other = (tl.diluted_couplings(8, 1, 0.5, rng=seed) for seed in (1, 1, 2))
    assert np.array_equal(first, same) and not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 1, 0), "n is 0"),
        ((2.5, 1, 0), "n is 2.5"),
        ((5, -0.1, 0), "asymmetry is -0.1"),
        ((5, 2.1, 0), "asymmetry is 2.1"),
        ((5, 1, -0.1), "dilution is -0.1"),
        ((5, 1, 95), "dilution is 95"),
        ((5, 1, np.nan), "dilution is nan"),
    ],
)
def test_parameters_out_of_range_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        tl.diluted_couplings(*arguments)
