"""A job's log. The console of `nbsc run` repeats the lines that start with one of these two words."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from nbsc._errors import InputError
from nbsc._progress import PLAIN_PROGRESS, log
from nbsc._workflow.locking import end_with_the_run

NOTE, ERROR = "Note: ", "Error: "
_STARTS = {logging.WARNING: NOTE, logging.ERROR: ERROR}


class _ByLevel(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _STARTS.get(record.levelno, "") + super().format(record)


@contextmanager
def job_log(path: str) -> Iterator[None]:
    """Within this, nbsc's notices and progress go to a job's log, and so does the cause of a failure.

    Warnings and errors go to standard error too. The job ends if the run that started it is killed.
    """
    os.environ[PLAIN_PROGRESS] = "1"  # jobs share the terminal
    end_with_the_run()
    logging.raiseExceptions = False  # a full disk is reported once, by the write that matters
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    log.handlers, log.propagate = [logging.FileHandler(path, "w", encoding="utf-8"), terminal], False
    log.setLevel(logging.INFO)
    for handler in log.handlers:
        handler.setFormatter(_ByLevel())
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(130)
    except (InputError, OSError) as error:
        log.error("%s", error)
        sys.exit(2)
    except Exception as error:
        log.exception("%s: %s", type(error).__name__, error)
        sys.exit(1)
