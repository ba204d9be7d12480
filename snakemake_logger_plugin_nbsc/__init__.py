"""A logger plugin of Snakemake, through which `nbsc run` hears how far a run is. Snakemake finds it by its name."""

import json
import logging
import os
from contextlib import suppress

from snakemake_interface_logger_plugins.base import LogHandlerBase

EVENTS = "NBSC_EVENTS"  # in the environment: the descriptor of the pipe to `nbsc run`
_FIELDS = {
    "run_info": ["stats"],
    "job_info": ["jobid", "rule_name", "wildcards"],
    "job_finished": ["job_id"],
    "job_error": ["jobid", "rule_msg"],
    "error": ["msg"],
}


class LogHandler(LogHandlerBase):
    """Writes each event that the console needs as one line of JSON."""

    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def __post_init__(self) -> None:
        self._pipe = int(os.environ.pop(EVENTS))

    def emit(self, record: logging.LogRecord) -> None:
        event = str(getattr(record, "event", ""))
        if event in _FIELDS:
            line = json.dumps({"event": event} | {name: getattr(record, name) for name in _FIELDS[event]}, default=str)
            with suppress(BrokenPipeError):  # the console has ended first
                os.write(self._pipe, line.encode() + b"\n")
