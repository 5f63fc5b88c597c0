"""Read a network from a file or a DataFrame: recognise the format and hand over."""

import os
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from .._checks import some
from ..network import Network
from .assembly import Options
from .delimited import split_text
from .edge_lists import read_edge_list
from .gml import parse_gml
from .graphml import parse_graphml
from .listings import Listing
from .market import read_market
from .matrices import read_matrix
from .pajek import parse_pajek
from .saved import read_saved
from .sheets import split_frame, split_workbook
from .table import Table
from .text import decode, load

__all__ = ["read_network"]

# How each format begins, after any comments. A suffix is no guide: `.net` holds anything.
_COMMENTS = r"(?:\s*+[#%][^\r\n]*+)*+\s*+"
_OPENINGS = {
    "Matrix Market": r"(?:\s*+[#%](?!%*MatrixMarket)[^\r\n]*+)*+\s*+%+MatrixMarket",
    "GraphML": r"\s*+<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|html|gexf)",
    "Pajek": _COMMENTS + r"\*(network|vertices|partition|vector|arcs|edges)(\s|$)",
    "GML": _COMMENTS + r'(?:\w++\s++(?:"[^"]*+"|[\d.]++)\s++){0,9}graph\s*+\[',
    "JSON": r'\s*+(\{\s*+"[^"]*+"\s*+:|\[\s*+[\[{])',
    "DOT": r'\s*+(strict\s++)?(di)?graph\s*+[\w"]*+\s*+\{',
}


class MissingFileError(FileNotFoundError, ValueError):
    """No file is there. It is a ValueError too, like every other refusal of the reader."""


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
    r"""Read a network from an edge list, a matrix, or a GML, GraphML, Pajek or Matrix Market file.

    A table may be CSV, TSV, text separated by white space, or xlsx, and any file may be gzipped.
    The contents decide the format. Names are text, repeated edges merge, self-loops stay, and a
    matrix runs row → column. The result's ``assumptions`` say what was decided. Where a file
    can be read in two ways, the error names the argument that settles it.

    Parameters
    ----------
    path
        The file.
    source, target
        The columns of the two ends, by name or by position from 0. They are not needed if the
        header names the ends, as ``source, target`` or ``predator, prey`` do.
    weight
        True to read the weights, or the column or attribute that holds them. By default every
        edge counts 1.
    reverse
        Turn every edge round. In a food web, edges should run from the eaten to the eater.
    layout
        ``"edges"`` or ``"matrix"``.
    header
        Whether the table has a row that names its columns.
    delimiter
        The character between columns; ``" "`` means any white space.
    decimal
        The decimal mark, ``"."`` or ``","``.
    comment
        The characters that begin a comment line; ``""`` for none. By default ``#`` and ``%`` do,
        unless they begin a name.
    encoding
        The text encoding, such as ``"cp1251"``.
    sheet
        A sheet of a workbook or a network of a Pajek project, by name or by position from 0.

    Raises
    ------
    ValueError
        If the file is missing, ambiguous or past a size limit, or has a bad row, whose line the
        message gives.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "web.csv").write_text("Predator;Prey\nlion;zebra\nzebra;grass\n")
    ...     web = read_network(Path(folder, "web.csv"))
    >>> list(web.to_networkx().edges)
    [('zebra', 'lion'), ('grass', 'zebra')]
    >>> print(web.assumptions["direction"])
    'Prey' → 'Predator', as the header names them
    """
    options = Options(**{name: value for name, value in locals().items() if name != "path"})
    if not isinstance(path, str | os.PathLike):
        raise ValueError(
            f"path is a {type(path).__name__}; give a file's path, or use `as_network`."
        )
    file = Path(os.path.expanduser(path))
    if not file.exists():
        raise MissingFileError(f"There is no file {os.fspath(path)!r}. Check the path.")
    try:
        net = _read(file, options)
    except (ValueError, IsADirectoryError, PermissionError) as error:
        raise ValueError(f"Cannot read {file.name}. {getattr(error, 'strerror', error)}") from None
    return net.reverse() if reverse else net


