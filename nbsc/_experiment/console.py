"""What `nbsc run` tells its user while Snakemake works: what will run, how far it is, and what came out."""

import re
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

from tqdm import tqdm

from nbsc._experiment.summary import ranking
from nbsc._files import read_json

PENDING = "work/pending.json"  # the jobs that Snakemake is about to run
NOTE = "Note: "  # before a line of the log that is for the user, such as how a file was read
POLL, HEARTBEAT, QUIET = 0.5, 15.0, 4.0  # seconds: between looks, between lines at most, and between lines at least
PRIOR_SHARE = 0.15
SHOWN_ROWS, SHOWN_CAUSES, LOG_TAIL = 12, 5, 12
STAGES = {
    "design": ("overlap", "cpo", "design", "select_code", "import_code", "label", "info", "study"),
    "profiles": ("error_profile",),
    "removal": ("remove_gasts", "remove_patterns"),
    "analysis": ("census", "distance", "threshold"),
    "simulation": ("simulate_part", "simulate"),
    "estimates": ("estimate_part", "estimate", "choose_best"),
    "tolerance": ("tolerance",),
}
_STAGE_OF = {rule: stage for stage, rules in STAGES.items() for rule in rules}
_CAUSE = re.compile(
    r"Error in (?!rule |group )\S.*|Error: .*|SLURM-job .*|.*error: unrecognized arguments.*|No rule to produce .*"
)
_NOTE = re.compile(rf"(?<=^{NOTE}).*")
_DOUBT = re.compile(r".*: (not to be trusted|damaged shard).*")


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _stage(job: dict[str, Any]) -> str:
    return _STAGE_OF.get(job["rule"], "report")


class Console:
    def __init__(self, folder: Path) -> None:
        self.folder, self.began, self.spoke = folder, time.time(), time.time()
        self.log = folder / "logs" / "snakemake.log"
        self.jobs: list[dict[str, Any]] = []
        self.left: list[dict[str, Any]] = []
        self.stages_told = 0
        self.notes_told = 0

    def follow(self, process: "subprocess.Popen[bytes]") -> int:
        """Report until Snakemake has ended, and return its status."""
        while True:
            try:
                status = process.wait(POLL)
                break
            except subprocess.TimeoutExpired:
                self._look()
        self._tell_notes()
        if status:
            self._explain_failure()
        else:
            self._sum_up()
        return status

    def _look(self) -> None:
        now = time.time()
        if not self.jobs and (self.folder / PENDING).exists():
            self.jobs = self.left = read_json(self.folder / PENDING)
            self.planned = (self.folder / PENDING).stat().st_mtime
            self.spoke = now
            self._tell_notes()
            counts = Counter(map(_stage, self.jobs))
            stages = ", ".join(f"{stage} {counts[stage]:,}" for stage in (*STAGES, "report") if stage in counts)
            _say(f"Running {len(self.jobs):,} jobs into {self.folder}: {stages}.")
        if now - self.spoke < QUIET:
            return
        self.left = [job for job in self.left if not self._is_done(job)]
        finished = len(set(map(_stage, self.jobs)) - set(map(_stage, self.left)))
        if finished > self.stages_told or now - self.spoke >= HEARTBEAT:
            self.stages_told, self.spoke = finished, now
            state = self._progress(now) if self.jobs else "planning the jobs"
            _say(f"{tqdm.format_interval(now - self.began):>7}  {state}")

    def _tell_notes(self) -> None:
        notes = self._lines(_NOTE)
        for note in notes[self.notes_told :]:
            _say(note)
        self.notes_told = len(notes)

    def _is_done(self, job: dict[str, Any]) -> bool:
        try:
            return (self.folder / job["output"]).stat().st_mtime >= self.planned
        except FileNotFoundError:
            return False

    def _progress(self, now: float) -> str:
        every, left = Counter(map(_stage, self.jobs)), Counter(map(_stage, self.left))
        parts = [
            f"{stage} {every[stage] - left[stage]:,}/{every[stage]:,}" for stage in (*STAGES, "report") if left[stage]
        ]
        cost, remaining = (sum(job["seconds"] for job in jobs) for jobs in (self.jobs, self.left))
        prior = 10 + PRIOR_SHARE * cost  # two cores' pace counts as if this much had been done at it
        pace = (now - self.planned + prior / 2) / (cost - remaining + prior)
        return f"{', '.join(parts) or 'finishing'}; about {tqdm.format_interval(max(remaining * pace, 1))} left"

    def _lines(self, pattern: re.Pattern[str]) -> list[str]:
        lines = (line.strip() for line in self.log.read_text(errors="replace").splitlines())
        return list(
            dict.fromkeys(found[0].removeprefix("message: ") for line in lines if (found := pattern.search(line)))
        )

    def _explain_failure(self) -> None:
        causes = self._lines(_CAUSE)
        if causes[:1] and causes[0].startswith("Error: "):  # refused before any job
            _say(causes[0])
            return
        for line in causes[:SHOWN_CAUSES] or self.log.read_text(errors="replace").splitlines()[-LOG_TAIL:]:
            _say(line)
        _say(f"The run failed; {self.log} has the details. What is finished is kept: the same command carries on.")

    def _sum_up(self) -> None:
        from tabulate import tabulate

        ran = (self.folder / PENDING).exists()
        _say(f"Finished in {tqdm.format_interval(time.time() - self.began)}." if ran else "Everything is up to date.")
        for line in self._lines(_DOUBT)[:SHOWN_CAUSES]:
            _say(line)
        report = self.folder / "report.html"
        if not (report.exists() and (not ran or report.stat().st_mtime >= (self.folder / PENDING).stat().st_mtime)):
            print(f"The results are in {self.folder}")
            return
        for title, header, rows, note in ranking(self.folder)[:2]:
            print(f"\n{title}\n{tabulate(rows[:SHOWN_ROWS], header, disable_numparse=True)}")
            if rows[SHOWN_ROWS:]:
                print(f"and {len(rows) - SHOWN_ROWS} more")
            if note:
                print(note)
        print(f"\nReport: {report}")
