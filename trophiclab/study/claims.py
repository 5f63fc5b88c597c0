"""A paper's claim, tested against criteria that the reader can see."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from .._checks import one_of

__all__ = ["Claim", "claim"]

VERDICTS = ("reproduced", "partly", "differs")


@dataclass(frozen=True, repr=False)
class Claim:
    """A tested claim, as :func:`claim` returns it. A notebook shows it as a card."""

    id: str
    statement: str
    paper: str
    ours: str
    criteria: dict[str, bool]
    figure: str

    @property
    def verdict(self) -> str:
        """``reproduced`` if every criterion holds, ``differs`` if none does, else ``partly``."""
        held = self.criteria.values()
        return "reproduced" if all(held) else "partly" if any(held) else "differs"

    def __repr__(self) -> str:
        lines = [f"{self.id}, {self.verdict}: {self.statement}"]
        lines += [f"  paper: {self.paper}", f"  ours: {self.ours}"]
        lines += [f"  {'yes' if held else 'no'}: {text}" for text, held in self.criteria.items()]
        return "\n".join(lines)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        criteria = "\n".join(f"- {'✗✓'[held]} {text}" for text, held in self.criteria.items())
        card = [
            f'<div class="claim {self.verdict}" id="claim-{self.id}">',
            f"**{self.id} · {self.verdict}.** {self.statement}",
            f"*Paper:* {self.paper}",
            f"*Ours:* {self.ours}",
            criteria,
            "</div>",
        ]
        # The scorecard page reads this record from the notebook's outputs.
        record = asdict(self) | {"verdict": self.verdict, "criteria": criteria}
        return {"text/markdown": "\n\n".join(card)}, {"trophiclab": {"claim": record}}


def claim(
    id: str,
    statement: str,
    *,
    paper: str,
    ours: str,
    criteria: Mapping[str, Any],
    figure: str,
    expect: str = "reproduced",
) -> Claim:
    """Test a claim, and stop if the verdict is not the one that the prose goes on to discuss.

    Parameters
    ----------
    id, statement
        The claim's label, and what the paper says.
    paper, ours
        The paper's value, and the measured one with its interval.
    criteria
        Each condition in words, and whether it held. All give ``reproduced``, some ``partly``
        and none ``differs``.
    figure
        The number of the book's figure that holds the evidence.
    expect
        The verdict that the prose discusses. Any other raises a ``ValueError``.

    Examples
    --------
    >>> claim("X1", "Coins are fair.", paper="0.5", ours="0.49", figure="1.1",
    ...       criteria={"within 0.02 of a half": abs(0.49 - 0.5) < 0.02}).verdict
    'reproduced'
    """
    one_of("expect", expect, VERDICTS)
    if not criteria or not all(isinstance(held, bool | np.bool_) for held in criteria.values()):
        raise ValueError(f"Claim {id} needs at least one criterion, each either True or False.")
    outcomes = {text: bool(held) for text, held in criteria.items()}
    result = Claim(id, statement, paper, ours, outcomes, figure)
    if result.verdict != expect:
        raise ValueError(f"The prose expects {expect!r}, but the data say otherwise.\n{result!r}")
    return result
