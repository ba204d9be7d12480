"""Which experiment a results folder belongs to, so that no other takes its place unnoticed."""

import os
from itertools import count
from pathlib import Path

from nbsc._errors import InputError
from nbsc._experiment.ownership import results_of_ours
from nbsc._files import read_json, same_file, write_bytes, write_json
from nbsc._shipped_files import SHIPPED, file_path, shipped_name

RECORD, FORMAT = Path("work/tenant.json"), 1
EARLIER = Path("earlier")


def name_from(folder: Path, config: Path) -> str:
    """A config's name as seen from a folder. It still holds when both are moved together."""
    return shipped_name(config.resolve()) or os.path.relpath(config.resolve(), folder.resolve())


def tenant_of(folder: Path) -> str | None:
    """The name of the config whose results the folder holds. Releases 1 and 2 did not record it."""
    return read_json(folder / RECORD)["config"] if (folder / RECORD).exists() else None


def _is_tenant(folder: Path, config: Path) -> bool:
    return tenant_of(folder) == name_from(folder, config) or same_file(config, folder / "config.yaml")


def check_vacancy(folder: Path, config: Path) -> None:
    """Refuse a folder that only happens to have the name of this config, and holds the results of another."""
    tenant = tenant_of(folder)
    if tenant is None or _is_tenant(folder, config):
        return
    other = file_path(tenant, folder.resolve())
    if other.exists():
        shown = f"nbsc's own {other.stem}" if tenant.startswith(SHIPPED) else os.path.relpath(other)
        raise InputError(f"{folder} holds the results of {shown}; rename {config.name}, or choose a folder with -o")


def move_in(config: Path) -> Path | None:
    """In a results folder: record its config. The results of any other are first copied to the folder returned."""
    here = Path()
    if _is_tenant(here, config):
        return None
    kept = None
    if names := results_of_ours():
        kept = next(folder for number in count(1) if not (folder := EARLIER / str(number)).exists())
        for name in names:
            write_bytes(kept / name, Path(name).read_bytes())
    write_json(RECORD, {"format": FORMAT, "config": name_from(here, config)})
    return kept
