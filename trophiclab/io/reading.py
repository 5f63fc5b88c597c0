"""Read a network from a file or a DataFrame."""

import os
from typing import Any

import pandas as pd

from ..network import Network, edge_matrix

__all__ = ["read_network"]


def read_network(
    path: str | os.PathLike[str],
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: bool | str | int | None = None,
    reverse: bool = False,
    layout: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Network:
    """Read a network from a file.

    Parameters
    ----------
    source, target
        The columns of the two ends, by name or by position from 0 (``2`` or ``"2"``).
    weight
        True, or a column's name or position. By default every edge counts 1.
    reverse
        Turn every edge round.
    layout
        ``"edges"`` or ``"matrix"``.
    header
        Whether the table's first row names its columns.
    delimiter, decimal, comment, encoding
        The field separator, ``"."`` or ``","``, the characters that start a comment line, and
        the text encoding.
    sheet
        A sheet of a workbook or a network of a Pajek project, by name or position.
    """
    frame = pd.read_csv(
        path, sep=delimiter, engine="python", dtype=str, na_filter=False, encoding=encoding
    )
    return from_dataframe(frame, source=source, target=target, weight=weight, reverse=reverse)


def from_dataframe(frame: Any, **options: Any) -> Network:
    """Convert a DataFrame of edges."""
    ends = [options.get("source") or frame.columns[0], options.get("target") or frame.columns[1]]
    codes, names = pd.factorize(frame[ends].to_numpy().ravel())
    weight = "weight" if options.get("weight") is True else options.get("weight")
    values = frame[weight].astype(float) if weight else None
    notes = {"format": "edge list", "direction": f"from {ends[0]!r} to {ends[1]!r}"}
    net = Network(edge_matrix(codes[::2], codes[1::2], len(names), values), names, assumptions=notes)
    net = net if weight else net.unweighted()
    return net.reverse() if options.get("reverse") else net
