"""Compiling emitted vector code into a C function, and calling that from a kernel."""

import json
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

from nbsc._decoding.vector import INDEX, Value
from nbsc._hashing import digest
from nbsc._jit import compiling
from nbsc._live_fingerprint import kernel_fingerprint

Emit = Callable[[Any, Any, Value, Value], None]
_REQUESTS: dict[str, tuple[Emit, Any]] = {}  # Numba passes only literal text to an intrinsic
_COMPILED: dict[str, Any] = {}  # an address is good only while its function is kept


@intrinsic(prefer_literal=True)
def _body(context: Any, name: Any, addresses: Any, arguments: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        emit, spec = _REQUESTS[name.literal_value]
        emit(builder, spec, Value(builder, values[1]), Value(builder, values[2]))
        return context.get_dummy_value()

    return numba.void(name, addresses, arguments), generate


def compiled(emit: Emit, spec: Any) -> Any:
    """A C function of two addresses, whose body `emit(builder, spec, first, second)` writes. It is cached on disk.

    Calling it through its address lets one kernel drive the code of every `spec`.
    """
    name = f"{emit.__name__}_{digest(json.dumps(spec))}"
    if name in _COMPILED:
        return _COMPILED[name]
    _REQUESTS[name] = emit, spec

    def function(addresses: int, arguments: int) -> None:
        _body(name, addresses, arguments)

    function.__name__ = function.__qualname__ = name
    with compiling(kernel_fingerprint(emit)) as cached:
        return _COMPILED.setdefault(name, numba.cfunc(numba.void(numba.int64, numba.int64), cache=cached)(function))


@intrinsic
def call_emitted(context: Any, function: Any, addresses: Any, arguments: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = builder.inttoptr(values[0], ir.FunctionType(ir.VoidType(), [INDEX, INDEX]).as_pointer())
        builder.call(pointer, values[1:])
        return context.get_dummy_value()

    return numba.void(numba.int64, numba.int64, numba.int64), generate
