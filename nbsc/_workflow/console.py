"""What `nbsc run` tells its user while Snakemake works: what will run, how far it is, and what came out.

It hears Snakemake's events through the plugin `snakemake_logger_plugin_nbsc`.
"""

import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from statistics import mean
from typing import Any, NamedTuple

from tabulate import tabulate
from tqdm import tqdm

from nbsc._workflow.logs import ERROR, NOTE
from nbsc._workflow.plan import Plan

EVENTS = "NBSC_EVENTS"  # as in the plugin
POLL, HEARTBEAT, QUIET = 1.0, 15.0, 4.0  # seconds: between looks, between lines at most, and between lines at least
LIGHT_SECONDS = 0.3  # of a job that is not in the plan, such as a delivery
PRIOR_SHARE = 0.15
SHOWN_ROWS, SHOWN_LINES, LOG_TAIL = 12, 5, 12
PROBE_BYTES = 1 << 20
RULES_BY_HEADING = {
    "design": (
        *("overlap", "cpo", "array_based", "joint", "lift", "select_code", "import_code"),
        *("label", "match_rate", "info", "study"),
    ),
    "search": ("search_choose", "search_try", "search_winner"),
    "profiles": ("error_profile",),
    "removal": ("remove_gasts", "remove_patterns"),
    "analysis": ("census", "distance", "threshold"),
    "simulation": ("simulate_part", "simulate"),
    "estimates": ("estimate_part", "estimate", "choose_best"),
    "tolerance": ("tolerance",),
    "report": (),  # every other rule
}
_HEADING_OF = {rule: heading for heading, rules in RULES_BY_HEADING.items() for rule in rules}


class StartedJob(NamedTuple):
    """`id` is that of the plan, or for a delivery the result's name."""

    rule: str
    id: str


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _by_heading(by_rule: Counter[str]) -> Counter[str]:
    counts = Counter(dict.fromkeys(RULES_BY_HEADING, 0))
    for rule, count in by_rule.items():
        counts[_HEADING_OF.get(rule, "report")] += count
    return +counts


