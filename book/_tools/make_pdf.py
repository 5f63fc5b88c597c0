"""Typeset the book from its stored outputs, into dist/trophiclab.pdf or the file given.

The solutions go beside it, with "-solutions" at the end of the name.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "_build" / "pdf"
PROGRAMS = ["xelatex", "latexmk", "makeindex", "kpsewhich"]
FILES = ["FreeSerif.otf", "tcolorbox.sty", "polyglossia.sty"]
ADVICE = """The PDF needs TeX, and this machine lacks {}.
On Debian or Ubuntu:
  sudo apt-get install texlive-xetex latexmk texlive-fonts-recommended fonts-freefont-otf tex-gyre
Elsewhere, install the whole of TeX Live (MacTeX on a Mac)."""
# LaTeX only mentions these, though each loses something from the page.
LOSSES = r"^Missing character: .*|^LaTeX Warning: .*(?:undefined|multiply|too large).*"


def missing_tex() -> list[str]:
    if missing := [program for program in PROGRAMS if not shutil.which(program)]:
        return missing
    return [f for f in FILES if subprocess.run(["kpsewhich", f], capture_output=True).returncode]


def write_latex() -> Path:
    shutil.rmtree(FOLDER, ignore_errors=True)
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += [ROOT, "--builder", "latex", "--path-output", FOLDER, "-W", "-q", "--keep-going"]
    variables = os.environ | {"TROPHICLAB_EXECUTE": "off"}
    if subprocess.run(command, env=variables, stdout=subprocess.DEVNULL).returncode:
        sys.exit("Sphinx could not write the LaTeX; see above.")
    return FOLDER / "_build" / "latex" / "trophiclab.tex"


def typeset(source: Path) -> Path:
    command = ["latexmk", "-norc", "-xelatex", "-interaction=batchmode", "-halt-on-error"]
    done = subprocess.run([*command, source.name], cwd=source.parent, capture_output=True)
    log = source.with_suffix(".log")
    faults = re.findall(rf"^! .*|{LOSSES}", log.read_text("utf-8", "replace"), re.M)
    if done.returncode or faults:
        sys.exit("\n".join([*dict.fromkeys(faults), f"LaTeX failed. Its log is {log}."]))
    return source.with_suffix(".pdf")


def solutions_of(book: Path) -> Path:
    return book.with_stem(f"{book.stem}-solutions")


if __name__ == "__main__":
    if missing := missing_tex():
        sys.exit(ADVICE.format(", ".join(missing)))
    target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist" / "trophiclab.pdf"
    target.parent.mkdir(exist_ok=True)
    book = write_latex()
    with ThreadPoolExecutor() as pool:
        pdfs = list(pool.map(typeset, [book, solutions_of(book)]))
    for pdf, name in zip(pdfs, [target, solutions_of(target)], strict=True):
        print("Open", shutil.copy(pdf, name))
