"""Pajek networks and projects. networkx reads neither projects nor ``*Arcslist``."""

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..._checks import some
from ..cells import is_number
from ..options import position
from ..text import lines, within_declared
from .listings import Listing, Row

_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")
_VERTEX = re.compile(r'(\d+)(?:\s+(?:"(.*?)"(?=\s|$)|([^\s"]\S*)).*)?')
_ZERO = re.compile(r"-?0*[.,]?0*(e[-+]?\d+)?")


class _Line(NamedTuple):
    number: int
    text: str
    words: list[str]
    section: str  # in lower case, without its star
    section_starts: int  # the number of the line that heads it

    def error(self, problem: str) -> ValueError:
        return ValueError(f"Line {self.number} ({self.text.strip()[:60]!r}) {problem}. Mend it.")


def parse_pajek(text: str, listing: Listing) -> Iterator[Row]:
    """Declare the nodes of one network in the file, and yield its edges."""
    first_mode = 0
    for heading, body in _sections(text, listing.options.sheet):
        if heading.section == "vertices":
            first_mode = _declare_vertices(heading, body, text, listing)
        elif heading.section in ("arcs", "edges"):
            yield from (_edge(line, listing) for line in body)
        elif heading.section in ("arcslist", "edgeslist"):
            yield from _neighbours(body, listing)
        elif heading.section == "matrix":
            yield from _matrix(body, first_mode, listing)
        elif not heading.section_starts:
            raise heading.error("is in no section")
        elif heading.section != "network":
            raise heading.error("begins a section that Pajek does not have")
        elif stray := next(body, None):
            raise stray.error("is in no section")


def _sections(text: str, wanted: str | int | None) -> Iterator[tuple[_Line, Iterator[_Line]]]:
    """Each heading of the wanted network, with the lines below it."""
    titles = [t.strip() for t in re.findall(r"(?i)(?<![^\r\n])[ \t]*\*network([^\r\n]*)", text)]
    if wanted is None and len(titles) > 1:
        raise ValueError(f"It holds several networks: {some(titles, 12)}. Give `sheet=`.")
    chosen = 0 if wanted is None else position("sheet", wanted, titles, len(titles) or 1)
    network, is_chosen = -1, not titles
    for _, body in itertools.groupby(_lines(text), key=lambda line: line.section_starts):
        heading = next(body)
        if heading.section == "network":
            network += 1
            is_chosen = network == chosen
        elif heading.section in _OTHER_DATA:
            is_chosen = False
        if is_chosen:
            yield heading, body  # noqa: B031


def _lines(text: str) -> Iterator[_Line]:
    section, section_starts = "", 0
    for number, line in enumerate(lines(text), 1):
        words = line.split()
        if not words or words[0][0] in "%#":
            continue
        if words[0][0] == "*":
            section = words[0][1:].lower()
            section_starts = number
        yield _Line(number, line, words, section, section_starts)


def _declare_vertices(heading: _Line, body: Iterable[_Line], text: str, listing: Listing) -> int:
    """Return the number of vertices in the first of two modes, or 0 if there is only one mode."""
    count, first_mode = [*heading.words, "", ""][1:3]
    if listing.labels or not re.fullmatch(r"\d{1,30}", count):
        raise heading.error("should be the only count of the vertices")
    n = int(count)
    within_declared(n, text)
    listing.labels = dict.fromkeys(map(str, range(1, n + 1)))
    for line in body:
        vertex = _VERTEX.fullmatch(line.text.strip())
        if not vertex or listing.labels.get(key := vertex[1].lstrip("0"), "") is not None:
            raise line.error(f"should be a new vertex from 1 to {n}, and its name")
        listing.labels[key] = vertex[2] or vertex[3]
    return int(first_mode) if re.fullmatch(r"\d{1,9}", first_mode) else 0


def _edge(line: _Line, listing: Listing) -> Row:
    source, target, *rest = line.words if len(line.words) > 1 else [*line.words, ""]
    # Words that come in pairs, such as `c Blue`, say how to draw the edge.
    is_weighted = len(rest) == 1 or (len(rest) > 1 and not rest[0].isalpha())
    values = {"weight": rest[0]} if is_weighted else {}
    return listing.edge(line.number, source, target, values, line.section == "arcs")


def _neighbours(body: Iterable[_Line], listing: Listing) -> Iterator[Row]:
    for line in body:
        source, *targets = line.words
        for target in targets:
            yield listing.edge(line.number, source, target, {}, line.section == "arcslist")


def _matrix(body: Iterable[_Line], first_mode: int, listing: Listing) -> Iterator[Row]:
    """With two modes, the rows are the first vertices and the columns are the rest."""
    n = len(listing.labels)
    row = 0
    for row, line in enumerate(body, 1):
        if row == 1 and len(line.words) == n:  # the whole square is given
            first_mode = 0
        height = first_mode or n
        width = n - first_mode
        if len(line.words) != width or row > height:
            raise line.error(f"should be a row of a {height} × {width} matrix")
        for column, word in enumerate(line.words, first_mode + 1):
            if not is_number(word):
                raise line.error(f"has {word!r}, which is not a number")
            if not _ZERO.fullmatch(word):
                yield listing.edge(line.number, str(row), str(column), {"weight": word}, True)
    if row < (height := first_mode or n):
        raise ValueError(f"Its matrix has fewer than {height} rows. Is the file cut short?")
