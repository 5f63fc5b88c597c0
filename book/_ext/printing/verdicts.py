"""On paper the scorecard does not repeat the chapters. It gives each claim a line and a page."""

from docutils import nodes

from .arranging import pages_of
from .blocks import surround, with_class
from .markup import latex

PAGE = "book/scorecard"
# The captions say which figures they redraw, and each chapter lists what it had to decide.
REPEATED = ("the-published-figures-and-ours", "misprints-errors-and-choices")


def shorten_scorecard(book: nodes.document) -> None:
    page = pages_of(book)[PAGE]
    for section in list(page.findall(nodes.section)):
        if section["ids"][0] in REPEATED:
            section.parent.remove(section)
    for card in with_class(page, "claim"):
        line = card.next_node(nodes.paragraph)
        for words in list(card.findall(nodes.strong)):
            if words.astext() in ("Sturdy.", "Not sturdy."):
                line += [nodes.Text(" "), words.deepcopy()]
        line += latex(rf"\leadto{{claim-{line.astext().split()[0]}}}")
        card.parent.replace(card, line)
        surround(line, line, "verdict")
