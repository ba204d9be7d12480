"""Whether a folder of results is whole, and what the installed code would give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbsc._errors import InputError, Message
from nbsc._files import PathLike, read_json
from nbsc._hashing import sha256_of
from nbsc._report.provenance import FORMAT
from nbsc._shipped_files import WORKFLOW
from nbsc._verifying.points import Points
from nbsc._workflow.keys import source_of
from nbsc._workflow.publishing import PROVENANCE, RECORD


@dataclass(frozen=True)
class Verification:
    """What `verify` found. The folder has `passed` if it is current and has no mismatch.

    Attributes:
        current: Whether all rules that make its numbers have the installed source. `changed_rules` has the others.
        commit: That which made it, if it is known.
        files, replayed: The files whose checksums were checked, and the frames that were decoded again.
        mismatches: How many files and points differ from the record. `causes` has a line for each.
    """

    current: bool
    changed_rules: list[str]
    commit: str | None
    files: int
    replayed: int
    mismatches: int
    causes: list[str]

    @property
    def passed(self) -> bool:
        return self.current and not self.mismatches


def verify(folder: PathLike, *, jobs: int | None = None) -> Verification:
    """Check a published folder, or that of a run: its checksums, its fingerprints, and a sample of its frames.

    Each measured point is set up anew from the folder's code and config. Some of its recorded failures must fail
    again, and some other frames must not. Estimates are not run again, and nothing that the config names is imported.
    """
    folder = Path(folder)
    provenance = _provenance_of(folder)
    rules = provenance["source_fingerprints"].items()
    changed = [rule for rule, source in rules if rule not in provenance["for_people"] and source != _installed(rule)]

    checksums = [*provenance["checksums"].items(), *_published_checksums(folder, provenance)]
    causes = list(_differing_files(folder, checksums))
    points = Points(folder, jobs)
    causes += points.causes()
    commit = provenance["commit"]
    return Verification(not changed, changed, commit, len(checksums), points.replayed, len(causes), causes)


def _provenance_of(folder: Path) -> Mapping[str, Any]:
    path = folder / PROVENANCE
    if not path.is_file():
        raise InputError(f"{folder} has no {PROVENANCE}, so it is no folder of results")
    provenance = read_json(path)
    if not isinstance(provenance, dict) or provenance.get("format", 1) not in range(1, FORMAT + 1):
        raise InputError(f"{path} is not nbsc's, or is from a newer release; this one reads up to format {FORMAT}")
    kinds: dict[str, Any] = {"source_fingerprints": dict, "checksums": dict, "for_people": list, "commit": str | None}
    if not all(name in provenance and isinstance(provenance[name], kind) for name, kind in kinds.items()):
        raise InputError(f"{path} records no checksums, as before release 3; run the folder's config.yaml anew")
    return provenance


def _installed(rule: str) -> str | None:
    scripts = {path.stem for path in (WORKFLOW / "scripts").glob("*.py")}
    return source_of(rule, with_wording=False) if rule in scripts else None


def _published_checksums(folder: Path, provenance: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Those of the files that the provenance cannot hold: itself, and the report. They are the hashes' first digits."""
    record = read_json(folder / RECORD) if (folder / RECORD).is_file() else {"files": {}}
    if not (isinstance(record, dict) and isinstance(record.get("files"), dict)):
        raise InputError(f"{folder / RECORD} is not the list of files that nbsc writes")
    return [(name, value) for name, value in record["files"].items() if name not in provenance["checksums"]]


def _differing_files(folder: Path, checksums: list[tuple[str, str]]) -> Iterator[Message]:
    for name, checksum in checksums:
        path = folder / name
        if not (path.is_file() and path.resolve().is_relative_to(folder.resolve())):
            yield Message(f"{name} is missing")
        elif not checksum or not sha256_of(path).startswith(str(checksum)):
            yield Message(f"{name} does not have its checksum")
