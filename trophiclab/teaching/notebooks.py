"""Turn an assignment into a student's copy, and a student's copy back into marks."""

import asyncio
import copy
import signal
import subprocess
import tempfile
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
from nbgrader import preprocessors, utils

from ..io.atomic import whole_file

Notebook = nbformat.NotebookNode
RELEASE = ["LockCells", "ClearSolutions", "ClearOutput", "ClearHiddenTests", "ClearMarkScheme"]
RELEASE += ["ComputeChecksums", "CheckCellMetadata"]


def read_notebook(path: Path) -> Notebook:
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        for cell in notebook.cells:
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


def name(cell: Notebook) -> str | None:
    return cell.metadata.get("nbgrader", {}).get("grade_id")


def questions(assignment: Notebook, *, written: bool) -> dict[Any, float]:
    """The marks on offer for each written answer, or for each cell of tests."""
    cells = [c for c in assignment.cells if utils.is_grade(c) or utils.is_task(c)]
    by_eye = [utils.is_solution(c) or utils.is_task(c) for c in cells]
    pairs = zip(cells, by_eye, strict=True)
    return {name(c): c.metadata.nbgrader.points for c, manual in pairs if manual == written}


def student_copy(assignment: Notebook) -> Notebook:
    """What ``nbgrader generate_assignment`` makes, without its database."""
    notebook = copy.deepcopy(assignment)
    for step in RELEASE:
        notebook, _ = getattr(preprocessors, step)().preprocess(notebook, {})
    return notebook


def release(source: Path, folder: Path) -> list[Path]:
    """Write a student copy of one assignment, or of each in a folder, over any earlier copy."""
    paths = sorted(source.glob("*.ipynb")) if source.is_dir() else [source]
    if not paths:
        raise ValueError(f"{source} holds no assignment. They are in the project's repository.")
    copies = {folder / path.name: student_copy(read_assignment(path)) for path in paths}
    for path in filter(Path.exists, copies):
        answers = [cell for cell in read_notebook(path).cells if utils.is_solution(cell)]
        if not answers or any(
            cell.metadata.nbgrader.get("checksum") != utils.compute_checksum(cell)
            for cell in answers
        ):
            raise ValueError(f"{path} is not a blank student copy. Release into another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path, notebook in copies.items():
        with whole_file(path) as partial:
            nbformat.write(notebook, partial)
    return list(copies)


def restore(assignment: Notebook, submission: Notebook) -> tuple[Notebook, dict[Any, str]]:
    """The student's code set among the assignment's own tests, and the written answers.

    Only text is taken from the submission: its tests, marks, outputs and kernel are ignored. A
    cell that the student added stays behind the cell of the assignment that it followed.
    """
    known = {name(cell): cell for cell in assignment.cells if name(cell)}
    written = questions(assignment, written=True)
    to_code = {key for key, cell in known.items() if utils.is_solution(cell)} - set(written)
    if to_code and not to_code & {name(cell) for cell in submission.cells}:
        raise ValueError("None of this assignment's answer cells is here. Is it another notebook?")
    code = defaultdict(list)
    prose = defaultdict(list)
    place = None
    for cell in submission.cells:
        added = name(cell) not in known
        place = place if added else name(cell)
        if cell.cell_type == "code" if added else place in to_code:
            code[place].append(nbformat.v4.new_code_cell(cell.source))
        elif place in written and (added or utils.is_solution(known[place])):
            prose[place].append(cell.source.replace("YOUR ANSWER HERE", ""))
    cells = code.pop(None, [])
    for cell in assignment.cells:
        cells += [] if utils.is_solution(cell) else [copy.deepcopy(cell)]
        cells += code[name(cell)]
    answers = {key: "\n\n".join(prose[key]).strip() for key in written}
    return Notebook(assignment, cells=cells), answers


class _Execute(preprocessors.Execute):
    """Records which cells finished. It drops what they print, so a warning costs no marks."""

    def output(self, outs: Any, msg: Any, display_id: Any, cell_index: int) -> Any:
        if msg["msg_type"] in ("error", "execute_result"):
            return super().output(outs, msg, display_id, cell_index)

    async def async_start_new_kernel(self, **options: Any) -> None:
        """nbclient answers Ctrl-C by ending the kernel, which would count against the student."""
        for number in (signal.SIGINT, signal.SIGTERM):
            with suppress(NotImplementedError, RuntimeError):
                asyncio.get_running_loop().remove_signal_handler(number)
        await super().async_start_new_kernel(**options)

    def on_cell_executed(self, **event: Any) -> None:
        super().on_cell_executed(**event)
        event["cell"].metadata["status"] = event["execute_reply"]["content"]["status"]


def run_tests(notebook: Notebook, timeout: int) -> tuple[dict[Any, float], list[str]]:
    """Run a notebook in a scratch folder. Return each test's marks, and what went wrong."""
    notebook = copy.deepcopy(notebook)
    notes = []
    runner = _Execute(timeout=timeout, kernel_name="python3", shutdown_kernel="immediate")
    runner.nb, runner.log.disabled = notebook, True
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            runner.execute(cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        except Exception as error:  # Mostly, the kernel died or ignored the interrupt.
            notes.append(f"Stopped early ({type(error).__name__}); later tests were not run.")
    marks = dict.fromkeys(questions(notebook, written=False), 0.0)
    for cell in notebook.cells:
        # To nbgrader a cell that never ran has no error, and so has passed.
        if name(cell) in marks and cell.metadata.get("status") == "ok":
            with suppress(ValueError, KeyError):  # partial credit that is out of range
                marks[name(cell)] = utils.determine_grade(cell)[0]
        elif errors := [out for out in cell.get("outputs", []) if out.output_type == "error"]:
            text = " ".join(f"{errors[-1].ename} {errors[-1].evalue}".split())
            notes.append(f"{name(cell) or 'own code'}: {text[:200]}")
    return marks, list(dict.fromkeys(notes))
