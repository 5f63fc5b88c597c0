"""GML. networkx refuses files with repeated edges or labels, which are common."""

import html
import re
from collections.abc import Iterator

from .listings import Listing, Row

# A key with its value or opening bracket, a closing bracket, a comment, or anything else.
_TOKEN = re.compile(
    r'(\s*+)(?:([A-Za-z_][\w.-]*+)(\s*+)("[^"]*+"|\[|[^\s\[\]"]++)|(\])|#[^\n]*+|(\S)|\Z)'
)


def parse_gml(text: str, listing: Listing) -> Iterator[Row]:
    """Declare the nodes of the file's graph, and yield its edges."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    parser = _Parser(text, listing)
    for token in _TOKEN.finditer(text):
        _, key, _, value, close, stray = token.groups()
        if value == "[":
            parser.open(key.lower(), token)
        elif key:
            parser.store(key, value, token)
        elif stray or (close and not parser.path):
            raise parser.error(token, f"has a stray {stray or close!r}. Mend it.")
        elif close and (edge := parser.close()):
            yield edge
    if parser.path:
        problem = f"It ends with a bracket still open, after line {parser.line}."
        raise ValueError(f"{problem} Is it cut short?")


class _Parser:
    """The brackets that are open, and the node or edge that they are in."""

    def __init__(self, text: str, listing: Listing) -> None:
        self.text, self.listing = text, listing
        self.path: list[str] = []
        self.record: dict[str, str] = {}
        self.line = 1  # where the record began
        self.counted = 0  # the characters in which lines have been counted
        self.has_graph = False
        listing.directed = False

    def open(self, key: str, token: re.Match[str]) -> None:
        self.path.append(key)
        if len(self.path) == 2:
            self.record = {}
            self._count_lines(token)
        elif self.path == ["graph"]:
            if self.has_graph:
                raise self.error(token, "begins a second graph. Keep one a file.")
            self.has_graph = True

    def store(self, key: str, value: str, token: re.Match[str]) -> None:
        if value[0] == '"':
            value = re.sub(r"&#?\w{1,32};", _character, value[1:-1])
        if len(self.path) == 2:
            if key in self.record and key in ("id", "source", "target"):
                raise self.error(token, f"gives a second {key}. Mend it.")
            self.record[key] = value
        elif self.path == ["graph"] and key.lower() == "directed":
            self.listing.directed = value.lower() not in ("0", "false")

    def close(self) -> Row | None:
        """Return the edge that this bracket ends, if it ends one."""
        key = self.path.pop()
        record = self.record
        if self.path == ["graph"] and key == "edge":
            source, target = record.pop("source", ""), record.pop("target", "")
            return self.listing.edge(self.line, source, target, record, None)
        if self.path == ["graph"] and key == "node":
            self.listing.node(self.line, record.get("id"), record.get("label", record.get("name")))
        elif len(self.path) > 1 and {self.path[-1], key} <= {"node", "edge"}:
            raise ValueError(f"Line {self.line} opens a bracket that is not closed. Mend it.")
        return None

    def error(self, token: re.Match[str], problem: str) -> ValueError:
        self._count_lines(token)
        return ValueError(f"Line {self.line} {problem}")

    def _count_lines(self, token: re.Match[str]) -> None:
        self.line += self.text.count("\n", self.counted, token.end(1))
        self.counted = token.end(1)


def _character(entity: re.Match[str]) -> str:
    code = int(entity[0][2:-1]) if re.fullmatch(r"&#\d+;", entity[0]) else -1
    if 0 <= code < 0xD800 or 0xE000 <= code < 0x110000:
        return chr(code)  # html.unescape would alter control characters
    return html.unescape(entity[0])
