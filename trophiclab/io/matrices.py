"""Tell a matrix from a list of edges, and read it."""

import re
from collections import Counter

import numpy as np

from .._checks import Floats, Ints, some
from ..network import Network
from .assembly import Options, assemble, weights_note
from .edge_lists import number_nodes
from .headers import named_ends, named_weight, runs_backwards
from .table import Table, folded, is_number, numeric, usual


def read_matrix(table: Table, options: Options, notes: dict[str, str]) -> Network | None:
    """The network of an adjacency or diet matrix, or None if the table is a list of edges."""
    count = usual(table.fields[:1000])
    top = 0
    while top < min(len(table) - 1, 50) and _is_title(table, top, count):
        top += 1
    body = table[top:]
    form = _form(body, count, options)
    if form is None:
        return None
    options.without("a matrix", "source", "weight")
    header, labelled = form
    rows = body[1:] if header else body
    if not rows:
        raise ValueError("It has a header and no rows, so there is no matrix.")
    skip = int(labelled and body.fields[0] != count - 1)  # R leaves out the corner cell
    n = int(body.widths[0]) - skip if header else min(count, _fields(rows, labelled)) - labelled
    rows.refuse(
        (rows.widths > n + labelled) | (rows.fields < n + labelled),
        f"does not have the matrix's {n} columns. Mend it.",
    )
    i, j, codes = rows.cells(first=int(labelled))
    values = rows.numbers(codes, options.decimal, i, signed=not options.weighted)
    if header and labelled:
        down, across = rows.column(0), body.codes[body.starts[0] + skip :][:n]
        _check_labels(body, down, across)
        _refuse_totals(body, rows.words(down), rows.words(across), i, j, values)
        across = _as_the_rows(rows, down, across, notes)
        indices, names = number_nodes(rows, np.append(down, across), notes)
        i, j = indices[i], indices[len(rows) + j]
        if len(names) > n or len(names) > len(rows):
            notes["labels"] = (
                f"{len(rows):,} rows and {n:,} columns, matched by name: "
                f"{len(rows) + n - len(names):,} are in both"
            )
    elif len(rows) != n:
        if header or labelled:
            raise ValueError(f"It has {len(rows)} rows and {n} columns. Label both of them.")
        names, j = two_sets(len(rows), n, notes), j + len(rows)
    elif header or labelled:
        labels = rows.column(0) if labelled else body.codes[body.starts[0] :][:n]
        _check_labels(body, *((labels, labels[:0]) if labelled else (labels[:0], labels)))
        names = rows.words(labels)
    else:
        names = [str(k + 1) for k in range(n)]
    if blanks := sum(np.count_nonzero(rows.column(k + labelled) == 0) for k in range(n)):
        notes["blank cells"] = f"{blanks:,} count as no edge"
    if top:
        notes["title"] = f"skipped above the matrix: line {some(table.lines[:top])}"
    notes["format"] = f"{'un' * (not (header or labelled))}labelled matrix, {notes['format']}"
    corner = re.split(r"[\\/|]", body.row(0)[0]) if header and skip else []
    if len(corner) == 2 and runs_backwards(*corner):
        doubt = f"row → column, but the corner reads {body.row(0)[0]!r}: it may need `reverse=True`"
        notes["direction"] = doubt
    return matrix_network(names, i, j, values, options, notes)


def matrix_network(
    names: list[str],
    rows: Ints,
    columns: Ints,
    values: Floats,
    options: Options,
    notes: dict[str, str],
    symmetric: bool = False,
) -> Network:
    """The network in which each entry other than 0 is an edge from its row to its column."""
    notes.setdefault("direction", "row → column; `reverse=True` turns the edges round")
    rows, columns, values = (part[values != 0] for part in (rows, columns, values))
    notes["weights"] = weights_note(options, "the matrix's values", bool((values != 1).any()))
    if negative := np.count_nonzero(values < 0):
        notes["negative entries"] = f"{negative:,} count as edges like any other"
    return assemble(names, rows, columns, values if options.weighted else None, notes, symmetric)


def two_sets(n_rows: int, n_columns: int, notes: dict[str, str]) -> list[str]:
    """Names for a matrix that is neither square nor labelled."""
    notes["labels"] = "none, and it is not square, so rows and columns are different nodes"
    return [f"row {k + 1}" for k in range(n_rows)] + [f"column {k + 1}" for k in range(n_columns)]


def _fields(rows: Table, labelled: bool) -> int:
    """The widest row, or the width of a square matrix whose last columns are blank."""
    widest = int(rows.widths.max())
    return len(rows) + labelled if widest < len(rows) + labelled <= rows.fields.min() else widest


def _is_title(table: Table, i: int, count: int) -> bool:
    cells = table.row(i)
    lone = len(cells) == 1 or not count - 1 <= table.fields[i] <= count
    sparse = bool(cells[0]) and count > 3 and len(cells) == 2 and table.widths[i + 1] > 3
    # Where spaces separate, a title may have as many words as the header below it.
    lone |= table.delimiter == " " and count > 3 and not any(map(is_number, table.row(i + 1)))
    return (lone or sparse) and not is_number(cells[0]) and not (cells[1:] and numeric(cells[1:]))


