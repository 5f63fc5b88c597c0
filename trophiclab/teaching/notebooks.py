"""Read assignments and submissions, and release the students' copies."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbgrader import utils

from ..io.atomic import whole_file
from .answers import find_answers
from .cells import STUDENT, Notebook, is_as_released, name, student_copy, variant
from .cells import questions as questions  # where older scripts look for it
from .running import run
from .students import file_names


def read_notebook(path: Path) -> Notebook:
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        for cell in notebook.cells:
            cell.setdefault("metadata", Notebook())
            cell.source, _ = "".join(cell.source), {name(cell), cell.cell_type}
    except OSError:
        raise
    except Exception:  # nbformat has many ways to say so
        raise ValueError(f"{path.name} is not a Jupyter notebook.") from None
    return notebook


def read_assignment(path: Path) -> Notebook:
    notebook = read_notebook(path)
    released = any("checksum" in cell.metadata.get("nbgrader", {}) for cell in notebook.cells)
    if released or not any(map(utils.is_grade, notebook.cells)):
        raise ValueError(
            f"{path} is {'a student copy' if released else 'not an assignment'}. Use the version "
            "with the model answers, from notebooks/assignments in the project's repository."
        )
    return notebook


def release(source: Path, folder: Path, students: Sequence[str] = ()) -> list[Path]:
    """Write a student copy of one assignment, or of each in a folder, over any earlier copy.

    Each of the ``students``, if there are any, gets a variant in place of the common copy.
    """
    paths = sorted(source.glob("*.ipynb")) if source.is_dir() else [source]
    if not paths:
        raise ValueError(f"{source} holds no assignment. They are in the project's repository.")
    endings = {one: f"_{stem}" for one, stem in file_names(students).items()} or {"": ""}
    copies = {}
    for path in paths:
        assignment = read_assignment(path)
        if students and not any(STUDENT.search(cell.source) for cell in assignment.cells):
            raise ValueError(
                f'{path} has no variants. Give it a line `STUDENT = ""` and derive its experiment '
                "from that, as the book's assignments do, or release it without a class list."
            )
        for student, ending in endings.items():
            copy = student_copy(variant(assignment, student))
            copies[folder / f"{path.stem}{ending}{path.suffix}"] = copy
    for path in filter(Path.exists, copies):
        cells = read_notebook(path).cells
        if not any(map(utils.is_solution, cells)) or not all(map(_is_untouched, cells)):
            raise ValueError(f"{path} is not a blank student copy. Release into another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path, notebook in copies.items():
        with whole_file(path) as partial:
            nbformat.write(notebook, partial)
    return list(copies)


def _is_untouched(cell: Notebook) -> bool:
    return is_as_released(cell) or not utils.is_solution(cell)


def restore(assignment: Notebook, submission: Notebook) -> tuple[Notebook, dict[Any, str]]:
    """The student's code set among the assignment's own tests, and the written answers."""
    answers = find_answers(assignment, submission)
    return answers.notebook, answers.written


def run_tests(notebook: Notebook, timeout: int) -> tuple[dict[Any, float], list[str]]:
    """Each test's marks, and what went wrong."""
    return run(notebook, timeout)[:2]
