"""The executing build, on a book of one tiny chapter. The real chapters are executed by nbval."""

import shutil
from pathlib import Path

import nbformat
import pytest

from tests.book.building import build, copy_machinery

ROOT = Path(__file__).parents[2]
CHAPTER = """
import trophiclab as tl

with open("runs.txt", "a") as log:
    log.write("x")
answer = tl.Criterion("a number", f"measured {6 * 7}", "it is positive", HELD)
tl.claim("H1", "It runs.", criteria=[answer], figure="1.1")
"""


@pytest.fixture
def tiny_book(tmp_path):
    """The real configuration and extensions, round a chapter that is stored with no outputs."""

    def write(held):
        copy_machinery(tmp_path)
        toc = "format: jb-book\nroot: book/scorecard\nchapters:\n- file: notebooks/01-tiny\n"
        (tmp_path / "_toc.yml").write_text(toc)
        (tmp_path / "book/scorecard.md").write_text("# Scorecard\n\n```{scorecard} cards H\n```\n")
        cells = [
            nbformat.v4.new_markdown_cell("# Tiny"),
            nbformat.v4.new_code_cell(CHAPTER.replace("HELD", str(held))),
        ]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
        (tmp_path / "notebooks").mkdir()
        notebook = nbformat.v4.new_notebook(cells=cells, metadata=kernel)
        nbformat.write(notebook, tmp_path / "notebooks/01-tiny.ipynb")
        return tmp_path

    return write


def test_the_build_executes_a_chapter_and_the_scorecard_reports_that_run(tiny_book):
    book = tiny_book(held=True)
    done = build(book, book, execute=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for page in ("notebooks/01-tiny", "book/scorecard"):
        assert "measured 42" in (book / f"_build/html/{page}.html").read_text("utf-8")


def test_an_unexpected_verdict_fails_the_build(tiny_book):
    book = tiny_book(held=False)
    assert build(book, book, execute=True).returncode != 0
    (report,) = book.glob("_build/html/reports/**/*.log")
    assert "the data say otherwise" in report.read_text("utf-8")


def test_a_chapter_is_executed_again_only_after_a_change(tiny_book, monkeypatch):
    book = tiny_book(held=True)
    first, second = book / "notebooks/01-tiny.ipynb", book / "notebooks/02-tiny.ipynb"
    second.write_text(first.read_text().replace("H1", "H2"))
    with (book / "_toc.yml").open("a") as toc:
        toc.write("- file: notebooks/02-tiny\n")
    package = shutil.copytree(ROOT / "trophiclab", book / "library/trophiclab")
    monkeypatch.setenv("PYTHONPATH", str(package.parent))
    monkeypatch.chdir(book)

    def executed():
        (log := book / "notebooks/runs.txt").write_text("")
        done = build(book, book, execute=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return len(log.read_text())

    assert executed() == 2
    shutil.rmtree(book / "_build")  # as `make book` does
    first.write_text(first.read_text().replace("6 * 7", "7 * 7"))
    second.write_text(second.read_text().replace("# Tiny", "# Only prose"))
    assert executed() == 1
    scorecard = (book / "_build/html/book/scorecard.html").read_text("utf-8")
    assert "measured 49" in scorecard and "measured 42" in scorecard
    monkeypatch.setenv("TROPHICLAB_SEED", "77")
    assert executed() == 2
    with (package / "errors.py").open("a") as module:
        module.write("# changed")
    assert executed() == 2
