"""Show how far long work has got, in a way that suits where it runs and leaves nothing behind."""

import html
import io
import sys
from typing import Any

from tqdm import tqdm

DELAY = 2.0  # seconds; shorter work shows nothing
LOG_INTERVAL = 10.0  # seconds between reports when they go to a file


def progress_bar(done: int, total: int, wanted: bool) -> tqdm:
    """A bar to ``update`` and ``close``: text in a terminal or a log, HTML in a live notebook."""
    options: dict[str, Any] = {"initial": done, "total": total, "unit": "trial", "desc": "sweep"}
    options |= {"delay": DELAY, "leave": False, "miniters": 1, "smoothing": 0}
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel = getattr(shell, "kernel", None)
    if not wanted or sys.stderr is None or (kernel is not None and not _watched(kernel)):
        return tqdm(disable=True)
    if kernel is not None:
        return _NotebookBar(file=io.StringIO(), mininterval=0.5, **options)
    return tqdm(mininterval=0.1 if sys.stderr.isatty() else LOG_INTERVAL, **options)


def _watched(kernel: Any) -> bool:
    """Whether someone could answer ``input()``. The tools that store or check outputs say no."""
    request = kernel.get_parent() if hasattr(kernel, "get_parent") else {}
    return bool(request.get("content", {}).get("allow_stdin"))


class _NotebookBar(tqdm):
    """One output that is redrawn and finally emptied. A widget would stay in the saved file."""

    handle = None

    def display(self, msg: str | None = None, pos: int | None = None) -> bool:
        from IPython.display import display

        text = html.escape(self.format_meter(**self.format_dict | {"ncols": 0}))
        bar = f'<progress value="{self.n}" max="{self.total}"></progress> {text}'
        shown = {} if msg == "" else {"text/html": bar}
        if self.handle is not None:
            self.handle.update(shown, raw=True)
        elif shown:
            self.handle = display(shown, raw=True, display_id=True)
        return True
