"""GraphML, streamed through expat. networkx refuses attribute types that other tools write."""

import re
from collections.abc import Iterator
from typing import IO, Any, NamedTuple
from xml.parsers import expat

from .listings import Listing, Row

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_CHUNK = 2**20  # characters


def refuse_entities(stream: IO[Any]) -> None:
    """Refuse XML that declares entities, reading no further than its first element."""
    parser = _parser()
    started = []
    parser.StartElementHandler = lambda name, attributes: started.append(name)
    try:
        while not started and (chunk := stream.read(2**16)):
            parser.Parse(chunk)
    except expat.ExpatError:
        return  # not XML, such as a picture in a workbook


def parse_graphml(text: str, listing: Listing) -> Iterator[Row]:
    """Declare the nodes of the file's graph, and yield its edges."""
    document = _Document(listing)
    # Blank lines may not stand before the declaration; without it they keep their line numbers.
    text = re.sub(r"\A(\s+)<\?xml[^>]*>", r"\1", text, count=1)
    try:
        for at in range(0, len(text), _CHUNK):
            is_last = at + _CHUNK >= len(text)
            document.parser.Parse(text[at : at + _CHUNK], is_last)
            yield from document.edges
            document.edges.clear()
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        raise ValueError(f"Line {error.lineno} is not sound XML ({problem}). Mend it.") from None
    # Ids are the names, unless they merely count the nodes.
    if not all(re.fullmatch(r"(n?\d++(::)?)++", key) for key in listing.labels):
        listing.labels = dict.fromkeys(listing.labels)


class _Element(NamedTuple):
    tag: str
    attributes: dict[str, str]
    line: int
    data: dict[str, str]  # what was found inside it


class _Document:
    """Turns expat's events into nodes and edges."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.edges: list[Row] = []
        self.open: list[_Element] = []
        self.pieces: list[str] = []  # of the text in the innermost element
        self.titles: dict[str, str] = {}  # of the keys, by id
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "all": {}}
        self.edge_defaults = ["directed"]  # and one more for each open graph
        self.has_graph = False
        self.parser = _parser()
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.pieces.append

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        line = self.parser.CurrentLineNumber
        if not self.open and tag != "graphml":
            raise ValueError(f"It is XML for <{tag}>, not GraphML. Export it as GraphML or CSV.")
        if tag == "hyperedge":
            raise ValueError(f"Line {line} has a hyperedge. Replace it by ordinary edges.")
        if tag == "key":
            key = attributes.get("id", "")
            self.titles[key] = attributes.get("attr.name", key)
        elif tag == "graph":
            if self.has_graph and len(self.open) == 1:
                raise ValueError(f"Line {line} begins a second graph. Keep one a file.")
            self.has_graph = True
            self.edge_defaults.append(attributes.get("edgedefault", self.edge_defaults[-1]).lower())
        self.open.append(_Element(tag, attributes, line, {}))
        self.pieces.clear()

    def end(self, name: str) -> None:
        element = self.open.pop()
        if element.tag == "data":
            key = element.attributes.get("key", "")
            self.open[-1].data[self.titles.get(key, key)] = "".join(self.pieces)
        elif element.tag == "edge":
            self.edges.append(self._edge(element))
        elif element.tag == "node":
            data = {key.lower(): value for key, value in element.data.items()}
            label = data.get("name", data.get("label"))
            self.listing.node(element.line, element.attributes.get("id"), label)
        elif element.tag == "graph":
            self.edge_defaults.pop()
        elif element.tag == "NodeLabel" and len(self.open) > 3:  # yEd puts it in node/data/shape
            if label := "".join(self.pieces).strip():
                self.open[-3].data.setdefault("label", label)
        elif element.tag == "default" and self.open[-1].tag == "key":
            declared = self.open[-1].attributes
            title = self.titles[declared.get("id", "")]
            self.defaults.get(declared.get("for", "all"), {})[title] = "".join(self.pieces)

    def _edge(self, element: _Element) -> Row:
        given = element.attributes
        by_default = self.edge_defaults[-1] != "undirected"
        directed = _TRUTH.get(given.get("directed", "").strip().lower(), by_default)
        values = self.defaults["all"] | self.defaults["edge"] | element.data
        source, target = given.get("source", ""), given.get("target", "")
        return self.listing.edge(element.line, source, target, values, directed)


def _parser() -> Any:
    def refuse(name: str, *details: Any) -> None:
        raise ValueError(
            f"Line {parser.CurrentLineNumber} declares the XML entity {name!r}. Entities are "
            "refused, since they can expand without limit or read other files. Remove them."
        )

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.buffer_text = True
    return parser
