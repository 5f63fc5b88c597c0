"""Give the laboratory's page its scripts, and the package's table of single neurons."""

import csv
import json
from importlib.resources import files
from typing import Any

PAGE = "book/laboratory"
SCRIPTS = ["network", "memory", "theory", "pictures", "views", "brush", "challenges", "laboratory"]


def noise_table() -> dict[str, list]:
    text = (files("trophiclab.dynamics.recall") / "response.csv").read_text(encoding="utf-8")
    header, *rows = csv.reader(text.splitlines())
    return {
        "clarities": [float(clarity) for clarity in header[2:]],
        "rows": [[float(cell) for cell in row] for row in rows],
    }


def add_scripts(app: Any, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """They are plain scripts, since a page that is opened from disk may not load modules."""
    if name != PAGE:
        return
    app.add_css_file("laboratory/laboratory.css")
    app.add_js_file(None, body=f"const NOISE_TABLE = {json.dumps(noise_table())};")
    for script in SCRIPTS:
        app.add_js_file(f"laboratory/{script}.js")


def setup(app: Any) -> dict[str, bool]:
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True}
