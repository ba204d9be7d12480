"""Compilation with a cache that is safe to share.

Numba's own cache misses an edit to a callee in another file, and two processes that compile at once can mix up its
index. So the cache folder is named after the sources and the processor, and compiling takes a file lock.
"""

import getpass
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from llvmlite import binding

from nbsc._sources import digest, fingerprint

Compiled = Callable[..., Any]


@cache
def processor() -> tuple[str, str]:
    """The name and the features of the processor that Numba compiles for."""
    name = numba.config.CPU_NAME or binding.get_host_cpu_name()
    features = numba.config.CPU_FEATURES
    return name, binding.get_host_cpu_features().flatten() if features is None else features


@cache
def _cache_root() -> Path:
    chosen = os.environ.get("NBSC_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    with suppress(OSError, RuntimeError):
        root = Path(chosen or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "nbsc")
        root.mkdir(parents=True, exist_ok=True)
        if os.access(root, os.W_OK):
            return root.absolute()
    return Path(tempfile.mkdtemp(prefix=f"nbsc-{getpass.getuser()}-"))


@contextmanager
def cache_for(function: Compiled) -> Iterator[FileLock]:
    """Point Numba at the cache folder of `function`, and give the lock to hold while compiling it."""
    folder = _cache_root() / digest([fingerprint(function.__module__), processor(), numba.__version__])
    folder.mkdir(exist_ok=True)
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        yield FileLock(folder / f"{function.__name__}.lock")
    finally:
        numba.config.CACHE_DIR = previous


def kernel(function: Compiled) -> Compiled:
    """Compile, on first use, a function that Python calls. It is cached and releases the GIL."""
    with cache_for(function) as lock:
        dispatcher = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    unlocked = dispatcher.compile

    def compile_locked(signature: object) -> object:
        with numba.core.compiler_lock.global_compiler_lock, lock:
            return unlocked(signature)

    dispatcher.compile = compile_locked
    return dispatcher


def helper(function: Compiled) -> Compiled:
    """Compile a function that only kernels call and that allocates nothing, without reference counting."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, "forceinline": True}
    return numba.njit(nogil=True, error_model="numpy", **options)(function)
