"""Copying a finished run to where it is kept."""

from collections.abc import Mapping
from pathlib import Path

from nbsc._errors import InputError
from nbsc._experiment.reading import read_yaml
from nbsc._experiment.tenancy import tenant_of
from nbsc._files import read_json, write_bytes, write_json
from nbsc._sources import bytes_digest

MAX_BYTES = 10_000_000
RECORD, RECORD_FORMAT = ".published.json", 2  # the hash of each file that was copied, and from format 2 whose it is
PAPER = "shipped:paper.yaml"  # its files lie at the top of the folder `published`
LEAN = ("shipped:frontier.yaml", "shipped:drive.yaml")


def _published(target: Path) -> Mapping[str, str | None]:
    """What earlier copies put there. Format 1 kept only the names, in the provenance."""
    if (target / RECORD).exists():
        return read_json(target / RECORD)["files"]
    earlier = (target / "provenance.json").exists() and not (target / "work").exists()
    return dict.fromkeys(read_json(target / "provenance.json")["files"] if earlier else ())


def _follows_from_a_code(name: str) -> bool:
    """Whether `nbsc convert`, `plot` or `gasts --draw` makes this result from a code file."""
    return name.endswith(".alist") or name.startswith(("structure-", "gasts-"))


def _spare_codes(names: list[str]) -> set[str]:
    """The files of codes that are not plotted, such as candidates, or that repeat another's."""
    plotted = read_yaml(Path("config.yaml"))["plots"].get("codes")
    files = [name for name in names if name.startswith("codes/") and name.endswith(".json")]
    kept = [f"codes/{code}.json" for code in plotted] if plotted else files
    return set(files) - set({Path(name).read_bytes(): name for name in reversed(kept)}.values())


def publish_beside() -> None:
    """Copy the results in the current folder to their own place in the folder `published` beside it."""
    tenant = tenant_of(Path())
    publish(Path("../published", "" if tenant == PAPER else Path.cwd().name), lean=tenant in LEAN)


def _experiment() -> str:
    """What tells the current folder's experiment from others, and nothing of where its config lies."""
    return bytes_digest(str(tenant_of(Path())).encode())


def _check_same_experiment(target: Path) -> None:
    """An older copy does not say whose it is, and goes by the names of its codes."""
    recorded = read_json(target / RECORD).get("experiment") if (target / RECORD).exists() else None
    if recorded is None and (target / "config.yaml").exists() and Path("config.yaml").exists():
        theirs, ours = (set(read_yaml(folder / "config.yaml").get("codes", ())) for folder in (target, Path()))
        is_same = theirs == ours or 2 * len(theirs & ours) > len(theirs)
    else:
        is_same = recorded in (None, _experiment())
    if not is_same:
        raise InputError(f"{target.resolve()} holds another experiment's published results; move it away first")


def publish(target: Path, *, lean: bool = False) -> None:
    """Bring `target` up to date with the results in the current folder. Any other file there is left alone.

    With `lean`, what one command makes from a code file is left out, and so are spare codes.
    """
    _check_same_experiment(target)
    names = read_json("provenance.json")["files"]
    if lean:
        spare = _spare_codes(names)
        names = [name for name in names if not (_follows_from_a_code(name) or name in spare)]
    contents = {name: Path(name).read_bytes() for name in names}
    if (size := sum(map(len, contents.values()))) > MAX_BYTES:
        raise InputError(f"the results take {size / 1e6:.1f} MB; a published copy may take {MAX_BYTES / 1e6:.0f} MB")
    earlier = {
        name: known
        for name, known in _published(target).items()
        if (target / name).resolve().is_relative_to(target.resolve())
    }

    def is_ours(name: str) -> bool:
        content = (target / name).read_bytes()
        return content == contents.get(name) or (name in earlier and earlier[name] in (None, bytes_digest(content)))

    if foreign := [name for name in contents if (target / name).exists() and not is_ours(name)]:
        raise InputError(
            f"{(target / foreign[0]).resolve()} was not published by nbsc, or was edited since; move it away first"
        )
    outdated = [name for name in earlier if name not in contents and (target / name).is_file() and is_ours(name)]
    # First the names alone, so that a copy that is killed can be carried on.
    record = {"format": RECORD_FORMAT, "experiment": _experiment()}
    write_json(target / RECORD, record | {"files": dict.fromkeys([*outdated, *contents])})
    for name, content in contents.items():
        write_bytes(target / name, content)
    for name in outdated:
        (target / name).unlink()
    write_json(target / RECORD, record | {"files": {name: bytes_digest(data) for name, data in contents.items()}})
