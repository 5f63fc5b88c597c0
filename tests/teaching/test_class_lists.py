"""Class lists as people save them, and the copies that are released to them."""

import openpyxl
import pytest

from trophiclab.cli import main
from trophiclab.teaching.cells import students_named
from trophiclab.teaching.students import file_names, read_class

from . import submissions as make

PLAIN = ["Zoë Müller", "Li Na"]
NUMBERED = ["Zoë Müller 007", "Li Na 12"]
LISTS = {
    "lines": ("Zoë Müller\r\n\r\n Li  Na \r\n", "utf-8", PLAIN),
    "decomposed": ("Zoe\u0308 Müller\rLi\u00a0Na", "utf-8", PLAIN),
    "surname first": ("Name\nMüller, Zoë\nLi, Na", "utf-8-sig", ["Müller Zoë", "Li Na"]),
    "no headings": ("Zoë,Müller,007\nLi,Na,12", "cp1252", NUMBERED),
    "semicolons": (
        "sep=;\nName;Student ID;Mark\nZoë Müller;007;1,5\nLi Na;12;2\n;;",
        "cp1252",
        NUMBERED,
    ),
    "title": ("Students\n\nNo.\tFirst name\tSurname\n1\tZoë\tMüller\n2\tLi\tNa", "utf-16", PLAIN),
    "addresses": (
        "E-mail\nz@example.org\nl@example.org",
        "utf-8",
        ["z@example.org", "l@example.org"],
    ),
    "empty numbers": (
        '"First name","Last name","ID number","Email address",Group\n'
        "Li,Na,,a@example.org,x\nLi,Na,12,b@example.org,y",
        "utf-8",
        ["Li Na a@example.org", "Li Na 12"],
    ),
    "points possible": (
        'Student,ID,SIS Login ID,Section,Quiz (1)\n    Points Possible,,,,20\n"Li, Na",12,ln,A,3'
        '\n"Student, Test",99\nTotal: 1',
        "utf-8",
        ["Li, Na 12"],
    ),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_list_is_read(tmp_path, kind):
    text, encoding, students = LISTS[kind]
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    assert read_class(tmp_path / "class.csv") == students


def test_a_workbook_is_read_unless_it_holds_two_classes(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Networks, spring"], [], ["Name", "ID"], ["Zoë Müller", "007"], ["Li Na", 12]]:
        book.active.append(row)
    spare = book.create_sheet()
    book.save(tmp_path / "class.xlsx")
    assert read_class(tmp_path / "class.xlsx") == NUMBERED
    spare.append(["Ann"])
    book.save(tmp_path / "class.xlsx")
    with pytest.raises(ValueError, match="several sheets"):
        read_class(tmp_path / "class.xlsx")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "no students"),
        (b"Name,ID\n", "no students"),
        (b"Ann\nBo\nAnn", "'Ann' twice"),
        (b"Name,ID\nLi, Na,12", "more cells than"),
        (b"Name,ID,Group\n,,x", "no name"),
        (b"a,b,c,d,e\nf,g,h,i,j", "Which column"),
        (b'"Ann\nBo\nCy', "Cannot read"),
        (b"PK\x03\x04 and no more", "Save it as CSV"),
        (bytes(range(256)) * 9, "not text"),
    ],
)
def test_a_list_that_could_be_misread_is_refused(tmp_path, data, words):
    (tmp_path / "class.csv").write_bytes(data)
    with pytest.raises(ValueError, match=words):
        read_class(tmp_path / "class.csv")


def test_each_student_gets_a_file_in_the_folder_and_work_is_never_overwritten(course, tmp_path):
    students = ["../../up", "Ann Lee", "ann-lee", "李娜", "\\1 '''", "?", "字" * 300]
    listed, out = tmp_path / "class.txt", tmp_path / "a" / "out"
    listed.write_text("\n".join(students), encoding="utf-8")
    arguments = ["release", str(course.source), str(out), "--students", str(listed)]
    assert main(arguments) == main(arguments) == 0
    copies = [path for path in (tmp_path / "a").rglob("*") if path.is_file()]
    assert {path.parent for path in copies} == {out}
    assert len({path.name.casefold() for path in copies}) == len(students)
    assert sorted(students_named(make.read(path)) for path in copies) == sorted(
        [s] for s in students
    )

    worked = copies[0].read_text("utf-8").replace("YOUR ANSWER HERE", "Because.")
    copies[0].write_text(worked, "utf-8")
    assert main(arguments) == 1 and copies[0].read_text("utf-8") == worked


def test_an_assignment_with_no_variants_is_not_released_to_a_list(course, tmp_path, capsys):
    course.source.write_text(course.source.read_text().replace("STUDENT = ", "PUPIL = "))
    (tmp_path / "class.txt").write_text("Ann")
    arguments = [course.source, tmp_path / "out", "--students", tmp_path / "class.txt"]
    assert main(["release", *map(str, arguments)]) == 1
    assert "has no variants" in capsys.readouterr().err


def test_a_file_name_keeps_the_letters_of_any_script():
    assert file_names(["Zoë O'Neil 007", "अनिल"]) == {
        "Zoë O'Neil 007": "Zoë-O-Neil-007",
        "अनिल": "अनिल",
    }
