"""Four real networks that come with the package and load offline.

``CREDITS.txt``, beside the data, gives their sources and terms.
"""

import csv
from importlib.resources import files

import numpy as np

from ..network import Network, edge_matrix

__all__ = ["celegans", "celegans_chemical", "political_blogs", "serengeti"]


def celegans(*, weighted: bool = False) -> Network:
    """The neural network of the worm *C. elegans*, as compiled by Watts and Strogatz (1998).

    This is the network of Rodgers, Tiňo and Johnson (2022). Its nodes carry the compilers'
    numbers, as text; :func:`celegans_chemical` has named neurons. The measurements are those of
    White, Southgate, Thomson and Brenner (1986).

    Parameters
    ----------
    weighted
        Keep the compilers' weights. By default every edge counts 1.

    Examples
    --------
    >>> celegans()
    Network(297 nodes, 2,345 edges)
    """
    return _load("celegans", "from the sending neuron to the receiving one", weighted)


def celegans_chemical(*, weighted: bool = False) -> Network:
    """The chemical synapses between named neurons of *C. elegans* (Varshney et al., 2011).

    ``attributes["class"]`` is ``"sensory"``, ``"inter"`` or ``"motor"`` for each neuron, after
    Cook et al. (2019).

    Parameters
    ----------
    weighted
        Weigh each edge by its number of synapses. By default every edge counts 1.

    Examples
    --------
    >>> worm = celegans_chemical()
    >>> worm
    Network(279 nodes, 2,194 edges)
    >>> print(worm.attributes["class"][worm.nodes.index("ASHL")])
    sensory
    """
    return _load("celegans_chemical", "from the presynaptic neuron to the postsynaptic", weighted)


def serengeti() -> Network:
    """The food web of the plants and mammals of the Serengeti (Baskerville et al., 2011).

    Edges run from the eaten to the eater, and nodes carry Latin names. The lion has a self-loop.

    Examples
    --------
    >>> serengeti()
    Network(161 nodes, 592 edges)
    """
    return _load("serengeti", "from the eaten to the eater")


def political_blogs() -> Network:
    """Links between blogs on United States politics in 2005 (Adamic and Glance, 2005).

    An edge runs from the blog that holds the link to the blog it points at.
    ``attributes["leaning"]`` is ``"liberal"`` or ``"conservative"``. Of the blogs, 266 have no
    link in or out.

    Examples
    --------
    >>> political_blogs()
    Network(1,490 nodes, 19,025 edges)
    """
    return _load("political_blogs", "from the blog that holds the link to the blog linked")


def _load(name: str, direction: str, weighted: bool = False) -> Network:
    nodes, edges = _columns(f"{name}_nodes.csv"), _columns(f"{name}_edges.csv")
    names = nodes.pop("name")
    # Edges give their ends by name, or by `id` where the names are long.
    index = {key: i for i, key in enumerate(nodes.pop("id", names))}
    sources, targets = ([index[key] for key in edges[end]] for end in ("source", "target"))
    notes = {"direction": direction}
    if "weight" in edges and not weighted:
        notes["weights"] = "ignored, so every edge counts 1; `weighted=True` keeps them"
    weights = np.array(edges["weight"], dtype=float) if weighted else None
    matrix = edge_matrix(sources, targets, len(names), weights)
    return Network(matrix, names, attributes=nodes, assumptions=notes)


def _columns(file: str) -> dict[str, list[str]]:
    rows = csv.reader((files(__name__) / file).read_text(encoding="utf-8").splitlines())
    return {header: values for header, *values in zip(*rows, strict=True)}
