"""No answer is lost, whatever a student or their editor does to the cells."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from trophiclab.teaching.answers import find_answers
from trophiclab.teaching.cells import students_named

from . import submissions as make
from .course import DOUBLE, SQUARE

WRITTEN = {"prediction": "I expect less.", "explanation": "(a) Overfitting.\n\n(b) No."}


def stripped(notebook, *, ids=True):
    """As an editor that keeps no metadata saves it, and perhaps gives the cells new ids."""
    for i, cell in enumerate(notebook.cells):
        cell.metadata = nbformat.NotebookNode()
        cell.id = cell.id if ids else f"new{i}"
    notebook.metadata.pop("trophiclab", None)
    return notebook


def code_of(answers):
    return [cell.source for cell in answers.notebook.cells if cell.cell_type == "code"]


def place(notebook, key):
    return list(make.cells(notebook)).index(key)


@pytest.mark.parametrize("ids", [True, False])
@pytest.mark.parametrize("source", make.SOURCES, ids=lambda path: path.stem)
def test_a_notebook_without_metadata_gives_the_same_code_and_answers(source, ids):
    def right():
        notebook = make.blank(source)
        solved = {f"{name}_code": f"def {name}(): ..." for name in make.functions(notebook)}
        return make.filled(notebook, **solved, **WRITTEN)

    model = make.read(source)
    whole, bare = (find_answers(model, one) for one in (right(), stripped(right(), ids=ids)))
    assert code_of(bare) == code_of(whole)
    assert (bare.written, bare.doubts) == (WRITTEN, [])
    blank = find_answers(model, stripped(make.blank(source), ids=ids))
    assert (blank.blank, blank.doubts) == (set(WRITTEN), [])


@pytest.mark.parametrize("bare", [False, True])
@pytest.mark.parametrize("key", WRITTEN)
@pytest.mark.parametrize("how", ["replaced", "above", "below", "in the question", "merged"])
def test_an_answer_is_found_by_its_place(how, key, bare):
    notebook = make.blank(make.SOURCES[0])
    at, cells, new = place(notebook, key), notebook.cells, new_markdown_cell("My answer.")
    if how == "replaced":
        cells[at] = new
    elif how in ("above", "below"):
        cells.insert(at + (how == "below"), new)
    elif how == "in the question":
        cells[at - 1].source += "\n\nMy answer."
    else:
        after = [cell.source for cell in cells[at + 1 : at + 2]]
        cells[at - 1].source = "\n\n".join([cells[at - 1].source, "My answer.", *after])
        del cells[at : at + 2]
    notebook = stripped(notebook, ids=False) if bare else notebook
    found = find_answers(make.read(make.SOURCES[0]), notebook)
    assert found.written == dict.fromkeys(WRITTEN, "") | {key: "My answer."}
    assert (found.blank, found.doubts) == (set(WRITTEN) - {key}, [])


def test_another_assignment_is_not_mistaken_for_this_one():
    for other in make.SOURCES[1:]:
        with pytest.raises(ValueError, match="another notebook"):
            find_answers(make.read(make.SOURCES[0]), stripped(make.blank(other)))


def test_only_a_plainly_blank_answer_gets_an_automatic_zero(course, runs):
    piles = {name: course.answer() for name in ("blank", "deleted", "elsewhere", "comment")}
    at = place(course.model, "why")
    del piles["deleted"].cells[at]
    piles["elsewhere"].cells.insert(1, new_markdown_cell("Because it doubles."))
    piles["comment"].cells.insert(at + 1, new_code_cell("answer = 'It doubles.'"))
    for name, notebook in piles.items():
        course.hand_in(name, notebook)
    course.grade()
    rows = course.rows()
    assert (rows["blank"]["why"], rows["blank"]["total"], rows["blank"]["notes"]) == ("0", "3", "")
    for name in ("deleted", "elsewhere", "comment"):
        assert (rows[name]["why"], rows[name]["total"]) == ("", "")
        assert "Check: No answer to why" in rows[name]["notes"]
    assert "Because it doubles." in rows["elsewhere"]["notes"]

    course.type_in("elsewhere", why="2")
    course.hand_in("blank", piles["elsewhere"])
    course.grade()
    assert (course.rows()["elsewhere"]["total"], course.rows()["blank"]["total"]) == ("5", "")
    assert course.rows()["elsewhere"]["notes"] == rows["elsewhere"]["notes"]


def test_the_marker_can_mark_a_file_that_we_cannot_read(course, runs):
    (course.folder / "essay.pdf").write_bytes(b"%PDF-1.7 \xff")
    course.grade()
    assert course.rows()["essay.pdf"]["total"] == ""
    course.type_in("essay.pdf", double="1", square="0", why="3")
    course.grade()
    assert course.rows()["essay.pdf"]["total"] == "4"


def test_variants_are_recognised_and_run_whatever_was_lost(course):
    course.hand_in("a", stripped(course.answer("Zoë O'Neil"), ids=False))
    wrong = course.answer('Al "B"', square_code="square = lambda x: x")
    del wrong.cells[place(course.model, "variant")]
    course.hand_in("b", wrong)
    in_the_test = course.answer(double_code="", double=DOUBLE, square_code=SQUARE)
    course.hand_in("c", in_the_test)
    assert course.grade() == 0
    columns = ["variant_of", "code", "their_numbers", "model_numbers"]
    assert [[row[key] for key in columns] for row in course.rows().values()] == [
        ["Zoë O'Neil", "3", "169", "169"],
        ['Al "B"', "1", "9", "81"],
        ["", "3", "9", "9"],
    ]


def test_a_copied_or_renamed_variant_is_pointed_out(course, runs):
    course.hand_in("a", course.answer("Ann"))
    course.hand_in("b", course.answer("Ann"))
    course.hand_in("c", course.answer("Ann", variant="STUDENT = 'Cy'  # mine"))
    course.grade()
    a, b, c = (row["notes"] for row in course.rows().values())
    assert "'b' has the same student's variant" in a and "'a' has the same" in b
    assert "variant of 'Cy', but also names 'Ann'" in c


@pytest.mark.parametrize("text", ["1 / 0", "open('x')", "[1]", "'a\\nb'", "'"])
def test_only_a_plain_name_is_taken_for_a_variant(text):
    notebook = nbformat.v4.new_notebook(cells=[new_code_cell(f"STUDENT = {text}")])
    assert students_named(notebook) == []


def test_an_answer_that_is_partly_in_its_question_is_pointed_out(course):
    notebook = course.answer(why="(b) And so.")
    make.cells(notebook)["question"].source += "\nBecause it doubles."
    assert "question above why" in find_answers(course.model, notebook).doubts[0]


def test_an_import_that_was_added_to_a_given_cell_runs(course):
    uses_it = "def square(x):\n    return mul(x, x)"
    imports = 'STUDENT = ""\nfrom operator import mul'
    course.hand_in("one", course.answer(variant=imports, square_code=uses_it))
    course.grade()
    assert course.rows()["one"]["code"] == "3"


def test_parts_of_an_answer_are_gathered_from_a_question_or_from_comments():
    model, notebook = make.read(make.SOURCES[0]), make.blank(make.SOURCES[0])
    question = make.cells(notebook)["text_19"]
    question.source = question.source.replace("**(b)**", "First.\n\n**(b)**") + "\n\nLast."
    assert find_answers(model, notebook).written["explanation"] == "First.\n\nLast."

    notebook = make.filled(make.blank(make.SOURCES[0]), explanation="![plot](attachment:a.png)")
    notebook.cells.append(new_code_cell("# (c) They are hubs."))
    found = find_answers(model, notebook)
    assert found.written["explanation"].endswith("They are hubs.")
    assert found.doubts == ["There is a picture in explanation."]


def test_a_total_that_was_typed_over_is_not_replaced_in_silence(course, runs, capsys):
    course.hand_in("one", course.answer())
    course.grade()
    course.grade()
    assert " was " not in capsys.readouterr().out
    course.type_in("one", total="0")
    course.grade()
    assert "`total` was 0" in capsys.readouterr().out
