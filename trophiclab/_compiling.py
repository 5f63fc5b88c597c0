"""How every kernel is compiled."""

import gc
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

from filelock import FileLock
from numba import njit
from numba.core.compiler_lock import global_compiler_lock

from ._progress import restart_clock

PATIENCE = 60  # seconds to wait for another process that is compiling the same file


def kernel(
    function: Callable[..., Any] | None = None, /, *, allocates: bool = True, **options: Any
) -> Any:
    """numba's ``njit``, cached on disk if there is anywhere to write.

    Keep a kernel and the kernels that it calls in one file, or the cache goes stale. Two options
    shorten the wait for a first call. A helper with ``inline="always"`` is compiled only as part of
    its caller, and a kernel that makes no array needs no code to count references to them.
    """
    if function is None:
        return lambda function: kernel(function, allocates=allocates, **options)
    options |= {"nogil": True, "no_cfunc_wrapper": True, "_nrt": allocates}
    try:
        compiled = njit(function, cache=True, **options)
    except RuntimeError:  # Neither the package's folder nor the home folder is writable.
        compiled = njit(function, **options)
    if hasattr(compiled, "compile"):  # unless NUMBA_DISABLE_JIT is set
        cache = compiled.stats.cache_path
        compiled.compile = _in_turn(compiled.compile, cache, function.__module__)
    return compiled


def _in_turn(compile_or_load: Callable[[Any], Any], cache: str | None, module: str) -> Any:
    """Let one process compile while the others wait, and then load its work from the cache."""

    def locked(signature: Any) -> Any:
        with global_compiler_lock, ExitStack() as held:
            held.callback(restart_clock)
            if gc.isenabled():  # The compiler makes so many objects that collecting them is slow.
                gc.disable()
                held.callback(gc.enable)
            if cache:
                path = os.path.join(cache, f"{module}.lock")
                with suppress(OSError, NotImplementedError):  # too slow, or the disk has no locks
                    held.enter_context(FileLock(path, timeout=PATIENCE, is_singleton=True))
            return compile_or_load(signature)

    return locked
