"""Fingerprints of source files, so that no version has to be raised by hand.

A module counts by its meaning (_syntax.py), and brings along all that it imports. A public name stands for the one
module that defines it.
"""

import sys
from collections.abc import Callable, Iterable
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path

from nbsc._hashing import digest
from nbsc._syntax import Module, parse_module

PACKAGE = Path(__file__).parent
# These talk, or carry a value to a file and back, or watch the source. None of them can change a number.
_WITHOUT_NUMBERS = {
    *("nbsc._progress", "nbsc._interrupts", "nbsc._workflow.logs"),
    *("nbsc._files", "nbsc._results", "nbsc._formats.files", "nbsc._formats.writing", "nbsc._formats.results"),
    *("nbsc._sources", "nbsc._live_fingerprint"),
}
_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}
_NOTHING = Module("", frozenset())


@cache
def fingerprint(*modules: str, with_wording: bool = False) -> str:
    """Hash what can change a number in these modules of the package, and in all that they import, directly or not.

    `with_wording` hashes all that can change a file.
    """
    return _closure(modules, lambda name: _own_module(name, with_wording))


def script_fingerprint(path: Path, *, with_wording: bool) -> str:
    """Hash a script of the workflow, with what it imports from beside itself and from the package."""

    def module_of(name: str) -> Module | None:
        beside = path.parent.joinpath(*name.split(".")).with_suffix(".py")
        if beside.is_file():
            return _read(name, beside, with_wording)
        return _own_module(name, with_wording)

    return _closure([path.stem], module_of)


def user_fingerprint(module: str) -> str:
    """Hash a user's module as it is on disk now, with all of the user's own that it imports."""
    own_root = module.partition(".")[0]

    def module_of(name: str) -> Module | None:
        root = name.partition(".")[0]
        if root != own_root and (root == "nbsc" or is_library(root)):
            return None
        path = locate(name)
        return _read(name, path, with_wording=True) if path else None

    return _closure([module], module_of)


def _closure(modules: Iterable[str], module_of: Callable[[str], Module | None]) -> str:
    meanings: dict[str, str] = {}
    seen: set[str] = set()
    waiting = set(modules)
    while waiting:
        name = waiting.pop()
        seen.add(name)
        parent, module = name.rpartition(".")[0], module_of(name)
        if module:
            meanings[name] = module.meaning
            waiting |= module.imports
        # Importing a module runs its parents. One that only lists public names has nothing to add.
        if parent and module is not _NOTHING and not (module and _public_names(parent)):
            waiting.add(parent)
        waiting -= seen
    return digest(meanings)


def _read(name: str, path: Path, with_wording: bool) -> Module:
    package = name if path.stem == "__init__" else name.rpartition(".")[0]
    return parse_module(path.read_bytes(), package, with_wording=with_wording)


def _place_of(name: str) -> Path:
    return PACKAGE.joinpath(*name.split(".")[1:])


def _stub_of(name: str) -> Path:
    return PACKAGE / "__init__.pyi" if name == "nbsc" else _place_of(name).with_suffix(".pyi")


@cache
def _public_names(module: str) -> dict[str, str]:
    """For a module of ours that loads its names on first use: where each is defined."""
    if module.partition(".")[0] != "nbsc" or not _stub_of(module).is_file():
        return {}
    origins = _read(module, _stub_of(module), with_wording=True).imports
    return {origin.rpartition(".")[2]: origin for origin in origins}


@cache
def _own_module(name: str, with_wording: bool) -> Module | None:
    if name.partition(".")[0] != "nbsc":
        return None
    if name in _WITHOUT_NUMBERS and not with_wording:
        return _NOTHING
    place = _place_of(name)
    for path in (_stub_of(name), place / "__init__.py", place.with_suffix(".py")):
        if path.is_file():
            return _read(name, path, with_wording)
    package, _, attribute = name.rpartition(".")
    if origin := _public_names(package).get(attribute):
        return Module("", frozenset([origin]))
    return None


def locate(module: str) -> Path | None:
    """The source file of a module, found without running anything."""
    if loaded := getattr(sys.modules.get(module), "__file__", None):
        return Path(loaded) if loaded.endswith(".py") and Path(loaded).is_file() else None
    folders = [str(Path.cwd()), *sys.path]
    for part in module.split("."):
        if (spec := PathFinder.find_spec(part, folders)) is None:
            return None
        folders = [str(Path(folder, part)) for folder in folders if Path(folder, part).is_dir()]
    return Path(spec.origin) if spec and spec.origin and spec.origin.endswith(".py") else None


def is_library(module: str) -> bool:
    """Whether a module is Python's own or was installed, as opposed to one that its user is working on."""
    root = module.partition(".")[0]
    if root in sys.stdlib_module_names:
        return True
    path = locate(root)
    return path is not None and bool(_LIBRARY_FOLDERS & set(path.parts))
