"""Refuse a search that would not fit in the memory."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

CGROUP = Path("/sys/fs/cgroup")
ALWAYS_FITS = 10**7  # bytes; asking the system takes longer than so small a search


@contextmanager
def require_memory(size: int, job: str, advice: str) -> Iterator[None]:
    """Refuse to start an allocation of ``size`` bytes that would fail, or be killed when used."""
    if size > ALWAYS_FITS and size > (free := _free_memory()):
        raise too_large(size, job, f"only {free / 1e9:,.1f} GB is free", advice)
    try:
        yield
    except MemoryError:
        raise too_large(size, job, "the system refused it", advice) from None


def too_large(size: int, job: str, reason: str, advice: str) -> ValueError:
    # A float cannot hold the size for a network of more than about a thousand neurons.
    amount = f"{size / 1e9:,.1f}" if size < 10**18 else f"about 10^{math.log10(size) - 9:.0f}"
    return ValueError(f"{job} needs {amount} GB of memory, but {reason}. {advice}")


def _free_memory() -> int:
    """The bytes available, allowing for a container's limit, which psutil does not see."""
    free = psutil.virtual_memory().available
    for limit in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            allowed = int((CGROUP / limit).read_text())
            free = min(free, max(allowed - psutil.Process().memory_info().rss, 0))
    return free
