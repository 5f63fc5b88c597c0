"""The look of a deck, kept in its theme, master and layouts so that a lecturer can edit it."""

import re
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from pptx.enum.dml import MSO_THEME_COLOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Inches

from trophiclab.plotting import COLOURS


class Box(NamedTuple):
    """A rectangle on the slide, in inches."""

    left: float
    top: float
    width: float
    height: float

    @property
    def emu(self) -> list[int]:
        """In PowerPoint's own unit."""
        return [Inches(length) for length in self]


class Text(NamedTuple):
    """Where a placeholder lies, and how its text is set."""

    box: Box
    points: int
    colour: str = "tx1"
    anchor: str = "ctr"
    align: str = "l"
    gap: int = 0  # points above each paragraph
    bold: bool = False


WIDTH, HEIGHT = 40 / 3, 7.5
FONT = "Arial"
THEME = {
    "dk2": COLOURS["data"],
    "lt2": "#EEECF7",
    "accent1": COLOURS["data"],
    "accent2": COLOURS["accent"],
    "accent3": COLOURS["lowest"],
    "accent4": COLOURS["random"],
    "accent5": COLOURS["highest"],
    "accent6": COLOURS["out_degree"],
    "hlink": COLOURS["lowest"],
    "folHlink": COLOURS["lowest"],
}

STAGE = Box(0.4, 0.9, 12.53, 6.25)  # for a figure or a table, with the words under it
LINE = 0.42  # the height of a line of those words
HEADLINE = Text(Box(0.4, 0.2, 12.53, 0.7), 28, "tx2", bold=True)
WORDS = Text(Box(0.8, 1.1, 11.73, 5.7), 28, gap=20)
KEY = Text(Box(0.4, 6.73, 12.53, LINE), 20, align="ctr")
EQUATION = Text(Box(0.8, 1.1, 11.73, 2.9), 40, align="ctr")
FOOTER = Text(Box(0.4, 7.15, 9, 0.28), 12)
NUMBER = Text(Box(11.93, 7.15, 1, 0.28), 12, align="r")

# For each kind of slide: its background, its headline, and then its other placeholders.
LAYOUTS: dict[str, tuple[MSO_THEME_COLOR, Text, *tuple[Text, ...]]] = {
    "Opening": (
        MSO_THEME_COLOR.TEXT_2,
        Text(Box(0.8, 1.4, 11.73, 2.2), 44, "bg1", anchor="b", bold=True),
        Text(Box(0.8, 3.9, 11.73, 2.4), 24, "bg1", anchor="t", gap=10),
    ),
    "Words": (MSO_THEME_COLOR.BACKGROUND_1, HEADLINE, WORDS),
    "Equation": (
        MSO_THEME_COLOR.BACKGROUND_1,
        HEADLINE,
        EQUATION,
        Text(Box(0.8, 4.2, 11.73, 2.8), 26, anchor="t", gap=14),
    ),
    "Vote": (
        MSO_THEME_COLOR.BACKGROUND_2,
        Text(Box(0.8, 0.4, 11.73, 1.3), 32, "tx2", bold=True),
        Text(Box(0.8, 1.8, 11.73, 4.8), 28, gap=28),
    ),
    "Figure": (MSO_THEME_COLOR.BACKGROUND_1, HEADLINE, KEY),
    "Table": (MSO_THEME_COLOR.BACKGROUND_1, HEADLINE, KEY),
    "Laboratory": (MSO_THEME_COLOR.BACKGROUND_2, HEADLINE, WORDS),
}
TITLE_ROLE = 'type="title"'
FOOTER_ROLE = 'type="ftr" idx="11"'
NUMBER_ROLE = 'type="sldNum" idx="12"'


