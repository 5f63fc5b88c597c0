"""The printed book and its solutions, read back as text."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from tests.book.building import copy_machinery

ROOT = Path(__file__).parents[2]
MAKE_PDF = [sys.executable, ROOT / "book/_tools/make_pdf.py"]
LATEX = ROOT / "_build/pdf/_build/latex"
STORED = "".join(path.read_text("utf-8") for path in sorted(ROOT.glob("notebooks/*.ipynb")))
TERMS = re.findall(r"^## (.*)", (ROOT / "book/glossary.md").read_text("utf-8"), re.M)
EXERCISES = re.findall(r"\*\*Exercise (\d+\.\d)", STORED)
FRONT = 2  # The title and the contents come before page 1.

needs_tex = pytest.mark.skipif(
    not os.environ.get("TROPHICLAB_ALL_TESTS"), reason="it needs TeX and poppler"
)


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    if not os.environ.get("TROPHICLAB_ALL_TESTS"):
        pytest.skip("it needs TeX and poppler")
    path = tmp_path_factory.mktemp("pdf") / "book.pdf"
    variables = os.environ | {"TROPHICLAB_SITE": "https://example.org/my_book"}
    subprocess.run([*MAKE_PDF, path], check=True, env=variables)
    return path


def read(pdf, mode="-layout"):
    return subprocess.check_output(["pdftotext", mode, pdf, "-"], encoding="utf-8").split("\f")


@pytest.fixture(scope="module")
def pages(pdf):
    return read(pdf)


@pytest.fixture(scope="module")
def solutions(pdf):
    return read(pdf.with_name("book-solutions.pdf"))


@pytest.fixture(scope="module")
def numbered(pdf):
    """Each page's words in reading order, by the number that is printed on it."""
    pages = read(pdf, "-raw")[FRONT:-1]
    return {int(page.split()[-1]): " ".join(page.split()[:-1]) for page in pages}


def start_of(title, pages):
    (place,) = [n for n, page in enumerate(pages) if page.lstrip().startswith(f"{title}\n")]
    return place


def letters(text):
    """What is left of a text however its lines were broken."""
    return re.sub("[^a-z]", "", text.lower())


def test_missing_tex_is_named():
    done = subprocess.run(MAKE_PDF, env=os.environ | {"PATH": ""}, capture_output=True, text=True)
    assert (
        done.returncode == 1 and "lacks xelatex" in done.stderr and "texlive-xetex" in done.stderr
    )


@needs_tex
@pytest.mark.parametrize(
    ("text", "fault"), [("漢", "Missing character"), (r"\pageref{nowhere}", "undefined")]
)
def test_a_lost_character_or_reference_fails_the_build(tmp_path, text, fault):
    source = tmp_path / "faulty.tex"
    source.write_text(rf"\documentclass{{book}}\begin{{document}}A {text}\end{{document}}", "utf-8")
    with pytest.raises(SystemExit, match=fault):
        runpy.run_path(str(MAKE_PDF[1]))["typeset"](source)


@needs_tex
def test_lost_html_and_a_link_to_the_manual_fail_the_build_unless_they_are_reworded(tmp_path):
    copy_machinery(tmp_path)
    sources = {
        "index": "# A\n\nSee [this](install.md).\n\n<marquee>Moving</marquee>\n\n"
        '- Kept.\n- <span data-print="">See [that](install.md).</span>\n\n'
        'It is <span data-print="on paper">[on screen](install.md)</span>.',
        "glossary": "# Glossary\n\n## term\n\nIts meaning.",
        "scorecard": "# Scorecard",
        "install": "# Installing",
    }
    for name, text in sources.items():
        (tmp_path / f"book/{name}.md").write_text(text)
    files = ", ".join(f"{{file: book/{name}}}" for name in list(sources)[1:])
    contents = f"format: jb-book\nroot: book/index\nparts: [{{caption: B, chapters: [{files}]}}]"
    (tmp_path / "_toc.yml").write_text(contents)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [tmp_path, "--builder", "latex", "-W", "-q", "--keep-going"]
    variables = os.environ | {"TROPHICLAB_EXECUTE": "off"}
    done = subprocess.run(command, env=variables, capture_output=True, text=True)
    assert done.returncode and "cannot show '<marquee>" in done.stderr
    assert re.findall(r"leaves out book/install, but '(.*?)'", done.stderr) == ["this"]
    latex = (tmp_path / "_build/latex/trophiclab.tex").read_text("utf-8")
    assert "It is on paper." in latex and latex.count("\\item {}") == 1


