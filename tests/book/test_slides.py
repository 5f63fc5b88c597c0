"""The lecture decks, as `make slides` writes them and as LibreOffice draws them."""

import base64
import json
import os
import re
import shutil
import subprocess
import sys
import unicodedata
from collections import Counter
from itertools import combinations, pairwise
from pathlib import Path
from urllib.parse import urljoin

import pytest
from bs4 import BeautifulSoup
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE_TYPE
from pptx.util import Pt

from tests.book.building import ADDRESSES

ROOT = Path(__file__).parents[2]
WEEKS = [source.stem for source in sorted(ROOT.glob("book/slides/[0-9]*.md"))]
SITE = "https://example.org/course"
OPENING = "# A title\n\nA week\n\n> 1 min. Begin.\n\n"
EQUATIONS = ".//p:sp[.//*[local-name() = 'oMathPara']]"


def make_slides(*arguments, root=ROOT, **variables):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(ADDRESSES)} | variables
    command = [sys.executable, root / "book/_tools/make_slides.py", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("decks")
    done = make_slides("--out", folder, TROPHICLAB_SITE=SITE)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(params=WEEKS)
def week(request):
    return request.param


@pytest.fixture
def deck(folder, week):
    return Presentation(folder / f"trophiclab-{week}.pptx")


@pytest.fixture
def source(week):
    return (ROOT / f"book/slides/{week}.md").read_text("utf-8")


@pytest.fixture(scope="module")
def stored_figures():
    """The picture and the alt text of each figure in the book, by its number."""
    found = {}
    for path in ROOT.glob("notebooks/*.ipynb"):
        for cell in json.loads(path.read_text("utf-8"))["cells"]:
            for output in cell.get("outputs", []):
                if record := output.get("metadata", {}).get("trophiclab", {}).get("figure"):
                    png = base64.b64decode("".join(output["data"]["image/png"]))
                    found[f"Figure {record['number']}"] = png, record["alt"]
    return found


@pytest.fixture(scope="module")
def drawn(folder):
    """The same folder, once LibreOffice has put a PDF beside each deck."""
    if not (shutil.which("soffice") and shutil.which("pdftotext")):
        stop = pytest.fail if os.environ.get("TROPHICLAB_ALL_TESTS") else pytest.skip
        stop("drawing the slides needs LibreOffice's soffice, and pdftotext")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
    subprocess.run([*command, *folder.glob("*.pptx")], check=True, capture_output=True)
    return folder


def notes(slide):
    return slide.notes_slide.notes_text_frame.text


def pictures(slide):
    return [shape for shape in slide.shapes if shape.shape_type == MSO_SHAPE_TYPE.PICTURE]


def links(deck):
    relations = (relation for slide in deck.slides for relation in slide.part.rels.values())
    return [relation.target_ref for relation in relations if relation.is_external]


def corners(left, top, width, height):
    return [length / Pt(1) for length in (left, top, left + width, top + height)]


def place(shape):
    return corners(shape.left, shape.top, shape.width, shape.height)


def test_there_is_a_wide_deck_for_each_of_six_weeks(folder):
    files = sorted(folder.glob("*.pptx"))
    assert [file.name.split("-")[1] for file in files] == list("123456")
    for deck in map(Presentation, files):
        assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9)


def test_the_timings_fill_fifty_minutes(deck):
    clock = 0
    for slide in deck.slides:
        minutes, start = re.match(r"(\d+) min, from minute (\d+)\.\s+\w", notes(slide)).groups()
        assert int(start) == clock
        clock += int(minutes)
    assert clock == 50


def test_every_equation_is_native(deck, source):
    equations = [shape for slide in deck.slides for shape in slide.element.xpath(EQUATIONS)]
    assert len(equations) == source.count("$$") // 2 > 0
    for slide in deck.slides:
        assert not re.search(r"[\\$]", "".join(slide.element.xpath(".//a:t/text()")))


