"""A mark sheet that releases 5caf5b7 and 6ce5a6d both wrote, byte for byte, and a marker filled in.

The files in `released/` are never regenerated. The submissions are notebooks, made from the student
copy of that time. They end in .json so that no formatter touches them.
"""

import csv
import shutil
from pathlib import Path

from trophiclab.cli import main

from . import submissions as make

RELEASED = Path(__file__).parent / "released"


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"].removesuffix(".json"): row for row in csv.DictReader(file)}


def test_an_old_sheet_keeps_its_marks_and_gains_the_answers_that_it_had_lost(tmp_path):
    out, before = (
        shutil.copy(RELEASED / "marks.csv", tmp_path / "m.csv"),
        read(RELEASED / "marks.csv"),
    )
    arguments = [make.SOURCES[0], RELEASED / "submitted", "--out", out, "--timeout", 300]
    assert main(["grade", *map(str, arguments), "--feedback", str(tmp_path / "pages")]) == 0
    after = read(out)
    columns = list(before["bare"])
    assert list(after["bare"])[: len(columns)] == columns
    for student in ("overruled", "replaced"):
        for column in set(columns) - {"notes", "fingerprint", "prediction_answer"}:
            assert after[student][column] == before[student][column], (student, column)
    assert "A factor of two." in (tmp_path / "pages/feedback_overruled-json.html").read_text(
        "utf-8"
    )

    assert after["replaced"]["prediction_answer"] == "Lower, in a new cell."
    assert "Check: More of prediction" in after["replaced"]["notes"]
    assert (before["bare"]["total"], after["bare"]["code"], after["bare"]["total"]) == (
        "0",
        "12",
        "",
    )
