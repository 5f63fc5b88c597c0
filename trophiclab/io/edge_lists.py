"""Read a table as a list of edges: find the header, the two ends and the weights."""

import re
import unicodedata

import numpy as np
import pandas as pd

from .._checks import Ints, some
from ..network import Network
from .assembly import Options, assemble, weights_note
from .headers import matching_columns, named_ends, named_weight, position, runs_backwards
from .table import Table, is_number, numeric, usual

_SAMPLE = 200


def named_header(table: Table, options: Options) -> int | None:
    """The first row near the top that names the ends, as wide as the table if any such row is."""
    given = [end for end in (options.source, options.target) if not str(end).isdecimal()]

    def names_them(row: list[str]) -> bool:
        if options.source is None or not given:
            return bool(named_ends(row))
        return all(end is not None and matching_columns(end, row) for end in given)

    depth = 0 if options.header is False else 1 if table.lines[0] < 0 else 50
    found = [i for i in range(min(len(table), depth)) if names_them(table.row(i))]
    fitting = [i for i in found[:2] if table.widths[i] == usual(table.fields[:1000])]
    return next(iter(fitting + found), None)


def read_edge_list(table: Table, options: Options, notes: dict[str, str]) -> Network:
    """The network whose edges are the table's rows."""
    top = named_header(table, options)
    if top is None:
        top = int(np.argmax(table.widths > 1))
        top = top if _has_header(table[top:], options) else None
    header = [] if top is None else table.row(top)
    rows = table[0 if top is None else top + 1 :]
    if not rows:
        raise ValueError(
            "It has a header and no edges. If that row is an edge, give `header=False`."
        )
    width = _width(table, top, rows)
    titles = [repr(name) if name else f"column {j}" for j, name in enumerate(header)]
    titles += [f"column {j}" for j in range(len(header), width)]

    source, target = _ends(rows, header, width, options, notes)
    ends = np.column_stack([rows.column(source), rows.column(target)])
    rows.refuse((ends == 0).any(axis=1), "lacks a source or a target. Mend or remove it.")
    if top is not None:
        _check_heading(table, top, rows, ends, (source, target), options)
    if top:
        notes["title"] = f"skipped above the header: line {some(table.lines[:top])}"
    notes["format"] = f"edge list {'with' if header else 'without'} a header, {notes['format']}"
    notes["direction"] = f"{titles[source]} → {titles[target]}, {notes['direction']}"

    others = [j for j in range(width) if j not in (source, target)]
    column = _weight_column(rows, header, others, titles, options)
    weights = None
    notes["weights"] = weights_note(options, titles[column or 0], column is not None)
    if column is not None and options.weighted:
        weights = rows.numbers(rows.column(column), options.decimal)
        others.remove(column)
    elif column is not None:
        zero = [bool(re.fullmatch(r"0+([.,]0*)?|(?i:false)", text)) for text in rows.texts]
        if count := np.count_nonzero(np.array(zero)[rows.column(column)]):
            notes["zero weights"] = f"{count:,} still count as edges; `weight=True` drops them"
    both_ways = np.full(len(rows), "undirected" in notes)
    for j in {*matching_columns("type", header)} & {*others}:  # as Gephi writes it
        both_ways |= np.array([text.lower() == "undirected" for text in rows.texts])[rows.column(j)]
    if others:
        listed = [titles[j] for j in others[:8]] + ["..."] * (len(others) > 8)
        notes["ignored columns"] = ", ".join(listed)

    indices, names = number_nodes(rows, ends.ravel(), notes)
    return assemble(names, indices[::2], indices[1::2], weights, notes, both_ways)


def number_nodes(table: Table, codes: Ints, notes: dict[str, str]) -> tuple[Ints, list[str]]:
    """Number names as they first appear. An accent is the same however Unicode stores it."""
    indices, distinct = pd.factorize(codes)
    names = table.words(distinct)
    if broken := [name for name in names if "\n" in name or "\r" in name]:
        notes["line breaks"] = f"quotation marks put one inside the names {some(broken, 2)}"
    first: dict[str, int] = {}
    same = [first.setdefault(unicodedata.normalize("NFC", name), i) for i, name in enumerate(names)]
    if len(first) == len(names):
        return indices, names
    merged = [names[i] for k, i in enumerate(same) if i != k]
    notes["accents"] = f"two Unicode forms of one name were merged: {some(merged)}"
    kept, renumbered = np.unique(same, return_inverse=True)
    return renumbered[indices], [names[i] for i in kept]


def _has_header(table: Table, options: Options) -> bool:
    """Whether a first row that does not name the ends is a header all the same."""
    if options.header is not None:
        return bool(options.header)
    first, rest = table.row(0), table[1:]
    wanted = (options.source, options.target, options.weight)
    if any(isinstance(name, str) and not name.isdecimal() for name in wanted):
        return True
    pair = (0, 1) if options.source is None else (options.source, options.target)
    ends = [int(j) for j in pair if j is not None and 0 <= int(j) < len(first)]
    if not rest or len(ends) < 2:
        return False
    below = np.concatenate([rest.column(j) for j in ends])
    if not first[0] and options.source is None:
        return len(first) > 2
    a, b = (first[j] for j in ends)
    samples = [rest.words(rest[:_SAMPLE].column(j)) for j in range(min(len(first), 50))]
    over_numbers = [
        j
        for j, column in enumerate(samples)
        if first[j] and not is_number(first[j]) and all(map(is_number, column))
    ]
    if named_weight([first[j] for j in over_numbers]) is not None:
        return True
    if a == b or any(table.column(j)[0] in below for j in ends) or any(map(is_number, first)):
        return False
    if over_numbers:
        return over_numbers[0] in ends or _ask(table)
    # All text, and neither name appears again: a header, or a lone pair of nodes.
    shapes = {_shape(name) for name in rest.words(np.unique(below))}
    if (a + b).lower() in ("uv", "ij", "xy"):
        return _ask(table)
    if _shape(a) in shapes or _shape(b) in shapes:
        return False
    return (len(a) > 1 and a[:-1] == b[:-1] and (a[-1] + b[-1]).lower() in "01 12 ab") or _ask(
        table
    )


