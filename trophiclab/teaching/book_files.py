"""The files of the book that anyone may see. The wheel is built from this same list."""

import shutil
import tempfile
from pathlib import Path

PACKAGED = "trophiclab/_book"
"""Where the wheel keeps them."""

PUBLIC = ["_config.yml", "_toc.yml", "book/**/*", "notebooks/*.ipynb"]
PUBLIC += ["notebooks/assignments/student/*.ipynb"]


def book_files(root: Path) -> list[Path]:
    """The public files under ``root``, relative to it. The assignments' sources are not public."""
    found = (path for pattern in PUBLIC for path in root.glob(pattern) if path.is_file())
    return sorted(path.relative_to(root) for path in found if not is_litter(path, root))


def is_litter(path: Path, root: Path) -> bool:
    """Whether a file is hidden, or in a folder that a tool made for itself."""
    parts = path.relative_to(root).parts
    return any(part[0] == "." or part in ("__pycache__", "__MACOSX") for part in parts)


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
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as partial:
        for file in files:
            (partial / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(root / file, partial / file)
        for entry in list(Path(partial).iterdir()):
            entry.rename(folder / entry.name)
    return len(files)
