"""Pajek networks and projects. networkx reads neither projects nor ``*Arcslist``."""

import re
from collections.abc import Iterator

from .._checks import some
from .headers import position
from .listings import Listing
from .table import is_number
from .text import lines, within_limit

_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHERS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_VERTEX = re.compile(r'(\d+)(?:\s+(?:"(.*?)"(?=\s|$)|([^\s"]\S*)).*)?')


def parse_pajek(
    text: str, listing: Listing, wanted: str | int | None
) -> Iterator[tuple[int, list[str]]]:
    """Declare the nodes of one network in the file, and yield its edges."""
    titles = [t.strip() for t in re.findall(r"(?i)(?<![^\r\n])[ \t]*\*network([^\r\n]*)", text)]
    if wanted is None and len(titles) > 1:
        raise ValueError(f"It holds several networks: {some(titles, 12)}. Give `sheet=`.")
    chosen = 0 if wanted is None else position("sheet", wanted, titles, len(titles) or 1)
    section, network, reading, n, row, matrices = "", -1, not titles, 0, 0, 0
    for number, line in enumerate(lines(text), 1):
        words = line.split()
        if not words or words[0][0] in "%#":
            continue
        if words[0][0] == "*":
            section, row = words[0][1:].lower(), 0
            if section == "network":
                network += 1
                reading = network == chosen
            elif section in _OTHERS:
                reading = False
            if reading and section == "vertices":
                if listing.labels or len(words) < 2 or not re.fullmatch(r"\d{1,30}", words[1]):
                    raise _bad(number, line, "should be the only count of the vertices")
                within_limit("declared nodes", n := int(words[1]))
                listing.labels = dict.fromkeys(map(str, range(1, n + 1)))
            elif reading and section not in (*_LINKS, "network"):
                raise _bad(number, line, "begins a section that Pajek does not have")
            matrices += reading and section == "matrix"
        elif not reading:
            continue
        elif section == "vertices":
            vertex = _VERTEX.fullmatch(line.strip())
            if not vertex or listing.labels.get(key := vertex[1].lstrip("0"), "") is not None:
                raise _bad(number, line, f"should be a new vertex from 1 to {n}, and its name")
            listing.labels[key] = vertex[2] or vertex[3]
        elif section == "matrix":
            row, matrices = row + 1, matrices - (row + 1 == n)
            if len(words) != n or row > n:
                raise _bad(number, line, f"should be a row of a {n} × {n} matrix")
            for column, word in enumerate(words, 1):
                if not is_number(word):
                    raise _bad(number, line, f"has {word!r}, which is not a number")
                if not re.fullmatch(r"-?0*[.,]?0*(e[-+]?\d+)?", word):
                    yield listing.edge(number, str(row), str(column), {"weight": word}, "directed")
        elif section in _LINKS:
            kind = "undirected" if section.startswith("edges") else "directed"
            if section.endswith("list"):
                yield from (listing.edge(number, words[0], end, {}, kind) for end in words[1:])
                continue
            # Words that come in pairs, such as `c Blue`, say how to draw the edge.
            weighted = len(words) > 2 and (len(words) == 3 or not words[2].isalpha())
            values = {"weight": words[2]} if weighted else {}
            yield listing.edge(number, words[0], "".join(words[1:2]), values, kind)
        else:
            raise _bad(number, line, "is in no section")
    if matrices:
        raise ValueError(f"Its matrix has fewer than {n} rows. Is the file cut short?")


def _bad(number: int, line: str, problem: str) -> ValueError:
    return ValueError(f"Line {number} ({line.strip()[:60]!r}) {problem}. Mend it.")
