"""The mark sheet: a CSV file that goes back and forth between us and a spreadsheet."""

import csv
import math
from pathlib import Path
from typing import Any

from ..io.atomic import whole_file
from ..io.cells import defused

Row = dict[str, Any]
LAST = ["variant_of", "their_numbers", "model_numbers", "comments"]  # The first sheets lack these.


def read_rows(out: Path, points: dict[str, float]) -> dict[str, Row]:
    if out.suffix.lower() != ".csv":
        raise ValueError(f"The marks go in a CSV file, but {out} does not end in .csv.")
    if not out.exists():
        return {}
    try:
        with out.open(encoding="utf-8-sig", newline="") as file:
            delimiter = max(",;", key=file.readline().count)  # as a spreadsheet saved it
            file.seek(0)
            reader = csv.DictReader(file, delimiter=delimiter, restval="")
            rows = [row for row in reader if any(row.values())]
            header = reader.fieldnames or []
    except UnicodeDecodeError:
        raise ValueError(f"{out} is not in UTF-8. Save it again as 'CSV UTF-8'.") from None
    if not {"submission", "fingerprint", *points} <= set(header):
        raise ValueError(f"{out} does not hold this assignment's marks. Write to another file.")
    for row in rows:
        for key in (key for key in points if row[key].strip()):
            try:
                mark = float(row[key].replace(",", "."))
            except ValueError:
                mark = math.nan
            if not 0 <= mark <= points[key]:
                raise ValueError(
                    f"In {out}, {row['submission']} has {row[key]!r} for {key}. Give a mark from "
                    f"0 to {points[key]:g}."
                )
            row[key] = mark
    if len(by_name := {defused(row["submission"]): row for row in rows}) < len(rows):
        raise ValueError(f"{out} has two rows for one submission. Delete one of them.")
    return by_name


def write_rows(out: Path, columns: list[str], rows: dict[str, Row]) -> None:
    """Columns that the marker added are kept, in their places."""
    names = list(dict.fromkeys([*columns, *(key for row in rows.values() for key in row), *LAST]))
    with whole_file(out) as partial, partial.open("w", encoding="utf-8-sig", newline="") as file:
        table = ([shown(rows[key].get(name, "")) for name in names] for key in sorted(rows))
        csv.writer(file).writerows([names, *table])


def shown(value: object) -> object:
    return f"{value:g}" if isinstance(value, float) else value


def cell_text(text: str) -> str:
    """A student's text, short enough for a spreadsheet's cell and never run as a formula."""
    text = text.encode(errors="backslashreplace").decode()
    text = text if len(text) <= 20_000 else f"{text[:20_000]} [continued in the notebook]"
    return defused(text)


def plain_text(cell: str) -> str:
    """A cell without the apostrophe that kept it from running as a formula."""
    return cell[1:] if defused(cell[1:]) == cell else cell
