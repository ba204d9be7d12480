"""One run to a folder. The lock belongs to the operating system, so it ends with its process, however that ends."""

import fcntl
import json
import os
import signal
import socket
import threading
from collections.abc import Callable
from pathlib import Path

from nbsc._errors import InputError
from nbsc._workflow.ownership import check_room

# In the environment, for the processes that a run starts.
RUNS = "NBSC_RUNS"  # the names of the plans that it has written
HOLDER = "NBSC_HOLDER"  # its host, its process id, and a file that it keeps locked while it lives


def hold_folder(folder: Path) -> None:
    """Hold the folder until this process ends."""
    check_room(folder)
    lock, alive = folder / "work" / "lock", folder / "work" / "alive"
    try:
        lock.parent.mkdir(parents=True, exist_ok=True)
        descriptors = [os.open(path, os.O_RDWR | os.O_CREAT, 0o666) for path in (lock, alive)]
    except OSError as error:
        raise InputError(f"{folder}: cannot be used for results: {error.strerror}") from None
    try:
        fcntl.flock(descriptors[0], fcntl.LOCK_EX | fcntl.LOCK_NB)
        fcntl.flock(descriptors[1], fcntl.LOCK_EX)  # it waits until the last run's processes have ended
    except OSError as error:
        for descriptor in descriptors:
            os.close(descriptor)
        if isinstance(error, BlockingIOError):
            raise InputError(f"{folder} is in use by another run; wait for it, or choose another folder") from None
        raise InputError(
            f"{folder}: its file system has no file locks (flock: {error.strerror}), which keep two runs apart; "
            "mount it with locks, or choose another folder"
        ) from None
    os.environ[HOLDER] = json.dumps([socket.gethostname(), os.getpid(), str(alive.absolute())])


def announce_run(name: str) -> None:
    os.environ[RUNS] = ",".join(filter(None, [os.environ.get(RUNS), name]))


def is_own_run(name: str) -> bool:
    """Whether this process is the run of that name, or was started by it."""
    return name in os.environ.get(RUNS, "").split(",")


def end_with_the_run() -> None:
    """End a local job as soon as its run is gone, or the next run would do the same work beside it."""
    if HOLDER in os.environ and "SLURM_JOB_ID" not in os.environ:
        host, _, alive = json.loads(os.environ[HOLDER])
        if host == socket.gethostname():
            _when_unlocked(alive, lambda: os._exit(1))


def stop_snakemake_with_its_launcher() -> None:
    """Once `nbsc run` is gone, its Snakemake stops as after Ctrl-C, and so cancels the jobs on a cluster."""
    host, process, alive = json.loads(os.environ.get(HOLDER, '["", 0, ""]'))
    if (host, process) == (socket.gethostname(), os.getppid()):
        signal.signal(signal.SIGUSR1, signal.default_int_handler)
        main_thread = threading.get_ident()
        _when_unlocked(alive, lambda: signal.pthread_kill(main_thread, signal.SIGUSR1))


def _when_unlocked(path: str, act: Callable[[], object]) -> None:
    descriptor = os.open(path, os.O_RDONLY | os.O_CREAT)

    def watch() -> None:
        fcntl.flock(descriptor, fcntl.LOCK_SH)
        act()

    threading.Thread(target=watch, daemon=True).start()
