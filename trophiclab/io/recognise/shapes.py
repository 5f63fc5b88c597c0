"""Tell a matrix from a list of edges."""

import re

import numpy as np

from ..cells import are_positions, counts, folded, is_number, numeric, rises
from ..options import Options
from ..table import Table
from ..words import named_ends, named_weight, suggested_ends
from .headers import SAMPLE, lacks_corner


class Shape:
    """The evidence on a table with one row and one column of labels at most."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options = table, options
        rest = table[1:20_000]
        self.first = table.row(0)
        self.width = min(int(table.widths.max()), max(table.usual_fields, len(self.first)))
        self.second = rest.column(1, SAMPLE)
        # The cell at the top left, which R leaves out.
        self.lacks_corner = bool(rest and table.fields[0] == rest.usual_fields - 1)
        self.blank_corner = not self.first[0]
        self.cornered = self.lacks_corner or not is_number(self.first[0])
        # What would be the labels, and how many of them are on both sides.
        self.down = rest.column(0)
        self.across = self.first if self.lacks_corner else self.first[1:]
        self.shared = len({*folded(self.across)} & {*folded(self.down)} - {""})
        self.named_rows = not numeric(self.down[:SAMPLE])
        self.header_over_square = len(table) - 1 == self.width == len(self.first)
        self.header = self._has_header() if options.header is None else bool(options.header)
        self.labelled = self._has_row_labels()

    def _has_row_labels(self) -> bool:
        """Numbers are labels too under a header, unless the square is whole without them."""
        labels_meet = self.cornered and (self.shared > 0 or self.blank_corner)
        return self.named_rows or (self.header and (labels_meet or not self.header_over_square))

    def _has_header(self) -> bool:
        """Labels are words, or numbers beside a corner cell, or a row too many for a square."""
        is_lone_name = len(self.across) == 1 and not is_number(self.across[0])  # even NA
        if not numeric(self.across) or is_lone_name:
            return True
        if self.header_over_square and self.width > 2:
            mixed = not (self.named_rows or all(map(is_number, self.first)))
            if mixed or counts(self.first):
                return True
        if self.lacks_corner:
            return self.across == self.down
        is_numbered = self.named_rows and len(self.across) > 2 and rises(self.across)
        if is_numbered and len(self.table) != self.width - 1:  # else a square with no header
            return counts(self.across) or self.options.layout == "matrix"
        return self.cornered and (self.blank_corner or 2 * self.shared > len(self.across))

    def form(self) -> tuple[bool, bool] | None:
        """Whether the matrix has a row of labels and a column of them; None if it is no matrix."""
        is_matrix = self.options.layout == "matrix" or self._is_matrix()
        if is_matrix is None:
            raise ValueError(
                f"Its {len(self.table) - self.header:,} rows of {self.width} columns could be a "
                "list of edges or a matrix. Give `layout='edges'` or `layout='matrix'`."
            )
        return (self.header, self.labelled) if is_matrix else None

    def _is_matrix(self) -> bool | None:
        """From the strongest evidence to the weakest. None if nothing tells."""
        if not self.down or self.width < 2 or self._numbers_a_list():
            return False
        if self._every_column_is_a_row():
            return True
        if self._header_is_of_a_list() or not numeric(self.second):
            return False
        if self.header and self.labelled:
            return self._with_labels_on_both_sides()
        if self.header or self.named_rows:
            return self._with_labels_on_one_side()
        return self._without_labels()

    def _numbers_a_list(self) -> bool:
        """As pandas and R write a list of edges that has no titles: longer than it is wide."""
        untitled = are_positions(self.across)
        is_long = len(self.down) > len(self.across) and len(self.across) in (2, 3)
        has_corner = self.blank_corner or (self.lacks_corner and lacks_corner(self.table, 0))
        return has_corner and untitled and is_long and rises(self.down) and len({*self.second}) > 2

    def _every_column_is_a_row(self) -> bool:
        entries = self.blank_corner or numeric(self.second)
        enough = self.shared > 1 or not numeric(self.across)
        all_shared = enough and self.shared == len(self.across)
        return self.header and self.labelled and entries and all_shared

    def _header_is_of_a_list(self) -> bool:
        first = self.first
        titles = named_ends(first) or named_weight(first) in (2, 3)
        suggestive = suggested_ends(first) and not self.named_rows
        return self.header and self.shared < 2 and bool(titles or suggestive)

    def _with_labels_on_both_sides(self) -> bool | None:
        if self.width < 3 and not self.blank_corner:
            return False
        if self.shared or (self.named_rows and (self.width > 3 or self.blank_corner)):
            return True
        numbered_square = len(self.down) == len(self.across) and counts(self.down)
        if numbered_square and (self.blank_corner or self.lacks_corner):
            return True if self.width > 4 else None
        return None if self.named_rows else False

    def _with_labels_on_one_side(self) -> bool | None:
        """These need a square, which is too wide for a weighted edge."""
        square = self.header or len(self.table) == self.width - 1
        if square and self.width > 3:
            return True
        return None if square or self.width > 3 else False

    def _without_labels(self) -> bool | None:
        """Nothing but numbers. Ends are whole numbers, and few of them are 0."""
        table, width = self.table, self.width
        if width < 4 and table.fields.min() < width:
            return False  # a list of edges with a bad row, which is reported there
        rows = [table.row(i) for i in range(min(len(table), 50))]
        zeros = float(np.mean([not cell.strip("0.,e+") for row in rows for cell in row]))
        if len(table) == width:
            return self._as_a_bare_square(rows, zeros)
        return None if width > 4 or (width > 2 and zeros >= 0.4) else False

    def _as_a_bare_square(self, rows: list[list[str]], zeros: float) -> bool | None:
        if self.width < 4:
            return None
        if self.first[1:] == self.down and len({*self.down}) == len(self.down):
            advice = "Give `header=True` or `header=False`."
            raise self.table.error(0, f"could be labels or weights. {advice}")
        whole = all(re.fullmatch(r"\d+([.,]0*)?", cell) for row in rows for cell in row[:2])
        return True if self.width > 8 or zeros * self.width >= 1 or not whole else None
