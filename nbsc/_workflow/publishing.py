"""Copying a finished run to where it is kept."""

from collections.abc import Mapping
from pathlib import Path

from nbsc._config.text import read_yaml
from nbsc._errors import InputError
from nbsc._files import PathLike, read_json, write_json
from nbsc._hashing import bytes_digest
from nbsc._workflow.delivery import replace_if_ours
from nbsc._workflow.ownership import has_content_of, hash_of
from nbsc._workflow.tenancy import tenant_of

MAX_BYTES = 10_000_000
RECORD, RECORD_FORMAT = ".published.json", 2  # the hash of each file that was copied, and from format 2 whose it is
PAPER = "shipped:paper.yaml"  # its files lie at the top of the folder `published`
SEARCHED = ("shipped:frontier.yaml", "shipped:drive.yaml", "shipped:page.yaml")
PROVENANCE, SHORTER_PROVENANCE = "provenance.json", "work/published_provenance.json"


def publish(folder: PathLike) -> None:
    """Copy the results in a folder to their own place in the folder `published` beside it.

    Any other file there is left alone. `paper` leaves out the codes that are not plotted, and the page that goes into
    the manual. The other shipped experiments leave out the alists. The copy's provenance lists only what it has.
    """
    folder = Path(folder).resolve()
    tenant, provenance = tenant_of(folder), read_json(folder / PROVENANCE)
    names = provenance["files"]
    if tenant == PAPER:
        spare = {*_spare_codes(folder, names), "reproduction.md"}
        names = [name for name in names if name not in spare]
    elif tenant in SEARCHED:
        names = [name for name in names if not name.endswith(".alist")]

    sources = {name: folder / name for name in names}
    if names != provenance["files"]:
        checksums = {name: value for name, value in provenance["checksums"].items() if name in names}
        sources[PROVENANCE] = folder / SHORTER_PROVENANCE
        write_json(sources[PROVENANCE], provenance | {"files": names, "checksums": checksums})
    copy_results(folder, sources, folder.parent / "published" / ("" if tenant == PAPER else folder.name))


def copy_results(folder: Path, sources: Mapping[str, Path], target: Path) -> None:
    """`sources` has the file of each name."""
    experiment = bytes_digest(str(tenant_of(folder)).encode())  # it says nothing of where the config lies
    _check_same_experiment(folder, target, experiment)
    if (size := sum(path.stat().st_size for path in sources.values())) > MAX_BYTES:
        raise InputError(f"the results take {size / 1e6:.1f} MB; a published copy may take {MAX_BYTES / 1e6:.0f} MB")
    earlier, new = _published(target), {name: hash_of(path) for name, path in sources.items()}
    for name in sources:
        if (target / name).exists() and not has_content_of(target / name, [new[name], earlier.get(name, "")]):
            raise InputError(f"{target / name} was not published by nbsc, or was edited since; move it away first")

    # A copy that is killed leaves each file with its earlier hash or its new one, and so can be carried on.
    write_json(target / RECORD, {"format": RECORD_FORMAT, "experiment": experiment, "files": new | earlier})
    for name, path in sources.items():
        replace_if_ours(path, target / name, [earlier.get(name, "")])
    for name in earlier.keys() - new.keys():
        if has_content_of(target / name, [earlier[name]]):
            (target / name).unlink()
    write_json(target / RECORD, {"format": RECORD_FORMAT, "experiment": experiment, "files": new})


def _published(target: Path) -> dict[str, str]:
    """The hashes of what earlier copies put there. Release 1 kept only the names, so its files count as they are."""
    files: dict[str, str | None] = {}
    if (target / RECORD).exists():
        files = read_json(target / RECORD)["files"]
    elif (target / "provenance.json").exists() and not (target / "work").exists():
        files = dict.fromkeys(read_json(target / "provenance.json")["files"])
    inside = [name for name in files if (target / name).resolve().is_relative_to(target.resolve())]
    return {name: files[name] or hash_of(target / name) for name in inside if (target / name).is_file()}


def _spare_codes(folder: Path, names: list[str]) -> set[str]:
    """The files of codes that are not plotted, such as candidates, or that repeat another's."""
    codes = [Path(name).stem for name in names if name.startswith("codes/") and name.endswith(".json")]
    plotted = read_yaml(folder / "config.yaml")["plots"].get("codes", codes)
    distinct = {(folder / f"codes/{code}.json").read_bytes(): code for code in reversed(plotted)}.values()
    return {f"codes/{code}.{ending}" for code in codes if code not in distinct for ending in ("json", "alist")}


def _check_same_experiment(folder: Path, target: Path, experiment: str) -> None:
    """An older copy does not say whose it is, and goes by the names of its codes."""
    recorded = read_json(target / RECORD).get("experiment") if (target / RECORD).exists() else None
    if recorded is None and (target / "config.yaml").exists() and (folder / "config.yaml").exists():
        theirs, ours = (set(read_yaml(each / "config.yaml").get("codes", ())) for each in (target, folder))
        is_same = theirs == ours or 2 * len(theirs & ours) > len(theirs)
    else:
        is_same = recorded in (None, experiment)
    if not is_same:
        raise InputError(f"{target} holds another experiment's published results; move it away first")
