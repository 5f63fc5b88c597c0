"""A page for each student, and a summary for the marker, from the rows of a mark sheet.

A page draws on the student's copy alone, so it cannot give away an answer or a hidden test. Of an
error it gives only the kind, and of what the code printed nothing, as either could quote a test.
"""

import builtins
import re
from collections.abc import Iterator
from html import escape
from pathlib import Path

from ..io.atomic import whole_file
from .cells import Notebook, name, questions, student_copy
from .notebooks import read_assignment
from .sheets import Row, plain_text, shown
from .students import file_names

ADVICE = re.compile(r"\A# Checks .*(?:\n# .*)*")  # the comment with which a cell of tests begins
HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Your marks</title>
<style>
  body { max-width: 45rem; margin: 1rem auto; padding: 0 1rem; font: 1rem/1.5 sans-serif }
  body { overflow-wrap: anywhere }
  h3 { margin-bottom: 0 }
  blockquote { margin: 0.5rem 0; padding: 0.5rem 1rem; background: #f2f2f2; white-space: pre-wrap }
</style>
"""


def check_folder(folder: Path, submissions: Path) -> None:
    if folder.resolve().is_relative_to(submissions.resolve()):
        raise ValueError(f"Pages in {folder} would be graded next time. Put them elsewhere.")
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give a folder for the feedback.")


def write_feedback(source: Path, rows: list[Row], folder: Path) -> None:
    given = student_copy(read_assignment(source))
    stems = file_names(row["submission"] for row in rows)
    folder.mkdir(parents=True, exist_ok=True)
    for row in rows:
        path = folder / f"feedback_{stems[row['submission']].removesuffix('-ipynb')}.html"
        body = "".join(
            f"<{tag}>{escape(plain_text(text))}</{tag}>\n" for tag, text in _page(given, row)
        )
        with whole_file(path) as partial:
            partial.write_text(HEAD + body, encoding="utf-8")


def _page(given: Notebook, row: Row) -> Iterator[tuple[str, str]]:
    """Each element of a page, as its tag and its text."""

    def mark(label: str, key: str, points: float) -> str:
        words = "not marked yet" if row[key] == "" else f"{shown(row[key])} of {points:g}"
        return f"{label}: {words}"

    yield "h1", given.cells[0].source.partition("\n")[0].lstrip("# ")
    yield "p", row["submission"]
    if re.search("is not a Jupyter notebook|Is it another notebook", row["notes"]):
        yield "p", "This file is not a notebook of this assignment, so it could not be run."
    yield "h2", mark("Total", "total", row["out_of"])
    for column, text in row.items():
        if str(column).strip().casefold() in ("comment", "comments") and text.strip():
            yield from [("h3", "The marker's comments"), ("blockquote", text)]

    tests = questions(given, written=False)
    yield "h2", mark("Code", "code", sum(tests.values()))
    if error := _error(row["notes"], "own code", "A cell that you wrote"):
        yield "p", error
    for cell in (cell for cell in given.cells if name(cell) in tests):
        key = str(name(cell))
        yield "h3", mark(key, key, tests[key])
        if row[key] != "" and row[key] < tests[key]:
            advice = ADVICE.match(cell.source)
            words = advice[0].replace("# ", "") if advice else "Read its question again."
            yield "p", f"{' '.join(words.split())} {_error(row['notes'], key, 'Your code')}".strip()

    yield "h2", "Written answers"
    for key, points in questions(given, written=True).items():
        yield "h3", mark(key, key, points)
        yield "blockquote", row[f"{key}_answer"] or "We could not copy an answer from your file."


def _error(notes: str, key: str, subject: str) -> str:
    found = re.search(rf"^{re.escape(key)}: (\w+)", notes, re.MULTILINE)
    kind = found[1] if found else "Stopped" * ("Stopped early" in notes)
    if "Timeout" in kind or kind in ("KeyboardInterrupt", "Stopped"):
        return f"{subject} crashed or ran out of time."
    if kind == "NotImplementedError":
        return "The function was not written, or still has its `raise` line."
    if found and notes[found.end() :].startswith(" This calls "):
        return "Your code calls trophiclab or networkx, where it had to be from scratch."
    is_crash = kind.endswith("Error") and kind != "AssertionError" and hasattr(builtins, kind)
    return f"{subject} stopped with {kind}." * is_crash


def class_summary(source: Path, rows: list[Row]) -> str:
    """The tests that lost marks, with the most often failed first."""
    tests = questions(read_assignment(source), written=False)
    marked = [row for row in rows if row["code"] != ""]
    failures = {key: sum(row[key] < points for row in marked) for key, points in tests.items()}
    ranked = sorted(filter(failures.get, failures), key=lambda key: -failures[key])
    listed = ", ".join(f"{key} by {failures[key]}" for key in ranked)
    return f"Tests failed, of {len(marked)} graded: {listed or 'none'}."
