"""A DataFrame as a table."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..cells import as_text
from ..notes import Notes
from ..options import Options
from ..table import Table, objects
from ..text import within_limit
from ..words import named_ends, suggested_ends


def split_frame(frame: pd.DataFrame, options: Options, notes: Notes) -> tuple[Table, Options]:
    """The frame's cells, and the options with what its axes settle."""
    if frame.empty:
        raise ValueError("The DataFrame is empty; a network needs at least one edge.")
    notes["format"] = "from a DataFrame"
    if _is_pivot(frame, options):
        match = "strictly" if options.match == "exactly" else options.match
        options = replace(options, layout="matrix", match=match)
    frame = _with_index(frame, options)
    has_header = not frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    return frame_table(frame, has_header), replace(options, header=has_header)


def frame_table(frame: pd.DataFrame, has_header: bool) -> Table:
    """The header is row -1, so that the other rows have the numbers that ``iloc`` gives them."""
    within_limit("cells", frame.size)
    values = [""]

    def encode(cells: Any) -> np.ndarray:
        try:
            codes, found = pd.factorize(cells)
        except TypeError:  # lists and dictionaries
            codes, found = pd.factorize(cells.map(str))
        distinct = found.tolist()
        places = [
            0 if isinstance(v, str) and not v else len(values) + k for k, v in enumerate(distinct)
        ]
        values.extend(distinct)
        return np.array([*places, 0], np.int32)[codes]  # a missing value has the code -1

    body = np.column_stack([encode(frame.iloc[:, j]) for j in range(frame.shape[1])])
    codes = np.vstack([encode(frame.columns.to_flat_index()), body])
    fields = np.full(len(codes), codes.shape[1])
    lines = np.arange(len(codes)) - 1
    table = Table(objects(values), codes, fields, lines, place="Row")[int(not has_header) :]
    return table[table.widths > 0]


def typed_names(table: Table, names: list[str]) -> list[Hashable]:
    """The values that these names spell: the node 1 rather than ``"1"``, or the weight 1.0."""
    values = table.values.tolist()
    spelt = {as_text(value): value for value in values if not isinstance(value, float)}
    if not spelt.keys() >= set(names):
        spelt = {as_text(value): value for value in values} | spelt
    return [spelt.get(name, name) for name in names]


def _is_pivot(frame: pd.DataFrame, options: Options) -> bool:
    """Whether both axes are named and every cell is a number, as ``pivot`` leaves them."""
    unasked = options.source is None and options.layout != "edges"
    named = frame.index.name is not None and frame.columns.names[-1] is not None
    return unasked and named and all(map(pd.api.types.is_numeric_dtype, frame.dtypes))


def _with_index(frame: pd.DataFrame, options: Options) -> pd.DataFrame:
    """The frame with its index as the first column, unless the index only numbers the rows."""
    if _is_pivot(frame, options) and frame.columns.nlevels > 1:
        if len({label[:-1] for label in frame.columns}) > 1:
            raise ValueError("The pivot has several tables of values. Select one of them.")
        frame = frame.set_axis(frame.columns.get_level_values(-1), axis=1)
    if frame.index.nlevels > 1 or _index_is_an_end(frame, options):
        return frame.reset_index(allow_duplicates=True)
    if _index_labels_a_matrix(frame, options):
        return frame.rename_axis("").reset_index(allow_duplicates=True)
    return frame


def _index_is_an_end(frame: pd.DataFrame, options: Options) -> bool:
    if frame.columns.name is not None:  # it was pivoted
        return False
    titles = [as_text(frame.index.name), *map(str, frame.columns)]
    pairs = named_ends(titles) or suggested_ends(titles)
    is_named_so = titles[0] in (options.source, options.target) or any(0 in pair for pair in pairs)
    return is_named_so or (len(titles) == 2 and options.layout != "matrix")


def _index_labels_a_matrix(frame: pd.DataFrame, options: Options) -> bool:
    if options.source is not None or options.layout == "edges":
        return False
    if frame.columns.name is not None or not pd.api.types.is_integer_dtype(frame.index):
        return True
    if all(isinstance(axis, pd.RangeIndex) and axis.start == 0 for axis in frame.axes):
        return False
    if len(frame.index) == len(frame.columns):
        return {*map(str, frame.index)} == {*map(str, frame.columns)}
    return options.layout == "matrix"
