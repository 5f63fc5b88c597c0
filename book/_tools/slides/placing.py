"""Put a figure, a table or an equation on its slide, as large as there is room for."""

import io
from typing import Any

from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from PIL import Image
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Inches, Pt

from .look import EQUATION, LINE, STAGE, Box
from .source import SlideError
from .stored import Figure

Span = tuple[float, float]  # from and to, as shares of a figure's width or height
WHOLE = (0.0, 1.0)
TICK_POINTS = 9  # the size at which the book's style draws the numbers on an axis
LEAST_POINTS = 13
MOST_ENLARGEMENT = 2.1  # Beyond this the stored pixels show.
PALEST_INK = 235  # on a scale on which white is 255
LEADING = 0.3  # the space round an equation, as a share of its type's size
ROW, TABLE_POINTS = 0.72, 22


def take_stage(slide: Any, width: float, height: float) -> Box:
    """Centre something of this size with the slide's words under it, and return its place."""
    words = slide.placeholders[1]
    top = STAGE.top + (room(slide) - height) / 2
    gap = min(0.25, top - STAGE.top)
    under = Box(STAGE.left, top + height + gap, STAGE.width, STAGE.height - room(slide))
    words.left, words.top, words.width, words.height = under.emu
    return Box(STAGE.left + (STAGE.width - width) / 2, top, width, height)


def room(slide: Any) -> float:
    """The height that the words leave free, if each of their paragraphs takes one line."""
    return STAGE.height - LINE * len(slide.placeholders[1].text_frame.paragraphs)


def place_figure(slide: Any, figure: Figure, across: Span, down: Span) -> None:
    """The whole picture goes into the deck, so that a lecturer can undo the cropping."""
    image = Image.open(io.BytesIO(figure.png)).convert("L")
    if cuts_ink(image, across, down):
        raise SlideError(f"The crop of Figure {figure.number} cuts through part of the drawing.")
    width = figure.inches * (across[1] - across[0])
    height = figure.inches * image.height / image.width * (down[1] - down[0])
    scale = min(STAGE.width / width, room(slide) / height, MOST_ENLARGEMENT)
    if scale * TICK_POINTS < LEAST_POINTS:
        raise SlideError(
            f"The labels of Figure {figure.number} would be {scale * TICK_POINTS:.1f} points "
            f"high, and need {LEAST_POINTS}. Crop it to a panel, or put fewer lines under it."
        )

    box = take_stage(slide, scale * width, scale * height)
    picture = slide.shapes.add_picture(io.BytesIO(figure.png), *box.emu)
    picture.crop_left, picture.crop_right = across[0], 1 - across[1]
    picture.crop_top, picture.crop_bottom = down[0], 1 - down[1]
    picture.name = f"Figure {figure.number}"
    remark = "" if across == down == WHOLE else " This slide shows only a part of that figure."
    picture.element.xpath(".//p:cNvPr")[0].set("descr", figure.alt + remark)


def cuts_ink(image: Image.Image, across: Span, down: Span) -> bool:
    """Whether a new edge meets the drawing, as it may after a chapter has redrawn its figure."""
    left, right = (round(share * image.width) for share in across)
    top, bottom = (round(share * image.height) for share in down)
    edges = [(x, top, x + 1, bottom) for x in (left, right) if 0 < x < image.width]
    edges += [(left, y, right, y + 1) for y in (top, bottom) if 0 < y < image.height]
    return any(min(image.crop(edge).tobytes()) < PALEST_INK for edge in edges)


def place_table(slide: Any, rows: list[list[str]]) -> None:
    letters = [4 + max(map(len, column)) for column in zip(*rows, strict=True)]
    box = take_stage(slide, STAGE.width, min(ROW * len(rows), room(slide) - 0.3))
    table = slide.shapes.add_table(len(rows), len(letters), *box.emu).table
    for column, count in zip(table.columns, letters, strict=True):
        column.width = Inches(box.width * count / sum(letters))
    for i, row in enumerate(rows):
        for j, words in enumerate(row):
            cell = table.cell(i, j)
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            paragraph = cell.text_frame.paragraphs[0]
            paragraph.alignment = PP_ALIGN.CENTER if j else PP_ALIGN.LEFT
            run = paragraph.add_run()
            run.text, run.font.size = words, Pt(TABLE_POINTS)


def fit_equation(slide: Any, tex: str) -> None:
    """Give an equation's box the equation's own shape, since LibreOffice stretches it to fit."""
    font = FontProperties(size=EQUATION.points, math_fontfamily="dejavuserif")
    formula = " ".join(tex.split()).replace(r"\frac", r"\dfrac")
    try:
        width, height, *_ = MathTextParser("path").parse(f"${formula}$", dpi=72, prop=font)
    except ValueError as error:
        raise SlideError(f"matplotlib cannot measure this equation:{error}") from None
    height += LEADING * EQUATION.points
    space = EQUATION.box
    scale = min(1 / 72, space.width / width, space.height / height)
    width, height = scale * width, scale * height
    left, top = space.left + (space.width - width) / 2, space.top + (space.height - height) / 2

    (shape,) = slide.element.xpath(".//p:sp[.//*[local-name() = 'oMath']]")
    shape.x, shape.y, shape.cx, shape.cy = Box(left, top, width, height).emu
    shape.txBody.bodyPr.set("wrap", "none")  # PowerPoint's own font may need a little more room.
