"""A table of text that remembers its line numbers, and the numbers in it."""

import itertools
import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._checks import Floats, Ints
from .text import LIMITS, within_limit

NUMBER = re.compile(r"[-+−]?(\d[\d.,\s]{0,40}|[.,]\d{1,40})([eE][-+]?\d+)?")
_NOTHING = re.compile(r"(0([.,]0+)?(e\+00)?)?")
# A number whose decimal mark is the key. The other mark, or a space, may group the thousands.
_WRITTEN = {
    mark: re.compile(
        rf"[-+]?([1-9]\d{{0,2}}([{other}\s]\d{{3}})+|\d*)([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Table:
    """Rows that are not blank, of any lengths. Each distinct text is stored, and parsed, once."""

    texts: list[str]  # texts[0] is the blank
    codes: Ints  # the cells of all rows, end to end, as positions in `texts`
    starts: Ints  # where each row begins in `codes`
    widths: Ints  # each row's length, without its trailing blanks
    fields: Ints  # each row's length as written
    lines: Ints
    delimiter: str = ""  # " " for any white space; none for a workbook or a DataFrame

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: Any) -> "Table":
        parts = (self.starts, self.widths, self.fields, self.lines)
        starts, widths, fields, lines = (part[rows] for part in parts)
        return replace(self, starts=starts, widths=widths, fields=fields, lines=lines)

    def row(self, i: Any) -> list[str]:
        return self.words(self.codes[self.starts[i] : self.starts[i] + self.widths[i]])

    def column(self, j: int) -> Ints:
        return np.where(self.widths > j, self.codes.take(self.starts + j, mode="clip"), 0)

    def words(self, codes: Ints) -> list[str]:
        return [self.texts[code] for code in codes.tolist()]

    def cells(self, first: int = 0) -> tuple[Ints, Ints, Ints]:
        """The row, column and code of every cell that is not blank or 0, from column ``first``."""
        kept = np.array([not _NOTHING.fullmatch(text) for text in self.texts])
        at = np.flatnonzero(kept[self.codes])
        at = at[at >= self.starts[0]]
        rows = np.searchsorted(self.starts, at, side="right") - 1
        columns = at - self.starts[rows]
        inside = (columns >= first) & (columns < self.widths[rows])
        return rows[inside], columns[inside] - first, self.codes[at[inside]]

    def error(self, i: Any, problem: str) -> ValueError:
        """An error that gives the place of row ``i`` and shows it."""
        shown = ", ".join(repr(cell[:40]) for cell in self.row(i)[:4])
        place = f"{'Line' if self.delimiter else 'Row'} {self.lines[i]}"
        return ValueError(f"{place} ({shown}{', ...' * int(self.widths[i] > 4)}) {problem}")

    def refuse(self, bad: Any, problem: str) -> None:
        """Raise for the first row that the mask ``bad`` marks."""
        if count := np.count_nonzero(bad):
            raise self.error(np.argmax(bad), problem + f" ({count:,} such rows.)" * int(count > 1))

    def numbers(
        self, codes: Ints, decimal: str | None, rows: Ints | None = None, signed: bool = False
    ) -> Floats:
        """The finite values of these cells, one from each row unless ``rows`` says otherwise."""
        distinct = np.flatnonzero(np.bincount(codes))
        texts = self.words(distinct)

        def error(k: Any, problem: str) -> ValueError:
            at = np.argmax(np.isin(codes, distinct[k]))
            text = self.texts[codes[at]][:40]
            return self.error(
                at if rows is None else rows[at], f"has the weight {text!r}, {problem}"
            )

        # Semicolons go with decimal commas, so there it is a point that is in doubt.
        doubt = "." if self.delimiter == ";" else ","
        if decimal is None and (doubt == "." or any("," in text for text in texts)):
            misfits = {m: sum(not p.fullmatch(t) for t in texts) for m, p in _WRITTEN.items()}
            doubtful = [k for k, text in enumerate(texts) if doubt in text]
            if doubtful and misfits["."] == misfits[","] == 0:
                raise error(doubtful, "where the mark may be for thousands. Give `decimal=`.")
            decimal = min(",.", key=misfits.__getitem__)
        values = np.array([_value(text, decimal or ".") for text in texts])
        if not np.isfinite(values).all():
            mark = " with a decimal comma" * (decimal == ",")
            raise error(~np.isfinite(values), f"which is not a finite number{mark}. Mend it.")
        if not signed and (values < 0).any():
            raise error(values < 0, "which is negative. Mend it, or read with `weight=False`.")
        lookup = np.zeros(len(self.texts))
        lookup[distinct] = values
        return lookup[codes]


def tabulate(rows: Iterable[tuple[int, Sequence[str]]], delimiter: str) -> Table:
    """Gather numbered rows of cells."""
    index = defaultdict(itertools.count(1).__next__, {"": 0})
    cells, counts, lines = array("i"), array("i"), array("i")
    code, most_cells, most_rows = index.__getitem__, LIMITS["cells"], LIMITS["rows"]
    for line, row in rows:
        cells.extend(map(code, row or [""]))
        counts.append(len(row) or 1)
        lines.append(line)
        if len(cells) > most_cells or len(lines) > most_rows:
            within_limit("cells", len(cells))
            within_limit("rows", len(lines))
    codes, fields, numbers = map(np.asarray, (cells, counts, lines))
    return from_codes(list(index), codes, fields, numbers, delimiter)


def trimmed(table: Table, clean: Callable[[str], str]) -> Table:
    """A fresh table with ``clean`` applied to each text, but for spaces that are part of a name."""
    cleaned = list(map(clean, table.texts))
    if cleaned == table.texts or not table:
        return table
    for code in _spelt_with_a_space(table):
        cleaned[code] = table.texts[code]
    index: dict[str, int] = defaultdict(itertools.count().__next__)
    codes = np.array([index[text] for text in cleaned], dtype=np.int32)[table.codes]
    return _measured(replace(table, texts=list(index), codes=codes))


def _spelt_with_a_space(table: Table) -> list[int]:
    """The names that only a final space tells from another, where that space is not padding.

    Padding fills a column and a slip happens once. A spelling is on every row of a column that has
    the name, two rows at least, in a table that is not otherwise padded.
    """
    if any(text[:1] == " " and text.strip() for text in table.texts) or table.widths.max() > 50:
        return []
    index = {text: code for code, text in enumerate(table.texts) if text and not is_number(text)}
    padded = np.array([text[-1:] == " " for text in table.texts])
    twins = np.array([index.get(text[:-1], 0) for text in table.texts]) * padded
    spelt = np.zeros(len(padded), dtype=bool)
    for j in range(table.widths.max() if twins.any() else 0):
        counts = np.bincount(table.column(j), minlength=len(padded))
        if 4 * counts[padded].sum() < len(table):
            spelt |= (twins > 0) & (counts > 1) & (counts[twins] == 0)
    return np.flatnonzero(spelt).tolist()


def from_codes(texts: list[str], codes: Ints, fields: Ints, lines: Ints, delimiter: str) -> Table:
    """The table whose rows have these numbers of fields, without the blank ones."""
    starts = (np.cumsum(fields) - fields).astype(np.int32)
    return _measured(Table(texts, codes, starts, fields, fields, lines, delimiter))


def _measured(table: Table) -> Table:
    after = np.arange(1, len(table.codes) + 1, dtype=np.int32) * (table.codes > 0)
    widths = np.maximum.reduceat(after, table.starts) - table.starts
    return replace(table, widths=widths)[widths > 0]


def usual(values: Any) -> int:
    """The commonest of these counts; of equals, the largest."""
    tally = np.bincount(values)
    return int(np.flatnonzero(tally == tally.max())[-1])


def numeric(cells: Iterable[str]) -> bool:
    """Whether at least half of the cells that are not blank are numbers."""
    found = [is_number(cell) for cell in cells if cell]
    return 2 * sum(found) >= len(found)


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell)) or cell.lower() in ("true", "false")


def folded(name: str) -> str:
    """What is left of a name when case, and the way that its words are joined, are set aside."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    return plain if is_number(plain) else re.sub(r"[\s._]+", " ", plain).strip()


def _value(text: str, decimal: str) -> float:
    if decimal == "." and "_" not in text:
        try:
            return float(text)
        except ValueError:
            pass
    text = text.strip().replace("−", "-")
    if _WRITTEN[decimal].fullmatch(text) and NUMBER.fullmatch(text):
        return float(re.sub(rf"[^-+\deE{decimal}]", "", text).replace(",", "."))
    return {"true": 1.0, "false": 0.0}.get(text.lower(), np.nan)
