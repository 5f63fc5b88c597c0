import numpy as np
import pytest

import trophiclab as tl


@pytest.mark.parametrize(
    ("estimate", "truth"),
    [
        (lambda x, noise: tl.mean(3 + noise), 3),
        (lambda x, noise: tl.slope(x, 2 * x + noise), 2),
        (lambda x, noise: tl.correlation(x, x + noise), 0.5**0.5),
    ],
)
def test_intervals_cover_the_truth_95_times_in_100(estimate, truth):
    found = [estimate(*pair) for pair in np.random.default_rng(0).normal(size=(1000, 2, 8))]
    assert 0.925 < np.mean([e.low < truth < e.high for e in found]) < 0.975


@pytest.mark.parametrize("values", [[1], [1, np.nan], [[1, 2], [3, 4]]])
def test_a_sample_that_gives_no_interval_is_refused(values):
    with pytest.raises(ValueError, match="at least 2 finite"):
        tl.mean(values)
