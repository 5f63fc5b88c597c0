"""Keep the workers of a sweep from outliving the process that began it."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil
from joblib.parallel import get_active_backend

INTERVAL = 0.5  # seconds between looks at the parent


def mortal_workers() -> dict[str, Any]:
    """The arguments of ``joblib.Parallel`` that make its local workers end with this process.

    A parent that is killed has no chance to stop them, so they watch it.
    """
    own = getattr(get_active_backend()[0], "backend_kwargs", {})  # from `joblib.parallel_config`
    arguments = os.getpid(), own.get("initializer"), own.get("initargs", ())
    return {"initializer": _begin, "initargs": arguments}


def _begin(parent: int, initializer: Callable[..., Any] | None, arguments: tuple) -> None:
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()
    if initializer is not None:
        initializer(*arguments)


def _watch(parent: int) -> None:
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(INTERVAL)
    os._exit(1)
