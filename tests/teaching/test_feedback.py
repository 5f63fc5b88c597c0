"""The pages that go back to the students, and the summary for the marker."""

import nbformat
from bs4 import BeautifulSoup

from trophiclab.teaching import marks
from trophiclab.teaching.cells import questions
from trophiclab.teaching.running import Run

from . import submissions as make
from .leaks import leaks

MARKUP = "<script>alert(1)</script><img src=x>"


def pages(folder):
    read = {path.stem: path.read_text("utf-8") for path in folder.iterdir()}
    return {stem: BeautifulSoup(text, "html.parser") for stem, text in read.items()}


def test_a_page_has_marks_comments_and_advice_and_no_hidden_input(course, tmp_path, capsys):
    spy = "def double(x):\n    if x == 2: return 4\n    raise IndexError(f'given {x * 1111}')"
    loud = "def square(x):\n    print(In)\n    return x * x"  # the text of every cell so far
    course.hand_in("ann.ipynb", course.answer("Ann", double_code=spy, why="- It doubles."))
    course.hand_in("bo.ipynb", course.answer(MARKUP, square_code=loud, why=MARKUP))
    out = tmp_path / "feedback"
    assert course.grade("--feedback", out) == 0
    assert "Tests failed, of 2 graded: double by 1." in capsys.readouterr().out
    assert "Total: not marked yet" in pages(out)["feedback_ann"].text

    course.type_in("ann.ipynb", why="2,5", comments="Say more.", private="Looks copied.")
    course.type_in("bo.ipynb", why="0", comments=MARKUP)
    course.grade("--feedback", out)
    ann, bo = (pages(out)[f"feedback_{name}"] for name in ("ann", "bo"))
    for words in ["Total: 4.5 of 6", "double: 0 of 1", "square: 2 of 2", "why: 2.5 of 3"]:
        assert words in ann.text
    assert [quote.text for quote in ann.select("blockquote")] == ["Say more.", "- It doubles."]
    assert "Checks doubling. Look at the sign. Your code stopped with IndexError." in ann.text
    assert "5555" in course.rows()["ann.ipynb"]["notes"]
    assert not any(words in ann.text for words in ("5555", "double(5)", "guide", "copied"))
    assert "Checks" not in bo.text
    assert bo.text.count(MARKUP) == 2 and not bo.select("script, img")
    assert "double(5)" in course.rows()["bo.ipynb"]["their_numbers"] and "double(5)" not in bo.text


def test_no_name_writes_outside_the_folder_or_over_another_page(course, runs, tmp_path):
    names = ["a/one.ipynb", "a-one.ipynb", "A one.ipynb", "x/ .. .ipynb", "index.html"]
    for name in names:
        course.hand_in(name, course.answer("../../Ann"))
    out = tmp_path / "deep" / "feedback"
    assert course.grade("--feedback", out) == 0
    written = list((tmp_path / "deep").rglob("*.html"))
    assert {path.parent for path in written} == {out}
    assert len({path.name.casefold() for path in written}) == len(names)


def test_a_folder_that_would_be_graded_is_refused_before_the_work(course, runs, capsys):
    course.hand_in("one.ipynb", course.answer())
    assert course.grade("--feedback", course.folder / "back") == 1
    assert course.grade("--feedback", course.source) == 1
    assert "graded next time" in capsys.readouterr().err and not runs


def test_pages_for_the_real_assignments_give_nothing_away(course, monkeypatch, tmp_path):
    def fail_all_but_the_model(notebook, timeout):
        points = questions(notebook, written=False)
        is_model = not any("NotImplementedError" in cell.source for cell in notebook.cells)
        notes = [f"{key}: AssertionError {make.cells(model)[key].source!r}" for key in points]
        return Run({key: most * is_model for key, most in points.items()}, notes, "")

    monkeypatch.setattr(marks, "run", fail_all_but_the_model)
    for course.source in make.SOURCES:
        model, course.out = make.read(course.source), tmp_path / f"{course.source.stem}.csv"
        nbformat.write(make.blank(course.source), course.folder / "blank.ipynb")
        out = tmp_path / course.source.stem
        assert course.grade("--feedback", out) == 0
        assert leaks(out) == set()
        advice = pages(out)["feedback_blank"].text.count("Look at")
        assert advice == len(questions(model, written=False))


def test_a_page_says_why_code_or_a_whole_file_did_not_run(course, tmp_path):
    course.hand_in("colon.ipynb", course.answer("Ann", square_code="def square(x)\n    pass"))
    (course.folder / "essay.pdf").write_bytes(b"%PDF-1.7 \xff")
    course.grade("--feedback", tmp_path / "back")
    colon, essay = (pages(tmp_path / "back")[f"feedback_{n}"].text for n in ("colon", "essay-pdf"))
    assert "A cell that you wrote stopped with SyntaxError." in colon
    assert "Ann" not in colon, "a copied file would show another student's name"
    assert "not a notebook of this assignment" in essay
