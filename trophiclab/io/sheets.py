"""Tables that are already in cells: xlsx workbooks and DataFrames."""

import io
import itertools
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._checks import some
from .assembly import Options
from .edge_lists import named_header
from .graphml import refuse_entities
from .headers import named_ends, position
from .table import Table, from_codes, tabulate, trimmed
from .text import within_limit


def split_workbook(data: bytes, options: Options, notes: dict[str, str]) -> Table:
    """The sheet that is asked for, else the only one with cells or with the ends named."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            within_limit("bytes", sum(member.file_size for member in archive.infolist()))
            for member in archive.infolist():
                with archive.open(member) as stream:
                    refuse_entities(stream)
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns about styles
            return _sheet(data, options, notes)
    except (ValueError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook fails in openpyxl in many ways
        raise ValueError(
            f"It is a zip archive, but not a sound xlsx workbook ({error}). "
            "Unpack it, or save it again as xlsx or CSV."
        ) from None


def split_frame(frame: pd.DataFrame, options: Options) -> tuple[Table, dict[str, Hashable], bool]:
    """The frame as a table, the value behind each text, and whether the table has a header.

    The header is row -1, so that the other rows have the numbers that ``iloc`` gives them.
    """
    frame = _index_as_column(frame, options)
    counted = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    index = defaultdict(itertools.count(1).__next__, {"": 0})
    originals: dict[str, Hashable] = {}

    def encode(values: Any) -> np.ndarray:
        try:
            codes, distinct = pd.factorize(values)
        except TypeError:  # lists and dictionaries
            codes, distinct = pd.factorize(values.map(str))
        texts = [_text(value) for value in distinct.tolist()]
        for text, value in zip(texts, distinct.tolist(), strict=True):
            if isinstance(originals.get(text, 0.0), float):  # the node 1, not the weight 1.0
                originals[text] = value
        return np.array([*map(index.__getitem__, texts), 0], dtype=np.int32)[codes]

    within_limit("cells", frame.size)
    columns = [encode(frame.iloc[:, j]) for j in range(frame.shape[1])]
    cells = np.vstack([encode(frame.columns.to_flat_index()), np.column_stack(columns)])
    fields = np.full(len(cells), cells.shape[1])
    table = from_codes(list(index), cells.ravel(), fields, np.arange(len(cells)) - 1, "")
    return table[int(counted) :], originals, not counted


def _index_as_column(frame: pd.DataFrame, options: Options) -> pd.DataFrame:
    """The frame with its index as the first column, unless the index only numbers the rows."""
    name, columns = _text(frame.index.name), [str(column) for column in frame.columns]
    pivoted = frame.columns.name is not None
    named = name in (options.source, options.target) or any(
        0 in pair for pair in named_ends([name, *columns])
    )
    if frame.index.nlevels > 1 or (not pivoted and (named or len(columns) == 1)):
        return frame.reset_index(allow_duplicates=True)
    labels = pivoted or not pd.api.types.is_integer_dtype(frame.index)
    if not all(isinstance(axis, pd.RangeIndex) and axis.start == 0 for axis in frame.axes):
        square = len(frame) == len(columns) and {*map(str, frame.index)} == {*columns}
        labels = labels or square or (options.layout == "matrix" and len(frame) != len(columns))
    if labels and options.source is None and options.layout != "edges":
        return frame.rename_axis("").reset_index(allow_duplicates=True)
    return frame


def _sheet(data: bytes, options: Options, notes: dict[str, str]) -> Table:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=flag).worksheets
        for flag in (True, False)
    )
    titles = [sheet.title for sheet in values]
    if options.sheet is not None:
        chosen = [position("sheet", options.sheet, titles, len(titles))]
    else:
        tops = [tabulate(itertools.islice(_rows(sheet), 200), "") for sheet in values]
        chosen = [k for k, top in enumerate(tops) if top and top.widths.max() > 1] or [0]
        # A sheet of notes beside a list of edges is no reason to stop; a second table is.
        if any(named_header(tops[k], options) is not None for k in chosen if tops[k]):
            chosen = [
                k
                for k in chosen
                if named_header(tops[k], options) is not None or tops[k].widths.max() > 3
            ]
        if len(chosen) > 1:
            listed = some([titles[k] for k in chosen], 12)
            raise ValueError(f"Several sheets could hold the network: {listed}. Give `sheet=`.")
    notes["format"] = f"sheet {titles[chosen[0]]!r} of an xlsx workbook"
    table = trimmed(tabulate(_rows(values[chosen[0]], formulas[chosen[0]]), ""), str.strip)
    return replace(table, fields=np.full(len(table), table.widths.max(initial=0)))


def _rows(sheet: Any, formulas: Any = None) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    unsure = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > 2**20:
            raise ValueError(
                f"It has rows past the limit of a worksheet, {2**20:,}. Save it again."
            )
        # A stored cell with no value is only styled, or is a formula that was never calculated.
        if blank := [
            c.column for c in row if c.value is None and c.data_type == "n" and hasattr(c, "row")
        ]:
            unsure[number] = blank
        yield number, [_text(cell.value) for cell in row]
    if unsure and formulas is not None:
        formulas.reset_dimensions()
        for number, row in enumerate(formulas.iter_rows(values_only=True), 1):
            if any(row[column - 1] is not None for column in unsure.get(number, ())):
                raise ValueError(
                    f"Row {number} has a formula whose value is not stored. "
                    "Open the workbook in a spreadsheet program and save it."
                )


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
