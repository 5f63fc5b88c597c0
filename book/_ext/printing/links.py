"""Paper cannot follow a link, so a link gives a page number or an address where it must."""

import re
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.util import logging

from .arranging import is_printed
from .glossary import PAGE as GLOSSARY
from .markup import latex

# The references print the credits of the page on the data.
STAND_INS = {"book/data": "%book/references#the-data"}
CITATION = re.compile(r"\d{4}\)?$")  # which a reader knows to look for in the references


def destination(link: nodes.reference) -> tuple[str, str] | None:
    """The page and the anchor that a link leads to, unless it leaves the book."""
    if "refid" in link:
        page = link.parent
        while not isinstance(page, addnodes.start_of_file | nodes.document):
            page = page.parent
        return page["docname"], link["refid"]
    name, _, anchor = link["refuri"].partition("#")
    return (name[1:], anchor) if name.startswith("%") else None


def print_links(book: nodes.document, env: Any) -> None:
    for link in list(book.findall(nodes.reference)):
        if (found := destination(link)) and found[0] in STAND_INS:
            link["refuri"] = STAND_INS[found[0]]
            found = destination(link)
        if found is None:
            give_address(link)
            continue
        page, anchor = found
        if page == GLOSSARY:
            link[:] = [nodes.emphasis("", "", *link.children)] if anchor else link.children
        elif not is_printed(page) and page != env.config.root_doc:
            logging.getLogger(__name__).warning(
                f"The PDF leaves out {page}, but {link.astext()!r} links to it. "
                'Put the words that need it in <span data-print="words for paper">.'
            )
        elif anchor and not CITATION.search(link.astext()):
            follow(link, [latex(rf"\onpage{{{page}:{anchor}}}")])


def give_address(link: nodes.reference) -> None:
    """A DOI, an arXiv number or an address needs no more."""
    words, address = link.astext(), link["refuri"]
    if not address.endswith(words.rpartition(":")[2]):
        shown = nodes.reference("", address, refuri=address)
        follow(link, [nodes.Text(" ("), shown, nodes.Text(")")])


def follow(link: nodes.reference, content: list[nodes.Node]) -> None:
    place = link.parent.index(link) + 1
    link.parent[place:place] = content


def unlink(part: nodes.Element) -> None:
    """Keep only the words of the links into the book, for a part that is bound separately."""
    for link in list(part.findall(nodes.reference)):
        if "refid" in link or link["refuri"].startswith("%"):
            link.replace_self(nodes.inline("", "", *link.children))