def test_it_has_a_title_page_the_chapters_and_the_pages_for_looking_up(pages):
    assert "How wiring shapes memory and spreading" in pages[0]
    assert "https://example.org/my_book" in "".join(pages[0].split())
    titles = re.findall(r"^\s*(\S.*?)(?: ?\.)+ +\d+$", pages[1], re.M)
    assert [title.split(".")[0] for title in titles[1:15]] == [str(n) for n in range(1, 15)]
    back = ["Glossary", "Scorecard", "Notation", "References", "Answers to the questions", "Index"]
    assert titles[15:] == back and "CHAPTER" not in "".join(pages)


def test_neither_pdf_asks_for_a_screen_or_speaks_of_grading(pages, solutions):
    words = r"click\w*|drag the (?!average)\w+|(un)?fold(s|ed)?|press|(down|up)load\w*"
    words += r"|sliders?|hover over|buttons?"
    words += r"|scroll|laboratory|browser|API reference|teaching page|grad(ed|ing)|nbgrader"
    words += r"|assignments?|solutions? (is |are )?(below|on page)|data-print"
    text = " ".join("".join(pages + solutions).split())
    assert [found[0] for found in re.finditer(rf".{{30}}\b({words})\b", text, re.I)] == []


def test_nothing_runs_into_the_margin(pdf):
    for name in ("trophiclab.log", "trophiclab-solutions.log"):
        log = (LATEX / name).read_text("utf-8", "replace")
        excesses = re.findall(r"^Overfull \\[hv]box \(([\d.]+)pt", log, re.M)
        assert [excess for excess in excesses if float(excess) > 5] == []


def test_every_caption_is_on_the_page_of_its_picture(pdf, pages):
    listing = subprocess.check_output(["pdfimages", "-list", pdf], text=True).splitlines()[2:]
    pictures = [int(line.split()[0]) for line in listing]
    captions = [
        number
        for number, page in enumerate(pages, 1)
        for _ in re.findall(r"^\s*Figure \d+\.\d+\. \S", page, re.M)
    ]
    assert len(captions) == STORED.count('class=\\"figure-caption')
    assert pictures[1:] == captions  # The first is the introduction's.


def test_the_book_has_the_exercises_and_only_the_booklet_has_their_solutions(pages, solutions):
    book, booklet = "".join(pages), "".join(solutions)
    heading = r"^\s*(Exercise|Solution) (\d+\.\d)(?: \(\w+\))?\.\s"
    assert re.findall(heading, book, re.M) == [("Exercise", number) for number in EXERCISES]
    pairs = [(word, number) for number in EXERCISES for word in ("Exercise", "Solution")]
    assert re.findall(heading, booklet, re.M) == pairs and pairs
    statement = "Reverse every edge of the Serengeti web."
    assert statement in book and statement in booklet
    for reasoning_code_or_output in ("lions eat lions", "def lookalike(", "upside down: True"):
        assert letters(reasoning_code_or_output) in letters(booklet)
        assert letters(reasoning_code_or_output) not in letters(book)
    assert "with solution():" not in booklet and "The results are in under" in booklet


def test_folded_code_is_printed_only_where_it_defines_and_shows_nothing(pages):
    text = "".join(pages)
    assert "def survey(" in text and "# Draw Figure" not in text and "# Test claim" not in text
    assert "# Set up the figures" not in text


