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
from .edge_lists import named_header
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
    top = named_header(table, Options()) or 0
    header = [cell.lower() for cell in table.row(top)]
    version = next((cell for cell in header if re.fullmatch(r"trophiclab_\d+", cell)), None)
    if version is None:
        return None
    if version != HEADER[3]:
        raise ValueError(f"Its format, {version!r}, is newer than this release. Update trophiclab.")
    ends = (options.source, options.target)
    if (
        not {*HEADER} <= {*header}
        or options.weight not in (None, True, False, "weight", 2)
        or ends not in ((None, None), ("source", "target"), ("target", "source"))
    ):
        raise ValueError("`write_network` wrote it, so its columns are source, target and weight.")
    rows = table[top + 1 :]
    first, second, values, marks = (rows.column(header.index(name)) for name in HEADER)
    kinds = np.array([{"node": 1, "edge": 2}.get(text, 0) for text in table.texts])[marks]
    rows.refuse(
        (kinds == 0) | (first == 0) | ((second == 0) != (kinds == 1)),
        "should be a name and 'node', or two names, a weight and 'edge'. Mend it.",
    )
    edge = kinds == 2
    indices, distinct = pd.factorize(np.append(first, second[edge]))
    names = [name.removeprefix("'") for name in table.words(distinct)]
    pair = [indices[: len(rows)][edge], indices[len(rows) :]]
    sources, targets = pair[::-1] if options.source == "target" else pair
    weights = rows[edge].numbers(values[edge], options.decimal) if options.weighted else None
    notes["format"] = f"edge list written by trophiclab (version 1), {notes['format']}"
    notes["direction"] = f"{options.source or 'source'!r} → {options.target or 'target'!r}"
    notes["weights"] = weights_note(options, "'weight'")
    return assemble(names, sources, targets, weights, notes)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'
