"""The release and grade commands, on an assignment small enough to run many times."""

import os
import signal
import subprocess
import sys
import time

import nbformat
import networkx as nx
import pytest

from trophiclab.cli import main
from trophiclab.teaching import notebooks
from trophiclab.teaching.checks import from_scratch

from . import submissions as make
from .course import DOUBLE, SQUARE, cell


def test_a_bad_submission_loses_only_its_own_marks(course):
    course.hand_in("a-raises.ipynb", course.answer(double_code="open('litter', 'w'); 1 / 0"))
    course.hand_in("b-loops.ipynb", course.answer(double_code="def double(x):\n  while 1: pass"))
    course.hand_in("c-dies.ipynb", course.answer(square_code="import os; os._exit(1)"))
    deaf = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
    course.hand_in("d-ignores-the-interrupt.ipynb", course.answer(square_code=deaf))
    course.hand_in("e-list.ipynb", [1, 2])
    course.hand_in("f-odd-cells.ipynb", course.answer() | {"cells": [{"source": 3}]})
    course.hand_in("g-another-assignment.ipynb", make.blank(make.SOURCES[0]))
    (course.folder / "h-essay.pdf").write_bytes(b"%PDF-1.7 \xff\xfe")
    (course.folder / "i-empty.ipynb").touch()
    course.hand_in(".ipynb_checkpoints/ignored.ipynb", course.answer())
    warns = "import warnings\ndouble = lambda x: warnings.warn('careful') or 2 * x"
    course.hand_in("z/right.ipynb", course.answer(double_code=warns))
    assert course.grade("--timeout", 2) == 0
    rows = {name[0]: row for name, row in course.rows().items()}
    assert [row["total"] for row in rows.values()] == [
        *"2211",
        *[""] * 5,
        "3",
    ]  # An unread file has no mark.
    for key, words in zip(
        "abcdgh", ["ZeroDivision", "Timeout", *["Stopped"] * 2, "another", "not a"], strict=True
    ):
        assert words in rows[key]["notes"]
    assert not list(course.source.parent.rglob("litter"))


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_an_interrupt_by_the_marker_is_not_held_against_the_student(course, tmp_path):
    started = tmp_path / "started"
    slow = f"import time; open({str(started)!r}, 'w'); time.sleep(50)"
    course.hand_in("slow.ipynb", course.answer(double_code=slow))
    arguments = ["grade", course.source, course.folder, "--out", course.out]
    with subprocess.Popen([sys.executable, "-m", "trophiclab", *arguments]) as grader:
        while grader.poll() is None and not started.exists():
            time.sleep(0.1)
        grader.send_signal(signal.SIGINT)
    assert (grader.returncode, course.rows()) == (130, {})


def test_tampering_with_the_tests_earns_nothing(course):
    notebook = course.answer(double_code="double = lambda x: 4", square_code="", double="pass")
    notebook.cells[3].metadata.nbgrader.points = 100
    notebook.cells[3].metadata.update(tags=["skip-execution"], status="ok")
    notebook.cells[5] = cell("bonus", "pass", 50)  # in place of the second test
    notebook.metadata.kernelspec.name = "some-other-kernel"
    course.hand_in("cheat.ipynb", notebook)
    course.grade()
    row = course.rows()["cheat.ipynb"]
    assert (row["total"], row["out_of"]) == ("0", "6")
    assert "double: AssertionError" in row["notes"] and "square: NameError" in row["notes"]


def test_added_cells_are_kept_and_lost_tests_come_back(course):
    notebook = course.answer()
    del notebook.cells[3]
    notebook.cells.insert(2, nbformat.v4.new_code_cell("import math"))
    notebook.cells.insert(4, nbformat.v4.new_code_cell("helper = 1"))
    notebook.cells.insert(-1, nbformat.v4.new_markdown_cell("My answer, in a new cell."))
    restored, answers = notebooks.restore(course.model, notebook)
    tests = [course.model.cells[i].source for i in (3, 5)]
    expected = ["import math", DOUBLE, "helper = 1", tests[0], SQUARE, tests[1]]
    assert [cell.source for cell in restored.cells[2:8]] == expected
    assert answers == {"why": "My answer, in a new cell."}


