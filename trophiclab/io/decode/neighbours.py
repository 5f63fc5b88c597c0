"""Adjacency lists and Cytoscape's SIF: each line has a node, and then those that it points to."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..cells import PADDING
from ..links import Links
from ..notes import Notes
from ..options import Options
from ..table import objects, tabulate
from ..text import lines


def read_neighbours(text: str, kind: str, options: Options, notes: Notes) -> Links:
    """The links of such a file. SIF has the type of the links between the node and its targets."""
    is_sif, names, rows = kind == "SIF", [], []
    for number, (node, *rest) in _rows(text, is_sif, options):
        if is_sif and len(rest) == 1:
            raise ValueError(f"Line {number} has a type of link but no target. Mend it.")
        label, targets = (rest[:1], rest[1:]) if is_sif else ([], rest)
        names += [node, *targets]
        rows += [(number, [node, target, *label]) for target in targets]
    if not rows:
        raise ValueError(f"It has {len(names):,} nodes and no edges; it needs one.")
    table = tabulate(rows)
    names = list(dict.fromkeys(names))
    nodes = len(table.values) + np.arange(len(names))
    table = replace(table, values=np.append(table.values, objects(names)))
    notes["format"] = kind.removeprefix("an ")
    notes["direction"] = "from the first node of each line; `reverse=True` turns the edges round"
    return Links(table, ["source", "target", "type"][: 2 + is_sif], nodes=nodes)


def _rows(text: str, is_sif: bool, options: Options) -> Iterator[tuple[int, list[str]]]:
    marks = tuple("#" if options.comment is None else options.comment)
    numbered = [(k, line) for k, line in enumerate(lines(text), 1) if not line.startswith(marks)]
    delimiter = options.delimiter or _delimiter("".join(line for _, line in numbered), is_sif)
    if not is_sif and all(re.match(r"[^:]+:(\s|$)|\s*$", line) for _, line in numbered):
        numbered = [(k, line.replace(":", delimiter, 1)) for k, line in numbered]
    for number, line in numbered:
        spaced = " ".join(line.split()) if delimiter == " " else line
        try:
            cells = next(
                csv.reader([spaced], delimiter=delimiter, skipinitialspace=True, strict=True)
            )
        except csv.Error as error:
            raise ValueError(f"Line {number} has a stray quotation mark ({error}).") from None
        if cells := [name for cell in cells if (name := cell.strip(PADDING))]:
            yield number, cells


def _delimiter(text: str, is_sif: bool) -> str:
    """Tabs if there are any. Else commas, unless they stand inside names such as ``(0,1)``."""
    if "\t" in text:
        return "\t"
    return "," if not is_sif and "," in re.sub(r'"[^"]*"|\([^()]*\)|#.*', "", text) else " "
