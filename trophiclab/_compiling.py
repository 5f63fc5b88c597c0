"""How every kernel is compiled, and the one instruction that we add to numba."""

import gc
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

from filelock import FileLock
from llvmlite import ir
from numba import config, njit, types
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import intrinsic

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


def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    """numba has no such function, so this writes the instruction in LLVM's own language."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.gep(data, [context.cast(builder, arguments[1], index, types.intp)])
        address = builder.bitcast(address, ir.IntType(8).as_pointer())
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        call = builder.module.declare_intrinsic("llvm.prefetch", fnty=kind)
        builder.call(call, [address, word(0), word(3), word(1)])  # to read, into L1, as data

    return types.void(array, index), emit


prefetch: Any = (lambda array, index: None) if config.DISABLE_JIT else intrinsic(_prefetch)
"""In a kernel, ask the processor to bring ``array[index]`` into its cache, without waiting for it.

It is only a hint: it changes no result, and an index beyond the array does no harm.
"""
