"""Copy the book out of an installation."""

import shutil
from pathlib import Path

from ..io.atomic import scratch_folder
from .book_files import PACKAGED, book_files


def copy_book(folder: Path) -> int:
    """Write the public files into a new or empty folder, and return their number."""
    installed = Path(__file__).parents[2]
    root = installed / PACKAGED if (installed / PACKAGED).is_dir() else installed
    if not (root / "_toc.yml").is_file():
        raise ValueError("This installation does not hold the book. Install trophiclab again.")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ValueError(f"{folder} is in use, and nothing is overwritten. Name a new folder.")
    files = book_files(root)
    folder.mkdir(parents=True, exist_ok=True)
    # A copy that fails half way leaves the folder empty, ready for another try.
    with scratch_folder(folder) as partial:
        for file in files:
            (partial / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(root / file, partial / file)
        for entry in list(partial.iterdir()):
            entry.rename(folder / entry.name)
    return len(files)
