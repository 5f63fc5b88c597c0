"""The solutions are bound separately. Sphinx writes them after the book, and we cut the file."""

from pathlib import Path
from typing import Any

from docutils import nodes

from .arranging import chapters_of
from .blocks import run_in, surround, with_class
from .links import unlink
from .markup import latex

CUT = "\n% The book ends here, and the solutions begin.\n"
BEGIN, END = "\\begin{document}\n", "\n\\end{document}\n"


def take_solutions(book: nodes.document) -> list[nodes.Element]:
    """Leave the exercises where they are, and return a copy of them that has the solutions."""
    booklet: list[nodes.Element] = [latex(CUT)]
    for chapter in chapters_of(book):
        solutions = with_class(chapter, "solution")
        if not solutions:
            continue
        section = solutions[0].parent
        _, *exercises = section.deepcopy().children
        copy = nodes.section("", chapter.next_node(nodes.title).deepcopy(), *exercises)
        unlink(copy)
        lay_out(copy)
        booklet.append(copy)
        for solution in solutions:
            section.replace(solution, latex(r"\nextexercise"))
        surround(section[1], section[-1], "exercises")
    return booklet


def lay_out(exercises: nodes.section) -> None:
    for solution in with_class(exercises, "solution"):
        run_in(f"{solution.pop(0).astext()}.", solution)
        first = last = solution.previous_sibling()
        while not first.astext().startswith("Exercise "):
            first = first.previous_sibling()
        surround(first, last, "exercise")


def cut(app: Any, error: Exception | None) -> None:
    if error or app.builder.format != "latex":
        return
    source = Path(app.outdir, app.config.latex_documents[0][1])
    book, _, solutions = source.read_text("utf-8").partition(CUT)
    preamble = book.partition(BEGIN)[0]
    front = Path(__file__).with_name("title_solutions.tex").read_text("utf-8")
    source.write_text(book + END, "utf-8")
    second = source.with_stem(f"{source.stem}-solutions")
    second.write_text(preamble + BEGIN + front + solutions, "utf-8")
