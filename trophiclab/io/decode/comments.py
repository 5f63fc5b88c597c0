"""Tell comments from rows that begin with a name such as ``#tag``, and from a header."""

import re
from dataclasses import replace

import numpy as np

from ..._checks import Bools, some
from ...network import UNDIRECTED
from ..cells import numeric
from ..notes import Notes
from ..table import Table, objects
from ..words import named_ends


def without_comments(table: Table, marked: Bools, comment: str | None, notes: Notes) -> Table:
    """The table without those of its ``marked`` rows that are comments."""
    if not marked.any():
        return table
    marks = "#%" if comment is None else comment
    _read_declarations(table[:10][marked[:10]], notes)
    skipped = marked & ~_edges_among(table, marked, notes) if comment is None else marked.copy()
    top = int(np.argmin(marked))
    if not marked.all() and not named_ends(table.row(top)):
        count = table[~marked].usual_fields
        for i in range(top - 1, max(top - 50, -1), -1):
            if header := _as_header(table.row(i), marks, count, table.delimiter):
                table = _with_row(table, i, header, count)
                skipped[i] = False
                break
    if skipped.any():
        notes["comments"] = f"{skipped.sum():,} skipped: line {some(table.lines[skipped])}"
    return table[~skipped]


def _read_declarations(comments: Table, notes: Notes) -> None:
    """KONECT and SNAP say what kind of network follows."""
    for i in range(len(comments)):
        text = " ".join(comments.row(i))
        if re.match(r"(?i)% *bip\b", text):
            raise comments.error(
                i, "says that each end has its own numbering. Give distinct names."
            )
        if re.match(r"(?i)% *sym\b|# *undirected graph", text):
            notes["undirected"] = UNDIRECTED


def _edges_among(table: Table, marked: Bools, notes: Notes) -> Bools:
    """The marked rows that have the table's columns, and begin with a name."""
    columns = (table[~marked] or table).usual_fields
    fitting = np.flatnonzero(marked & (table.fields == columns) & (table.widths > 1))
    edges = np.zeros(len(table), bool)
    if not fitting.size:
        return edges
    evidence = _Evidence(table, marked)
    verdicts = np.array([evidence.verdict(i) for i in fitting.tolist()])
    edges[fitting] = verdicts != "comment"
    if edges.any():
        notes["marked names"] = f"read as edges, not as comments: line {some(table.lines[edges])}"
    for i in fitting[verdicts == "guess"][:1]:
        problem = f"{table.where(i)} was read as an edge, but may be a comment."
        notes.doubt("marked names", f"{problem} {_advice(table.row(i)[0])}")
    return edges


class _Evidence:
    """What the rest of a table says about a row that begins with a comment's mark."""

    def __init__(self, table: Table, marked: Bools) -> None:
        plain = table[~marked]
        self.table, self.is_spaced = table, table.delimiter == " "
        self.top = int(np.argmin(marked)) if plain else len(table)
        self.known = set(table.kinds(table.codes))
        self.targets = set(table.kinds(table.codes[:, 1:]))
        self.hashtags = self.targets & set(table[marked].column(0)) - {"#", "%"}
        self.is_numbered = bool(plain) and numeric(plain.column(0, 200))
        self.has_header = any(named_ends(plain.row(i)) for i in range(min(len(plain), 10)))

    def verdict(self, i: int) -> str:
        """One of "edge", "comment" and "guess", which is probably an edge."""
        cells = self.table.row(i)
        name = cells[0].lstrip("#%")
        if cells[0] in self.hashtags or (cells[0] in self.targets and not self.is_spaced):
            return "edge"
        is_heading = i < self.top and (self.has_header or named_ends(cells))
        if not name[:1].strip() or self.is_numbered or is_heading:
            return "comment"
        if self.hashtags:
            return "edge"
        is_a_new_word = name not in self.known and " " not in name
        if i > self.top and not self.is_spaced and is_a_new_word:
            return "guess"
        raise self.table.error(i, f"could be a comment or an edge. {_advice(cells[0])}")


def _advice(cell: str) -> str:
    return f"Give `comment={cell[0]!r}` to skip such lines, or `comment=''` to read them."


def _as_header(cells: list[str], marks: str, count: int, delimiter: str) -> list[str]:
    """The cells of a comment that names the ends, such as ``# prey predator``; else none."""
    cells[0] = cells[0].lstrip(marks).strip()
    if not cells[0] and (delimiter == " " or len(cells) > count):
        del cells[0]
    ends = named_ends(cells) if 2 <= len(cells) <= count else []
    fits = ends and (len(cells) == count or (delimiter == " " and max(ends[0]) <= 1))
    return cells if fits else []


def _with_row(table: Table, i: int, cells: list[str], count: int) -> Table:
    codes, fields = table.codes.copy(), table.fields.copy()
    codes[i], fields[i] = 0, count
    codes[i, : len(cells)] = [len(table.values) + j if cell else 0 for j, cell in enumerate(cells)]
    return replace(
        table, values=np.append(table.values, objects(cells)), codes=codes, fields=fields
    )
