"""Put the book's public files into the wheel, for `trophiclab copy-book`."""

import runpy
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BookHook(BuildHookInterface):
    def initialize(self, version, build_data):
        if version == "editable":  # The checkout itself is read.
            return
        root = Path(self.root)
        # Run as a file, since the package's dependencies are not installed during a build.
        listing = runpy.run_path(str(root / "trophiclab/teaching/book_files.py"))
        for file in listing["book_files"](root):
            build_data["force_include"][str(root / file)] = str(listing["PACKAGED"] / file)
