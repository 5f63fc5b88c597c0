"""What GML, GraphML and Pajek share: declared nodes, and edges that refer to them."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from .._checks import some
from ..network import Network
from .assembly import Options, assemble, weights_note
from .headers import named_weight, position
from .table import tabulate


class Listing:
    """A graph file as it is parsed. A parser declares nodes and yields rows made by ``edge``."""

    def __init__(self) -> None:
        self.labels: dict[str, str | None] = {}
        self.attributes: dict[str, int] = {}
        self.directed = True  # for the edges that do not say

    def node(self, line: int, key: str | None, label: str | None) -> None:
        if not key or key in self.labels:
            problem = f"a second node with the id {key!r}" if key else "a node without an id"
            raise ValueError(f"Line {line} has {problem}. Give each node an id of its own.")
        self.labels[key] = label

    def edge(
        self, line: int, source: str, target: str, values: dict[str, str], kind: str = "default"
    ) -> tuple[int, list[str]]:
        """A row of the ends, the attributes and ``kind``: default, directed or undirected."""
        if not (source and target):
            raise ValueError(f"Line {line} has an edge without a source or a target. Mend it.")
        for name in values:
            self.attributes.setdefault(name, len(self.attributes))
        if len(self.attributes) > 1000:
            raise ValueError(f"Line {line} passes the limit of 1,000 attributes of edges.")
        return line, [source, target, kind, *[values.get(name, "") for name in self.attributes]]

    def network(
        self, rows: Iterable[tuple[int, list[str]]], options: Options, notes: dict[str, str]
    ) -> Network:
        table = tabulate(rows, " ")
        if not table:
            raise ValueError(f"It has {len(self.labels):,} nodes and no edges; it needs one.")
        index = {key: i for i, key in enumerate(self.labels)}
        nodes = np.array([index.get(text, -1) for text in table.texts])
        sources, targets = nodes[table.column(0)], nodes[table.column(1)]
        if (unknown := np.flatnonzero((sources < 0) | (targets < 0))).size:
            source, target = table.row(unknown[0])[:2]
            raise ValueError(
                f"Line {table.lines[unknown[0]]} has an edge {source!r} → {target!r}, but the node "
                f"{target if source in index else source!r} is not declared. Declare it."
            )
        kinds = ("undirected",) if self.directed else ("undirected", "default")
        both_ways = np.array([text in kinds for text in table.texts])[table.column(2)]

        names, weights = list(self.attributes), None
        chosen = named_weight(names)
        if options.weight is not None and not isinstance(options.weight, bool):
            chosen = position("weight", options.weight, names, len(names))
        notes["direction"] = "source → target, as the file gives them"
        used = "" if chosen is None else f"the attribute {names[chosen]!r}"
        notes["weights"] = weights_note(options, used, chosen is not None)
        if options.weighted:
            if chosen is None:
                advice = f"Give `weight=` one of {some(names, 12)}" if names else "Leave it out"
                raise ValueError(f"`weight=True` finds no attribute named as a weight. {advice}.")
            codes = table.column(3 + chosen)
            weights = np.ones(len(table))
            weights[codes > 0] = table[codes > 0].numbers(codes[codes > 0], options.decimal)
            if missing := np.count_nonzero(codes == 0):
                notes["weights"] += f"; {missing:,} edges have none and count 1"
            del names[chosen]
        if names:
            notes["ignored columns"] = some(names, 8)
        return assemble(self._names(notes), sources, targets, weights, notes, both_ways)

    def _names(self, notes: dict[str, str]) -> list[str]:
        """Each node's label, else its id. Nodes that share a label stay apart."""
        names = [key if label is None else label for key, label in self.labels.items()]
        counts = Counter(names)
        if repeated := [name for name, count in counts.items() if count > 1]:
            notes["repeated labels"] = f"each has its id added: {some(repeated)}"
        pairs = zip(self.labels, names, strict=True)
        return [f"{name} [{key}]" if counts[name] > 1 else name for key, name in pairs]
