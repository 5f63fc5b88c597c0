"""Render the stored outputs, instead of executing, when TROPHICLAB_EXECUTE is off."""

import os
from typing import Any


def choose_mode(app: Any, config: Any) -> None:
    if os.environ.get("TROPHICLAB_EXECUTE") == "off":
        config.nb_execution_mode = "off"


def setup(app: Any) -> dict[str, bool]:
    app.connect("config-inited", choose_mode)
    return {"parallel_read_safe": True}
