"""Search a folder for the assignments' model answers, hidden tests and marking guides."""

import html
import re
from functools import cache

from . import submissions as make

REGION = re.compile(r"### BEGIN [A-Z ]+\n(.*?)### END", re.DOTALL)
# A search index holds single words. Each hidden test is a function whose name is one such word,
# less the ending that the index's stemmer may cut.
HIDDEN_NAME = re.compile(r"def (hidden_\w{3})")


def phrases(text):
    """Every run of six words, which survives highlighting, escaping and reformatting."""
    words = re.findall(r"\w+", text)
    return set(zip(*(words[start:] for start in range(6)), strict=False))


@cache
def secrets():
    """The phrases of each secret, by its assignment and cell."""
    found = {}
    for source in make.SOURCES:
        for key, cell in make.cells(make.read(source)).items():
            written = cell.metadata.nbgrader.solution and cell.cell_type == "markdown"
            if text := cell.source if written else "\n".join(REGION.findall(cell.source)):
                found[source.stem, key] = phrases(text), HIDDEN_NAME.findall(text)
    return found


def leaks(folder):
    """The set of (file, assignment, cell) for each secret of which a file holds half or more."""
    files, found = [path for path in folder.rglob("*") if path.is_file()], set()
    assert files, f"There is nothing to search in {folder}."
    for path in files:
        if path.suffix in (".png", ".woff", ".woff2", ".ttf") or "mathjax" in path.parts:
            continue
        text = path.read_text(encoding="utf-8", errors="ignore")
        if path.suffix == ".html":
            text = html.unescape(re.sub(r"</?[a-z][^<>]*>", "", text))
        text = text.replace("\\n", " ")  # as JSON writes it
        seen = phrases(text)
        for secret, (wanted, names) in secrets().items():
            if len(wanted & seen) >= len(wanted) / 2 or any(name in text for name in names):
                found.add((path.relative_to(folder).as_posix(), *secret))
    return found
