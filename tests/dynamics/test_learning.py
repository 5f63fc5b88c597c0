import numpy as np
import pytest

import trophiclab as tl
from tests.reference import hopfield


def case(n, density, n_patterns):
    rng = np.random.default_rng(0)
    A = (rng.random((n, n)) < density).astype(float)
    A[:, 3] = 0
    return A, tl.random_patterns(n_patterns, n, rng=rng)


@pytest.mark.parametrize(
    ("n", "density", "n_patterns", "margin", "goal", "sweeps"),
    [(70, 0.15, 6, 1, 70, 40), (30, 0.9, 3, 0.1, 3, 50), (12, 0.5, 300, 1, 12, 3)],
)
def test_the_iterative_rule_gives_exactly_algorithm_1(n, density, n_patterns, margin, goal, sweeps):
    A, patterns = case(n, density, n_patterns)
    memory = tl.iterative_hebb(A, patterns, margin=margin, max_sweeps=sweeps)
    expected = hopfield.algorithm_1(A, patterns, goal, sweeps)
    assert np.array_equal(memory.couplings.toarray(), expected)
    assert memory.weights.toarray() == pytest.approx(expected / n, rel=1e-15)
    stabilities = patterns * (patterns @ expected)
    assert memory.stabilities == pytest.approx(stabilities / n)
    assert np.array_equal(memory.converged, (stabilities >= goal).all(axis=0))


@pytest.mark.parametrize(
    ("weight", "margin"), [(1, 0.11), (1, 1e300), (0.25, 1), (2**24 + 1, 2**24), (99_999, 2**20)]
)
def test_no_lesson_is_gained_or_lost_by_rounding(weight, margin):
    A, patterns = case(30, 0.4, 5)
    A[:2] *= weight
    memory = tl.iterative_hebb(A, patterns, margin=margin, max_sweeps=300)
    expected = np.zeros_like(A)
    for pattern in [*patterns] * 300:
        unsure = pattern * (pattern @ expected) < 30 * margin
        expected += A * np.outer(pattern, pattern * unsure)
    assert np.array_equal(memory.couplings.toarray(), expected)


def test_a_weight_of_two_learns_like_two_synapses():
    A, patterns = case(20, 0.5, 3)
    patterns[:, 1], A[1] = patterns[:, 0], A[0]
    merged = A.copy()
    merged[0], merged[1] = 2 * A[0], 0
    apart, together = (tl.iterative_hebb(M, patterns).weights.toarray() for M in (A, merged))
    assert together[0] == pytest.approx(apart[0] + apart[1])
    assert np.array_equal(together[2:], apart[2:])


def test_hebb_is_the_masked_outer_product():
    A, patterns = case(20, 0.5, 200)
    A *= np.arange(20)
    sums = A * (patterns.T @ patterns)
    assert tl.hebb(A, patterns).weights.toarray() == pytest.approx(sums / 200)
    assert tl.hebb(A, patterns, norm="degree").weights.toarray() == pytest.approx(
        sums * 20 / A.sum()
    )


def test_patterns_are_fair_and_safe_to_multiply():
    patterns = tl.random_patterns(4, 10_000, rng=0)
    assert np.array_equal(np.unique(patterns), [-1, 1])
    assert abs(patterns.mean()) < 0.02
    assert np.diag(patterns @ patterns.T).tolist() == [10_000] * 4


@pytest.mark.parametrize("rule", [tl.hebb, tl.iterative_hebb])
@pytest.mark.parametrize(
    ("patterns", "cause"),
    [
        ([[1, 0, 1]], "one is 0"),
        ([[1, np.nan, 1]], "one is nan"),
        ([[1, 257, 1]], "one is 257"),
        ([[1, -1]], r"\(1, 2\), but the network has 3"),
        ([[1, 1, 1], [1]], "differ in length"),
        (np.ones((0, 3)), r"\(0, 3\)"),
    ],
)
def test_bad_patterns_name_their_cause(rule, patterns, cause):
    with pytest.raises(ValueError, match=cause):
        rule(np.ones((3, 3)), patterns)
