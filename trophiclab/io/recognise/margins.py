"""The rows and columns of a matrix that are no nodes: totals, and measures such as biomass."""

import re
from dataclasses import dataclass

import numpy as np

from ..._checks import Bools, Floats, Ints, some
from ..cells import folded
from ..notes import Notes
from ..options import Options
from ..table import Table

_TOTAL = re.compile(r"(?i)\W*((grand|row|col(umn)?)\W*)?(totals?|sums?|all|Σ)?\W*")
_MARGIN = re.compile(
    r"(?i).*\b(sub)?totals?\b.*|\W*(1\W*)?sums?\W*|(imports?|exports?|biomass(es)?|respiration"
    r"|tl|trophic\W*(level|position)s?|(body\W*)?(mass|size|weight|length)|abundance|density"
    r"|p\W?b|q\W?b|ee|production|consumption|value\W*added|final\W*(demand|use)|gross\W*output"
    r"|tax(es)?|mean|average|(in|out)?\W*degree)(\W*[(\[].*)?"
)
_ROUNDING = 0.02  # how far published totals may be from the sums


@dataclass(frozen=True)
class Matrix:
    """The entries that are not 0, and the labels, which are blank if there are none."""

    entries: Table  # one column, with each entry's line
    values: Floats
    i: Ints
    j: Ints
    down: list[str]
    across: list[str]

    @property
    def transposed(self) -> "Matrix":
        return Matrix(self.entries, self.values, self.j, self.i, self.across, self.down)

    def keeping(self, rows: Bools, columns: Bools) -> "Matrix":
        kept = rows[self.i] & columns[self.j]
        i, j = np.cumsum(rows)[self.i[kept]] - 1, np.cumsum(columns)[self.j[kept]] - 1
        down, across = np.array(self.down, object)[rows], np.array(self.across, object)[columns]
        return Matrix(self.entries[kept], self.values[kept], i, j, list(down), list(across))


def without_totals(matrix: Matrix, notes: Notes) -> Matrix:
    """Leave out a row or a column that is named as the totals, or unnamed, and does add up."""
    rows = _totals(matrix)
    columns = _totals(matrix.transposed)
    for kind, labels, totals in (("row", matrix.down, rows), ("column", matrix.across, columns)):
        for k in np.flatnonzero(totals):
            notes.add("totals", f"the {kind} {labels[k]!r} adds up the others, and was left out")
    return matrix.keeping(~rows, ~columns)


def _totals(matrix: Matrix) -> Bools:
    """The mask of the rows that are totals."""
    found = np.zeros(len(matrix.down), bool)
    width = len(matrix.across)
    is_labelled = any(matrix.down) and len(matrix.down) > 2
    for k, label in enumerate(matrix.down if is_labelled else []):
        if _TOTAL.fullmatch(label):
            given = np.bincount(matrix.j, matrix.values * (matrix.i == k), width)
            summed = np.bincount(matrix.j, matrix.values * (matrix.i != k), width)
            wrong = ~np.isclose(given, summed, rtol=_ROUNDING)
            wrong[-1] &= given[-1] != 0  # the corner between two sets of totals may be blank
            found[k] = np.count_nonzero(given) > 1 and not wrong.any()
    return found


def doubt_margins(matrix: Matrix, blank: list[str], options: Options, notes: Notes) -> list[str]:
    """The labels on one side only that are named like margins, or are unlike the others."""
    shared = {*folded(matrix.down)} & {*folded(matrix.across)}
    found = []
    for view in (matrix, matrix.transposed):
        alone = np.array([key not in shared for key in folded(view.down)], bool)
        unlike = _measures(view) | _outside_a_square(view, alone)
        for k, label in enumerate(view.down):
            is_named_so = _MARGIN.fullmatch(re.sub("[._]", " ", label))
            is_odd = unlike[k] or is_named_so or label in blank
            if is_odd and (alone[k] or _TOTAL.fullmatch(label)) and label not in found:
                found.append(label)
    if found and options.match != "strictly":
        notes.doubt(
            "margins",
            f"{some(found, 12)} may belong to the matrix's margins, and not to the network. Give "
            f"`drop={options.drop + found!r}` if so, or `match='strictly'` if not.",
        )
    return found


def _measures(matrix: Matrix) -> Bools:
    """The mask of a few rows of measurements, in a matrix whose other entries are 0 and 1."""
    tally = np.bincount(matrix.i, ~np.isin(matrix.values, (0, 1)), len(matrix.down))
    full = tally > max(len(matrix.across) / 2, 3)
    return full & (not tally[~full].any() and full.sum() < len(full) / 2)


def _outside_a_square(matrix: Matrix, alone: Bools) -> Bools:
    """The mask of the rows left over when every column is a row, unless they look like prey.

    Basal species may be rows alone. But few eat each of them, and no column is then empty.
    """
    width = len(matrix.across)
    if not np.count_nonzero(~alone) == width > 2:
        return np.zeros(len(alone), bool)
    linked = matrix.values != 0
    is_full = np.bincount(matrix.i, linked, len(alone)) >= max(width, 4)
    has_empty_column = not np.bincount(matrix.j, linked, width).all()
    return alone & (is_full | has_empty_column)