def _form(table: Table, count: int, options: Options) -> tuple[bool, bool] | None:
    """Whether a matrix has a row of labels and a column of them; None if it is no matrix."""
    first, rest = table.row(0), table[1:20_000]
    down, second = rest.words(rest.column(0)), rest.words(rest[:200].column(1))
    width, named_rows = max(int(table.widths.max()), len(first)), not numeric(down[:200])
    width = min(width, max(count, len(first)))
    # The would-be labels of the columns, and how many of them also label a row.
    across = first if table.fields[0] == count - 1 else first[1:]
    shared = len({*map(folded, across)} & {*map(folded, down)} - {""})
    worded = not numeric(across)
    cornered = not is_number(first[0]) or across is first
    square = len(table) - 1 == width == len(first)
    header = options.header
    if header is None:
        # Labels are words, or numbers beside a corner cell, or one row too many for a square.
        header = worded or (cornered and (2 * shared > len(across) or not first[0]))
        header = header and not (across is first and not worded and across != down)
        counting = first in ([str(k + start) for k in range(width)] for start in (0, 1))
        labels = counting or not (named_rows or all(map(is_number, first)))
        header = header or (square and width > 2 and labels)
    labelled = named_rows or (header and (not square or (cornered and (shared or not first[0]))))
    if options.layout == "matrix":
        return bool(header), bool(labelled)

    def ask() -> tuple[bool, bool]:
        raise ValueError(
            f"Its {len(table) - bool(header):,} rows of {width} columns could be a list of edges "
            "or a matrix. Give `layout='edges'` or `layout='matrix'`."
        )

    if not rest or width < 2:
        return None
    # From the strongest evidence to the weakest. First, every column is also a row.
    if header and labelled and shared == len(across) > 1 and (numeric(second) or not first[0]):
        return True, True
    # A header that names ends or weights, or a second column of names, means edges.
    listed = header and shared < 2 and (named_ends(first) or named_weight(first) in (2, 3))
    if listed or not numeric(second):
        return None
    # Labels on both sides that differ, as in a diet matrix.
    if header and labelled:
        if width < 3 and first[0]:
            return None
        if shared or (named_rows and (width > 3 or not first[0])):
            return True, True
        return ask() if named_rows else None
    # Labels on one side, which need a square that is too wide for a weighted edge.
    if header or named_rows:
        if width > 3 and (header or len(table) == width - 1):
            return bool(header), named_rows
        return ask() if header or width > 3 or len(table) == width - 1 else None
    if width < 4 and table.fields.min() < width:
        return None  # a list of edges with a bad row, which is reported there
    # Nothing but numbers. Ends are whole numbers, and few of them are 0.
    cells = [table.row(i) for i in range(min(len(table), 50))]
    zeros = np.mean([not cell.strip("0.,e+") for row in cells for cell in row])
    whole = all(re.fullmatch(r"\d+([.,]0*)?", cell) for row in cells for cell in row[:2])
    if len(table) == width:
        if width > 3 and first[1:] == down and len({*down}) == len(down):
            raise table.error(
                0, "could be labels or weights. Give `header=True` or `header=False`."
            )
        sure = width > 8 or (width > 3 and (zeros * width >= 1 or not whole))
        return (False, False) if sure else ask()
    return ask() if width > 4 or (width > 2 and zeros >= 0.4) else None


def _as_the_rows(table: Table, down: Ints, across: Ints, notes: dict[str, str]) -> Ints:
    """Give a column the label of the one row that it matches but for case, or R's dots."""
    spare = [np.setdiff1d(down, across).tolist(), np.setdiff1d(across, down).tolist()]
    rows, columns = ([folded(table.texts[code]) for code in codes] for codes in spare)
    counts, row_of = Counter(rows + columns), dict(zip(rows, spare[0], strict=True))
    if len(row_of) < len(rows):
        return across
    pairs = zip(spare[1], columns, strict=True)
    same = {code: row_of[key] for code, key in pairs if key in row_of and counts[key] == 2}
    if same:
        listed = some([table.texts[code] for code in same], 3)
        notes["respelt labels"] = f"columns taken for the rows that they nearly match: {listed}"
    return np.array([same.get(code, code) for code in across.tolist()])


def _check_labels(table: Table, down: Ints, across: Ints) -> None:
    for labels, kind in ((down, "row"), (across, "column")):
        seen: Counter[int] = Counter()
        for k, code in enumerate(labels.tolist()):
            seen[code] += 1
            if not code or seen[code] > 1:
                problem = f"a second {kind} {table.texts[code]!r}" if code else f"an unnamed {kind}"
                row = len(table) - len(labels) + k if kind == "row" else 0
                raise table.error(row, f"has {problem}. Give each {kind} a name of its own.")


def _refuse_totals(
    table: Table, down: list[str], across: list[str], i: Ints, j: Ints, values: Floats
) -> None:
    """A row or column of totals would otherwise become a node linked to all the others."""
    for labels, at, kind in ((down, i, "row"), (across, j, "column")):
        for k, label in enumerate(labels):
            named = re.fullmatch(r"(?i)((grand|row|column) )?(totals?|sum|all):?", label.strip())
            if named and np.isclose(values[at == k].sum(), values[at != k].sum(), rtol=0.02):
                row = k + 1 if kind == "row" else 0
                raise table.error(row, f"has a {kind} of totals, {label!r}. Remove that {kind}.")
