"""What the cells of an assignment are for, and what a student is given of them."""

import ast
import copy
import json
import re
from contextlib import suppress
from typing import Any

import nbformat
from nbgrader import preprocessors, utils

Notebook = nbformat.NotebookNode
RELEASE = ["LockCells", "ClearSolutions", "ClearOutput", "ClearHiddenTests", "ClearMarkScheme"]
RELEASE += ["ComputeChecksums", "CheckCellMetadata"]
STUDENT = re.compile(r"^STUDENT = (.*)$", re.MULTILINE)
"""The line that makes a variant. An assignment derives its experiment from the name there."""


def name(cell: Notebook) -> str | None:
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def questions(assignment: Notebook, *, written: bool) -> dict[Any, float]:
    """The marks on offer for each written answer, or for each cell of tests."""
    cells = [c for c in assignment.cells if utils.is_grade(c) or utils.is_task(c)]
    by_eye = [utils.is_solution(c) or utils.is_task(c) for c in cells]
    pairs = zip(cells, by_eye, strict=True)
    return {name(c): c.metadata.nbgrader.points for c, manual in pairs if manual == written}


def is_as_released(cell: Notebook) -> bool:
    checksum = cell.metadata.get("nbgrader", {}).get("checksum")
    return bool(name(cell)) and checksum == utils.compute_checksum(cell)


def student_copy(assignment: Notebook) -> Notebook:
    """What ``nbgrader generate_assignment`` makes, without its database."""
    notebook = copy.deepcopy(assignment)
    for step in RELEASE:
        notebook, _ = getattr(preprocessors, step)().preprocess(notebook, {})
    return notebook


def variant(assignment: Notebook, student: str) -> Notebook:
    """The assignment with this student's name in it. With no name, it stays as it is."""
    notebook = copy.deepcopy(assignment)
    if student:
        notebook.metadata["trophiclab"] = {"student": student}
        line = f"STUDENT = {json.dumps(student, ensure_ascii=False)}"
        for cell in notebook.cells:
            cell.source = STUDENT.sub(lambda _: line, cell.source)
    return notebook


def students_named(notebook: Notebook) -> list[str]:
    """Whom a copy names: in its code, the last first as that counts, and then in its metadata."""
    found = []
    for cell in notebook.cells:
        for literal in STUDENT.findall(cell.source) if cell.cell_type == "code" else []:
            with suppress(ValueError, SyntaxError, TypeError):
                found.append(ast.literal_eval(literal))
    found.reverse()
    with suppress(KeyError, TypeError):
        found.append(notebook.metadata["trophiclab"]["student"])
    return list(dict.fromkeys(one for one in found if isinstance(one, str) and one.isprintable()))
