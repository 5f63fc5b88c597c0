"""What publishing adds: addresses, downloads, and notebooks that install the package."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from urllib.request import urlopen
from zipfile import ZipFile

import nbformat
import pytest

from tests.book.building import build, copy_machinery

ROOT = Path(__file__).parents[2]
addresses = runpy.run_path(str(ROOT / "book/_ext/addresses.py"))


@pytest.fixture
def clone(tmp_path, monkeypatch):
    for name in ("GITHUB_REPOSITORY", "GITHUB_SERVER_URL", "GITHUB_SHA", "TROPHICLAB_SITE"):
        monkeypatch.delenv(name, raising=False)
    subprocess.run(["git", "init", "-q", "-b", "trunk", tmp_path], check=True)

    def with_remote(remote):
        subprocess.run(["git", "remote", "add", "origin", remote], cwd=tmp_path, check=True)
        return addresses["find_repository"](tmp_path)

    return with_remote


@pytest.mark.parametrize(
    "remote",
    [
        "https://github.com/Owner/name",
        "https://github.com/Owner/name.git/",
        "https://user:secret@github.com/Owner/name.git",
        "git@github.com:Owner/name.git",
        "ssh://git@github.com:22/Owner/name.git",
    ],
)
def test_the_address_comes_from_the_remote_without_its_password(clone, remote):
    repository = clone(remote)
    assert (repository.url, repository.revision) == ("https://github.com/Owner/name", "trunk")
    assert addresses["find_site"](repository) == "https://owner.github.io/name"


@pytest.mark.parametrize("remote", ["/srv/book.git", "../book", "git@example.org:owner/name"])
def test_no_address_is_made_up(clone, remote):
    assert clone(remote) is None and addresses["find_site"](None) is None


def test_the_environment_overrules_the_remote(clone, monkeypatch, tmp_path):
    assert addresses["find_site"](clone("git@gitlab.com:group/team/name.git")) is None
    assert addresses["find_repository"](tmp_path / "a copied book") is None
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/owner.github.io")
    assert (
        addresses["find_site"](addresses["find_repository"](tmp_path)) == "https://owner.github.io"
    )
    monkeypatch.setenv("TROPHICLAB_SITE", "example.org/book")
    with pytest.raises(ValueError, match="starts https://"):
        addresses["find_site"](None)


def test_a_chapter_links_to_its_source_and_to_binder(site):
    page = (site / "notebooks/03-training.html").read_text("utf-8")
    assert "https://github.com/owner/name/blob/abc123/notebooks/03-training.ipynb" in page
    assert "mybinder.org/v2/gh/owner/name/abc123?urlpath=lab/tree/notebooks/03-training" in page


def test_the_site_offers_the_wheel(site):
    (wheel,) = site.glob("*.whl")
    for name in ("teaching", "install"):
        assert f'href="../{wheel.name}"' in (site / f"book/{name}.html").read_text("utf-8")


def book_of_offers(folder, offers):
    copy_machinery(folder)
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/index\n")
    blocks = [f"```{{offer}} {name}\n{words}\n```\n" for name, words in offers.items()]
    (folder / "book/index.md").write_text("\n".join(["# A\n", *blocks]))
    (folder / "dist").mkdir()
    return folder / "_build/html"


def test_the_site_offers_each_file_only_while_there_is_one(tmp_path):
    offers = {name: f'<a href="FILE">{name}</a>.' for name in ("pdf", "solutions")}
    html = book_of_offers(tmp_path, offers | {"slides": "Here are DECKS."})
    words = {
        "trophiclab.pdf": "pdf",
        "trophiclab-solutions.pdf": "solutions",
        "trophiclab-1-hierarchy.pptx": "week 1 (hierarchy)",
        "trophiclab-3-steering-it.pptx": "week 3 (steering it)",
    }
    for made in (list(words), ["trophiclab-solutions.pdf"], []):
        shutil.rmtree(tmp_path / "dist")
        (tmp_path / "dist").mkdir()
        for name in made:
            (tmp_path / "dist" / name).write_text(name)
        done = build(tmp_path, tmp_path, execute=False)
        assert done.returncode == 0, done.stdout + done.stderr
        page = (html / "book/index.html").read_text("utf-8")
        offered = re.findall(r'<a href="\.\./(trophiclab[^"]*)">([^<]*)</a>', page)
        assert offered == [(name, words[name]) for name in made]
        assert {file.read_text() for file in html.glob("trophiclab*")} == set(made)
        assert ("Here are" in page) == (made == list(words))


def test_an_offered_deck_links_to_the_site_that_offers_it(tmp_path):
    html = book_of_offers(tmp_path, {"slides": "DECKS"})
    name, links = "trophiclab-1-a.pptx", "ppt/slides/_rels/slide1.xml.rels"
    with ZipFile(tmp_path / "dist" / name, "w") as deck:
        deck.writestr(links, 'Target="../_build/html/book/laboratory.html#a-pulse" Target="a.png"')
        deck.writestr("a.png", "a picture")
    done = build(tmp_path, tmp_path, execute=False, TROPHICLAB_SITE="https://example.org/a")
    assert done.returncode == 0, done.stdout + done.stderr
    with ZipFile(html / name) as deck:
        moved = b'Target="https://example.org/a/book/laboratory.html#a-pulse" Target="a.png"'
        assert (deck.read(links), deck.read("a.png")) == (moved, b"a picture")


def test_an_offer_of_something_unknown_fails_the_build(tmp_path):
    book_of_offers(tmp_path, {"pptx": "DECKS"})
    done = build(tmp_path, tmp_path, execute=False)
    assert done.returncode != 0 and "Cannot offer 'pptx'" in done.stdout + done.stderr


def test_the_sources_of_the_slides_are_not_pages(site):
    assert (site / "book/teaching.html").is_file()
    assert not [*site.glob("book/slides"), *site.glob("_sources/book/slides")]


def test_every_download_is_its_source_after_one_more_cell(site, server):
    downloads = [*site.glob("_sources/notebooks/*.ipynb"), *site.glob("_downloads/*/*.ipynb")]
    assert len(downloads) == 14 + 5
    for path in downloads:
        first, *rest = nbformat.read(path, as_version=4).cells
        folder = "notebooks" if "_sources" in path.parts else "notebooks/assignments/student"
        assert f'"{server[1]}/trophiclab-' in first.source
        assert rest == nbformat.read(ROOT / folder / path.name, as_version=4).cells


@pytest.mark.skipif(not os.environ.get("TROPHICLAB_ALL_TESTS"), reason="pip must download")
def test_a_download_runs_where_there_is_only_a_kernel(site, server, tmp_path):
    venv.create(tmp_path / "bare", with_pip=True)
    python = tmp_path / "bare" / ("Scripts" if os.name == "nt" else "bin") / "python"
    variables = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
    variables |= {"JUPYTER_PATH": str(tmp_path / "share/jupyter"), "no_proxy": "127.0.0.1"}

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, env=variables).returncode

    assert run(python, "-m", "pip", "install", "--quiet", "ipykernel") == 0
    assert run(python, "-m", "ipykernel", "install", "--name", "bare", "--prefix", tmp_path) == 0
    assert run(python, "-c", "import trophiclab") == 1

    assignment = next(site.glob("_downloads/*/5-theory.ipynb")).relative_to(site).as_posix()
    for address, n_cells in [
        ("_sources/notebooks/01-trophic-analysis.ipynb", None),
        (assignment, 3),
    ]:
        with urlopen(f"{server[1]}/{address}") as download:
            notebook = nbformat.reads(download.read().decode(), as_version=4)
        notebook.cells = notebook.cells[:n_cells]  # An assignment stops at its first blank.
        nbformat.write(notebook, tmp_path / "downloaded.ipynb")
        execute = "import nbclient, nbformat; nbclient.execute(nbformat.read('downloaded.ipynb', 4)"
        assert run(sys.executable, "-c", f"{execute}, kernel_name='bare', timeout=None)") == 0
    assert run(python, "-c", "import trophiclab") == 0
