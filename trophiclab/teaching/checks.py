"""What the assignments' tests import. It needs no nbgrader."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def from_scratch() -> Iterator[None]:
    """Fail if the block calls trophiclab or networkx, under whatever name it imported them."""
    borrowed = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        module = str(frame.f_globals.get("__name__"))
        library = module.partition(".")[0]
        if event == "call" and module != __name__ and library in ("trophiclab", "networkx"):
            borrowed.append(library)

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(previous)
    if borrowed:
        raise AssertionError(f"This calls {borrowed[0]}. Write it with NumPy and SciPy alone.")
