"""Which files of a results folder nbsc made. Only those are ever replaced or deleted.

`work/made/NAME` holds the hash of the result NAME as it was written. While that is being replaced it holds both
hashes; release 2 left it empty meanwhile. A result that was edited since is the user's.
"""

import os
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import read_json, same_file, write_text
from nbsc._hashing import bytes_digest

MADE = Path("work/made")
OLD_STAMPS, OLD_LIST = Path("work/stamps"), Path("work/results.json")  # of format 1
_MARKS = (Path("work/lock"), MADE, OLD_STAMPS, OLD_LIST)
_OLD_TWINS = {".png": ".pdf", ".json": ".alist"}  # format 1 stamped only the first file of each job
SHOWN_NAMES = 5


def hash_of(path: Path) -> str:
    return bytes_digest(path.read_bytes())


def own_hashes(folder: Path, name: str) -> list[str]:
    """Those of the contents that nbsc may have left under a name."""
    record, path = folder / MADE / name, folder / name
    if not record.is_file():
        return []
    hashes = record.read_text().split()
    return [hash_of(path)] if not hashes and path.is_file() else hashes


def record(folder: Path, name: str, hashes: Iterable[str]) -> None:
    write_text(folder / MADE / name, " ".join(hashes))


def has_content_of(path: Path, hashes: Collection[str]) -> bool:
    """Whether it is a plain file with one of these hashes."""
    return path.is_file() and not path.is_symlink() and hash_of(path) in hashes


def is_ours(folder: Path, name: str) -> bool:
    return has_content_of(folder / name, own_hashes(folder, name))


def recorded_names(folder: Path) -> list[str]:
    records = (folder / MADE).rglob("[!.]*")
    return [str(path.relative_to(folder / MADE)) for path in records if path.is_file()]


def check_room(folder: Path) -> None:
    """A run keeps its own files in `work` and `logs`, so those must not be somebody else's."""
    if any((folder / mark).exists() for mark in _MARKS):
        return
    for own in (folder / "work", folder / "logs"):
        if own.is_file() or (own.is_dir() and any(own.iterdir())):
            raise InputError(f"{own} was not made by nbsc, which needs that name; choose another folder")


def adopt_format_1(folder: Path) -> None:
    """Record what a folder of format 1 lists as its results. It kept no hashes, so they count as they are now."""
    stamps = [path for path in (folder / OLD_STAMPS).rglob("*") if path.is_file()]
    stamped = {stamp.parent.relative_to(folder / OLD_STAMPS) for stamp in stamps}
    names = set(map(str, stamped))
    for path in stamped:
        if str(path) == "provenance.json":
            names.add("config.yaml")
        elif path.suffix in _OLD_TWINS:
            names.add(str(path.with_suffix(_OLD_TWINS[path.suffix])))
    if not (folder / MADE).exists() and (names or (folder / OLD_LIST).exists()):
        with suppress(InputError, KeyError, TypeError):
            names |= set(read_json(folder / "provenance.json")["files"])
    for name in names:
        if (folder / name).is_file() and (folder / name).resolve().is_relative_to(folder.resolve()):
            record(folder, name, [hash_of(folder / name)])
    shutil.rmtree(folder / OLD_STAMPS, ignore_errors=True)
    (folder / OLD_LIST).unlink(missing_ok=True)


def claim(folder: Path, results: Collection[str], inputs: Iterable[Path]) -> None:
    """Refuse, before any job, results that would replace an input or a file that no run made.

    An earlier result that is now an input becomes the user's.
    """
    names = {*recorded_names(folder), *results}
    for path in inputs:
        namesakes = [name for name in names if Path(name).name == path.resolve().name]
        for name in namesakes:
            if not same_file(folder / name, path):
                continue
            if name not in results:
                (folder / MADE / name).unlink(missing_ok=True)
            elif not (name == "config.yaml" and is_ours(folder, name)):  # that one may be run again in its place
                raise InputError(
                    f"{path} is an input of this experiment, and a result would replace it; "
                    "copy it elsewhere, or choose another folder"
                )
    if foreign := [name for name in results if os.path.lexists(folder / name) and not is_ours(folder, name)]:
        others = " and more" if foreign[SHOWN_NAMES:] else ""
        raise InputError(
            f"the run would replace {', '.join(foreign[:SHOWN_NAMES])}{others} in {folder}, which nbsc did not make, "
            "or which was edited since; move that away, or choose another folder"
        )
