"""What surrounds every script of the workflow."""

import logging
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from nbsc._errors import InputError
from nbsc._experiment.locking import end_with_the_run
from nbsc._progress import show_notices

STORE = "store"


@dataclass(frozen=True)
class Task:
    """A job of the plan, as its script sees it."""

    params: dict[str, Any]
    inputs: Mapping[str, list[str]]
    outputs: list[str]
    local: Mapping[str, Any]
    threads: int

    def input(self, name: str) -> str:
        return self.inputs[name][0]

    @property
    def output(self) -> str:
        return self.outputs[0]


@contextmanager
def running(snakemake: Any) -> Iterator[Task]:
    """Send notices to the job's log as well, and turn bad input into a message."""
    job = snakemake.params.job
    name = f"{job['stage']} ({job['about']})"
    os.environ["NBSC_PLAIN_PROGRESS"] = "1"  # jobs share the terminal
    end_with_the_run()
    try:
        logging.raiseExceptions = False  # a full disk is reported once, by the write that matters
        show_notices(logging.FileHandler(snakemake.log[0], "w", encoding="utf-8"), prefix=f"{name}: ")
        yield Task(dict(job["params"]), job["inputs"], list(snakemake.output), job["local"], snakemake.threads)
    except (InputError, OSError) as error:
        print(f"Error in {name}: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
