"""One run to a folder. The lock belongs to the operating system, so it ends with its process, however that ends."""

import fcntl
import os
import socket
import threading
from pathlib import Path

from nbsc._errors import InputError

HOLDER = "NBSC_RUN"  # "<host> <process id>" of the run that holds the folder


def _identity() -> str:
    return f"{socket.gethostname()} {os.getpid()}"


def hold_folder(folder: Path) -> None:
    """Hold the folder until this process ends, across an exec too."""
    if os.environ.get(HOLDER) == _identity():
        return
    try:
        (folder / "work").mkdir(parents=True, exist_ok=True)
        descriptors = [os.open(folder / "work" / name, os.O_RDWR | os.O_CREAT, 0o666) for name in ("lock", "alive")]
    except OSError as error:
        raise InputError(f"{folder}: cannot be used for results: {error.strerror}") from None
    try:
        fcntl.flock(descriptors[0], fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"{folder} is in use by another run; wait for it, or choose another folder with -o") from None
    fcntl.flock(descriptors[1], fcntl.LOCK_EX)
    for descriptor in descriptors:
        os.set_inheritable(descriptor, True)
    os.environ[HOLDER] = _identity()


def end_with_the_run() -> None:
    """End this local job as soon as its run is gone, or the next run would do the same work beside it."""
    local = os.environ.get(HOLDER, "").startswith(f"{socket.gethostname()} ")
    if not local or "SLURM_JOB_ID" in os.environ:
        return

    def watch() -> None:
        fcntl.flock(os.open("work/alive", os.O_RDONLY | os.O_CREAT), fcntl.LOCK_SH)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
