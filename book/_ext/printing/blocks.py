"""How cells, figures, tables and boxes look on paper. `preamble.tex` defines the environments."""

from docutils import nodes

from .markup import latex

LONGEST_WORD = 28  # characters that a table's column must make room for
SHORT_LISTING, SHORT_OUTPUT = 16, 8  # lines
SHORT_TABLE = 12  # rows


def with_class(root: nodes.Element, name: str) -> list[nodes.container]:
    return [box for box in root.findall(nodes.container) if name in box["classes"]]


def surround(first: nodes.Element, last: nodes.Element, name: str, argument: str = "") -> None:
    """Put these two siblings, and all between them, in a LaTeX environment."""
    parent = first.parent
    parent.insert(parent.index(first), latex(f"\n\\begin{{{name}}}{argument}\n"))
    parent.insert(parent.index(last) + 1, latex(f"\n\\end{{{name}}}\n"))


def drop_folded_code(book: nodes.document) -> None:
    """Where folded code shows something, print only that. If not, later cells need its names,
    unless it only sets up the figures.
    """
    for cell in with_class(book, "tag_hide-input"):
        if with_class(cell, "cell_output") or cell.astext().startswith("# Set up the figures"):
            for code in with_class(cell, "cell_input"):
                code.parent.remove(code)


def shade_outputs(book: nodes.document) -> None:
    for output in with_class(book, "cell_output"):
        gap = "{-0.6em}" if with_class(output.parent, "cell_input") else "{0pt}"
        for text in list(output.findall(nodes.literal_block)):
            surround(text, text, "printed", gap)


def keep_listings_whole(book: nodes.document) -> None:
    """Start a short listing on the next page, if it and a short output would not fit on this."""
    for listing in list(book.findall(nodes.literal_block)):
        lines = len(listing.astext().splitlines())
        if lines <= SHORT_LISTING:
            if "cell_input" in listing.parent["classes"]:
                _, *outputs = listing.parent.parent.findall(nodes.literal_block)
                printed = sum(len(output.astext().splitlines()) + 3 for output in outputs)
                lines += printed if printed <= SHORT_OUTPUT else 0
            listing.parent.insert(listing.parent.index(listing), latex(rf"\roomfor{{{lines}}}"))


def join_figures(book: nodes.document) -> None:
    """A picture and its caption stay together on one page."""
    for anchor in with_class(book, "figure-anchor"):  # On paper a figure is found by its number.
        anchor.parent.remove(anchor)
    for caption in with_class(book, "figure-caption"):
        picture = caption.previous_sibling()
        surround(picture, caption, "bookfigure")
        surround(picture, picture, "bookpicture")
        surround(caption, caption, "bookcaption")
        image = next(picture.findall(nodes.image))
        image["width"] = f"{min(100, int(image.get('width', 680)) / 7.2):.0f}%"


def words(cell: nodes.entry) -> str:
    texts = cell.findall(nodes.Text)
    return "".join(text for text in texts if not isinstance(text.parent, nodes.raw))


def fit_tables(book: nodes.document) -> None:
    """Let a long table run over a page, and share out the width by what each column has to say."""
    for table in book.findall(nodes.table):
        rows = [[words(cell) for cell in row] for row in table.findall(nodes.row)]
        columns = zip(*rows, strict=True)
        for column, texts in zip(table.findall(nodes.colspec), columns, strict=True):
            longest_word = max(map(len, " ".join(texts).split()), default=0)
            typical = sum(map(len, texts)) / len(texts)
            needs = [min(longest_word, LONGEST_WORD) + 4, round(typical**0.85)]
            column["colwidth"] = max(needs)
        table["classes"] = ["colwidths-given", *["longtable"] * (len(rows) > SHORT_TABLE)]


def box_claims(book: nodes.document) -> None:
    for card in with_class(book, "claim"):
        _, verdict = card["classes"]
        surround(card, card, "claim", f"{{{verdict}}}")
        for table in card.findall(nodes.table):
            table["classes"] = ["colwidths-given"]
            for column in table.findall(nodes.colspec):
                column["colwidth"] = 1


def run_in(heading: str, block: nodes.Element) -> None:
    """Put a heading in bold at the start of a block's first line."""
    if not isinstance(block[0], nodes.paragraph):
        block.insert(0, nodes.paragraph())
    block[0][:0] = [nodes.strong("", heading), nodes.Text(" ")]
