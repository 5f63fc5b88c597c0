"""The files of the book that anyone may see. The wheel is built from this same list."""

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
