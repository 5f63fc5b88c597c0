"""Read a deck's Markdown into slides."""

import re
from dataclasses import dataclass

INSTRUCTION = re.compile(r"^(Figure|Table|Laboratory): *(.*)$", re.M)
EQUATION = re.compile(r"\$\$(.+?)\$\$", re.S)
NOTE = re.compile(r"^> ?(.*)$", re.M)
TIMING = re.compile(r"(\d+) min\.\s")
CHOICE = re.compile(r"^A\) ", re.M)


class SlideError(Exception):
    """A mistake in a deck's source, in words for its author."""


@dataclass(frozen=True)
class Slide:
    kind: str  # Opening, Words, Equation, Vote, Figure, Table or Laboratory
    headline: str
    words: str
    subject: str  # an equation's TeX, or what follows the colon of an instruction
    minutes: int
    notes: str


def read_slides(text: str) -> list[Slide]:
    before, *sections = re.split(r"^(?=##? )", text, flags=re.M)
    if before.strip() or not sections:
        raise SlideError("A deck starts with its title, as in '# Which way is up?'.")
    return [read_slide(section) for section in sections]


def read_slide(section: str) -> Slide:
    heading, _, body = section.partition("\n")
    level, _, headline = heading.partition(" ")
    notes, body = "\n".join(NOTE.findall(body)), NOTE.sub("", body)
    subjects = INSTRUCTION.findall(body) + [("Equation", tex) for tex in EQUATION.findall(body)]
    words = EQUATION.sub("", INSTRUCTION.sub("", body)).strip()
    timing = TIMING.match(notes)

    where = f"The slide '{headline}'"
    if timing is None:
        raise SlideError(f"{where} needs notes that start with its time, as in '> 2 min. Ask...'.")
    if not words:
        raise SlideError(f"{where} needs a line of words under its headline.")
    if len(subjects) > 1:
        raise SlideError(f"{where} has more than one figure, table, equation or scene. Split it.")
    if "$" in headline + words + notes:
        raise SlideError(
            f"{where} has maths inside a sentence, which LibreOffice would drop. "
            "Write a symbol as *T*~gen~, and put an equation between $$ and $$."
        )

    plain_kind = "Opening" if level == "#" else "Vote" if CHOICE.search(words) else "Words"
    kind, subject = subjects[0] if subjects else (plain_kind, "")
    return Slide(kind, headline, words, subject.strip(), int(timing[1]), notes[timing.end() :])
