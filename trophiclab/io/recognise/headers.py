"""Find the header of a list of edges."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..cells import Quoted, is_count, is_number, rises
from ..notes import Notes
from ..options import Options, matching_columns
from ..table import Table
from ..words import named_ends, named_weight, suggested_ends

DEPTH = 50  # rows in which a header is looked for
SAMPLE = 200  # rows from which a column's kind is judged


def named_header(table: Table, options: Options) -> int | None:
    """The first row near the top that names the ends, as wide as the table if any such row is."""
    given = [end for end in (options.source, options.target) if not str(end).isdecimal()]

    def names_them(row: list[str]) -> bool:
        if options.source is None or not given:
            return bool(named_ends(row))
        return all(end is not None and matching_columns(end, row) for end in given)

    return _first_fitting(table, options, names_them)


def suggested_header(table: Table, options: Options) -> int | None:
    """The same for words that only suggest the ends, provided that they are not names of nodes."""
    top = _first_fitting(table, options, lambda row: bool(suggested_ends(row)))
    if top is None:
        return None
    ends = list(suggested_ends(table.row(top))[0])
    titles = {*table.texts(table.codes[top, ends])}
    return top if titles.isdisjoint(_names_in(table[top + 1 :], ends)) else None


def _first_fitting(table: Table, options: Options, test: Callable[[list[str]], bool]) -> int | None:
    is_frame = table.lines[0] < 0
    depth = 0 if options.header is False else 1 if is_frame else DEPTH
    found = [i for i in range(min(len(table), depth)) if test(table.row(i))]
    fitting = [i for i in found[:2] if len(table.row(i)) == table.usual_fields]
    return next(iter(fitting + found), None)


def _names_in(rows: Table, columns: list[int]) -> set[str]:
    return {*rows.kinds(rows.codes[:, columns])}


@dataclass
class FirstRow:
    """A first row that does not name the ends, and the evidence on whether it is a header."""

    cells: list[str]
    rest: Table
    ends: list[int]

    @cached_property
    def pair(self) -> list[str]:
        return [self.cells[j] for j in self.ends]

    @cached_property
    def names_below(self) -> set[str]:
        return _names_in(self.rest, self.ends)

    @cached_property
    def over_numbers(self) -> list[int]:
        """The columns that have a word here, and only numbers below."""
        words = [j for j, cell in enumerate(self.cells[:50]) if cell and not is_number(cell)]
        return [j for j in words if all(map(is_number, self.rest.column(j, SAMPLE)))]


def _names_the_weights(row: FirstRow) -> bool:
    return named_weight([row.cells[j] for j in row.over_numbers]) is not None


def _is_like_an_edge(row: FirstRow) -> bool:
    a, b = row.pair
    return a == b or any(map(is_number, row.cells)) or not row.names_below.isdisjoint(row.pair)


def _has_words_over_numbered_ends(row: FirstRow) -> bool:
    return bool(row.over_numbers) and row.over_numbers[0] in row.ends


def _could_be_either(row: FirstRow) -> bool:
    return bool(row.over_numbers) or "".join(row.pair).lower() in ("uv", "ij", "xy")


def _is_spelt_like_the_names(row: FirstRow) -> bool:
    def shape(name: str) -> str:
        return "a" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)

    return not {*map(shape, row.pair)}.isdisjoint(map(shape, row.names_below))


def _numbers_the_columns(row: FirstRow) -> bool:
    a, b = row.pair
    return len(a) > 1 and a[:-1] == b[:-1] and (a[-1] + b[-1]).lower() in ("01", "12", "ab")


_IS_HEADER = [
    (_names_the_weights, True),
    (_is_like_an_edge, False),
    (_has_words_over_numbered_ends, True),
    (_could_be_either, None),
    (_is_spelt_like_the_names, False),
    (_numbers_the_columns, True),
]


def starts_with_header(table: Table, options: Options) -> bool | None:
    """Whether the first row is a header, by the first rule that applies. None if nothing tells."""
    if options.header is not None:
        return bool(options.header)
    wanted = (options.source, options.target, options.weight)
    if any(isinstance(name, str) and not name.isdecimal() for name in wanted):
        return True
    cells = table.row(0)
    pair = (0, 1) if options.source is None else wanted[:2]
    ends = [int(j) for j in pair if j is not None and 0 <= int(j) < len(cells)]
    if len(table) == 1 or len(ends) < 2:
        return False
    if not cells[0] and options.source is None:  # a blank over the numbers of the rows
        return len(cells) > 2
    row = FirstRow(cells, table[1:], ends)
    return next((verdict for applies, verdict in _IS_HEADER if applies(row)), None)


def with_corner(table: Table, i: int) -> Table:
    """The table with a blank put first in row ``i``. R leaves out the cell over its row names."""
    codes, fields = table.codes.copy(), table.fields.copy()
    codes[i] = np.append(0, codes[i, :-1])
    fields[i] = fields[i] + 1
    return replace(table, codes=codes, fields=fields)


def lacks_corner(table: Table, i: int) -> bool:
    """Whether row ``i`` is one short, above rows that begin with R's row names."""
    rows = table[i + 1 :]
    if not rows or (rows.fields != table.fields[i] + 1).any() or any(map(is_number, table.row(i))):
        return False
    first = rows.column(0, SAMPLE)
    # Among numbers that are not quoted, the header might as well lack the title of the weights.
    return rises(first) and (isinstance(first[0], Quoted) or not is_number(rows.row(0)[1]))


