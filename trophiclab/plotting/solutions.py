"""Keep an exercise's answer out of sight in a live notebook."""

import html
import io
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from .captions import has_ipython

__all__ = ["solution"]


@contextmanager
def solution() -> Iterator[None]:
    """Put what the block prints behind a fold, which stays shut until the reader opens it.

    JupyterLab can fold a cell's output too, but opens it again whenever the cell is run.

    Examples
    --------
    >>> with solution():  # doctest: +ELLIPSIS
    ...     print(6 * 7)
    {...<details>...42...}
    """
    if not has_ipython():
        yield
        return
    from IPython.display import display

    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            yield
    finally:  # What came before an error helps to explain it.
        text = printed.getvalue().rstrip()
        summary = "<summary>Show what the solution prints</summary>"
        fold = f"<details>{summary}<pre>{html.escape(text)}</pre></details>"
        display({"text/html": fold, "text/plain": text}, raw=True)
