"""The reader's options, and the last step of every format: edges to a network with its notes."""

import numbers
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._checks import Bools, Floats, Ints, one_of, some
from ..network import UNDIRECTED, Network, edge_matrix
from .table import folded
from .text import within_limit


@dataclass(frozen=True)
class Options:
    """The keyword arguments of ``read_network``, checked."""

    source: str | int | None = None
    target: str | int | None = None
    weight: bool | str | int | None = None
    reverse: bool = False
    layout: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comment: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name in ("reverse", "header"):
                good, wanted = isinstance(value, bool | np.bool_), "True or False"
            elif name in ("source", "target", "weight", "sheet"):
                good = isinstance(value, str | numbers.Integral)
                good &= name == "weight" or not isinstance(value, bool)
                wanted = "a name, or a position from 0"
            elif name == "delimiter":
                good = isinstance(value, str) and len(value) == 1 and value not in '"\r\n'
                wanted = "one character, such as ',' or '\\t', or ' ' for any white space"
            else:
                good, wanted = isinstance(value, str), "text"
            if value is not None and not good:
                raise ValueError(f"{name} is {value!r}; give {wanted}.")
        if self.layout is not None:
            one_of("layout", self.layout, ("edges", "matrix"))
        if self.decimal is not None:
            one_of("decimal", self.decimal, (".", ","))
        if (self.source is None) != (self.target is None):
            raise ValueError("Give both `source=` and `target=`, or neither.")

    @property
    def weighted(self) -> bool:
        return self.weight is not None and self.weight is not False

    def without(self, kind: str, *names: str) -> None:
        """Refuse these options, which would otherwise be ignored in silence."""
        for name in names:
            value = getattr(self, name)
            if value is not None and not (name == "weight" and isinstance(value, bool)):
                raise ValueError(f"`{name}={value!r}` has no meaning for {kind}. Leave it out.")


def assemble(
    names: Sequence[str],
    sources: Ints,
    targets: Ints,
    weights: Floats | None,
    notes: dict[str, str],
    both_ways: Bools | bool = False,
) -> Network:
    """The network of these edges, with a note of whatever was merged, kept or doubled."""
    within_limit("edges", len(sources))
    if np.any(both_ways):
        if np.all(both_ways):
            notes["undirected"] = UNDIRECTED
        else:
            notes["undirected links"] = f"{np.sum(both_ways):,} were each taken both ways"
        back = both_ways & (sources != targets)
        sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
        weights = None if weights is None else np.append(weights, weights[back])
    zeros = 0 if weights is None else np.count_nonzero(weights == 0)
    if zeros:
        notes["zero weights"] = f"{zeros:,} of weight 0 count as no edge"
    matrix = edge_matrix(sources, targets, len(names), weights).tocsr()
    if repeats := len(sources) - matrix.nnz:
        outcome = "each edge counts once" if weights is None else "their weights add up"
        notes["repeats"] = f"{repeats:,} merged; {outcome}"
    if weights is None:
        matrix.data[:] = 1
    loops = np.count_nonzero(matrix.diagonal())
    if loops:
        notes["self-loops"] = f"{loops:,} kept"
    if matrix.count_nonzero() > loops and not (matrix != matrix.T).nnz:
        notes.setdefault("undirected", "every edge has its reverse, so F is 1 by construction")
    keys = [name if name.isdecimal() and name.isascii() else folded(name) for name in names]
    if len(set(keys)) < len(keys):
        counts = Counter(keys)
        alike = sorted((key, n) for key, n in zip(keys, names, strict=True) if counts[key] > 1)
        listed = some([name for _, name in alike], 6)
        notes["similar names"] = f"kept apart, though only case or spacing differs: {listed}"
    first = {topic: notes[topic] for topic in ("format", "direction", "weights")}
    return Network(matrix, names, assumptions=first | notes)


def weights_note(options: Options, used: str, present: bool = True) -> str:
    """Say which weights were read, or which were left."""
    if options.weighted:
        return f"read from {used}"
    ignored = f"ignored, so every edge counts 1; `weight=True` reads {used}"
    return ignored if present else "none read, so every edge counts 1"