def test_a_model_answer_that_fails_stops_the_grading(course, capsys):
    course.hand_in("right.ipynb", course.answer())
    nbformat.write(make.filled(course.model, square="assert square(3) == 10"), course.source)
    assert course.grade() == 1
    assert "model answer does not get full marks" in capsys.readouterr().err
    assert course.rows() == {}


def test_written_marks_are_typed_in_and_survive_until_the_answer_changes(course, runs):
    course.hand_in("=one.ipynb", course.answer(why="=2+2, naïvely\nand so on"))
    name = "'=one.ipynb"
    course.grade()
    row = course.rows()[name]
    assert (row["code"], row["why"], row["total"]) == ("3", "", "")
    assert row["why_answer"] == "'=2+2, naïvely\nand so on"

    course.type_in(name, delimiter=";", why="2,5", double="0", comment="Late")
    course.grade()
    assert (course.rows()[name]["total"], course.rows()[name]["comment"]) == ("4.5", "Late")
    assert len(runs) == 2  # the model and the student, once each

    nbformat.write(make.filled(course.model, square="assert square(3) == 9"), course.source)
    course.grade()
    assert (course.rows()[name]["total"], len(runs)) == ("5.5", 4)

    course.hand_in("=one.ipynb", course.answer(why="Second thoughts."))
    course.grade()
    assert (course.rows()[name]["why"], course.rows()[name]["total"], len(runs)) == ("", "", 4)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"why": "4"}, "from 0 to 3"),
        ({"why": "good"}, "from 0 to 3"),
        ({"submission": "gone.ipynb"}, "which is not in"),
    ],
)
def test_a_file_of_marks_with_a_mistake_is_left_alone(course, runs, capsys, typed, words):
    course.hand_in("one.ipynb", course.answer(why="Because."))
    course.grade()
    course.type_in("one.ipynb", **typed)
    before = course.out.read_bytes()
    assert course.grade() == 1
    assert words in capsys.readouterr().err
    assert course.out.read_bytes() == before


def test_bad_arguments_are_refused_before_anything_runs(course, runs, capsys):
    def refused(*options):
        assert course.grade(*options) == 1
        return capsys.readouterr().err

    assert "no submissions" in refused()
    course.hand_in("one.ipynb", course.answer())
    assert "at least 1 second" in refused("--timeout", 0)
    assert "does not end in .csv" in refused("--out", course.source)
    assert "folder does not exist" in refused("--out", course.folder / "no/marks.csv")
    course.out.write_text("name,email\n")
    assert "does not hold this assignment's marks" in refused()
    nbformat.write(course.answer(), course.source)
    assert "is a student copy" in refused()
    assert not runs


def test_release_replaces_a_blank_copy_but_never_work(course, tmp_path, capsys):
    def release(source, folder):
        return main(["release", str(source), str(folder)])

    assert release(tmp_path, tmp_path / "out") == release(course.source, tmp_path / "out") == 0
    text = (tmp_path / "out/sums.ipynb").read_text()
    assert "double(2)" in text and not any(s in text for s in ("double(5)", "x + x", "guide"))
    course.hand_in("sums.ipynb", course.answer())
    assert release(course.source, course.folder) == release(course.source, tmp_path) == 1
    assert capsys.readouterr().err.count("not a blank student copy") == 2
    assert release(tmp_path / "out", tmp_path) == 1  # the arguments the wrong way round
    assert make.read(course.source) == course.model


def test_from_scratch_sees_a_call_whose_error_is_swallowed():
    with pytest.raises(AssertionError, match="networkx"), from_scratch():
        try:
            nx.shortest_path(None)
        except Exception:
            sum(range(3))
    assert sys.getprofile() is None


def test_students_and_the_command_line_load_no_nbgrader():
    code = "import sys, trophiclab.cli, trophiclab.teaching.checks; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "trophiclab.teaching.commands" in loaded and "nbgrader" not in loaded
