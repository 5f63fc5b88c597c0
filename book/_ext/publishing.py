"""What a published site adds: source links, a wheel, a PDF, and notebooks that install it."""

import shutil
from pathlib import Path
from typing import Any

import nbformat
from addresses import find_repository, find_site
from hatchling.builders.wheel import WheelBuilder
from sphinx.util.docutils import SphinxDirective

PDF = "dist/trophiclab.pdf"  # where `make pdf` leaves it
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
    for outdated in [*site.glob("trophiclab-*.whl"), *site.glob(Path(PDF).name)]:
        outdated.unlink()
    if (root / "trophiclab" / "__init__.py").is_file():
        next(WheelBuilder(str(root)).build(directory=str(site), versions=["standard"]))
    if (root / PDF).is_file():
        shutil.copy(root / PDF, site)


class Offer(SphinxDirective):
    """A paragraph that appears only if the site has the file. Its link points to ``FILE``."""

    required_arguments, has_content = 1, True

    def run(self) -> list[Any]:
        self.env.note_reread()
        file = next(Path(self.env.app.outdir).glob(f"trophiclab*.{self.arguments[0]}"), None)
        if file is None or self.env.app.builder.format != "html":
            return []
        address = "../" * self.env.docname.count("/") + file.name
        return self.parse_text_to_nodes("\n".join(self.content).replace("FILE", address))


def make_notebooks_install(app: Any, error: Exception | None) -> None:
    site = Path(app.outdir)
    wheel = next(site.glob("trophiclab-*.whl"), None)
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
