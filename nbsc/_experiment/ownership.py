"""Which files of a results folder nbsc made. Only those are ever replaced or deleted.

`work/made/NAME` holds the hash of the result NAME as it was written, or nothing while it is being written. A result
that was edited since is the user's.
"""

import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import read_json, same_file, write_text
from nbsc._sources import bytes_digest

MADE = Path("work/made")
OLD_STAMPS = Path("work/stamps")
OLD_LIST = Path("work/results.json")
_MARKS = (Path("work/lock"), MADE, OLD_STAMPS, OLD_LIST)
_OLD_TWINS = {".png": ".pdf", ".json": ".alist"}  # format 1 stamped only the first file of each job


def _hash(path: Path) -> str:
    return bytes_digest(path.read_bytes())


def is_ours(name: str) -> bool:
    path, record = Path(name), MADE / name
    return path.is_file() and not path.is_symlink() and record.is_file() and record.read_text() in ("", _hash(path))


def _recorded() -> list[str]:
    return [str(record.relative_to(MADE)) for record in MADE.rglob("*") if record.is_file()]


def results_of_ours() -> list[str]:
    """The results that are there, as nbsc wrote them."""
    return list(filter(is_ours, _recorded()))


@contextmanager
def making(names: list[str], stamp: str | None) -> Iterator[None]:
    """Record the results that are written within, and drop the stamps of their other versions."""
    for name in names:
        write_text(MADE / name, "")
    yield
    for name in names:
        write_text(MADE / name, _hash(Path(name)))
    for other in Path(stamp).parent.iterdir() if stamp else ():
        if other.name != Path(str(stamp)).name:
            other.unlink()


def check_room(folder: Path) -> None:
    """A run keeps its own files in `work` and `logs`, so those must not be somebody else's."""
    if not any((folder / mark).exists() for mark in _MARKS):
        for own in (folder / "work", folder / "logs"):
            if own.is_file() or (own.is_dir() and any(own.iterdir())):
                raise InputError(f"{own} was not made by nbsc, which needs that name; choose another folder with -o")


def adopt_format_1() -> None:
    """Record what a folder of format 1 lists as its results. It kept no hashes, so they count as they are now."""
    names = {str(stamp.parent.relative_to(OLD_STAMPS)) for stamp in OLD_STAMPS.rglob("*") if stamp.is_file()}
    names |= {
        str(Path(name).with_suffix(_OLD_TWINS[Path(name).suffix]))
        for name in names - {"provenance.json"}
        if Path(name).suffix in _OLD_TWINS
    }
    names |= {"config.yaml"} if "provenance.json" in names else set()
    if not MADE.exists() and (names or OLD_LIST.exists()):
        with suppress(InputError, KeyError, TypeError):
            names |= set(read_json("provenance.json")["files"])
    for name in names:
        if Path(name).is_file() and Path(name).resolve().is_relative_to(Path.cwd().resolve()):
            write_text(MADE / name, _hash(Path(name)))
    shutil.rmtree(OLD_STAMPS, ignore_errors=True)
    OLD_LIST.unlink(missing_ok=True)


def claim(results: Collection[str], inputs: Iterable[Path]) -> None:
    """Refuse results that would replace an input, or a file that no run made. An earlier result that is now an input
    becomes the user's."""
    recorded = _recorded()
    for path in inputs:
        for name in (
            name for name in {*recorded, *results} if Path(name).name == path.resolve().name and same_file(name, path)
        ):
            if name not in results:
                (MADE / name).unlink(missing_ok=True)
            elif not (name == "config.yaml" and is_ours(name)):  # the resolved config may be run again in its place
                raise InputError(
                    f"{path} is an input of this experiment, and a result would replace it; "
                    "copy it elsewhere, or choose another folder with -o"
                )
    if foreign := [name for name in results if (Path(name).exists() or Path(name).is_symlink()) and not is_ours(name)]:
        raise InputError(
            f"the run would replace {', '.join(foreign[:5])}{' and more' if foreign[5:] else ''} in {Path.cwd()}, "
            "which nbsc did not make, or which was edited since; move that away, or choose another folder with -o"
        )


def drop_outdated(results: Collection[str]) -> None:
    """Delete the results of earlier runs that this one does not make."""
    for name in set(_recorded()) - set(results):
        if is_ours(name):
            Path(name).unlink()
        (MADE / name).unlink()
