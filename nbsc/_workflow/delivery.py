"""The one way by which a result reaches its place. It checks the file there just before it would replace it."""

import fcntl
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import PathLike, write_bytes
from nbsc._hashing import bytes_digest
from nbsc._workflow.ownership import MADE, has_content_of, is_ours, own_hashes, record, recorded_names
from nbsc._workflow.tenancy import move_in


def replace_if_ours(source: Path, target: Path, own: Collection[str]) -> None:
    """Copy a file, unless that would lose a content whose hash is not among our `own`."""
    content = source.read_bytes()
    if os.path.lexists(target) and not has_content_of(target, [*own, bytes_digest(content)]):
        raise InputError(
            f"{target.absolute()} was edited, or was not made by nbsc, so it stays as it is; "
            "move it away, and run again"
        )
    write_bytes(target, content)


def deliver(built: PathLike, folder: PathLike, name: str, config_name: str | None) -> None:
    """Put a result that was `built` under work/ into the results' `folder`, and record that it is nbsc's.

    Args:
        config_name: `Plan.config_name`. The results of another config are first copied to earlier/.
    """
    source, folder = Path(built), Path(folder)
    with _as_tenant(folder, config_name):
        earlier, new = own_hashes(folder, name), bytes_digest(source.read_bytes())
        record(folder, name, [*earlier, new])
        replace_if_ours(source, folder / name, earlier)
        record(folder, name, [new])


def remove_outdated(folder: PathLike, results: Collection[str], config_name: str | None) -> None:
    """Delete what earlier runs delivered, if it is not among the `results` and was not edited since."""
    folder = Path(folder)
    with _as_tenant(folder, config_name):
        for name in set(recorded_names(folder)) - set(results):
            if is_ours(folder, name):
                (folder / name).unlink()
            (folder / MADE / name).unlink()


@contextmanager
def _as_tenant(folder: Path, config_name: str | None) -> Iterator[None]:
    """One delivery at a time, so that none replaces a result that another has yet to set aside."""
    with (folder / "work" / "delivering").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        move_in(folder, config_name)
        yield