def restyle(deck: Any, kinds: list[str]) -> None:
    """Replace pandoc's look with ours, and give each slide the layout of its kind."""
    deck.slide_width, deck.slide_height = Inches(WIDTH), Inches(HEIGHT)
    deck.element.sldSz.attrib.pop("type", None)  # which names pandoc's smaller page
    set_theme(deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    furnish(deck.slide_master, {TITLE_ROLE: HEADLINE, 'type="body" idx="1"': WORDS})

    layouts = dict(zip(LAYOUTS, deck.slide_layouts, strict=False))
    for kind, (background, headline, *others) in LAYOUTS.items():
        layout = layouts[kind]
        layout.name = kind
        layout.element.attrib.pop("type", None)
        layout.background.fill.solid()
        layout.background.fill.fore_color.theme_color = background
        bodies = {f'idx="{index}"': text for index, text in enumerate(others, 1)}
        furnish(layout, {TITLE_ROLE: headline} | bodies)

    for slide, kind in zip(deck.slides, kinds, strict=True):
        for key, link in list(slide.part.rels.items()):
            if link.reltype == RELATIONSHIP_TYPE.SLIDE_LAYOUT:
                slide.part.rels.pop(key)
        slide.part.relate_to(layouts[kind].part, RELATIONSHIP_TYPE.SLIDE_LAYOUT)
        # pandoc's indent suits smaller type, and would leave no room after a choice's letter.
        for choice in slide.element.xpath(".//a:pPr[a:buAutoNum]"):
            choice.attrib.update({"marL": str(Inches(0.7)), "indent": str(-Inches(0.7))})
        for style in slide.element.xpath(".//a:rPr"):
            style.set("lang", "en-GB")
    for spare in list(deck.slide_layouts)[len(LAYOUTS) :]:
        deck.slide_layouts.remove(spare)


def set_theme(part: Any) -> None:
    theme = part.blob.decode()
    for name, colour in THEME.items():
        entry = f'<a:{name}><a:srgbClr val="{colour[1:]}"/></a:{name}>'
        theme = re.sub(f"<a:{name}>.*?</a:{name}>", entry, theme)
    part.blob = re.sub(r'<a:latin typeface="[^"]*"', f'<a:latin typeface="{FONT}"', theme).encode()


def furnish(template: Any, texts: dict[str, Text]) -> None:
    """Give the master or a layout these placeholders and a footer, in place of its own."""
    for shape in list(template.shapes):
        shape.element.getparent().remove(shape.element)
    for role, text in (texts | {FOOTER_ROLE: FOOTER, NUMBER_ROLE: NUMBER}).items():
        style = f"""<a:bodyPr anchor="{text.anchor}" tIns="0" bIns="0"><a:noAutofit/></a:bodyPr>
            <a:lstStyle><a:lvl1pPr algn="{text.align}">
              <a:spcBef><a:spcPts val="{100 * text.gap}"/></a:spcBef>
              <a:defRPr sz="{100 * text.points}" b="{text.bold:d}">
                <a:solidFill><a:schemeClr val="{text.colour}"/></a:solidFill>
              </a:defRPr>
            </a:lvl1pPr></a:lstStyle>"""
        prompt = {FOOTER_ROLE: "", NUMBER_ROLE: number_field("‹#›")}.get(role, run("Add text"))
        add_placeholder(template, role, f"{style}<a:p>{prompt}</a:p>", outline(text.box))


def add_footer(slide: Any, words: str, number: int) -> None:
    # LibreOffice ignores the layout's style for a footer that has no place of its own.
    add_placeholder(slide, FOOTER_ROLE, f"<a:bodyPr/><a:p>{run(words)}</a:p>", outline(FOOTER.box))
    add_placeholder(slide, NUMBER_ROLE, f"<a:bodyPr/><a:p>{number_field(str(number))}</a:p>")


def add_placeholder(page: Any, role: str, body: str, place: str = "") -> None:
    identity = 1 + max(map(int, page.element.xpath(".//p:cNvPr/@id")))
    shape = f"""<p:sp {nsdecls("p", "a")}>
        <p:nvSpPr>
          <p:cNvPr id="{identity}" name="Placeholder {identity}"/>
          <p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr>
          <p:nvPr><p:ph {role}/></p:nvPr>
        </p:nvSpPr>
        <p:spPr>{place}</p:spPr>
        <p:txBody>{body}</p:txBody>
      </p:sp>"""
    page.shapes.element.insert_element_before(parse_xml(shape), "p:extLst")


def outline(box: Box) -> str:
    x, y, cx, cy = box.emu
    return f"""<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{cx}" cy="{cy}"/></a:xfrm>
        <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>"""


def run(words: str) -> str:
    return f"<a:r><a:t>{escape(words)}</a:t></a:r>"


def number_field(shown: str) -> str:
    identity = "{C5EF2332-01BF-834F-8236-50238282D533}"  # PowerPoint asks only that there is one.
    return f'<a:fld id="{identity}" type="slidenum"><a:t>{shown}</a:t></a:fld>'
