"""Turn the little HTML that the pages use into nodes. LaTeX would silently drop it."""

import re
from typing import Any

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx.util import logging, texescape

CLOSING = {"div": "</div>", "details": "</details>", "a": "</a>"}


def latex(code: str) -> nodes.raw:
    return nodes.raw("", code, format="latex")


def is_html(node: Any) -> bool:
    return isinstance(node, nodes.raw) and node["format"] == "html"


def keep_html_outputs(book: nodes.document) -> None:
    """Left to itself, MyST-NB would print a table as plain text, and refuse a figure's anchor."""
    for output in list(book.findall(nodes.container)):
        if output.get("mime_type") != "text/html":
            continue
        formats = output.parent
        if table := data_table(output.astext()):
            formats.replace_self(table)
        elif len(formats) == 1:
            is_slider = output.astext().startswith('<div class="explorable"')  # Its stills follow.
            formats.replace_self([] if is_slider else output.children)


def reword(book: nodes.document) -> None:
    """Put the words of each ``<span data-print="...">`` in place of what it holds."""
    for raw in reversed(list(book.findall(is_html))):
        if not raw.astext().startswith("<span data-print="):
            continue
        words = BeautifulSoup(raw.astext(), "html.parser").find_all("span")[0]["data-print"]
        enclosed(raw, "</span>")
        block = raw.parent
        block.replace(raw, nodes.Text(words) if words else [])
        if block.children and block[0] == "\n":  # LaTeX would start with an empty line.
            block.pop(0)
        while not block.astext().strip():  # A paragraph may be left empty, and so its bullet.
            block, empty = block.parent, block
            block.remove(empty)


def translate_html(book: nodes.document) -> None:
    # Backwards, so that an inner pair of tags has gone by the time that its outer pair is met.
    for raw in reversed(list(book.findall(is_html))):
        text = raw.astext().strip()
        tag = BeautifulSoup(text, "html.parser").find()
        # A closing tag goes with its opening one. Any other tag with words inside is reported.
        if tag is None or tag.text.strip() != (tag.summary.text if tag.summary else ""):
            continue
        if tag.name == "br":
            raw.replace_self(latex(r"\newline{}"))
        elif tag.name == "a":
            raw.replace_self(link(tag, enclosed(raw, "</a>")))
        elif tag.name in CLOSING:
            content = [] if text.endswith(CLOSING[tag.name]) else enclosed(raw, CLOSING[tag.name])
            raw.replace_self(box(tag, content))
    for raw in book.findall(is_html):
        logging.getLogger(__name__).warning(f"The PDF cannot show {raw.astext()[:60]!r}")


def enclosed(opening: nodes.raw, closing: str) -> list[nodes.Node]:
    """Take out what lies between an opening tag and its closing one."""
    parent = opening.parent
    place = parent.index(opening) + 1
    content = []
    while not (is_html(node := parent.pop(place)) and node.astext().strip() == closing):
        content.append(node)
    return content


def box(tag: Any, content: list[nodes.Node]) -> nodes.container:
    if tag.summary:
        content = [nodes.rubric("", tag.summary.text), *content]
    if tag.get("id"):
        content = [latex(rf"\anchor{{{tag['id']}}}"), *content]
    return nodes.container("", *content, classes=tag.get("class", []))


def link(tag: Any, content: list[nodes.Node]) -> nodes.inline:
    """The scorecard's links lead to a figure or to a claim."""
    anchor = tag["href"].partition("#")[2]
    if "chip" in tag.get("class", []):
        content = [latex(rf"\chip{{{tag['class'][1]}}}{{"), *content, latex("}")]
    return nodes.inline("", "", latex(rf"\hyperref[{anchor}]{{"), *content, latex("}"))


def data_table(html: str) -> nodes.raw | None:
    """A pandas table, as a tabular that shrinks to fit the page."""
    table = BeautifulSoup(html, "html.parser").find("table", class_="dataframe")
    if table is None:
        return None
    width = sum(int(cell.get("colspan", 1)) for cell in table.tr.find_all(["th", "td"]))
    head, body = (rows(section, width) for section in (table.thead, table.tbody))
    rules = "\n".join([r"\toprule", *head, r"\midrule", *body, r"\bottomrule"])
    return latex(rf"\datatable{{{'r' * width}}}{{{rules}}}" + "\n")


def rows(section: Any, width: int) -> list[str]:
    lines = []
    for row in section.find_all("tr"):
        cells = row.find_all(["th", "td"])
        spans = [int(cell.get("colspan", 1)) for cell in cells]
        texts = [texescape.escape(re.sub(r"\s+", " ", cell.text), "xelatex") for cell in cells]
        entries = [
            rf"\multicolumn{{{span}}}{{c}}{{{text}}}" if span > 1 else f"{{{text}}}"
            for span, text in zip(spans, texts, strict=True)
        ]
        # A row is short on the left where a label above it spans several rows.
        lines.append(" & ".join([""] * (width - sum(spans)) + entries) + r" \\")
    return lines