def test_the_scorecard_gives_the_page_of_each_card_and_does_not_repeat_it(pages, numbered):
    scorecard = "".join(pages[start_of("Scorecard", pages) : start_of("Notation", pages)])
    lines = re.findall(r"([HSAD]\d+) · .*? (\d+)$", scorecard, re.M | re.S)
    assert len(dict(lines)) == len(lines) == 36 and "What was expected" not in scorecard
    for claim, page in lines:
        assert f"{claim} · " in numbered[int(page)] and "What was expected" in numbered[int(page)]


def test_each_question_gives_the_page_of_its_answer_at_the_back(pages, numbered):
    text = " ".join(numbered.values())
    questions = re.findall(r"Question (\d+\.\d)\. .*?Answer on page (\d+)", text)
    assert len(dict(questions)) == STORED.count("**Question.**") > 0
    back = start_of("Answers to the questions", pages) - FRONT + 1
    for number, page in questions:
        assert [n for n in numbered if f"Answer {number}." in numbered[n]] == [int(page)]
        assert int(page) >= back


def test_a_link_to_a_section_gives_its_page(numbered):
    (page,) = re.findall(r"The theory in NumPy \(page (\d+)\)", " ".join(numbered.values()))
    assert "The theory in NumPy" in numbered[int(page)] and "def full_map" in (
        numbered[int(page)] + numbered[int(page) + 1]
    )


def test_the_references_have_the_sources_of_the_data(pages):
    references = "".join(pages[start_of("References", pages) :])
    assert letters("Connectomes across development") in letters(references)


@pytest.fixture(scope="module")
def index(pdf, pages):
    """The pages that the printed index gives for each entry, or the entry that it refers to."""
    text = "".join(read(pdf, "-raw")[start_of("Index", pages) :]).replace("’", "'")
    entries = {}
    for name, places in re.findall(r"^([^,\n]+), (\d+(?:(?:,\s|–)\d+)*)$", text, re.M):
        runs = [[int(end) for end in run.split("–")] for run in places.split(",")]
        entries[name] = [page for run in runs for page in range(run[0], run[-1] + 1)]
    return entries | dict(re.findall(r"^([^,\n]+), see (.*)", text, re.M))


def test_the_index_has_every_term_and_each_page_that_it_gives_has_the_word(index, numbered):
    shortened = {"hold and climb": "hold", "thin bottom": "thin", "trophic level": "level"}
    shortened |= {"clamping": "clamp", "rewiring": "rewir", "inner edges": "inner edge"}
    for term in TERMS:
        assert index[term] == sorted(set(index[term])) != [], term
        for page in index[term]:
            assert letters(shortened.get(term, term)) in letters(numbered[page]), (term, page)


def test_the_index_has_discussions_functions_and_cross_references(index, numbered):
    assert len(index["growth factor"]) > STORED.count("glossary.md#growth-factor")
    assert all("tl.rewire" in numbered[page].replace(". ", ".") for page in index["rewire"])
    assert index["scale-free"] == "power law"


def test_each_term_has_one_bold_page_in_the_chapter_that_the_glossary_names(pages):
    entries = (LATEX / "trophiclab.ind").read_text("utf-8")
    assert entries.count(r"\mainpage") == len(TERMS)
    # Chapter 3 links to this term first, but the glossary names chapter 8.
    (page,) = re.findall(r"\{noise temperature\},[^a-z]*\\hyperpage[^m]*mainpage\{(\d+)", entries)
    chapter = range(start_of("8. Assortativity", pages), start_of("9. Attractor landscapes", pages))
    assert int(page) + FRONT - 1 in chapter


def test_the_terms_of_the_glossary_are_linked_to_but_are_not_sections(pages):
    """That no link leads nowhere is checked by make_pdf.py."""
    latex = (LATEX / "trophiclab.tex").read_text("utf-8")
    assert r"\hyperref[\detokenize{book/glossary:trophic-level}]" in latex
    assert "Glossary" in pages[1] and "assortativity" not in pages[1]
    assert re.search(r"^\s*assortativity\. \w", pages[start_of("Glossary", pages)], re.M)
