"""The words by which a header names the ends of an edge and its weight."""

import re
from collections.abc import Sequence

from .._checks import some

_ENDS = [
    ("source|src", "target|tgt|trg|destination|dest|dst|sink"),
    ("from", "to"),
    ("pre|presynaptic", "post|postsynaptic"),
    ("prey|resource", "predator|pred|consumer"),
    ("origin", "destination|dest"),
    ("sender|donor", "receiver|recipient"),
    ("exporter", "importer"),
]
_FILLER = "(?:node|vertex|id|name|label|code|species|sp|taxon|taxonomy|neuron|cell|gene|country)"
_WEIGHTS = ["weights?|wt|w", "values?", "synapses|flow|flux|count|strength|amount"]


def named_ends(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns named as source and target: bare words, else such as ``prey_id``."""
    words = [_squashed(cell) for cell in header]
    for extra in ("", f"{_FILLER}{{0,2}}"):
        found = [[_matching(f"{extra}(?:{end})s?{extra}", words) for end in pair] for pair in _ENDS]
        if pairs := [
            (i, j) for sources, targets in found for i in sources[:2] for j in targets[:2]
        ]:
            return pairs
    return []


def runs_backwards(first: str, second: str) -> bool:
    """Whether a word in two headers, as in ``predator, food``, says that the target is first."""

    def side(cell: str) -> int:
        words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", cell).lower())
        source, target = ("|".join(ends) for ends in zip(*_ENDS, strict=True))
        return bool(_matching(f"({target})s?", words)) - bool(_matching(f"({source})s?", words))

    return side(first) > side(second)


def named_weight(header: Sequence[str]) -> int | None:
    """The column whose name best says that it holds weights."""
    words = [_squashed(cell) for cell in header]
    return next((found[0] for w in _WEIGHTS if len(found := _matching(w, words)) == 1), None)


def matching_columns(wanted: str | int, header: Sequence[str]) -> list[int]:
    """The columns of this name, in any letter case if none has it exactly."""
    exact = [j for j, cell in enumerate(header) if cell == wanted]
    folded = str(wanted).strip().casefold()
    return exact or [j for j, cell in enumerate(header) if cell.strip().casefold() == folded]


def position(argument: str, wanted: str | int, names: Sequence[str], count: int) -> int:
    """Which of ``count`` columns or sheets an argument means, by name or by position from 0."""
    found = matching_columns(wanted, names) if isinstance(wanted, str) else []
    if len(found) == 1:
        return found[0]
    if not found and str(wanted).isdecimal() and int(wanted) < count:
        return int(wanted)
    choices = [f"one of {some(names, 12)}"] * bool(names)
    choices += [f"a position from 0 to {count - 1}"] * bool(count)
    raise ValueError(
        f"`{argument}={wanted!r}` matches {'several' if found else 'nothing'}. "
        f"Give {', or '.join(choices) or 'none: the file has none to choose'}."
    )


def _squashed(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell[:100].casefold())


def _matching(pattern: str, words: Sequence[str]) -> list[int]:
    match = re.compile(pattern).fullmatch
    return [j for j, word in enumerate(words) if match(word)]
