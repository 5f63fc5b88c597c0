"""The table that ``write_network`` writes, in both directions.

Version 1 has the columns ``source, target, weight, trophiclab_1``. The last says whether the row
is a ``node``, named under ``source``, or an ``edge``. A name that a spreadsheet would run as a
formula has an apostrophe put before it, as has one that is empty or begins with an apostrophe.
"""

import re
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from ..network import Network
from .assembly import Options, assemble, weights_note
from .table import Table

HEADER = ["source", "target", "weight", "trophiclab_1"]


def as_text(name: str) -> str:
    """The name with an apostrophe before it if a spreadsheet would take it for a formula."""
    return "'" + name if re.match(r"\s*[-=+@]|['\t\r]|\Z", name) else name


def saved_lines(
    names: list[str], edges: Iterable[tuple[int, int, str]], delimiter: str
) -> Iterator[str]:
    """The lines of the table."""
    cells = [as_text(name) for name in names]
    cells = [c if re.fullmatch(r"\w([\w .-]*[\w.])?", c) else _quoted(c) for c in cells]
    yield delimiter.join(HEADER)
    yield from (delimiter.join((cell, "", "", "node")) for cell in cells)
    yield from (delimiter.join((cells[i], cells[j], weight, "edge")) for i, j, weight in edges)


def read_saved(table: Table, options: Options, notes: dict[str, str]) -> Network | None:
    """The network in such a table, or None if this is some other table."""
    header = table.row(0)
    if header[:3] != HEADER[:3] or not re.fullmatch(r"trophiclab_\d+", "".join(header[3:4])):
        return None
    if header[3] != HEADER[3]:
        raise ValueError(
            f"Its format, {header[3]!r}, is newer than this release. Update trophiclab."
        )
    ends = (options.source, options.target)
    if options.weight not in (None, True, False, "weight", 2) or ends not in (
        (None, None),
        ("source", "target"),
        ("target", "source"),
    ):
        raise ValueError("`write_network` wrote it, so its columns are source, target and weight.")
    rows = table[1:]
    kinds = np.array([{"node": 1, "edge": 2}.get(text, 0) for text in table.texts])[rows.column(3)]
    rows.refuse(
        (kinds == 0) | (rows.column(0) == 0) | ((rows.column(1) == 0) != (kinds == 1)),
        "should be a name and 'node', or two names, a weight and 'edge'. Mend it.",
    )
    edges = rows[kinds == 2]
    indices, distinct = pd.factorize(np.append(rows.column(0), edges.column(1)))
    names = [name.removeprefix("'") for name in table.words(distinct)]
    pair = [indices[: len(rows)][kinds == 2], indices[len(rows) :]]
    sources, targets = pair[::-1] if options.source == "target" else pair
    weights = edges.numbers(edges.column(2), options.decimal) if options.weighted else None
    notes["format"] = f"edge list written by trophiclab (version 1), {notes['format']}"
    notes["direction"] = f"{options.source or 'source'!r} → {options.target or 'target'!r}"
    notes["weights"] = weights_note(options, "'weight'")
    return assemble(names, sources, targets, weights, notes)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'
