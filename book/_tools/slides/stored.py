"""Find what the slides borrow from the book: figures, tables and the laboratory's scenes."""

import base64
import json
import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

from .source import SlideError

SHOWN_PIXELS_PER_INCH = 100  # `show` records a figure's width in these


@dataclass(frozen=True)
class Figure:
    number: str
    png: bytes
    inches: float  # the width at which it was drawn
    alt: str
    caption: str


@cache
def outputs(root: Path, chapter: int) -> list[dict[str, Any]]:
    paths = root.glob(f"notebooks/{chapter:02}-*.ipynb")
    cells = [cell for path in paths for cell in json.loads(path.read_text("utf-8"))["cells"]]
    return [output for cell in cells for output in cell.get("outputs", []) if "data" in output]


def content(output: dict[str, Any], kind: str) -> str:
    return "".join(output["data"].get(kind, ""))


def find_figure(root: Path, number: str) -> Figure:
    chapter = int(number.partition(".")[0])
    for output, following in pairwise(outputs(root, chapter)):
        record = output["metadata"].get("trophiclab", {}).get("figure", {})
        if record.get("number") == number and "image/png" in output["data"]:
            png = base64.b64decode(content(output, "image/png"))
            inches = output["metadata"]["image/png"]["width"] / SHOWN_PIXELS_PER_INCH
            caption = re.sub(r"</?div[^>]*>", "", content(following, "text/markdown")).strip()
            return Figure(number, png, inches, record["alt"], caption)
    raise SlideError(
        f"Figure {number} is not among the stored outputs of chapter {chapter}. "
        "Check its number, or store the outputs with `make notebooks`."
    )


def find_table(root: Path, chapter: int, heading: str) -> list[list[str]]:
    """The rows of the chapter's only table that has this heading over a column."""
    pages = (content(output, "text/html") for output in outputs(root, chapter))
    tables = [read_table(page) for page in pages if 'class="dataframe"' in page]
    found = [rows for rows in tables if heading in rows[0]]
    if len(found) != 1:
        raise SlideError(
            f"Chapter {chapter} has {len(found)} stored tables with the heading '{heading}'. "
            "Name a heading that only one of them has."
        )
    if len(set(map(len, found[0]))) > 1:
        raise SlideError(f"The table with the heading '{heading}' has merged cells.")
    return found[0]


def read_table(page: str) -> list[list[str]]:
    soup = BeautifulSoup(page, "html.parser")
    head, body = (
        [[cell.get_text() for cell in row.select("th, td")] for row in soup.select(f"{part} tr")]
        for part in ("thead", "tbody")
    )
    # pandas gives the name of the index a row of its own, under the other headings.
    return [[head[-1][0], *head[0][1:]], *body]


def find_scene(root: Path, anchor: str) -> str:
    """The number and the title of the laboratory's scene that has this anchor."""
    sections = (root / "book" / "laboratory.md").read_text("utf-8").split("\n## ")[1:]
    titles = [section.partition("\n")[0] for section in sections if "{raw} html" in section]
    anchors = [re.sub(r"\W+", "-", title.lower()).strip("-") for title in titles]
    if anchor not in anchors:
        raise SlideError(f"The laboratory has no scene '{anchor}'. It has {', '.join(anchors)}.")
    place = anchors.index(anchor)
    return f"scene {place + 1}: {titles[place]}"
