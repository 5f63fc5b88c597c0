"""An assignment small enough to run many times, with a folder of submissions and a mark sheet."""

import csv
import json

import nbformat

from trophiclab.cli import main
from trophiclab.teaching.cells import student_copy, variant

from . import submissions as make

DOUBLE, SQUARE = "def double(x):\n    return x + x", "def square(x):\n    return x * x"
ADVICE = "# Checks doubling.\n# Look at the sign.\n\n"


def cell(key, source, points=None, solution=False, kind="code"):
    about = {"grade_id": key, "grade": bool(points), "solution": solution, "locked": not solution}
    about |= {"schema_version": 3} | ({"points": points} if points else {})
    return getattr(nbformat.v4, f"new_{kind}_cell")(source, metadata={"nbgrader": about})


def hidden(line):
    return f"### BEGIN HIDDEN TESTS\n{line}\n### END HIDDEN TESTS"


class Course:
    def __init__(self, root):
        self.source, self.folder, self.out = root / "sums.ipynb", root / "in", root / "marks.csv"
        self.model = nbformat.v4.new_notebook(
            cells=[
                cell("title", "# Sums\n\nTwo functions.", kind="markdown"),
                cell("variant", 'STUDENT = ""'),
                cell("double_code", DOUBLE, solution=True),
                cell(
                    "double",
                    ADVICE + "assert double(2) == 4\n" + hidden("assert double(5) == 10"),
                    1,
                ),
                cell("square_code", SQUARE, solution=True),
                cell("square", "assert square(2) == 4\n" + hidden("assert square(5) == 25"), 2),
                cell("experiment", "print(square(len(STUDENT) + 3))"),
                cell("question", "## Why?\n\n**(a)** Say why.", kind="markdown"),
                cell("why", "A marking guide.", 3, solution=True, kind="markdown"),
                cell("end", "That is all.", kind="markdown"),
            ],
            metadata={"kernelspec": {"name": "python3", "display_name": "", "language": "python"}},
        )
        nbformat.write(self.model, self.source)
        self.folder.mkdir()

    def answer(self, student="", **sources):
        right = {"double_code": DOUBLE, "square_code": SQUARE}
        return make.filled(student_copy(variant(self.model, student)), **right | sources)

    def hand_in(self, name, notebook):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(json.dumps(notebook))

    def grade(self, *options):
        return main(["grade", *map(str, [self.source, self.folder, "--out", self.out, *options])])

    def rows(self):
        with self.out.open(encoding="utf-8-sig", newline="") as file:
            return {row["submission"]: row for row in csv.DictReader(file)}

    def type_in(self, name, delimiter=",", **values):
        rows = self.rows()
        rows[name] |= values
        with self.out.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[name]), delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows.values())
