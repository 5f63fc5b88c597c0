"""Give the laboratory's page its scripts, and the worm's wiring from the package's own data."""

import json
from pathlib import Path
from typing import Any

import numpy as np

import trophiclab as tl

PAGE = "book/laboratory"
STATIC = Path(__file__).parents[1] / "_static"


def worm_script() -> str:
    """The inputs of each neuron. A page that is opened from disk may not fetch a file of data."""
    columns = tl.datasets.celegans_chemical().adjacency.T.toarray()
    inputs = [np.flatnonzero(column).tolist() for column in columns]
    return f"const WORM = {json.dumps(inputs, separators=(',', ':'))};"


def add_scripts(app: Any, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """They are plain scripts, since a page that is opened from disk may not load modules.

    Their order does not matter, for none calls on another until the page has loaded.
    """
    if name != PAGE:
        return
    app.add_css_file("laboratory/laboratory.css")
    app.add_js_file(None, body=worm_script())
    for script in sorted(STATIC.glob("laboratory/**/*.js")):
        app.add_js_file(script.relative_to(STATIC).as_posix())


def setup(app: Any) -> dict[str, bool]:
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True}