class Console:
    def __init__(self, plan: Plan, *, is_dry: bool) -> None:
        self._plan, self._is_dry = plan, is_dry
        self._log = plan.folder / "logs" / "snakemake.log"
        self._began = self._spoke = self._planned = time.monotonic()
        self._wanted: Counter[str] = Counter()  # jobs by rule
        self._done: Counter[str] = Counter()
        self._seconds: dict[str, float] = {}  # of one job, by rule
        self._seconds_done = 0.0
        self._started: dict[int, StartedJob] = {}
        self._notes: list[str] = []
        self._causes: list[str] = []
        self._headings_told = 0

    def follow(self, start: Callable[..., "subprocess.Popen[Any]"], command: list[str]) -> int:
        """`start` Snakemake's command, report until it has ended, and return its status."""
        self._log.parent.mkdir(exist_ok=True)
        reading, writing = os.pipe()
        with self._log.open("w") as log:
            environment = os.environ | {EVENTS: str(writing)}
            command = [*command, "--logger", "nbsc"]
            process = start(command, stdout=log, stderr=log, pass_fds=[writing], env=environment)
        os.close(writing)
        events: queue.Queue[dict[str, Any] | None] = queue.Queue()
        threading.Thread(target=_read_events, args=(reading, events), daemon=True).start()
        while True:
            with suppress(queue.Empty):
                if (event := events.get(timeout=POLL)) is None:
                    break
                self._hear(event)
            self._tell_progress()

        status = process.wait()
        if status:
            self._explain_failure()
        else:
            self._sum_up()
        return status

    def _hear(self, event: dict[str, Any]) -> None:
        match event:
            case {"event": "run_info", "stats": stats} if not self._wanted:
                self._announce(Counter({rule: count for rule, count in stats.items() if rule not in ("all", "total")}))
            case {"event": "job_info", "jobid": number, "rule_name": rule, "wildcards": wildcards}:
                self._started[number] = StartedJob(rule, wildcards.get("id") or wildcards.get("name", ""))
            case {"event": "job_finished", "job_id": number} if number in self._started:
                job = self._started[number]
                self._done[job.rule] += 1
                planned = self._plan.jobs.get(job.rule, {}).get(job.id)
                self._seconds_done += planned.seconds if planned else LIGHT_SECONDS
                self._notes += [self._named(job) + line for line in self._lines_of(job, NOTE)]
            case {"event": "job_error", "jobid": number, "rule_msg": message} if number in self._started:
                job = self._started[number]
                causes = self._lines_of(job, ERROR) or [message or "it ended without a word"]
                self._causes.append(f"Error in {self._named(job)}{causes[-1]}")
            case {"event": "error", "msg": message} if not self._causes:
                self._causes.append("\n".join(str(message).splitlines()[:LOG_TAIL]))

    def _named(self, job: StartedJob) -> str:
        planned = self._plan.jobs.get(job.rule, {}).get(job.id)
        return f"{job.rule} ({planned.about}): " if planned else f"{job.rule}: "

    def _lines_of(self, job: StartedJob, start: str) -> list[str]:
        """Those of a job's log that have this start."""
        try:
            text = (self._log.parent / job.rule / f"{job.id or job.rule}.log").read_text(errors="replace")
        except OSError:
            return []
        return [line.removeprefix(start) for line in text.splitlines() if line.startswith(start)]

    def _announce(self, wanted: Counter[str]) -> None:
        self._wanted, self._planned = wanted, time.monotonic()
        for rule in wanted:
            jobs = self._plan.missing(rule) or self._plan.jobs.get(rule, {}).values()
            self._seconds[rule] = mean([job.seconds for job in jobs] or [LIGHT_SECONDS])
        counts = ", ".join(f"{heading} {count:,}" for heading, count in _by_heading(wanted).items())
        _say(
            f"{'Would run' if self._is_dry else 'Running'} {wanted.total():,} jobs into {self._plan.folder}: {counts}."
        )
        self._spoke = time.monotonic()

    def _cost(self, jobs: Counter[str]) -> float:
        return sum(self._seconds[rule] * count for rule, count in jobs.items())

    def _tell_progress(self) -> None:
        now = time.monotonic()
        if now - self._spoke < QUIET:
            return
        left = self._wanted - self._done
        every, unfinished = _by_heading(self._wanted), _by_heading(left)
        finished_headings = len(every) - len(unfinished)
        if finished_headings == self._headings_told and now - self._spoke < HEARTBEAT:
            return
        self._headings_told, self._spoke = finished_headings, now

        state = "sorting the jobs"
        if self._wanted:
            parts = [f"{name} {every[name] - count:,}/{every[name]:,}" for name, count in unfinished.items()]
            cost = self._cost(self._wanted)
            remaining = max(cost - self._seconds_done, 0)
            prior = 10 + PRIOR_SHARE * cost  # two cores' pace counts as if this much had been done at it
            pace = (now - self._planned + prior / 2) / (cost - remaining + prior)
            state = f"{', '.join(parts) or 'finishing'}; about {tqdm.format_interval(max(remaining * pace, 1))} left"
        _say(f"{tqdm.format_interval(now - self._began):>7}  {state}")

    def _explain_failure(self) -> None:
        causes = self._why_unwritable() or list(dict.fromkeys(self._causes))[:SHOWN_LINES]
        for line in causes or self._log.read_text(errors="replace").splitlines()[-LOG_TAIL:]:
            _say(line)
        _say(f"The run failed; {self._log} has the details. What is finished is kept: the same command carries on.")

    def _why_unwritable(self) -> list[str]:
        """On a full disk no log could take the cause."""
        try:
            with tempfile.TemporaryFile(dir=self._log.parent) as probe:
                probe.write(bytes(PROBE_BYTES))
        except OSError as error:
            return [f"Error: {self._plan.folder}: cannot be written: {error.strerror}"]
        return []

    def _sum_up(self) -> None:
        if not self._wanted:
            _say("Everything is up to date.")
        elif self._is_dry:
            cost = tqdm.format_interval(self._cost(self._wanted))
            _say(f"For codes of the paper's size, that takes at most about {cost} on one core. {self._log} lists them.")
        else:
            _say(f"Finished in {tqdm.format_interval(time.monotonic() - self._began)}.")
        notes = list(dict.fromkeys(self._notes))
        for line in notes[:SHOWN_LINES]:
            _say(line)
        if notes[SHOWN_LINES:]:
            _say(f"and {len(notes) - SHOWN_LINES} more notes, in {self._log.parent}")

    def show_results(self) -> None:
        """The ranking of a run that has ended well, on standard output."""
        from nbsc._report.ranking import RANKED_TABLES, rankings

        if self._is_dry:
            return
        delivered = self._plan.current | {job.id for job in self._started.values() if job.rule == "deliver"}
        if not delivered >= self._plan.deliveries.keys():
            print(f"The results are in {self._plan.folder}")
            return
        tables = {name: self._plan.path(f"{name}.csv") for name in RANKED_TABLES if f"{name}.csv" in delivered}
        for title, table, note in rankings(tables)[:2]:
            print(f"\n{title}\n{tabulate(table[:SHOWN_ROWS], 'keys', showindex=False, disable_numparse=True)}")
            if len(table) > SHOWN_ROWS:
                print(f"and {len(table) - SHOWN_ROWS} more")
            if note:
                print(note)
        if any(line.endswith("raise the effort") for line in self._notes):
            print("Each section has an effort of its own, which --config raises as in estimate.effort=1.")
        print()
        if "uber.png" in delivered:
            print(f"Figure: {self._plan.path('uber.png')}")
        print(f"Report: {self._plan.path('report.html')}")


def _read_events(descriptor: int, events: "queue.Queue[dict[str, Any] | None]") -> None:
    """Pass on each line of the pipe, and None at its end."""
    with os.fdopen(descriptor) as pipe:
        for line in pipe:
            if line.endswith("\n"):
                events.put(json.loads(line))
    events.put(None)
