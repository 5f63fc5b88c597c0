"""Decide which rows are edges, and what they weigh."""

import numpy as np

from ..._checks import Bools, Floats
from ..cells import GAP
from ..links import Links
from ..notes import Notes
from ..options import Options
from ..table import Table

_NONE = "none read, so every edge counts 1"


def edge_weights(links: Links, options: Options, notes: Notes) -> tuple[Bools, Floats | None]:
    """The mask of the rows that are edges, and their weights if those are wanted."""
    rows, j = links.rows, links.weight
    if j is None:
        notes["weights"] = _NONE
        return np.ones(len(rows), bool), None
    used = "the matrix's values" if links.matrix else links.title(j)
    weights, is_trace = rows.numbers(j, options.decimal, strict=options.weighted or links.matrix)
    if options.weighted:
        negative = (weights < 0) & (not options.signed)
        rows.refuse(negative, "has a negative weight. Mend it, or read with `weight=False`.")
        notes["weights"] = "; ".join(filter(None, [f"read from {used}", notes.get("weights")]))
        _doubt_traces(rows[is_trace], notes)
        if (zeros := np.count_nonzero(weights == 0)) and not links.matrix:
            notes["zero weights"] = f"{zeros:,} of weight 0 count as no edge"
        return weights != 0, weights[weights != 0]
    notes["weights"] = f"ignored, so every edge counts 1; `weight=True` reads {used}"
    if not links.matrix:
        return _edges_without_weights(links, j, weights, options, notes), None
    if np.isin(weights, (0, 1)).all():
        notes["weights"] = _NONE
    _doubt_signs(rows[weights < 0], options, notes)
    return weights != 0, None


def _edges_without_weights(
    links: Links, j: int, weights: Floats, options: Options, notes: Notes
) -> Bools:
    """Every row is an edge, unless the table is a matrix in long form, with a row for each pair."""
    rows = links.rows
    gaps = np.isnan(weights)
    gaps[gaps] = rows[gaps].rows_with(j, GAP.fullmatch)
    empty = gaps | (weights == 0)
    every_row = np.ones(len(rows), bool)
    if not empty.any():
        return every_row
    found = f"The rows with 0 or nothing under {links.title(j)} ({empty.sum():,} of {len(rows):,})"
    if options.weight is False:
        notes["zero weights"] = f"{found} count as edges"
        return every_row
    left_out = not (links.exact or empty.all()) and _has_every_pair(links)
    notes.doubt(
        "zero weights",
        f"{found} {'were left out' if left_out else 'count as edges'}. "
        f"{rows[empty].where(0)} is the first. Give `weight=True`"
        f"{' and `repair=True`' * bool(gaps.any())} to leave them out, or `weight=False` to "
        "keep them.",
    )
    return ~empty if left_out else every_row


def _has_every_pair(links: Links) -> bool:
    rows = links.rows
    sources, targets = ({*rows.kinds(rows.codes[:, j])} for j in (links.source, links.target))
    return len(rows) >= max(4, len(sources) * len(targets) - len(sources & targets))


def _doubt_signs(negative: Table, options: Options, notes: Notes) -> None:
    """In a matrix, a negative entry may be a code for "unknown", or the other half of a link."""
    if negative:
        decide = notes.doubt if options.weight is None else notes.add
        decide(
            "negative entries",
            f"Negative entries ({len(negative):,} in all) count as edges like any other. "
            f"{negative.where(0)} is the first. Give `weight=False` if they should.",
        )


def _doubt_traces(traces: Table, notes: Notes) -> None:
    if traces:
        notes.doubt(
            "traces",
            f"Weights that are only bounds ({len(traces):,} in all) were taken at the bound. "
            f"{traces.where(0)} is the first. Write numbers there, or give `weight=False`.",
        )