def test_each_vote_comes_before_a_figure_and_explains_every_answer(deck):
    votes = [pair for pair in pairwise(deck.slides) if pair[0].slide_layout.name == "Vote"]
    assert 3 <= len(votes) <= 4 and deck.slides[-1].slide_layout.name != "Vote"
    right = set()
    for vote, following in votes:
        letters = "ABCDE"[: len(vote.element.xpath(".//a:buAutoNum"))]
        verdicts = dict(re.findall(r"^([A-E]) is (right|wrong)\. .{25,}", notes(vote), re.M))
        assert "".join(verdicts) == letters and len(letters) >= 3, vote.shapes.title.text
        (answer,) = [letter for letter in letters if verdicts[letter] == "right"]
        right.add(answer)
        assert pictures(following) and not pictures(vote), vote.shapes.title.text
    assert len(right) > 1


def test_the_pictures_are_the_chapters_own_and_can_be_read(deck, source, stored_figures):
    found = [picture for slide in deck.slides for picture in pictures(slide)]
    assert [p.name for p in found] == [
        f"Figure {n}" for n in re.findall(r"Figure: ([\d.]+)", source)
    ]
    for picture in found:
        png, alt = stored_figures[picture.name]
        assert picture.image.blob == png
        assert picture.element.xpath(".//p:cNvPr/@descr")[0].startswith(alt)
        across = picture.image.size[0] * (1 - picture.crop_left - picture.crop_right)
        down = picture.image.size[1] * (1 - picture.crop_top - picture.crop_bottom)
        assert picture.width / picture.height == pytest.approx(across / down, rel=1e-3)
        # The chapters draw their axes' labels at 10 points, with 160 pixels to the inch.
        assert 10 * picture.width.inches / (across / 160) >= 14, picture.name


def test_the_links_lead_to_scenes_of_the_published_laboratory(deck):
    script = (ROOT / "book/_static/laboratory/story.js").read_text("utf-8")
    scenes = re.findall(r'"([a-z-]+)", \w+Scene', script)
    assert links(deck)
    assert set(links(deck)) <= {f"{SITE}/book/laboratory.html#{scene}" for scene in scenes}


def test_no_shape_leaves_the_slide_or_covers_another(deck):
    _, _, width, height = corners(0, 0, deck.slide_width, deck.slide_height)
    for slide in deck.slides:
        boxes = [place(shape) for shape in slide.shapes]
        boxes += [corners(e.x, e.y, e.cx, e.cy) for e in slide.element.xpath(EQUATIONS)]
        for left, top, right, bottom in boxes:
            assert 0 <= left < right <= width and 0 <= top < bottom <= height
        for a, b in combinations(boxes, 2):
            shared = [min(a[i + 2], b[i + 2]) - max(a[i], b[i]) for i in (0, 1)]
            assert min(shared) < 0.1, slide.shapes.title.text


def texts(slide):
    """The words of each shape and of each cell of a table, with the box that should hold them."""
    for shape in slide.shapes:
        if shape.has_text_frame:
            yield shape.text_frame.text, place(shape)
        elif shape.shape_type == MSO_SHAPE_TYPE.TABLE:
            top = shape.top
            for row in shape.table.rows:
                left = shape.left
                for cell, column in zip(row.cells, shape.table.columns, strict=True):
                    yield cell.text, corners(left, top, column.width, row.height)
                    left += column.width
                top += row.height


def letters(text):
    return Counter(filter(str.isalnum, unicodedata.normalize("NFKC", text)))


def is_inside(word, box, slack=2):
    left, top, right, bottom = (float(word[side]) for side in ("xmin", "ymin", "xmax", "ymax"))
    bottom -= (bottom - top) / 5  # pdftotext counts the empty space under a line.
    return max(box[0] - left, box[1] - top, right - box[2], bottom - box[3]) <= slack


