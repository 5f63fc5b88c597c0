"""The table that ``write_network`` writes.

Version 1 has the columns ``source, target, weight, trophiclab_1``. The last says whether the row
is a ``node``, named under ``source``, or an ``edge``. A name that a spreadsheet would run as a
formula has an apostrophe put before it, as has one that is empty or begins with an apostrophe.
"""

import re
from collections.abc import Iterable, Iterator

from .formulas import defused

HEADER = ["source", "target", "weight", "trophiclab_1"]


def saved_lines(
    names: list[str], edges: Iterable[tuple[int, int, str]], delimiter: str
) -> Iterator[str]:
    """The lines of the table."""
    cells = [f"'{name}" if name[:1] in ("", "'") else defused(name) for name in names]
    cells = [c if re.fullmatch(r"\w([\w .-]*[\w.])?", c) else _quoted(c) for c in cells]
    yield delimiter.join(HEADER)
    yield from (delimiter.join((cell, "", "", "node")) for cell in cells)
    yield from (delimiter.join((cells[i], cells[j], weight, "edge")) for i, j, weight in edges)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'
