"""What a published site adds: source links, files to download, and notebooks that install."""

import re
import shutil
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote
from zipfile import ZipFile

import nbformat
from addresses import LABORATORY, find_repository, find_site
from hatchling.builders.wheel import WheelBuilder
from sphinx.util.docutils import SphinxDirective

WHEEL = "trophiclab-*.whl"
# What `make pdf` and `make slides` leave in dist/, by the names that {offer} takes.
MADE = {
    "pdf": "trophiclab.pdf",
    "solutions": "trophiclab-solutions.pdf",
    "slides": "trophiclab-[0-9]*.pptx",
}
OFFERS = {"whl": WHEEL} | MADE
INSTALL = """\
# This installs trophiclab from the book's site if it is missing, as it is in Colab.
import importlib.util
import subprocess
import sys

if importlib.util.find_spec("trophiclab") is None:
    wheel = "{wheel}"
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", wheel], check=True)
    importlib.invalidate_caches()"""


def link_repository(app: Any, config: Any) -> None:
    repository = find_repository(Path(app.srcdir))
    config.trophiclab_site = find_site(repository)
    options = config.html_theme_options
    options["repository_url"] = repository.url if repository else ""
    if repository:
        options["repository_branch"] = repository.revision
        options["use_repository_button"] = options["use_source_button"] = True
        options["launch_buttons"]["binderhub_url"] = "https://mybinder.org"
        options["launch_buttons"]["notebook_interface"] = "jupyterlab"


def add_downloads(app: Any) -> None:
    """Only a checkout can make a wheel. It is made afresh, so that it matches the pages."""
    if app.builder.format != "html":
        return
    root, site = Path(app.srcdir), Path(app.outdir)
    site.mkdir(parents=True, exist_ok=True)
    for outdated in [file for pattern in OFFERS.values() for file in site.glob(pattern)]:
        outdated.unlink()
    if (root / "trophiclab" / "__init__.py").is_file():
        next(WheelBuilder(str(root)).build(directory=str(site), versions=["standard"]))
    for file in [file for pattern in MADE.values() for file in root.glob(f"dist/{pattern}")]:
        if file.suffix == ".pptx" and app.config.trophiclab_site:
            copy_deck(file, site / file.name, app.config.trophiclab_site)
        else:
            shutil.copy(file, site)


def copy_deck(deck: Path, copy: Path, address: str) -> None:
    """Point its links at this site's laboratory, since it may have been made before the address."""
    link = re.compile(f'Target="[^"]*{re.escape(LABORATORY)}'.encode())
    ours = f'Target="{escape(address)}/{LABORATORY}'.encode()
    with ZipFile(deck) as old, ZipFile(copy, "w") as new:
        for entry in old.infolist():
            part = old.read(entry)
            new.writestr(entry, link.sub(ours, part) if entry.filename.endswith(".rels") else part)


class Offer(SphinxDirective):
    """A paragraph that appears only if the site has the file. Its link points to ``FILE``.

    For the slides, ``DECKS`` becomes a link to each deck, such as "week 1 (hierarchy)".
    """

    required_arguments, has_content = 1, True

    def run(self) -> list[Any]:
        self.env.note_reread()
        if self.arguments[0] not in OFFERS:
            raise self.error(f"Cannot offer {self.arguments[0]!r}. Try {', '.join(OFFERS)}.")
        files = sorted(Path(self.env.app.outdir).glob(OFFERS[self.arguments[0]]))
        if not files or self.env.app.builder.format != "html":
            return []
        up = "../" * self.env.docname.count("/")
        text = "\n".join(self.content).replace("FILE", up + files[0].name)
        if self.arguments[0] == "slides":
            links = [f'<a href="{up}{quote(file.name)}">{week_of(file)}</a>' for file in files]
            text = text.replace("DECKS", ", ".join(links))
        return self.parse_text_to_nodes(text)


def week_of(deck: Path) -> str:
    _, week, *topic = deck.stem.split("-")
    return f"week {week} ({' '.join(topic)})"


def make_notebooks_install(app: Any, error: Exception | None) -> None:
    site = Path(app.outdir)
    wheel = next(site.glob(WHEEL), None)
    if error or not wheel:
        return
    for path in [*site.glob("_sources/**/*.ipynb"), *site.glob("_downloads/*/*.ipynb")]:
        notebook = nbformat.read(path, as_version=4)
        notebook.cells = [cell for cell in notebook.cells if cell.id != "install"]
        if app.config.trophiclab_site:
            source = INSTALL.format(wheel=f"{app.config.trophiclab_site}/{wheel.name}")
            notebook.cells.insert(0, nbformat.v4.new_code_cell(source, id="install"))
        nbformat.write(notebook, path)


def setup(app: Any) -> dict[str, bool]:
    app.add_config_value("trophiclab_site", None, "html")
    app.add_directive("offer", Offer)
    app.connect("config-inited", link_repository)
    app.connect("builder-inited", add_downloads)
    app.connect("build-finished", make_notebooks_install)
    return {"parallel_read_safe": True}
