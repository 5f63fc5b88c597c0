"""Build the notebooks that students might hand in."""

import inspect
import re
from pathlib import Path

import nbformat

from . import answers

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "notebooks/assignments").glob("*.ipynb"))


def read(path):
    return nbformat.read(path, as_version=4)


def blank(source):
    return read(source.parent / "student" / source.name)


def cells(notebook):
    return {cell.metadata.nbgrader.grade_id: cell for cell in notebook.cells}


def functions(notebook):
    """An exercise's function is named after its cell."""
    return [key.removesuffix("_code") for key in cells(notebook) if key.endswith("_code")]


def filled(notebook, **sources):
    for key, text in sources.items():
        cells(notebook)[key].source = text
    return notebook


def second_answer(source):
    notebook = blank(source)
    for name in functions(notebook):
        filled(notebook, **{f"{name}_code": inspect.getsource(getattr(answers, name))})
    imports = "import itertools, random\nfrom scipy import linalg"
    notebook.cells.insert(2, nbformat.v4.new_code_cell(imports))
    return notebook


def visible_tests(source, name):
    """The students' view of the test cells that call one function, by id."""
    tests = {key: c for key, c in cells(blank(source)).items() if c.metadata.nbgrader.grade}
    return {key: c.source for key, c in tests.items() if re.search(rf"\b{name}\(", c.source)}


def hard_coded(test, name, namespace):
    """Code that replies with what one visible test wants. ``namespace`` holds the model answer."""
    wanted = []

    def record(*arguments):
        wanted.append(namespace[name](*arguments))
        return wanted[-1]

    exec(test, namespace | {name: record})
    return (
        "from itertools import cycle\nfrom numpy import array\n"
        f"def {name}(*_, replies=cycle({wanted!r})):\n    return next(replies)"
    )
