"""Build the wheel, install it in a new environment, and use it far from the checkout.

The environment holds the wheel and what its metadata asks for with the ``book`` extra, and nothing
else. Those dependencies are linked from the running environment, so that no network is needed.
"""

import os
import shutil
import subprocess
import sys
import venv
import zipfile
from importlib.metadata import PathDistribution, distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.book.building import ADDRESSES
from tests.teaching.leaks import leaks

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.skipif(os.name == "nt", reason="the environment is made of symlinks")


def requirements(package, extras, seen):
    """Every installed distribution that ``package`` needs, directly or not."""
    for need in map(Requirement, package.requires or []):
        wanted = not need.marker or any(need.marker.evaluate({"extra": e}) for e in ["", *extras])
        if wanted and (key := (need.name, frozenset(need.extras))) not in seen:
            seen.add(key)
            yield (found := distribution(need.name))
            yield from requirements(found, need.extras, seen)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def run(wheel, tmp_path_factory):
    """A function that runs a command of the new environment, in a given folder."""
    home = tmp_path_factory.mktemp("environment")
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin/python", "install", "--quiet"]
    subprocess.run([*pip, "--no-deps", "--no-index", wheel], check=True)
    packages = next(home.glob("lib/python*/site-packages"))
    installed = PathDistribution(next(packages.glob("trophiclab-*.dist-info")))
    for package in requirements(installed, ["book"], set()):
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(package.locate_file(top))
    variables = {
        k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "JUPYTER", *ADDRESSES))
    }
    variables |= {"PATH": f"{home / 'bin'}{os.pathsep}{os.defpath}", "TROPHICLAB_EXECUTE": "off"}
    variables |= {"JUPYTER_DATA_DIR": str(home / "jupyter")}  # no kernel from elsewhere

    def run(*command, cwd, status=0):
        done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
        assert done.returncode == status, done.stdout[-2000:] + done.stderr[-4000:]
        return done.stdout + done.stderr

    return run


@pytest.fixture(scope="module")
def book(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("desk")
    run("trophiclab", "copy-book", "book", cwd=folder)
    return folder / "book"


def test_the_wheel_holds_the_data_and_no_answers(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    data = [path for path in (ROOT / "trophiclab").rglob("*") if path.suffix in (".csv", ".js")]
    assert data and all((tmp_path / path.relative_to(ROOT)).is_file() for path in data)
    assert len(list(tmp_path.rglob("assignments/student/*.ipynb"))) == 5
    assert leaks(tmp_path) == set()


def test_grading_names_the_extra_that_it_lacks(run, book):
    message = run("trophiclab", "grade", "a.ipynb", ".", "--out", "a.csv", cwd=book, status=1)
    assert "`teaching` extra" in message


def test_a_chapter_runs_alone(run, book, tmp_path):
    chapter = Path(shutil.copy(next(book.glob("notebooks/01-*.ipynb")), tmp_path))
    script = f"""
import nbclient, nbformat
notebook = nbformat.read({chapter.name!r}, 4)
notebook.cells.append(nbformat.v4.new_code_cell("import trophiclab; print(trophiclab.__file__)"))
print(nbclient.execute(notebook, timeout=None).cells[-1].outputs[0].text)
"""
    assert "site-packages/trophiclab/__init__.py" in run("python", "-c", script, cwd=tmp_path)


def test_the_copied_book_builds(run, book):
    script = "from jupyter_book.cli.main import main; main()"
    run("python", "-c", script, "build", ".", "-W", "-n", "--keep-going", cwd=book)
    assert len(list(book.glob("_build/html/notebooks/*.html"))) == len(
        list(ROOT.glob("notebooks/*.ipynb"))
    )
    assert len(list(book.glob("_build/html/_downloads/*/[1-5]-*.ipynb"))) == 5
    # Nobody has said where this copy is published, and it cannot make a wheel.
    page = (book / "_build/html/notebooks/03-training.html").read_text("utf-8")
    assert "mybinder" not in page and "github.com" not in page
    assert 'href="../trophiclab' not in (book / "_build/html/book/install.html").read_text("utf-8")
    download = book / "_build/html/_sources/notebooks/03-training.ipynb"
    assert download.read_bytes() == (book / "notebooks/03-training.ipynb").read_bytes()
