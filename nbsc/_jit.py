"""Compilation with a cache that is safe to share.

Numba's own cache misses an edit to a callee in another file, and two processes that compile at once can mix up its
index. So a kernel's cache folder is named after all that it calls and after the processor, and compiling takes a lock.
"""

import fcntl
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from nbsc._errors import InputError
from nbsc._hashing import digest
from nbsc._live_fingerprint import kernel_fingerprint

Compiled = Callable[..., Any]

if numba.config.DISABLE_JIT:
    raise InputError("NUMBA_DISABLE_JIT is set, and nbsc's kernels run only when they are compiled: unset it")


@cache
def processor() -> tuple[str, str]:
    """The name and the features of the processor that Numba compiles for."""
    _, name, features = cpu_target.target_context.codegen().magic_tuple()
    return name, features


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system's own lock, which ends with its process. A marker file could outlive a node, and block all others."""
    with path.open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _usual_root() -> Path:
    if chosen := os.environ.get("NBSC_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        root = Path(chosen)
    else:
        root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nbsc"
    root.mkdir(parents=True, exist_ok=True)
    return root.absolute()


def _temporary_root() -> Path:
    """One folder for all of a user's processes. Compiled code is run from it, so nobody else may write there."""
    root = Path(tempfile.gettempdir()) / f"nbsc-{os.getuid()}"
    root.mkdir(mode=0o700, exist_ok=True)
    if root.lstat().st_uid != os.getuid() or root.lstat().st_mode & 0o077:
        raise PermissionError(root)
    return root


@cache
def _cache_root() -> Path | None:
    """The first folder that can be written and has locks, if there is one."""
    for candidate in (_usual_root, _temporary_root):
        with suppress(OSError, RuntimeError), _locked(candidate() / "probe.lock"):
            return candidate()
    return None


@contextmanager
def compiling(sources: str) -> Iterator[bool]:
    """Point Numba at the cache folder of code with the fingerprint `sources`, and hold that folder's lock.

    Gives whether there is a cache.
    """
    root = _cache_root()
    if root is None:
        yield False
        return
    folder = root / digest([sources, processor(), numba.__version__])
    folder.mkdir(parents=True, exist_ok=True)
    with global_compiler_lock, _locked(folder / "lock"):
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            yield True
        finally:
            numba.config.CACHE_DIR = previous


def kernel(function: Compiled) -> Compiled:
    """Compile, on first use, a function that Python calls. It is cached and releases the GIL."""
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    compile_plainly = dispatcher.compile

    def compile_with_cache(signature: object) -> object:
        with compiling(kernel_fingerprint(function)) as cached:
            if cached:
                dispatcher.enable_caching()
            return compile_plainly(signature)

    dispatcher.compile = compile_with_cache
    return dispatcher


def helper(function: Compiled) -> Compiled:
    """Compile a function that only kernels call and that allocates nothing, without reference counting."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, "forceinline": True}
    return numba.njit(nogil=True, error_model="numpy", **options)(function)
