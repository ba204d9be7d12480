"""Which experiment a results folder belongs to, so that no other takes its place unnoticed."""

import os
from itertools import count
from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import read_json, same_file, write_bytes, write_json
from nbsc._progress import log
from nbsc._shipped_files import SHIPPED, file_path, shipped_name
from nbsc._workflow.ownership import is_ours, recorded_names

RECORD, FORMAT = Path("work/tenant.json"), 1


def name_from(folder: Path, config: Path) -> str | None:
    """A config's name as seen from a folder, which still holds when both are moved; None for the folder's own."""
    if same_file(config, folder / "config.yaml"):
        return None
    return shipped_name(config.resolve()) or os.path.relpath(config.resolve(), folder.resolve())


def tenant_of(folder: Path) -> str | None:
    """The name of the config whose results the folder holds. Releases 1 and 2 did not record it."""
    return read_json(folder / RECORD)["config"] if (folder / RECORD).exists() else None


def check_vacancy(folder: Path, config: Path) -> None:
    """Refuse a folder that only happens to have the name of this config, and holds the results of another."""
    tenant = tenant_of(folder)
    if tenant is None or name_from(folder, config) in (None, tenant):
        return
    other = file_path(tenant, folder.resolve())
    if other.exists():
        shown = f"nbsc's own {other.stem}" if tenant.startswith(SHIPPED) else os.path.relpath(other)
        raise InputError(f"{folder} holds the results of {shown}; rename {config.name}, or choose a folder with -o")


def move_in(folder: Path, config_name: str | None) -> None:
    """Record whose the folder is. The results of any other config are first copied to earlier/."""
    if config_name in (None, tenant_of(folder)):
        return
    if names := [name for name in recorded_names(folder) if is_ours(folder, name)]:
        kept = next(f"earlier/{number}" for number in count(1) if not (folder / f"earlier/{number}").exists())
        for name in names:
            write_bytes(folder / kept / name, (folder / name).read_bytes())
        log.warning("the folder held results of another config or release; %s has a copy", kept)
    write_json(folder / RECORD, {"format": FORMAT, "config": config_name})
