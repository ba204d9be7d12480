"""The fingerprint of a live function: its bytecode, and the constants, functions, classes and data that it reaches."""

import copyreg
import dataclasses
import functools
import inspect
import os
import sys
import threading
import types
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from nbsc._errors import InputError
from nbsc._hashing import bytes_digest, digest
from nbsc._sources import is_library

_PLAIN = (type(None), bool, int, float, complex, str, bytes, np.generic, np.dtype, range)
_LOCKS = (type(threading.Lock()), type(threading.RLock()))
_DESCRIPTORS = (types.GetSetDescriptorType, types.MemberDescriptorType)
_PICKLE_PROTOCOL = 4


class UnknownStateError(InputError):
    """A function holds an object that does not tell its state, so that a change of it would go unnoticed."""


def kernel_fingerprint(function: object) -> str:
    """Hash what one of our kernels compiles to. Comments, docstrings, line numbers and libraries play no part."""
    return digest(_Description().of(function))


def users_fingerprint(function: object) -> str:
    """Hash what a user's callable computes with: also the state of every object, and the files that it names."""
    try:
        return digest(_UsersDescription().of(function))
    except RecursionError:
        raise UnknownStateError("it holds an object that is nested too deeply to compare") from None


class _Description:
    def __init__(self) -> None:
        self.seen: dict[int, tuple[int, object]] = {}  # the object is kept, so that no other takes its id

    def of(self, value: Any) -> Any:
        """A JSON value that changes when `value` does."""
        if isinstance(value, _PLAIN):
            return repr(value)
        if type(value) is np.ndarray:
            content = self.of(value.tolist()) if value.dtype.hasobject else bytes_digest(value.tobytes())
            return [value.shape, str(value.dtype), content]
        if type(value) is tuple:  # Python shares equal tuples as it likes
            return [self.of(item) for item in value]
        if id(value) in self.seen:
            return f"object {self.seen[id(value)][0]}"
        self.seen[id(value)] = len(self.seen), value
        return self._of_new(value)

    def _of_new(self, value: Any) -> Any:
        """The same for an object that was not met before."""
        if isinstance(value, types.ModuleType):
            return value.__name__
        if isinstance(value, set | frozenset):
            return sorted(digest(type(self)().of(item)) for item in value)
        if isinstance(value, list | tuple):
            return [self.of(item) for item in value]
        if isinstance(value, dict | types.MappingProxyType):
            return [[self.of(key), self.of(item)] for key, item in value.items()]
        if isinstance(value, functools.partial):
            return self.of([value.func, value.args, value.keywords])
        if isinstance(value, types.MethodType):
            return self.of([value.__func__, value.__self__])
        if isinstance(value, property):
            return self.of(value.fget)
        if isinstance(value, functools.cached_property):
            return self.of(value.func)
        if isinstance(value, types.CodeType):
            return [value.co_code.hex(), value.co_names, self.of(value.co_consts)]
        if inspect.isfunction(value):
            return self.function(value)
        if inspect.isclass(value):
            return self.class_(value)
        if callable(wrapped := getattr(value, "__wrapped__", None)):
            return self.of(wrapped)
        return self.instance(value)

    def is_foreign(self, definition: Any) -> bool:
        """Whether a function or a class counts by its name alone."""
        module = definition.__module__ or "__main__"
        return module.partition(".")[0] != "nbsc" and is_library(module)

    def function(self, function: types.FunctionType) -> list[Any]:
        code = function.__code__
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        if self.is_foreign(function):
            return [_name(function), self.of(enclosed)]
        constants = [None if constant is function.__doc__ else constant for constant in code.co_consts]
        used = {name: function.__globals__[name] for name in sorted(_names(code)) if name in function.__globals__}
        parts = [constants, used, enclosed, function.__defaults__, function.__kwdefaults__, vars(function)]
        return [_name(function), code.co_code.hex(), code.co_names, self.of(parts), self.surroundings(function)]

    def surroundings(self, function: types.FunctionType) -> Any:
        """What else a function depends on."""
        return self.of(function.__annotations__)

    def class_(self, cls: type) -> list[Any]:
        if self.is_foreign(cls):
            return [_name(cls)]
        members = {
            key: item
            for key, item in vars(cls).items()
            if key not in ("__doc__", "__slotnames__", "_abc_impl") and not isinstance(item, _DESCRIPTORS)
        }
        return [_name(cls), self.of(members), self.of(cls.__bases__)]

    def instance(self, value: Any) -> list[Any]:
        if self.is_foreign(type(value)):
            return [_name(type(value))]
        return [self.of(type(value)), self.of(getattr(value, "__dict__", None))]


class _UsersDescription(_Description):
    def of(self, value: Any) -> Any:
        if isinstance(value, dataclasses.Field):  # part of a class's definition, which its methods show
            return value.name
        if isinstance(value, str | PurePath):
            return [str(value), _file_content(Path(value))]
        if value is sys.stdout or value is sys.stderr or isinstance(value, _LOCKS):
            return type(value).__name__
        return super().of(value)

    def is_foreign(self, definition: Any) -> bool:
        """nbsc's own source is another part of every version."""
        return (definition.__module__ or "").partition(".")[0] == "nbsc" or super().is_foreign(definition)

    def surroundings(self, function: types.FunctionType) -> Any:
        """What it names of the user's modules, of the environment, and of the files beside its own."""
        code = function.__code__
        names, texts = sorted(_names(code)), sorted(_texts(code) - {function.__doc__ or ""})
        reached = [function.__globals__.get(name) for name in names]
        reached += [cell.cell_contents for cell in function.__closure__ or ()]
        modules = [each for each in reached if inspect.ismodule(each) and _is_users(each.__name__)]
        attributes = [[vars(module)[name] for name in names if name in vars(module)] for module in modules]
        named = [*texts, *(each for each in reached if isinstance(each, str))]
        reads_environment = {"environ", "getenv"} & set(names)
        return [
            self.of(attributes),
            [os.environ.get(text) for text in named] if reads_environment else None,
            sys.argv[1:] if "argv" in names else None,
            [_file_content(Path(code.co_filename).parent / text) for text in named],
        ]

    def instance(self, value: Any) -> list[Any]:
        """An object's state is what pickling it would store."""
        try:
            reducer = copyreg.dispatch_table.get(type(value))
            state = reducer(value) if reducer else value.__reduce_ex__(_PICKLE_PROTOCOL)
        except Exception:  # a library's object may raise anything
            raise UnknownStateError(f"it holds a {_name(type(value))}, whose state cannot be read") from None
        if isinstance(state, str):
            return [_name(type(value)), state]
        parts = [list(part) if isinstance(part, Iterator) else part for part in state]
        return [self.of(type(value)), self.of(parts)]


def _name(definition: Any) -> str:
    return f"{definition.__module__}.{definition.__qualname__}"


def _is_users(module: str) -> bool:
    return module.partition(".")[0] != "nbsc" and not is_library(module)


def _file_content(path: Path) -> str | None:
    """The hash of the file that a text names, if it names one."""
    return bytes_digest(path.read_bytes()) if os.path.isfile(path) else None  # noqa: PTH113  any text may come here


def _inner(code: types.CodeType) -> list[types.CodeType]:
    return [constant for constant in code.co_consts if isinstance(constant, types.CodeType)]


def _names(code: types.CodeType) -> set[str]:
    return set(code.co_names).union(*map(_names, _inner(code)))


def _texts(code: types.CodeType) -> set[str]:
    own = {constant for constant in code.co_consts if isinstance(constant, str)}
    return own.union(*map(_texts, _inner(code)))
