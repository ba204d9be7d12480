"""Copying a finished run to where it is kept."""

import shutil
from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import read_json, write_bytes

MAX_BYTES = 10_000_000


def publish(target: Path) -> None:
    """Replace `target` by the results in the current folder. Only an earlier copy is ever replaced."""
    files = read_json("provenance.json")["files"]
    size = sum(Path(name).stat().st_size for name in files)
    if size > MAX_BYTES:
        raise InputError(f"the results take {size / 1e6:.1f} MB; a published copy may take {MAX_BYTES / 1e6:.0f} MB")
    earlier = (target / "provenance.json").exists() and not (target / "work").exists()
    if target.exists() and any(target.iterdir()) and not earlier:
        raise InputError(f"{target.resolve()} holds something other than a published run; move it away first")
    draft, old = (target.with_name(f".{target.name}.{stage}") for stage in ("new", "old"))
    for folder in (draft, old):
        shutil.rmtree(folder, ignore_errors=True)
    for name in files:
        write_bytes(draft / name, Path(name).read_bytes())
    if target.exists():
        target.rename(old)
    draft.rename(target)
    shutil.rmtree(old, ignore_errors=True)
