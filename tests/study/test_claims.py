import numpy as np
import pytest

import trophiclab as tl


def make(held, **options):
    criteria = {f"criterion {i}": value for i, value in enumerate(held)}
    return tl.claim(
        "X1", "It is so.", paper="1", ours="2", criteria=criteria, figure="1", **options
    )


@pytest.mark.parametrize(
    ("held", "verdict"),
    [([True, np.True_], "reproduced"), ([True, False], "partly"), ([False], "differs")],
)
def test_the_verdict_follows_the_criteria_and_no_other_may_be_expected(held, verdict):
    data, metadata = make(held, expect=verdict)._repr_mimebundle_()
    assert metadata["trophiclab"]["claim"]["verdict"] == verdict
    assert data["text/markdown"].count("✓") == sum(held)
    for other in {"reproduced", "partly", "differs"} - {verdict}:
        with pytest.raises(ValueError, match=f"(?s)expects '{other}'.*X1, {verdict}"):
            make(held, expect=other)


@pytest.mark.parametrize("held", [[], [0.3], ["no"], [np.array([True, False])]])
def test_a_criterion_must_be_true_or_false(held):
    with pytest.raises(ValueError, match="True or False"):
        make(held)