def test_every_word_is_drawn_inside_its_box(deck, drawn, week):
    command = ["pdftotext", "-bbox", drawn / f"trophiclab-{week}.pdf", "-"]
    found = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout
    pages = BeautifulSoup(found, "html.parser").select("page")
    for slide, page in zip(deck.slides, pages, strict=True):
        assert "¿" not in page.text  # LibreOffice's mark for an equation that it cannot read
        for text, box in texts(slide):
            inside = "".join(word.text for word in page.select("word") if is_inside(word, box))
            assert letters(text) <= letters(inside), f"{text!r} overflows"


@pytest.fixture
def book(tmp_path):
    """A copy of the builder with one chapter, no slides, and no address."""
    for part in ("book/_tools", "book/_ext"):
        shutil.copytree(ROOT / part, tmp_path / part)
    for part in ("book/slides", "notebooks"):
        (tmp_path / part).mkdir()
    shutil.copy(ROOT / "book/laboratory.md", tmp_path / "book")
    shutil.copy(next(ROOT.glob("notebooks/04-*.ipynb")), tmp_path / "notebooks")
    return tmp_path


def write_deck(book, name, body):
    text = f"{OPENING}## A headline\n\n{body}\n\nSome words.\n\n> 2 min. Go on.\n"
    (book / "book/slides" / name).write_text(text, "utf-8")


def test_with_no_address_the_link_leads_to_the_site_beside_the_decks(book):
    write_deck(book, "1-a.md", "Laboratory: a-pulse")
    assert make_slides(root=book).returncode == 0
    (link,) = links(Presentation(book / "dist/trophiclab-1-a.pptx"))
    moved = urljoin("file:///elsewhere/dist/deck.pptx", link)
    assert moved == "file:///elsewhere/_build/html/book/laboratory.html#a-pulse"


def test_a_table_follows_its_chapter(book):
    (chapter,) = book.glob("notebooks/*.ipynb")
    changed = re.sub(r"<td>[^<]*</td>", "<td>changed</td>", chapter.read_text("utf-8"))
    chapter.write_text(changed, "utf-8")
    write_deck(book, "1-a.md", "Table: chapter 4, share that survives; out_degree -> hubs")
    assert make_slides(root=book).returncode == 0
    slide = Presentation(book / "dist/trophiclab-1-a.pptx").slides[1]
    (table,) = [shape.table for shape in slide.shapes if shape.shape_type == MSO_SHAPE_TYPE.TABLE]
    head, *_, last = [[cell.text for cell in row.cells] for row in table.rows]
    assert head == ["set", "inputs from within", "share that survives"]
    assert last == ["hubs", "changed", "changed"]


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("Figure: 4.99", "Figure 4.99 is not among the stored outputs of chapter 4"),
        ("Figure: 5.1", "Figure 5.1 is not among the stored outputs of chapter 5"),
        ("Figure: 4.4", "The labels of Figure 4.4 would be"),
        ("Figure: 4.4, down 0 to 50", "cuts through part of the drawing"),
        ("Figure: 4.4, down 50 to 0", "must rise"),
        ("Figure: the first", "should be like 'Figure: 4.4'"),
        ("Table: chapter 4, absent", "Chapter 4 has 0 stored tables with the heading 'absent'"),
        ("Table: chapter 4, everyone; absent -> here", "has no label 'absent'"),
        ("Laboratory: what-is-running", "The laboratory has no scene 'what-is-running'"),
        ("Figure: 4.3\n\nLaboratory: a-pulse", "more than one"),
        ("It has $F = 0$.", "maths inside a sentence"),
        ("## A slide before its notes", "needs notes that start with its time"),
    ],
)
def test_a_mistake_is_named_and_no_deck_is_written(book, body, complaint):
    write_deck(book, "1-sound.md", "")
    write_deck(book, "2-faulty.md", body)
    done = make_slides(root=book)
    assert done.returncode == 1 and done.stderr.startswith("2-faulty.md: ")
    assert complaint in done.stderr
    assert not (book / "dist").exists()
