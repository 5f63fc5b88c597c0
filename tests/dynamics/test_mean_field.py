import numpy as np
import pytest

import trophiclab as tl
from tests.reference import thermal as twin

COLUMNS = ["mu0", "mu1", "mu_beta"]


@pytest.mark.parametrize("gamma", [2.1, 3.5])
@pytest.mark.parametrize("beta", [-0.95, -0.5, 0, 0.5, 2])
def test_theory_matches_the_printed_map_and_the_spectrum_of_the_ensemble(gamma, beta):
    k = tl.scale_free_degrees(300, 8, gamma, rng=3)
    critical = tl.critical_temperature(k, beta)
    assert critical == pytest.approx(
        np.linalg.eigvalsh(twin.expected_adjacency(k, beta))[-1] / k.mean()
    )
    temperatures = critical * np.array([0.01, 0.2, 0.5, 0.8, 0.97, 1.05])
    expected = [twin.mean_field(k, beta, temperature, 600) for temperature in temperatures]
    assert np.allclose(tl.mean_field_overlap(k, beta, temperatures)[COLUMNS], expected, atol=1e-8)


def test_neutral_and_homogeneous_networks_have_their_known_critical_points():
    k = tl.scale_free_degrees(500, 8, 2.5, rng=0)
    assert tl.critical_temperature(k, 0) == pytest.approx(np.mean(k**2) / k.mean() ** 2)
    assert tl.critical_temperature([12.1] * 70, 0.7) == pytest.approx(1)
    m = tl.mean_field_overlap([12.1] * 70, 0.7, 0.5).mu0.item()
    assert m > 0.9 and m == pytest.approx(np.tanh(m / 0.5))


def test_the_overlap_falls_from_one_to_zero_as_a_square_root():
    k = tl.scale_free_degrees(2000, 12.5, 2.5, quantiles=True)
    critical = tl.critical_temperature(k, 0.5)
    table = tl.mean_field_overlap(k, 0.5, critical * np.array([0, 1e-8, 1 - 1e-6, 1 - 1e-8, 1]))
    assert np.allclose(table[COLUMNS][:2], 1) and not table[COLUMNS].iloc[4].any()
    assert table.mu1[2] / table.mu1[3] == pytest.approx(10, rel=1e-3)


def test_counted_degrees_may_hold_isolated_nodes():
    k = np.random.default_rng(0).poisson(tl.scale_free_degrees(1000, 6, 2.5, rng=0))
    table = tl.mean_field_overlap(k, 0.3, [0, 1])
    assert table.mu0[0] == pytest.approx(np.mean(k > 0)) and table.mu0[0] < 1
    assert table[COLUMNS].iloc[1].tolist() == pytest.approx(twin.mean_field(k, 0.3, 1, 200))


def test_a_map_that_never_settles_is_reported():
    with pytest.raises(ValueError, match="does not settle"):
        tl.mean_field_overlap([0, 0, 0, 0, 1, 2, 40], 2, 0.001)


def root_for_the_continuous_law(n, gamma, beta):
    """Eq. 7 from the law's exact moments, at sizes for which no list of degrees would fit."""
    low, high = 12.5 * (gamma - 2) / (gamma - 1), np.sqrt(12.5 * n)

    def moment(a):
        power = a - gamma + 1
        return (gamma - 1) * low ** (gamma - 1) * (high**power - low**power) / power

    k, x = moment(1), moment(beta + 1)
    a, d = (moment(2) - k**2) / k**2, (moment(beta + 2) - k * x) / (k * x)
    b = a * (moment(2 * beta + 2) - x**2) / (d * x**2)
    return np.roots([1, -b - 1, b - a, a * (b - d)]).real.max()


@pytest.mark.parametrize(
    ("gamma", "beta", "region"),
    [
        (2.5, -0.8, "I"),
        (2.5, -0.35, "II"),
        (2.5, 0, "III"),
        (2.2, 0.1, "III"),
        (2.5, 0.9, "IV"),
        (3.4, 0.9, "V"),
        (3.8, 0.6, "VI"),
        (3.4, -0.5, "VII"),
        (3.2, 1.6, "VIII"),
    ],
)
def test_scaling_exponents_are_the_limit_of_the_cubic(gamma, beta, region):
    small, large = (root_for_the_continuous_law(n, gamma, beta) for n in (1e60, 1e61))
    scaling = tl.critical_scaling(gamma, beta)
    assert scaling.region == region
    assert scaling.exponent == pytest.approx(np.log10(large / small), abs=2e-3)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (tl.mean_field_overlap, ([2, 3], 0, [1, -0.5]), "temperature is -0.5"),
        (tl.mean_field_overlap, ([2, 3], 0, []), "flat list"),
        (tl.mean_field_overlap, ([2, 3], -1, [1]), "beta is -1"),
        (tl.critical_temperature, ([2, 3], -1.5), "beta is -1.5"),
        (tl.critical_temperature, ([2, np.nan], 0), "holds nan"),
        (tl.critical_scaling, (2, 0), "gamma is 2"),
        (tl.critical_scaling, (2.5, -1), "beta is -1"),
    ],
)
def test_parameters_outside_the_model_are_refused(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
