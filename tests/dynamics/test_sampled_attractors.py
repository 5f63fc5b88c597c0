import numpy as np
import pytest
from scipy import sparse, stats

import trophiclab as tl
from tests.reference import attractors as slow


@pytest.mark.parametrize(("zero_field", "spins"), [("fire", False), ("rest", True)])
@pytest.mark.parametrize(("n", "dilution"), [(1, 0), (12, 0), (32, 0.95), (45, 0.97), (70, 0.99)])
def test_the_sample_matches_the_slow_twin(n, dilution, zero_field, spins):
    couplings = tl.diluted_couplings(n, 1, dilution, rng=n)
    sample = tl.sample_attractors(couplings, 15, zero_field=zero_field, spins=spins, rng=1)
    starts = slow.drawn_starts(n, 15, seed=1)
    assert slow.as_dict(sample) == slow.landscape(couplings.tolist(), zero_field, spins, starts)
    assert (sample.exact, sample.n_starts, sample.n_unfinished) == (False, 15, 0)


def test_starts_fall_into_basins_in_proportion_to_their_size():
    couplings = tl.diluted_couplings(10, 0, 0, rng=3)
    exact = slow.as_dict(tl.attractor_landscape(couplings, spins=True))
    sample = slow.as_dict(tl.sample_attractors(couplings, 50_000, spins=True, rng=0))
    assert sample.keys() == exact.keys() and len(exact) > 10
    expected = [basin / 2**10 * 50_000 for basin, _ in exact.values()]
    assert stats.chisquare([sample[cycle][0] for cycle in exact], expected).pvalue > 0.001


@pytest.mark.parametrize("max_steps", [1, 3, 5, 8])
def test_the_step_limit_is_exact_and_reported(max_steps):
    couplings = tl.diluted_couplings(9, 0.6, 0, rng=2)
    starts = slow.drawn_starts(9, 300, seed=0)
    expected = slow.landscape(couplings.tolist(), spins=True, starts=starts, max_steps=max_steps)
    missing = 300 - sum(basin for basin, _ in expected.values())
    with pytest.warns(RuntimeWarning, match=f"{missing} of 300 starts .* max_steps={max_steps}"):
        sample = tl.sample_attractors(couplings, 300, spins=True, max_steps=max_steps, rng=0)
    assert slow.as_dict(sample) == expected
    assert sample.n_unfinished == missing
    assert f"{missing} hit the step limit" in repr(sample)


def test_a_cycle_as_long_as_the_limit_is_found_and_a_longer_one_is_not():
    ring = sparse.eye_array(1000, k=1) + sparse.eye_array(1000, k=-999)
    sample = tl.sample_attractors(ring, 4, zero_field="rest", max_steps=1000, rng=0)
    assert sample.cycle_lengths.tolist() == [1000] * 4
    states = sample.cycle(0)
    np.testing.assert_array_equal(np.roll(states, 1, axis=1), np.roll(states, -1, axis=0))
    with pytest.warns(RuntimeWarning, match="4 of 4"):
        sample = tl.sample_attractors(ring, 4, zero_field="rest", max_steps=999, rng=0)
    assert sample.n_attractors == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_starts": 0}, "n_starts is 0"),
        ({"n_starts": 5, "max_steps": 0}, "max_steps is 0"),
        ({"n_starts": 5, "max_steps": 10**15}, "GB of memory.*Lower `max_steps`"),
    ],
)
def test_bad_counts_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        tl.sample_attractors(np.eye(60), **options)
