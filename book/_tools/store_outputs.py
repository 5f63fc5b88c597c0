"""Execute notebooks in place, storing no times or versions, so that a diff shows only results."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def store_outputs(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    metadata = notebook.metadata.copy()
    client = NotebookClient(notebook, timeout=None, record_timing=False, store_widget_state=False)
    client.execute(cwd=path.parent)
    notebook.metadata = metadata
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        start = time.perf_counter()
        store_outputs(Path(name))
        print(f"{name}: {time.perf_counter() - start:.0f} s", flush=True)
