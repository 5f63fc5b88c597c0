"""Run a notebook in a kernel of its own, and see which tests it passes."""

import asyncio
import copy
import signal
import subprocess
import tempfile
from contextlib import suppress
from typing import Any, NamedTuple

from nbgrader import preprocessors, utils

from .cells import Notebook, name, questions

MOST_OUTPUTS, MOST_PRINTED = 100, 3000  # from one cell, since a loop may print without end


class Run(NamedTuple):
    marks: dict[Any, float]
    notes: list[str]
    """What went wrong."""
    printed: str
    """The numbers and tables that the given cells showed."""


class _Execute(preprocessors.Execute):
    """Records which cells finished. It drops their warnings, so that those cost no marks."""

    def output(self, outs: Any, msg: Any, display_id: Any, cell_index: int) -> Any:
        is_print = msg["msg_type"] == "stream" and msg["content"]["name"] == "stdout"
        if msg["msg_type"] in ("error", "execute_result") or (
            is_print and _is_given(self.nb.cells[cell_index]) and len(outs) < MOST_OUTPUTS
        ):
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


def _is_given(cell: Notebook) -> bool:
    return bool(name(cell)) and not utils.is_grade(cell)


def run(notebook: Notebook, timeout: int) -> Run:
    """Run a copy of the notebook in a scratch folder."""
    notebook = copy.deepcopy(notebook)
    notes, printed = [], []
    runner = _Execute(timeout=timeout, kernel_name="python3", shutdown_kernel="immediate")
    runner.nb, runner.log.disabled = notebook, True
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            runner.execute(cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        except Exception as error:  # Mostly, the kernel died or ignored the interrupt.
            notes.append(f"Stopped early ({type(error).__name__}); later tests were not run.")
    marks = dict.fromkeys(questions(notebook, written=False), 0.0)
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        # To nbgrader a cell that never ran has no error, and so has passed.
        if name(cell) in marks and cell.metadata.get("status") == "ok":
            with suppress(ValueError, KeyError):  # partial credit that is out of range
                marks[name(cell)] = utils.determine_grade(cell)[0]
        elif errors := [out for out in outputs if out.output_type == "error"]:
            text = " ".join(f"{errors[-1].ename} {errors[-1].evalue}".split())
            notes.append(f"{name(cell) or 'own code'}: {text[:200]}")
        if _is_given(cell):
            texts = [
                out.get("text") or out.get("data", {}).get("text/plain", "") for out in outputs
            ]
            printed.append("".join(texts).strip("\n")[:MOST_PRINTED])
    return Run(marks, list(dict.fromkeys(notes)), "\n\n".join(filter(None, printed)))
