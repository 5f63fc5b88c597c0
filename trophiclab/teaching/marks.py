"""Grade a folder of submissions into a mark sheet, keeping the marks already typed there."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from .answers import Answers, find_answers
from .book_files import is_litter
from .cells import Notebook, name, questions, students_named, variant
from .notebooks import read_assignment, read_notebook
from .running import Run, run
from .sheets import LAST, Row, cell_text, read_rows, shown, write_rows

CHECK = "Check: "  # begins each line of the notes that asks the marker to look at something


def grade(
    source: Path, folder: Path, out: Path, timeout: int = 60, report: Callable[[str], None] = print
) -> list[Row]:
    """Give every file under ``folder`` a row in ``out``, which is saved after each submission.

    A submission is run again only if its code, the assignment or ``timeout`` has changed, and a
    written answer keeps its mark until the answer changes.
    """
    assignment = read_assignment(source)
    tests, written = (questions(assignment, written=manual) for manual in (False, True))
    files = _submissions(folder, out)
    rows = read_rows(out, tests | written)
    if strangers := sorted(set(rows) - set(files)):
        raise ValueError(
            f"{out} has marks for {strangers[0]}, which is not in {folder}. Delete that row, or "
            "write to another file."
        )
    columns = ["submission", "total", "out_of", "code", *tests]
    columns += [column for key in written for column in (f"{key}_answer", key)]
    columns += ["notes", "fingerprint"]
    write_rows(out, columns, rows)  # A bad path is found before the work.
    model = cache(lambda student: _run_model(assignment, student, timeout))
    read = {file: _read(assignment, path) for file, path in files.items()}

    for file, (student, answers, problem) in read.items():
        row = rows.setdefault(file, {"submission": file})
        # A row has a model's numbers once this release has run it. Earlier ones knew less.
        is_older = bool(row.get("fingerprint")) and not row.get("model_numbers")
        code = [(c.source, c.metadata) for c in answers.notebook.cells if c.cell_type == "code"]
        digests = [_digest(code, timeout, problem)]
        before = row.get("fingerprint", "").split("-")
        notes = [line for line in row.get("notes", "").splitlines() if not line.startswith(CHECK)]
        doubts = answers.doubts.copy()
        if twins := [one for one in read if student and read[one][0] == student and one != file]:
            doubts.append(f"{twins[0]!r} has the same student's variant.")

        row |= {key: row.get(key, "") for key in LAST} | {"variant_of": cell_text(student)}
        if digests[0] not in before and problem:
            row |= dict.fromkeys([*tests, "their_numbers", "model_numbers"], "")
            notes = [problem]
        elif digests[0] not in before:
            model("")  # This raises, once and before any student's code, if a test is broken.
            row["model_numbers"] = cell_text(model(student)) or "none"
            ran = run(answers.notebook, timeout)
            row |= ran.marks | (_still_standing(row, notes, ran) if is_older else {})
            row["their_numbers"], notes = cell_text(ran.printed), ran.notes
        for key, answer in answers.written.items():
            digests.append(_digest((key, answer if answer or key in answers.blank else None)))
            is_same = digests[-1] in before or (is_older and _digest((key, answer)) in before)
            doubts += _mark_written(row, key, answers, is_same, is_older)

        row["notes"] = cell_text("\n".join(notes + [CHECK + doubt for doubt in doubts]))
        sums = {"code": _sum(row, tests), "total": _sum(row, tests | written)}
        for key, value in sums.items():
            if (was := row.get(key, "").replace(",", ".")) not in ("", shown(value)):
                report(f"{file!r}: `{key}` was {was}, and has been added up afresh")
        row |= sums
        row |= {"out_of": sum((tests | written).values()), "fingerprint": "-".join(digests)}
        write_rows(out, columns, rows)
        marks = f"{shown(row['code'])} of {sum(tests.values()):g} for the code"
        notice = "; see its notes" if doubts or problem else ""
        report(f"{file!r}: {'not graded' if row['code'] == '' else marks}{notice}")
    return [rows[file] for file in files]


def _submissions(folder: Path, out: Path) -> dict[str, Path]:
    paths = [p for p in sorted(folder.rglob("*")) if p.is_file() and not is_litter(p, folder)]
    paths = [path for path in paths if path.resolve() != out.resolve()]
    if not paths:
        raise ValueError(f"There are no submissions in {folder}. Give the folder that holds them.")
    return {cell_text(path.relative_to(folder).as_posix()): path for path in paths}


def _read(assignment: Notebook, path: Path) -> tuple[str, Answers, str | None]:
    """Whose variant a file is, its answers, and why it cannot be graded if it cannot."""
    try:
        submission = read_notebook(path)
        student, *others = students_named(submission) or [""]
        answers = find_answers(variant(assignment, student), submission)
    except (ValueError, OSError) as error:
        nothing = dict.fromkeys(questions(assignment, written=True), "")
        return "", Answers(Notebook(cells=[]), nothing, set(), []), str(error)
    if others:
        answers.doubts.append(
            f"It runs as the variant of {student!r}, but also names {others[-1]!r}."
        )
    return student, answers, None


def _run_model(assignment: Notebook, student: str, timeout: int) -> str:
    """The model answer's numbers. A broken test or machine must not become a class of zeros."""
    own = variant(assignment, student)
    model = find_answers(own, own).notebook
    tests = questions(model, written=False)
    if student:  # The tests are the same in every variant, so they are run for the common one.
        model.cells = [cell for cell in model.cells if name(cell) not in tests]
    marks, notes, printed = run(model, timeout)
    if not student and marks != tests:
        raise ValueError(
            f"The model answer does not get full marks here ({'; '.join(notes)}). Mend the "
            "assignment, or raise the timeout."
        )
    return printed


def _still_standing(row: Row, notes: list[str], ran: Run) -> dict[Any, float]:
    """An older row's marks, overruled or not, for the tests that pass or fail as they did then."""
    if any(": " not in line for line in notes):  # The file was not read, or not run to its end.
        return {}
    failed_then, failed_now = ({line.split(": ")[0] for line in one} for one in (notes, ran.notes))
    changed = failed_then ^ failed_now
    finished = all(": " in line for line in ran.notes)
    return {
        key: row[key] for key in ran.marks if finished and key not in changed and row[key] != ""
    }


def _mark_written(row: Row, key: Any, answers: Answers, is_same: bool, is_older: bool) -> list[str]:
    """Set an answer beside its mark, which is empty unless it is known. Return any doubt."""
    answer, earlier = cell_text(answers.written[key]), row.get(f"{key}_answer", "")
    row[f"{key}_answer"] = answer
    if is_same:
        return []
    if is_older and (earlier or row[key]) and "".join(earlier.split()) in "".join(answer.split()):
        return [f"More of {key} has been found since it was marked."]
    row[key] = 0 if key in answers.blank else ""
    return []


def _sum(row: Row, points: dict[str, float]) -> float | str:
    """Empty while any mark is missing, so that a part is never taken for the whole."""
    marks = [row[key] for key in points]
    return "" if any(isinstance(mark, str) for mark in marks) else float(sum(marks))


def _digest(*values: object) -> str:
    return "x" + hashlib.sha256(ascii(values).encode()).hexdigest()[:10]
