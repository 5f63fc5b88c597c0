"""On paper the glossary's terms are not sections, but the first words of their paragraphs."""

from docutils import nodes

from .arranging import pages_of
from .blocks import run_in, surround
from .markup import latex

PAGE = "book/glossary"


def terms_of(book: nodes.document) -> list[nodes.section]:
    return list(pages_of(book)[PAGE].findall(nodes.section))[1:]


def run_terms_in(book: nodes.document) -> None:
    terms = terms_of(book)
    surround(terms[0], terms[-1], "columns")
    for term in terms:
        run_in(f"{term.pop(0).astext()}.", term)
        # These are the labels that Sphinx would have given the section, and that links use.
        labels = "".join(rf"\label{{{PAGE}:{anchor}}}" for anchor in term["ids"])
        term[0].insert(0, latex(rf"\leavevmode\phantomsection{labels}"))
        term.parent.replace(term, term.children)
