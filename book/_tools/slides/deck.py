"""Make one deck: pandoc sets the words, equations and notes, and we add the rest."""

import re
import tempfile
from pathlib import Path
from typing import Any

import pypandoc
from pptx import Presentation

from .look import add_footer, restyle
from .placing import WHOLE, Span, fit_equation, place_figure, place_table
from .source import Slide, SlideError, read_slides
from .stored import find_figure, find_scene, find_table

SPAN = r"(\d+(?:\.\d+)?) to (\d+(?:\.\d+)?)"
FIGURE = re.compile(rf"(\d+\.\d+)(?:, across {SPAN})?(?:, down {SPAN})?")
TABLE = re.compile(r"chapter (\d+), ([^;]+)((?:; [^;]+ -> [^;]+)*)")
OFFLINE = (
    "If the link does not open, run `make preview` and open `_build/html/book/laboratory.html`, "
    "which needs no network."
)


def make_deck(source: Path, root: Path, laboratory: str) -> Any:
    """The deck for ``source``, from the book at ``root``, with links to the address given."""
    slides = read_slides(source.read_text("utf-8-sig"))
    deck = convert(slides, root, laboratory)
    restyle(deck, [slide.kind for slide in slides])
    deck.core_properties.title = deck.slides[0].shapes.title.text
    for number, (slide, page) in enumerate(zip(slides, deck.slides, strict=True), 1):
        footer = deck.core_properties.title
        if slide.kind == "Figure":
            footer = add_figure(page, slide.subject, root)
        elif slide.kind == "Table":
            footer = add_table(page, slide.subject, root)
        elif slide.kind == "Equation":
            fit_equation(page, slide.subject)
        if slide.kind != "Opening":
            add_footer(page, footer, number)
    return deck


def convert(slides: list[Slide], root: Path, laboratory: str) -> Any:
    sections, clock = [], 0
    for slide in slides:
        words = slide.words
        notes = f"{slide.minutes} min, from minute {clock}.\n\n{slide.notes}"
        clock += slide.minutes
        if slide.kind == "Laboratory":
            scene = find_scene(root, slide.subject)
            words += f"\n\n[**Open the laboratory at {scene}**](<{laboratory}#{slide.subject}>)"
            notes += f"\n\n{OFFLINE}"
        elif slide.kind == "Equation":
            # Two columns give the equation a shape of its own. The layout stacks them.
            columns = [f"::: column\n{part}\n:::" for part in (f"$${slide.subject}$$", words)]
            words = "\n".join([":::: columns", *columns, "::::"])
        headline = f"Vote: {slide.headline}" if slide.kind == "Vote" else slide.headline
        sections.append(f"## {headline}\n\n{words}\n\n::: notes\n{notes}\n:::\n")

    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder) / "deck.pptx")
        options = ["--slide-level=2", "--fail-if-warnings"]
        try:
            pypandoc.convert_text("\n".join(sections), "pptx", "markdown", options, outputfile=file)
        except RuntimeError as error:
            raise SlideError(str(error)) from None
        deck = Presentation(file)
    if len(deck.slides) != len(slides):
        raise SlideError("pandoc split a slide in two. Take out any picture, table or rule in it.")
    return deck


def add_figure(page: Any, instruction: str, root: Path) -> str:
    """Add the figure, with its caption in the notes, and return the words for the footer."""
    found = FIGURE.fullmatch(instruction)
    if found is None:
        raise SlideError(
            f"'Figure: {instruction}' should be like 'Figure: 4.4' or, to crop it, "
            "'Figure: 4.4, across 0 to 50, down 0 to 33.5'."
        )
    figure = find_figure(root, found[1])
    across, down = span(*found.group(2, 3)), span(*found.group(4, 5))
    place_figure(page, figure, across, down)
    caption = pypandoc.convert_text(figure.caption, "plain", "markdown", ["--wrap=none", "--quiet"])
    page.notes_slide.notes_text_frame.add_paragraph()
    page.notes_slide.notes_text_frame.add_paragraph().text = caption.strip()
    return f"Figure {figure.number}" if across == down == WHOLE else f"From Figure {figure.number}"


def span(start: str | None, end: str | None) -> Span:
    if start is None or end is None:
        return WHOLE
    if not float(start) < float(end) <= 100:
        raise SlideError(f"A crop from {start} to {end} must rise, and lie between 0 and 100.")
    return float(start) / 100, float(end) / 100


def add_table(page: Any, instruction: str, root: Path) -> str:
    """Add the table, with any labels reworded, and return the words for the footer."""
    found = TABLE.fullmatch(instruction)
    if found is None:
        raise SlideError(
            f"'Table: {instruction}' should be like 'Table: chapter 4, a heading' or, to reword "
            "a label, 'Table: chapter 4, a heading; out_degree -> hubs'."
        )
    head, *body = find_table(root, int(found[1]), found[2])
    wording = dict(re.findall(r"; ([^;]+) -> ([^;]+)", found[3]))
    if unknown := set(wording) - {*head, *(row[0] for row in body)}:
        raise SlideError(f"The table with the heading '{found[2]}' has no label '{min(unknown)}'.")
    rows = [[wording.get(label, label) for label in head]]
    rows += [[wording.get(label, label), *values] for label, *values in body]
    place_table(page, rows)
    return f"From a table in chapter {found[1]}"
