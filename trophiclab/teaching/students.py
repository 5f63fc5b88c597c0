"""Read a class list, and make safe names for its students' files."""

import csv
import hashlib
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ..io.notes import Notes
from ..io.text import as_unicode, lines

# Headings, less their spaces and punctuation. The kinds of identifier are in order of preference.
NAME = re.compile(r"(student)?(first|given|fore|last|family|sur|full|vor|nach)?names?|students?")
NUMBER = r"(student|sisuser)?id(number|no)?|(student|candidate|matric\w*|reg\w*)(number|no)"
IDENTIFIERS = [NUMBER, r"username|(sis)?login(id)?", r"(student)?email(address)?"]
NOT_STUDENT = re.compile(r"total\d*|pointspossible|studenttest")  # Canvas adds the last two.


def read_class(path: Path) -> list[str]:
    """Each student's name, followed by an identifier if the list has them."""
    try:
        rows = [[_tidy(cell) for cell in row] for row in _rows(path.read_bytes())]
    except (ValueError, csv.Error) as error:
        raise ValueError(f"Cannot read the class list {path}. {error}") from None
    rows = [row for row in rows if any(row)]
    rows = [row for row in rows if not NOT_STUDENT.fullmatch(_bare(next(filter(None, row))))]
    # A title may stand above the headings, and may look like one. The fullest row of them counts.
    found = [_columns(row) for row in rows[:10]]
    names, ids = max(found, key=lambda kinds: sum(map(len, kinds)), default=([], []))
    headings = rows[found.index((names, ids))] if names or ids else []
    rows = rows[rows.index(headings) + 1 :] if headings else rows
    if sum(map(bool, headings)) > 1:
        if uneven := [row for row in rows if any(row[len(headings) :])]:
            raise ValueError(f"In {path}, {uneven[0]} has more cells than there are headings.")
        rows = [_pick(row, names) + _pick(row, ids)[:1] for row in rows]
        if not all(map(any, rows)):
            raise ValueError(f"{path} has a row with no name. Fill it in, or delete it.")
    elif any(sum(map(bool, row)) > 4 for row in rows):
        raise ValueError(f"Which column of {path} holds the students? Head it 'Name'.")
    students = [" ".join(filter(None, row)) for row in rows]
    if not students:
        raise ValueError(f"{path} lists no students. Give one on each line.")
    if twice := [student for student, count in Counter(students).items() if count > 1]:
        raise ValueError(f"{path} lists {twice[0]!r} twice. Delete one, or add a column 'ID'.")
    return students


def _rows(data: bytes) -> Iterable[Iterable[object]]:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):  # xlsx or ods, and xls
        from python_calamine import CalamineError, CalamineWorkbook

        try:
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [book.get_sheet_by_name(title).to_python() for title in book.sheet_names]
        except CalamineError:
            raise ValueError("It is not a workbook that we know. Save it as CSV.") from None
        if sum(map(bool, sheets)) > 1:
            raise ValueError("It has several sheets. Save the one with the class as CSV.")
        return max(sheets, key=len)
    text = re.sub(r"\Asep=.\s*", "", as_unicode(data, None, Notes()))
    # Commas also stand inside names, so another delimiter wins if most lines have it.
    most = len([line for line in lines(text) if line.strip()]) / 2
    delimiter = next((mark for mark in "\t;" if text.count(mark) > most), ",")
    return csv.reader(lines(text), delimiter=delimiter, skipinitialspace=True, strict=True)


def _tidy(cell: object) -> str:
    text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    words = unicodedata.normalize("NFC", text).split()
    return "".join(filter(str.isprintable, " ".join(words)))


def _pick(row: list[str], columns: list[int]) -> list[str]:
    return [row[i] for i in columns if i < len(row) and row[i]]


def _bare(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _columns(row: list[str]) -> tuple[list[int], list[int]]:
    """If this row holds headings, the columns of the names and those of the identifiers."""
    headings = [_bare(cell) for cell in row]
    names = [i for i, heading in enumerate(headings) if NAME.fullmatch(heading)]
    ids = [i for kind in IDENTIFIERS for i, text in enumerate(headings) if re.fullmatch(kind, text)]
    return names, ids


def file_names(names: Iterable[str]) -> dict[str, str]:
    """A different stem for each name, even where case is ignored, that cannot leave its folder."""
    stems = {}
    for name in names:
        letters = (c if unicodedata.category(c)[0] in "LMN" else " " for c in name)
        stems[name] = "-".join("".join(letters).split())[:50]
    counts = Counter(stem.casefold() for stem in stems.values())
    for name, stem in stems.items():
        if not stem or counts[stem.casefold()] > 1:
            stems[name] = f"{stem}_{hashlib.sha256(ascii(name).encode()).hexdigest()[:8]}"
    return stems
