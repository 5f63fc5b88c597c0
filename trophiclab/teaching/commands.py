"""The ``copy-book``, ``release`` and ``grade`` subcommands."""

import argparse
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .._shell import quoted
from .copying import copy_book


def add_teaching_commands(commands: Any) -> None:
    def command(name: str, run: Any, summary: str, **paths: str) -> Any:
        sentence = f"{summary[0].upper()}{summary[1:]}."
        parser = commands.add_parser(name, help=summary, description=sentence)
        parser.set_defaults(run=run)
        for key, meaning in paths.items():
            parser.add_argument(key, metavar=key.upper(), type=_path, help=meaning)
        return parser.add_argument

    summary = "write the book's sources and the student assignments"
    command("copy-book", _copy_book, summary, dir="a new or empty folder")
    source = "an assignment with its model answers"
    summary = "make the student copies of assignments"
    sources = f"{source}, or a folder of them"
    add = command("release", _release, summary, source=sources, dir="for copies")
    add("--students", type=_path, metavar="LIST", help="a class list; each student gets a variant")
    summary = "mark a folder of submissions; this RUNS the students' code"
    add = command("grade", _grade, summary, source=source, dir="a file for each submission")
    add("--out", type=_path, required=True, metavar="MARKS.csv", help="created, or kept up to date")
    add("--timeout", type=int, default=60, metavar="SECONDS", help="for each cell (default 60)")
    add("--feedback", type=_path, metavar="FOLDER", help="for a page to hand back to each student")


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _copy_book(options: argparse.Namespace) -> None:
    count = copy_book(options.dir)
    folder = quoted(str(options.dir))
    print(f"Wrote {count} files. The assignments are in notebooks/assignments/student.")
    print(f"To build the book (needs trophiclab's `book` extra):  jupyter-book build {folder}")
    print(f"To work in it (needs the `lab` extra):                jupyter lab {folder}")


def _release(options: argparse.Namespace) -> None:
    _need_nbgrader()
    from .notebooks import release
    from .students import read_class

    students = read_class(options.students) if options.students else []
    copies = release(options.source, options.dir, students)
    print(*copies, sep="\n")
    if students:
        print(f"Wrote variants for {len(students)} students. Check that this is the whole class.")
        if others := set(options.dir.glob("*.ipynb")) - set(copies):
            print(f"{options.dir} also holds {len(others)} older notebooks, which were left alone.")


def _grade(options: argparse.Namespace) -> None:
    if options.timeout < 1:
        raise ValueError(f"--timeout is {options.timeout}; give at least 1 second.")
    _need_nbgrader()
    from .feedback import check_folder, class_summary, write_feedback
    from .marks import grade

    if options.feedback:
        check_folder(options.feedback, options.dir)
    rows = grade(options.source, options.dir, options.out, options.timeout)
    print(class_summary(options.source, rows))
    print(f"Wrote {options.out}.")
    if options.feedback:
        write_feedback(options.source, rows, options.feedback)
        print(f"Wrote a page for each submission in {options.feedback}.")
    if waiting := sum(row["total"] == "" for row in rows):
        print(
            f"{waiting} of {len(rows)} await marks for written answers. Type them in, then rerun."
        )


def _need_nbgrader() -> None:
    if not find_spec("nbgrader"):
        raise ValueError("This needs nbgrader. Install trophiclab with its `teaching` extra.")
