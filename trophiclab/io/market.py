"""Matrix Market. SciPy's reader takes ``2,5`` for 2 and trusts the size that a file declares."""

import re

import numpy as np

from ..network import Network
from .assembly import Options
from .delimited import split_text
from .matrices import matrix_network, two_sets
from .text import within_limit

_BANNER = re.compile(
    r"(?i)%MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+"
    r"(general|symmetric)\b"
)


def read_market(text: str, options: Options, notes: dict[str, str]) -> Network:
    """The network of a sparse or dense Matrix Market file, with nodes named from 1."""
    if not (banner := _BANNER.search(text, 0, 10**6)):
        raise ValueError(
            "It must declare a matrix that is real, integer or pattern, and general or "
            "symmetric: a network's weights cannot be complex or skew."
        )
    storage, field, symmetry = (word.lower() for word in banner.groups())
    dense, symmetric = storage == "array", symmetry == "symmetric"
    table = split_text(text, " ", "%#", {})
    sizes = table.row(0) if table else []
    if len(sizes) != 3 - dense or not all(re.fullmatch(r"\d{1,30}", size) for size in sizes):
        raise ValueError("After the comments there must be a line that gives the matrix's size.")
    n, m = int(sizes[0]), int(sizes[1])
    within_limit("declared nodes", max(n, m))
    count = (n * (n + 1) // 2 if symmetric else n * m) if dense else int(sizes[2])
    within_limit("edges", count)
    if n != m and (symmetric or options.layout != "matrix"):
        raise table.error(
            0,
            "declares a matrix that is not square. If its rows and columns are different "
            "nodes, give `layout='matrix'`.",
        )
    entries = table[1:]
    width = 1 if dense else 2 + (field != "pattern")
    entries.refuse(entries.widths != width, f"does not have {width} fields. Mend it.")
    if len(entries) != count:
        raise table.error(0, f"declares {count:,} entries, but {len(entries):,} follow. Mend it.")
    if dense:  # column by column, and only the lower triangle if it is symmetric
        columns, rows = np.triu_indices(n) if symmetric else np.divmod(np.arange(count), n)
    else:
        whole = np.array([int(t) if t.isdecimal() and len(t) < 12 else 0 for t in table.texts]) - 1
        rows, columns = whole[entries.column(0)], whole[entries.column(1)]
        outside = (rows < 0) | (rows >= n) | (columns < 0) | (columns >= m)
        entries.refuse(outside, f"is outside the {n} × {m} matrix, which counts from 1. Mend it.")
    values = np.ones(count)
    if field != "pattern":
        codes = entries.column(width - 1)
        values = entries.numbers(codes, options.decimal, signed=not options.weighted)
    names = [str(k + 1) for k in range(n)] if n == m else two_sets(n, m, notes)
    notes["format"] = "Matrix Market"
    return matrix_network(names, rows, columns + n * (n != m), values, options, notes, symmetric)