def numbers_the_rows(rows: Table, title: str) -> bool:
    """Whether the first column is one that pandas or R put before the data."""
    untitled = title.lower() in ("", "unnamed: 0", "#", "x", "...1")
    return untitled and (rises(rows.column(0, SAMPLE)) if title else bool(rows.codes[:, 0].all()))


def without_counts(table: Table, options: Options, notes: Notes) -> Table:
    """The table without a first line or two that give the numbers of its nodes and edges."""
    narrow = int(np.argmin(table.widths[:3] < 2))  # the lines of one number at the top
    top = narrow or 1
    rows = table[top:]
    said = [cell for i in range(top) for cell in table.row(i)]
    if not _could_be_counts(said, rows):
        return table
    names = _names_in(rows, [0, 1])
    largest = max(map(int, filter(is_count, names)), default=0)
    sizes = {*map(int, said)} - {len(rows)}  # what is left to count the nodes
    fits_the_nodes = sizes <= {len(names), largest, largest + 1}
    has_room = len(sizes) <= 1 and min(sizes, default=len(rows)) >= len(names)
    if not has_room or (len(said) == 1 and not fits_the_nodes):
        return table
    if narrow or table.fields[0] != rows.usual_fields:
        notes["counts"] = f"skipped, as it counts the nodes or edges: line {table.lines[0]}"
        return rows
    if options.header is not None:
        return table
    # It could be an edge. It is skipped only if it would bring in a node well past all the others.
    skip = len(rows) > largest + 1 and fits_the_nodes
    _doubt_counts(table, skip, notes)
    return rows if skip else table


def _could_be_counts(said: list[str], rows: Table) -> bool:
    """A few whole numbers above edges with no header. Of several, one must count the rows."""
    if not (rows and len(said) <= 3 and all(map(is_count, said))):
        return False
    return all(map(is_number, rows.row(0)[2:])) and (len(said) == 1 or str(len(rows)) in said)


def _doubt_counts(table: Table, skipped: bool, notes: Notes) -> None:
    notes.doubt(
        "counts",
        f"{table.where(0)} may be an edge, or may count the nodes and edges. It was "
        f"{'skipped' if skipped else 'read as an edge'}. Give `header=True` to skip it, or "
        "`header=False` to read it.",
    )
