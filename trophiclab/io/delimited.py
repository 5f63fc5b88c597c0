"""Split text into a table: the delimiter, quotes, padding and comments.

pandas and ``csv`` cannot tell padding from the spaces of a quoted name, let an unclosed quote
swallow the rows after it, and (pandas) lose line numbers, so the splitting is done here.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._checks import some
from ..network import UNDIRECTED
from .headers import named_ends
from .table import NUMBER, Table, numeric, tabulate, trimmed, usual
from .text import LIMITS, lines, within_limit

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "white space"}
_PADDING = " \t\r\n\0\xa0\u2009\u200b\u202f\u3000\ufeff"
_QUOTED = re.compile(r'"(?:[^"]++|"")*+"')
# networkx ends each line of an edge list with a dictionary, which may hold a weight.
_DICTIONARY = re.compile(r" \{(?:[^{}\n]*?'weight': (?:np\.\w+\()?([^,{})\n]++))?[^{}\n]*+\}")


def split_text(
    text: str, delimiter: str | None, comment: str | None, notes: dict[str, str]
) -> Table:
    """The table in this text, without its comments."""
    within_limit("rows", max(text.count("\n"), text.count("\r")))
    marks = "#%" if comment is None else comment
    if delimiter in (None, " ") and re.search(r"(?m)^[^\s,;]+ \S+ \{(\}|')", text[:1000]):
        text, delimiter = _DICTIONARY.sub(lambda found: f" {found[1] or 1}", text), " "
    delimiter = delimiter or _delimiter(text, marks)
    within_limit("cells", text.count(delimiter) if delimiter != " " else 0)
    notes["format"] = f"separated by {DELIMITERS.get(delimiter, repr(delimiter))}"
    if re.search(r"(?im)\A% *bip\b", text[:100]):
        raise ValueError("Line 1 says that each end has its own numbering. Give distinct names.")
    if re.search(r"(?im)\A% *sym\b|^# *undirected graph", text[:500]):
        notes["undirected"] = UNDIRECTED
    marked: list[int] = []
    table = trimmed(tabulate(_rows(text, delimiter, marks, marked), delimiter), _clean)
    if marked:
        table = _without_comments(table, np.isin(table.lines, marked), marks, comment, notes)
    return table


def _clean(cell: str) -> str:
    cell = cell.strip(_PADDING)
    return cell[1:-1].replace('""', '"') if cell[:1] == '"' and _QUOTED.fullmatch(cell) else cell


def _rows(text: str, delimiter: str, marks: str, marked: list[int]) -> Iterator[tuple[int, list]]:
    """Numbered rows of raw cells. The lines that may be comments are added to ``marked``."""
    spaced, d = delimiter == " ", re.escape(delimiter)
    # Either a whole field or, as the second group, the rest of a line whose quote is still open.
    pad = r"[ \t]*+" if delimiter != "\t" else " *+"
    field = rf"({pad}{_QUOTED.pattern}[^{d}]*+|(?!{pad}\")[^{d}]*+){d}|(.+)"
    field = rf'\s*+(?:({_QUOTED.pattern}\S*|[^\s"]\S*)|(.+))' if spaced else field
    fields = re.compile(field, re.DOTALL).findall
    separator, longest = None if spaced else delimiter, LIMITS["characters on a line"]
    starts, numbered = (*marks, "sep="), enumerate(lines(text), 1)
    for number, whole in numbered:
        if len(whole) > longest:
            within_limit("characters on a line", len(whole))
        line = whole.rstrip("\r\n")
        if doubtful := line.lstrip().startswith(starts if number == 1 else starts[:-1]):
            marked.append(number)
        if '"' not in line:
            if spaced and "#" in marks and not doubtful:
                line = line.partition(" # ")[0].partition("\t# ")[0]
            if line:
                yield number, line.split(separator)
            continue
        found = fields(line + delimiter)
        for _, more in itertools.islice(numbered, 100 if found[-1][1] and not doubtful else 0):
            whole += more
            found = fields(whole.rstrip("\r\n") + delimiter)
            if not found[-1][1]:
                break
        cells = [cell or rest for cell, rest in found]
        torn = (c for c in cells if ("\n" in c or "\r" in c) and not _QUOTED.fullmatch(c.strip()))
        if not doubtful and (found[-1][1] or (len(whole) > len(line) + 2 and any(torn))):
            raise ValueError(f"Line {number} opens a quotation mark that is not closed. Mend it.")
        yield number, cells


def _delimiter(text: str, marks: str) -> str:
    head = [line.strip(" \r\n") for line in lines(text[: 10**6]) if line.strip()][:300]
    head = [line for line in head if line[0] not in marks] or head or [""]
    if found := re.match(r"sep=(.)\s", text):
        return found[1]
    for delimiter in "\t;,|":
        split = (line.split(delimiter)[:100] for line in head[:10] if delimiter in line)
        # Tabs that align the columns, or follow a comma, are padding.
        padding = delimiter == "\t" and re.search(r"\w\t\t+\w|[,;]\t", head[0])
        if not padding and any(map(named_ends, split)):
            return delimiter
    head = _QUOTED.sub("q", "\n".join(head)).split("\n")
    spaced = [line.split() for line in head]
    even = len({len(cells) for cells in spaced}) == 1
    if even and all(NUMBER.fullmatch(c) and "," not in c for cells in spaced for c in cells):
        return " "
    scores: dict[str, tuple[int, int]] = {}
    for delimiter in "\t;,|":
        # A tab beside a comma is padding.
        rows = [re.sub(r"[,;]\t", ",", s) for s in head] if delimiter == "\t" else head
        counts = [line.count(delimiter) for line in rows]
        if 2 * np.count_nonzero(counts) >= len(counts):
            scores[delimiter] = counts.count(most := usual([c for c in counts if c])), most
    # Commas that only ever stand inside numbers are decimal commas.
    other = next((d for d in scores if d != ","), None)
    cells = [cell.strip() for line in head for cell in line.split(other) if "," in cell]
    if all(re.fullmatch(r"-?[\d.\s]*\d,\d+([eE][-+]?\d+)?", cell) for cell in cells) and (
        other or min(map(len, spaced[len(spaced) // 2 :])) > 2
    ):
        scores.pop(",", None)
    best = [d for d in scores if scores[d][0] == max(score for score, _ in scores.values())]
    if best[:1] == ["\t"]:
        aligned = even and scores["\t"][0] < len(head) and all("\t" in line for line in head)
        return " " if aligned else "\t"
    if len(best) > 1 and best != [",", "|"]:
        raise ValueError(f"Its columns could be split at any of {some(best)}. Give `delimiter=`.")
    return best[0] if best else " "


def _without_comments(
    table: Table, marked: np.ndarray, marks: str, comment: str | None, notes: dict[str, str]
) -> Table:
    """Tell comments from rows that begin with a name such as ``#tag``, or refuse to guess."""
    plain, dropped = table[~marked], marked.copy()
    count = usual((plain or table).fields)
    top = int(np.argmax(~marked)) if plain else len(table)
    if comment is None:
        _, _, later = table.cells(first=1)
        is_mark = np.array([text[:1] in tuple(marks) for text in table.texts])
        targets = set(table.words(np.unique(later[is_mark[later]])))
        hashtags = targets & set(table.words(table[marked].column(0))) - set(marks)
        known, numbered = set(table.texts), numeric(plain.words(plain[:200].column(0))) and plain
        headed = any(named_ends(plain.row(i)) for i in range(min(len(plain), 10)))
        for i in np.flatnonzero(marked):
            cells = table.row(i)
            fits = table.fields[i] == count and len(cells) > 1
            name, heading = cells[0].lstrip(marks), headed or cells == ["sep="] or named_ends(cells)
            if fits and (cells[0] in hashtags or (cells[0] in targets and table.delimiter != " ")):
                dropped[i] = False
            elif not (fits and name[:1].strip()) or numbered or (i < top and heading):
                continue
            elif hashtags or (
                i > top and table.delimiter != " " and name not in known and " " not in name
            ):
                dropped[i] = False
            else:
                raise table.error(
                    i,
                    f"could be a comment or an edge. Give `comment={cells[0][0]!r}` to skip such "
                    "lines, or `comment=''` to read them.",
                )
        if (names := table.lines[marked & ~dropped]).size:
            notes["marked names"] = f"read as edges, not as comments: line {some(names)}"
    table, dropped = _commented_header(table, dropped, top, count, marks)
    if dropped.any():
        notes["comments"] = f"{dropped.sum():,} skipped: line {some(table.lines[dropped])}"
    return table[~dropped]


def _commented_header(
    table: Table, dropped: np.ndarray, top: int, count: int, marks: str
) -> tuple[Table, np.ndarray]:
    """Keep a comment above the data that names the ends, such as ``# prey predator``."""
    if top == len(table) or named_ends(table.row(top)):
        return table, dropped
    for i in range(top - 1, max(top - 50, -1), -1):
        cells = table.row(i)
        cells[0] = cells[0].lstrip(marks).strip()
        if not cells[0] and (table.delimiter == " " or len(cells) > count):
            del cells[0]
        if 2 <= len(cells) <= count and (ends := named_ends(cells)):
            if len(cells) < count and (table.delimiter != " " or max(ends[0]) > 1):
                continue
            # The header goes in as new cells at the end of the store; unnamed columns stay blank.
            codes = np.arange(len(cells), dtype=np.int32) + len(table.texts)
            table = table[np.arange(len(table))]
            table.starts[i], table.widths[i], table.fields[i] = len(table.codes), len(cells), count
            dropped[i] = False
            texts = table.texts + cells
            return replace(table, texts=texts, codes=np.append(table.codes, codes)), dropped
    return table, dropped
