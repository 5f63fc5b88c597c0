"""Write a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, and move it to ``path`` if the block succeeds.

    If the block fails, whatever was at ``path`` stays as it was. A symbolic link is written
    through, and a file that is replaced keeps its permissions.
    """
    final = Path(os.path.realpath(Path(path).expanduser()))
    if not final.parent.is_dir():
        raise ValueError(f"Cannot write {path}: its folder does not exist. Create it first.")
    if final.exists() and not final.is_file():
        raise ValueError(f"Cannot write {path}: it is a folder or a device. Give a file's name.")
    if not os.access(final.parent, os.W_OK) or (final.exists() and not os.access(final, os.W_OK)):
        raise ValueError(f"Cannot write {path}: it is read-only. Choose another place.")
    with scratch_folder(final.parent) as folder:
        partial = folder / Path(path).name
        if final.exists():  # first, so that a private file is never open to others
            partial.touch()
            shutil.copymode(final, partial)
        yield partial
        with partial.open("rb+") as written:
            os.fsync(written.fileno())
        partial.replace(final)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder in ``parent``, so that a file moves out of it in a single step.

    It is an ordinary folder. On Windows a file keeps the permissions of the folder that it was made
    in, and those of ``tempfile`` would shut out everyone else.
    """
    folder = parent / f".partial-{uuid.uuid4().hex[:12]}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
