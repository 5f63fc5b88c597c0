"""Turn whatever a caller gives (networkx, SciPy, NumPy, pandas) into a Network, or a file.

``io`` is imported only when it is needed, so that a model never waits for pandas or the formats.
"""

import os
import sys
from typing import Any, TypeAlias

import numpy as np

from ._checks import some
from .network import UNDIRECTED, Network, edge_matrix

__all__ = ["as_network", "write_network"]

NetworkLike: TypeAlias = Any
"""Anything that :func:`as_network` takes."""


def as_network(graph: NetworkLike, **options: Any) -> Network:
    """Convert a graph, a matrix or a table to a :class:`Network`.

    A matrix (NumPy or SciPy) keeps its values, with row → column. A networkx graph keeps its
    ``weight`` attribute, 1 where there is none; parallel edges add up, and an undirected link
    becomes an edge each way. A DataFrame is a list of edges or a labelled matrix, and takes the
    ``options`` of :func:`read_network`; like a file, a list of edges is unweighted unless
    ``weight=`` is given.

    Examples
    --------
    >>> import networkx as nx
    >>> as_network(nx.MultiDiGraph([("a", "b"), ("a", "b"), ("b", "c")]))
    Network(3 nodes, 2 weighted edges)
    """
    if is_a(graph, "pandas", "DataFrame"):
        from .io.reading import from_dataframe

        return from_dataframe(graph, **options)
    if options:
        raise ValueError(f"The options {some(options)} apply only to a DataFrame.")
    if isinstance(graph, Network):
        return graph._settled()
    if isinstance(graph, str | os.PathLike):
        raise ValueError(f"{os.fspath(graph)!r} is not a network. For a file, use `read_network`.")
    return _from_networkx(graph) if is_a(graph, "networkx", "Graph") else Network(graph)


def write_network(net: NetworkLike, path: str | os.PathLike[str]) -> None:
    """Write a network so that ``read_network(path, weight=True)`` gives it back.

    The names (as text), their order, the weights and isolated nodes are kept. Node attributes are
    not. The file is written whole or not at all, and never if it would be too large to read.

    Parameters
    ----------
    net
        The network.
    path
        Its suffix picks the format: ``.csv``, ``.tsv``, ``.graphml``, ``.gml`` or ``.net``
        (Pajek). Add ``.gz`` to compress it. A file that is already there is replaced.

    Examples
    --------
    >>> import tempfile
    >>> from pathlib import Path
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_network([[0, 2.5], [0, 0]], Path(folder, "pair.csv"))
    ...     print(Path(folder, "pair.csv").read_text(), end="")
    source,target,weight,trophiclab_1
    0,,,node
    1,,,node
    0,1,2.5,edge
    """
    from .io.writing import write_file

    write_file(as_network(net), path)


def with_signs(couplings: Any) -> Any:
    """A DataFrame or a Network as a matrix whose entries may be negative. Others pass through."""
    if is_a(couplings, "pandas", "DataFrame"):
        from .io.reading import signed_matrix

        return signed_matrix(couplings)
    return as_network(couplings).adjacency if isinstance(couplings, Network) else couplings


def is_a(value: Any, module: str, kind: str) -> bool:
    """An ``isinstance`` that does not pay for importing a library that nobody has used."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind))


def _from_networkx(graph: Any) -> Network:
    index = {name: i for i, name in enumerate(graph)}
    edges = list(graph.edges(data="weight", default=1))
    notes = {}
    if not graph.is_directed():
        edges += [(v, u, w) for u, v, w in edges if u != v]
        notes["undirected"] = UNDIRECTED
    weights = np.empty(len(edges))
    for e, (u, v, weight) in enumerate(edges):
        try:
            weights[e] = float(weight)
        except (TypeError, ValueError):
            raise ValueError(f"Edge {u!r} → {v!r} has weight {weight!r}, not a number.") from None
    if zeros := np.count_nonzero(weights == 0):
        notes["zero weights"] = f"{zeros} of weight 0 count as no edge"
    sources = np.array([index[u] for u, _, _ in edges], np.int64)
    targets = np.array([index[v] for _, v, _ in edges], np.int64)
    matrix = edge_matrix(sources, targets, len(index), weights)
    return Network(matrix, index, assumptions=notes)
