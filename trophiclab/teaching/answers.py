"""Find a student's answers by whatever has survived: metadata, cell ids, or the given text."""

import copy
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import nbformat
from nbgrader import utils

from .cells import STUDENT, Notebook, is_as_released, name, questions, student_copy

PLACEHOLDER = "YOUR ANSWER HERE"
DEFINITION = re.compile(r"^def (\w+)\(", re.MULTILINE)


@dataclass(frozen=True)
class Answers:
    notebook: Notebook
    """The student's code, set among the assignment's own tests."""
    written: dict[Any, str]
    blank: set[Any]
    """The written answers that are plainly blank."""
    doubts: list[str]
    """What the marker should look at."""


def find_answers(assignment: Notebook, submission: Notebook) -> Answers:
    """Only text is taken from the submission: its tests, marks, outputs and kernel are ignored.

    A cell that the student added stays behind the cell of the assignment that it followed.
    """
    given = {name(cell): cell for cell in student_copy(assignment).cells if name(cell)}
    written = questions(assignment, written=True)
    to_code = {key for key, cell in given.items() if utils.is_solution(cell)} - set(written)
    keys = _identify(given, submission)
    if to_code and not (to_code & set(keys) or _resembles(assignment, to_code, submission)):
        raise ValueError("None of this assignment's answer cells is here. Is it another notebook?")

    ours = {(name(cell), _signature(cell)) for cell in [*given.values(), *assignment.cells]}
    code = defaultdict(list)
    place = None
    for cell, key in zip(submission.cells, keys, strict=True):
        # A given cell that was typed in, to add an import perhaps, runs before the original.
        is_ours = key in written or is_as_released(cell) or (key, _signature(cell)) in ours
        if key in to_code:
            place = key
        if key in to_code or (cell.cell_type == "code" and not (key and is_ours)):
            code[place].append(nbformat.v4.new_code_cell(cell.source))
        place = key or place
    cells = code.pop(None, [])
    for cell in assignment.cells:
        cells += [] if utils.is_solution(cell) else [copy.deepcopy(cell)]
        cells += code[name(cell)]
    pieces = list(_pieces(given, submission, keys))
    return Answers(Notebook(assignment, cells=cells), *_written(list(given), written, pieces))


def _resembles(assignment: Notebook, to_code: set[Any], submission: Notebook) -> bool:
    """Whether a notebook has the assignment's title, or defines a function that it asks for."""
    title = assignment.cells[0]
    if title.cell_type != "code" and _signature(title) in map(_signature, submission.cells):
        return True
    model = "\n".join(cell.source for cell in assignment.cells if name(cell) in to_code)
    theirs = "\n".join(cell.source for cell in submission.cells)
    return not set(DEFINITION.findall(model)).isdisjoint(DEFINITION.findall(theirs))


def _identify(given: dict[Any, Notebook], submission: Notebook) -> list[Any]:
    """Which cell of the assignment each cell is, or None for one that the student added."""
    by_id = {cell.id: key for key, cell in given.items() if "id" in cell}
    keys = [name(c) if name(c) in given else by_id.get(str(c.get("id"))) for c in submission.cells]
    by_text = defaultdict(list)
    for key, cell in given.items():
        if key not in keys and not utils.is_solution(cell):
            by_text[_signature(cell)].append(key)
    for i, cell in enumerate(submission.cells):
        if keys[i] is None and (matches := by_text[_signature(cell)]):
            keys[i] = matches.pop(0)
    return keys


def _signature(cell: Notebook) -> tuple[str, ...]:
    """Code must match whole, or some of a student's could be lost. Text is known by its start."""
    lines = STUDENT.sub("", cell.source).strip().splitlines()
    return tuple(" ".join(lines if cell.cell_type == "code" else lines[:1]).split())


def _pieces(
    given: dict[Any, Notebook], submission: Notebook, keys: list[Any]
) -> Iterator[tuple[str, Any]]:
    """The submission in order, as pairs of a kind and a value.

    A "given" piece has the key of a cell of the assignment. The others have the student's words:
    "text" or "code" for a whole cell, and "edit" for a line that is new to a cell of given text.
    Such a cell is read line by line, as it may also have been merged with the next.
    """
    texts = {k: c for k, c in given.items() if c.cell_type != "code" and not utils.is_solution(c)}
    homes = {line.strip(): k for k, cell in texts.items() for line in cell.source.splitlines()}
    for cell, key in zip(submission.cells, keys, strict=True):
        if key:
            yield "given", key
        if key in texts and not is_as_released(cell):
            for line in filter(None, map(str.strip, cell.source.splitlines())):
                yield ("given", homes[line]) if line in homes else ("edit", line)
        elif not key:
            yield "code" if cell.cell_type == "code" else "text", cell.source
        elif utils.is_solution(given[key]) and utils.is_grade(given[key]):
            yield "text", cell.source


def _written(
    order: list[Any], written: dict[Any, float], pieces: list[tuple[str, Any]]
) -> tuple[dict[Any, str], set[Any], list[str]]:
    """Give each piece of writing to the one question that lies between the given cells round it."""
    anchors = [(i, order.index(key)) for i, (kind, key) in enumerate(pieces) if kind == "given"]
    found: dict[tuple[Any, str], list[str]] = defaultdict(list)
    strays = []
    for i, (kind, text) in enumerate(pieces):
        if kind == "given":
            continue
        first = next((at for where, at in reversed(anchors) if where < i), 0)
        last = next((at for where, at in anchors if where > i), len(order))
        near = [key for key in written if first <= order.index(key) <= max(first, last)]
        if kind == "edit" and not near:  # It may stand between the parts of a question.
            near = [key for key in order[first + 1 : first + 2] if key in written]
        if order[first] in written or len(near) == 1:
            is_comment = kind == "code" and "#" in text and not re.sub("#.*", "", text).strip()
            found[near[0], "text" if is_comment else kind].append(text)
        elif kind != "code" and text.replace(PLACEHOLDER, "").strip():
            strays.append(text.strip())

    def joined(key: Any, kind: str) -> str:
        return "\n\n".join(found[key, kind]).replace(PLACEHOLDER, "").strip()

    answers = {key: joined(key, "text") or joined(key, "edit") for key in written}
    split = [key for key in written if joined(key, "text") and joined(key, "edit")]
    blank, doubts = set(), [f"The question above {key} has been written in too." for key in split]
    for key in (key for key in written if not answers[key]):
        is_there = found[key, "text"] or found[key, "edit"]
        if is_there and not strays and not joined(key, "code"):
            blank.add(key)
        else:
            doubts.append(f"No answer to {key} was found in its place. Look in the notebook.")
    doubts += [f"There is a picture in {key}." for key in written if "![" in answers[key]]
    if strays:
        doubts.append(f"There is writing elsewhere: {' '.join(strays)[:300]!r}")
    return answers, blank, doubts