def _shape(name: str) -> str:
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def _ask(table: Table) -> bool:
    columns = ", or name the ends with `source=` and `target=`" * int(table.widths[0] > 2)
    problem = f"could be a header or an edge. Give `header=True` or `header=False`{columns}."
    raise table.error(0, problem)


def _width(table: Table, top: int | None, rows: Table) -> int:
    """The number of columns, once no row is found to have too many or too few."""
    if top is None:
        # Between two counts that are equally common, the first row decides.
        count = usual(np.append(np.repeat(rows.fields[:1000], 2), rows.fields[0]))
        width = max(min(count, int(rows.widths.max())), 2)
    else:
        width = max(int(table.widths[top]), min(int(table.fields[top]), int(rows.widths.max())))
    # Under a header a row may leave off its last cells, unless spaces alone separate them.
    short = (rows.fields < width) & (top is None or table.delimiter == " ")
    rows.refuse(
        (rows.widths > width) | short,
        f"does not have {width} columns. Mend it, quote any name that holds the delimiter, "
        "or start the line with '# ' if it is a comment.",
    )
    return width


def _check_heading(
    table: Table, top: int, rows: Table, ends: Ints, columns: tuple[int, int], options: Options
) -> None:
    """Refuse a header that is repeated below, or that has what look like edges above it."""
    heading = np.column_stack([table[: top + 1].column(j) for j in columns])
    alike = rows[(ends == heading[-1]).all(axis=1)][:_SAMPLE]
    again = [alike.row(i) == table.row(top) for i in range(len(alike))]
    alike.refuse(again, "repeats the header. Remove it.")
    if top and not options.header:
        table[:top].refuse(
            np.isin(heading[:-1], ends).any(axis=1) & heading[:-1].all(axis=1),
            f"looks like an edge, but line {table.lines[top]} looks like the header. "
            "Give `header=True` to skip what is above that, or `header=False`.",
        )


def _ends(
    rows: Table, header: list[str], width: int, options: Options, notes: dict[str, str]
) -> tuple[int, int]:
    if options.source is not None and options.target is not None:
        source = position("source", options.source, header, width)
        target = position("target", options.target, header, width)
        if source == target:
            raise ValueError("`source=` and `target=` are the same column. Give two.")
        notes["direction"] = "as asked"
        return source, target
    pairs = named_ends(header)
    if len(pairs) == 1:
        notes["direction"] = "as the header names them"
        return pairs[0]
    if pairs or not (width == 2 or _first_two_are_ends(rows, header, width)):
        raise ValueError(
            f"Cannot tell which of its {width} columns ({some(header or rows.row(0), 12)}) are "
            "the two ends. Give `source=` and `target=`, by name or by position from 0, or "
            "`layout='matrix'` if it is a matrix."
        )
    if len(header) > 1 and runs_backwards(*header[:2]):
        notes["direction"] = "as the header suggests"
        return 1, 0
    notes["direction"] = "by their order alone; `reverse=True` turns the edges round"
    return 0, 1


def _first_two_are_ends(rows: Table, header: list[str], width: int) -> bool:
    columns = [rows[:10_000].column(j) for j in range(min(width, 50))]
    numbers = [numeric(rows.words(column[:_SAMPLE])) for column in columns]
    if header and width == 3 and named_weight(header) == 2:
        return True
    if numbers[0] != numbers[1]:
        return not header and width == 3 and numbers[2] and any(np.isin(columns[0], columns[1]))
    if all(numbers[2:]):
        return not (header and numbers[0]) or named_weight(header) == 2
    # Other columns hold text too: the ends are the only two that draw on the same names.
    words = [{*column.tolist()} - {0} for column in columns]
    rivals = [
        j for j in range(2, len(words)) if not numbers[j] and words[j] & (words[0] | words[1])
    ]
    return bool(words[0] & words[1]) and not rivals and not (header and numbers[0])


def _weight_column(
    rows: Table, header: list[str], others: list[int], titles: list[str], options: Options
) -> int | None:
    if options.weight is not None and not isinstance(options.weight, bool):
        column = position("weight", options.weight, header, len(titles))
        if column not in others:
            raise ValueError(
                f"`weight={options.weight!r}` is one of the ends. Give another column."
            )
        return column
    named = named_weight([header[j] for j in others if j < len(header)])
    if named is not None:
        return others[named]
    samples = {j: rows.words(rows[:_SAMPLE].column(j)) for j in others[:_SAMPLE]}
    found = [j for j, cells in samples.items() if any(cells) and numeric(cells)]
    # An unnamed first column numbers the rows, as pandas and R write it.
    found = [j for j in found if j or not header or header[0].lower() not in ("", "id", "#")]
    if options.weighted and len(found) != 1:
        listed = ", ".join(titles[j] for j in found[:8])
        raise ValueError(
            f"Several columns could be the weights ({listed}). Give `weight=` a name or position."
            if found
            else "`weight=True` finds no column of numbers beside the two ends. Leave it out."
        )
    return found[0] if len(found) == 1 else None
