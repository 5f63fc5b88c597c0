"""Read a second table, of nodes: those that have no edge, and attributes for all."""

import re
from typing import Any

import numpy as np

from ..._checks import some
from ..cells import GAP, Quoted, as_text, is_number
from ..notes import Notes
from ..options import Options
from ..table import Table

_TITLE = re.compile(r"(?i)(node|vertex|species|taxon|neuron|gene|group)?[\W_]*(name|id|label)?s?")
_NO_NUMBER = re.compile(r"0\d+|\d{16,}|(?i:true|false)")  # a code would lose digits as a float


def read_node_table(
    table: Table, names: list[Any], options: Options, notes: Notes
) -> tuple[list[str], dict[str, Any]]:
    """The table's nodes that are not among ``names``, and its other columns for both in turn."""
    if not table:
        raise ValueError("It is empty.")
    known = options.keys([as_text(name) for name in names])
    titles, rows, j = _layout(table, {*known}, options, notes)
    rows.refuse(rows.widths > len(titles), f"does not have {len(titles)} columns. Mend it.")
    row_of = _rows_by_name(rows, j, options, notes)
    present = {*known, *options.keys(options.drop)}
    added = [key for key in row_of if key not in present]
    isolated = [str(name) for name in rows[[row_of[key] for key in added]].column(j)]
    places = np.array([row_of.get(key, -1) for key in known + added])
    notes["nodes"] = f"{len(row_of):,} in a second table, of which {len(added):,} have no edge"
    if unlisted := [names[k] for k in np.flatnonzero(places < 0)]:
        _doubt_unlisted(unlisted, isolated, options, notes)
    columns = _other_columns(titles, rows, j, options)
    return isolated, {title: _attribute(rows, k, options)[places] for title, k in columns.items()}


def _doubt_unlisted(
    unlisted: list[Any], isolated: list[str], options: Options, notes: Notes
) -> None:
    problem = f"The table of nodes lacks {some(unlisted)} ({len(unlisted):,} in all)."
    if isolated:
        problem += f" It has {some(isolated)} instead."
    decide = notes.add if options.match == "strictly" else notes.doubt
    decide("nodes", f"{problem} Mend the names, or give `match='loosely'` or `match='strictly'`.")


def _other_columns(titles: list[str], rows: Table, j: int, options: Options) -> dict[str, int]:
    """By title, the columns beside the names, less row numbers and those that only make room."""
    wanted = [k for k, title in enumerate(titles) if k != j and title not in options.drop]
    wanted = [k for k in wanted if titles[k] or (k and rows.codes[:, k].any())]
    columns = {titles[k] or f"column {k}": k for k in wanted}
    if len(columns) < len(wanted):
        raise ValueError(f"Two of its columns have the same title: {some(titles, 12)}. Rename one.")
    return columns


def _layout(
    table: Table, known: set[str], options: Options, notes: Notes
) -> tuple[list[str], Table, int]:
    """The titles, the rows below them, and the column that names the most nodes."""
    if np.median(table.widths) > 1 and not _is_one_column_from_r(table, known):  # skip a title
        table = table[int(np.argmax(table.widths > 1)) :]
    width = int(table.widths.max())
    found = [len(known & {*options.keys(table.column(k))}) for k in range(width)]
    j = int(np.argmax(found))
    first = table.texts(table.codes[0, : min(table.fields[0], width)])
    if not found[j] and width > 1:
        raise ValueError(f"No column has the network's names, such as {some(sorted(known), 3)}.")
    if len(table) > 1 and (table.fields[1:] == table.fields[0] + 1).all():  # R's row names
        return ["", *first], table[1:], j
    is_a_node = any(map(is_number, first)) or not known.isdisjoint(options.keys(first[j : j + 1]))
    if is_a_node and table.lines[0] >= 0:
        return [""] * width, table, j
    if width == 1 and table.lines[0] >= 0 and not _TITLE.fullmatch(first[0]):
        advice = "If it is a node, put the title 'name' above it."
        notes.doubt("nodes", f"{first[0]!r} was taken for the title of the nodes. {advice}")
    return first, table[1:], j


def _is_one_column_from_r(table: Table, known: set[str]) -> bool:
    """R puts the quoted title of a single column directly above its row names and values."""
    is_quoted = isinstance(table.row(0)[0], Quoted)
    return is_quoted and table.usual_fields == 2 and not known.isdisjoint(table[1:2].column(0))


def _rows_by_name(rows: Table, j: int, options: Options, notes: Notes) -> dict[str, int]:
    row_of: dict[str, int] = {}
    for i, key in enumerate(options.keys(rows.column(j))):
        if key and key not in row_of:
            row_of[key] = i
        elif options.repair:
            notes.add("repairs", f"{rows.where(i)} of the table of nodes was skipped")
        else:
            problem = "names a node for the second time" if key else "has no name"
            raise rows.error(i, f"{problem}. Mend it, or give `repair=True` to skip it.")
    return row_of


def _attribute(rows: Table, k: int, options: Options) -> np.ndarray:
    """A column as numbers or else as text, with a gap at the end for the nodes that have no row."""
    texts = [*rows.column(k), ""]
    given = [text for text in texts if not GAP.fullmatch(text)]
    if not given or not all(is_number(text) and not _NO_NUMBER.fullmatch(text) for text in given):
        return np.array(texts)
    filled = ~rows.rows_with(k, GAP.fullmatch)
    numbers = np.full(len(texts), np.nan)
    numbers[:-1][filled] = rows[filled].numbers(k, options.decimal)[0]
    return numbers