def from_dataframe(frame: pd.DataFrame, **options: Any) -> Network:
    """Convert a DataFrame of edges, or a labelled matrix, by the rules for files.

    Names keep their types, and a matrix keeps its values unless ``weight=False``.
    """
    if unknown := options.keys() - {field.name for field in fields(Options)}:
        raise ValueError(f"The options {some(unknown)} are not among those of `read_network`.")
    for end in options.keys() & {"source", "target", "weight"}:
        if type(options[end]) is int and options[end] in frame.columns:
            options[end] = str(options[end])  # a column's label, before its position
    chosen = Options(**options)
    chosen.without("a DataFrame", "header", "delimiter", "comment", "encoding", "sheet")
    if frame.empty:
        raise ValueError("The DataFrame is empty; a network needs at least one edge.")
    table, originals, has_header = split_frame(frame, chosen)
    chosen = replace(chosen, header=has_header)
    notes = {"format": "from a DataFrame"}
    net = _interpret(table, chosen, notes, matrix_weight=True)
    names = [originals.get(str(name), name) for name in net.nodes]
    if net.assumptions["format"].startswith("unlabelled"):
        names = list(range(net.n_nodes))
    net = Network(net.adjacency, names, assumptions=net.assumptions)
    return net.reverse() if chosen.reverse else net


def _read(file: Path, options: Options) -> Network:
    data = load(file)
    notes: dict[str, str] = {}
    if data.startswith(b"PK\x03\x04"):
        options.without("a workbook", "delimiter", "encoding")
        return _interpret(split_workbook(data, options, notes), options, notes)
    text = decode(data, options.encoding, notes)
    del data
    head = text[: 10**6]
    kind = next((k for k, start in _OPENINGS.items() if re.match(start, head, re.IGNORECASE)), None)
    if kind in ("JSON", "DOT"):
        raise ValueError(
            f"It is {kind}. Load it with networkx, and give the graph to `as_network`."
        )
    suffix = Path(file.name.lower().removesuffix(".gz")).suffix
    if kind is None and suffix in (".gml", ".graphml", ".mtx", ".paj") and options.layout is None:
        raise ValueError(f"It does not begin as a {suffix} file does. For a table, give `layout=`.")
    if kind != "Pajek":
        options.without("this file", "sheet")
    if kind is None:
        table = split_text(text, options.delimiter, options.comment, notes)
        del text
        return _interpret(table, options, notes)
    options.without(kind, "source", "header", "delimiter")
    if kind == "Matrix Market":
        options.without(kind, "weight")
        return read_market(text, options, notes)
    options.without(kind, "layout")
    listing, notes["format"] = Listing(), kind
    if kind == "Pajek":
        return listing.network(parse_pajek(text, listing, options.sheet), options, notes)
    parse = parse_gml if kind == "GML" else parse_graphml
    return listing.network(parse(text, listing), options, notes)


def _interpret(
    table: Table, options: Options, notes: dict[str, str], matrix_weight: bool | None = None
) -> Network:
    if not table:
        raise ValueError("It is empty, or holds only comments; a network needs at least one edge.")
    while options.source is None and not table.column(0).any():  # a table that starts further in
        table = replace(
            table, starts=table.starts + 1, widths=table.widths - 1, fields=table.fields - 1
        )
    if table.widths.max() < 2:
        raise table.error(
            0, "has one column, like all the rest. If it has more, give `delimiter=`."
        )
    net = read_saved(table, options, notes)
    if net is None and (options.layout or ("matrix" if options.source is None else "")) == "matrix":
        weight = matrix_weight if options.weight is None else options.weight
        net = read_matrix(table, replace(options, weight=weight), notes)
    return read_edge_list(table, options, notes) if net is None else net
