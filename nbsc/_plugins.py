"""Functions that are named as `module:name`: our own builders, and users' decoders, channels and objectives."""

import importlib
import os
import re
import sys
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any

from nbsc._errors import InputError
from nbsc._live_fingerprint import UnknownStateError, users_fingerprint
from nbsc._sources import user_fingerprint

Plugin = str | Callable[..., Any]
_REFERENCE = re.compile(r"\s*[^\W\d][\w.]*:[^\W\d][\w.]*\s*")
FOLDERS = "NBSC_PLUGIN_FOLDERS"
sys.path += filter(None, os.environ.get(FOLDERS, "").split(os.pathsep))


def is_reference(value: object) -> bool:
    return isinstance(value, str) and bool(_REFERENCE.fullmatch(value))


def search_also(folder: Path) -> None:
    """Let modules in `folder` be found, by this process and by those that it starts."""
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
        os.environ[FOLDERS] = os.pathsep.join(filter(None, [os.environ.get(FOLDERS), str(folder)]))


def load(plugin: Plugin) -> Callable[..., Any]:
    """The function that `module:name` names. The module is looked for on Python's path, and in the current folder."""
    if callable(plugin):
        return plugin
    module, _, name = plugin.partition(":")
    if not module.startswith("nbsc."):
        search_also(Path.cwd())
        importlib.invalidate_caches()
    try:
        function = reduce(getattr, name.split("."), importlib.import_module(module))
    except InputError:
        raise
    except Exception as error:  # a user's module may raise anything
        raise InputError(f"{plugin} cannot be loaded: {type(error).__name__}: {error}") from None
    if not callable(function):
        raise InputError(f"{plugin} is not a function")
    return function


def name_of(plugin: Plugin) -> str:
    """`module:name`, for a function too."""
    if isinstance(plugin, str):
        return plugin
    named: Any = getattr(plugin, "func", plugin)
    named = named if hasattr(named, "__qualname__") else type(named)
    return f"{named.__module__}:{named.__qualname__}"


def source_version(plugin: Plugin) -> str:
    """The fingerprint of the files behind a user's function. Nothing is imported."""
    return user_fingerprint(name_of(plugin).partition(":")[0])


def live_version(plugin: Plugin) -> str:
    """The fingerprint of a user's function as it stands in memory, with the values that it has captured."""
    try:
        return users_fingerprint(load(plugin))
    except UnknownStateError as error:
        raise InputError(
            f"results of {name_of(plugin)} cannot be stored or resumed, since a change of it would go unnoticed: "
            f"{error}. Make that object inside the function"
        ) from None


def call(plugin: Plugin, *arguments: Any, **options: Any) -> Any:
    """Call a user's function. What it raises becomes an InputError that names it, with the original as its cause."""
    function = load(plugin)
    try:
        return function(*arguments, **options)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{name_of(plugin)} raised {type(error).__name__}: {error}") from error
