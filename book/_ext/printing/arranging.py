"""Which pages the printed book has, and in what order."""

from typing import Any

from docutils import nodes
from sphinx import addnodes

from .markup import latex

CHAPTERS = "notebooks/"
BACK_PAGES = ("book/glossary", "book/scorecard", "book/notation", "book/references")


def is_printed(name: str) -> bool:
    return name.startswith(CHAPTERS) or name in BACK_PAGES


def pages_of(book: nodes.document) -> dict[str, addnodes.start_of_file]:
    return {page["docname"]: page for page in book.findall(addnodes.start_of_file)}


def chapters_of(book: nodes.document) -> list[addnodes.start_of_file]:
    return [page for name, page in pages_of(book).items() if name.startswith(CHAPTERS)]


def leave_out_pages(book: nodes.document) -> None:
    for name, page in pages_of(book).items():
        if not is_printed(name):
            page.parent.remove(page)


def make_chapters(book: nodes.document, env: Any) -> nodes.section:
    """Sphinx nests every page in the introduction's last section. Set them beside it instead,
    and return the section that holds them all.
    """
    pages = pages_of(book)
    for page in pages.values():
        page.parent.remove(page)
        page[:] = page.children  # Sphinx has not told them who their new parent is.
    introduction = book.next_node(nodes.section)
    book.remove(introduction)
    whole = nodes.section("", nodes.title("", env.config.project), introduction)
    book += whole  # Sphinx takes the outermost title for the book's, and does not print it.
    for part in env.tocs[env.config.root_doc].findall(addnodes.toctree):
        chapters = [pages[name] for name in part["includefiles"] if name in pages]
        if chapters:
            whole.extend([latex(rf"\bookpart{{{part['caption']}}}"), *chapters])
    return whole
