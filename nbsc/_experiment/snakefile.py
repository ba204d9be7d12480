"""What the Snakefile and its rules call. Every cluster job parses them again, so little heavy is imported here."""

import json
import os
import sys
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nbsc._errors import InputError
from nbsc._experiment.config import files_named, load_config, resolve, with_files
from nbsc._experiment.console import NOTE, PENDING
from nbsc._experiment.families import merged
from nbsc._experiment.graph import Job
from nbsc._experiment.inputs import Inputs
from nbsc._experiment.launch import INPUTS
from nbsc._experiment.locking import end_with_the_run, held_by_parent, hold_folder
from nbsc._experiment.ownership import adopt_format_1, claim
from nbsc._experiment.plan import Plan
from nbsc._experiment.reading import checked
from nbsc._experiment.results import add_results
from nbsc._experiment.slurm import watch_for_lost_jobs
from nbsc._experiment.tenancy import check_vacancy, move_in
from nbsc._files import write_bytes, write_json
from nbsc._shipped_files import experiment_path

LIGHT_MEMORY, LIGHT_MINUTES = 2000, 15
PUBLISHING = Job("publish", "", "the results", {}, {}, ("work/published",))
Function = Callable[..., Any]


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(2)  # Snakemake would wrap an exception in a traceback


def _preflight(config: dict[str, Any]) -> list[str]:
    from nbsc._experiment.preflight import preflight
    from nbsc._progress import show_notices

    show_notices(prefix=NOTE)
    return preflight(config)


def _files_of(configs: list[Path]) -> list[Path]:
    """The experiment's config as the user gave it, and then every file that it names."""
    if INPUTS in os.environ:
        return list(map(Path, json.loads(os.environ[INPUTS])))
    return [path for config in reversed(configs or [experiment_path("quick")]) for path in files_named(config)]


class Experiment:
    """The plan of a workflow's config, and the `folder` of its results. A --configfile stands alone, and --config alone
    changes `quick`."""

    def __init__(self, workflow: Any) -> None:
        self.workflow = workflow
        files = [Path(file).absolute() for file in workflow.overwrite_configfiles or ()]
        in_folder = Path("work/lock").exists()  # as under `nbsc run`, and in a cluster job
        self.folder = "." if in_folder else f"results/{files[-1].stem if files else 'quick'}"
        with _refusing():
            config = with_files(checked(workflow.config), files[-1].parent if files else Path.cwd())
            config = resolve(config if files else merged(load_config(experiment_path("quick")), config))
            self.inputs = Inputs() if workflow.is_main_process else Inputs.recorded_in(Path(self.folder))
            without_alist = self.inputs.fact("without an alist", lambda: _preflight(config))
            self.plan = add_results(Plan(config, self.inputs), without_alist)
            if workflow.is_main_process:
                self._named = _files_of(files)
                if not in_folder:
                    check_vacancy(Path(self.folder), self._named[0])
        self.results = list(self.plan.results)

    def open_folder(self) -> None:
        """In the results' folder: take its lock, make sure that nothing of the user's is in the way, and prepare it."""
        if not self.workflow.is_main_process:
            return
        with _refusing():
            if held_by_parent():
                end_with_the_run(self._cancel_cluster_jobs)
            else:
                hold_folder(Path.cwd())
            adopt_format_1()
            claim(self.plan.results, [*self._named, *map(Path, self.inputs.contents)])
            self.inputs.record()
            for job in self.plan.results.values():
                if not Path(job.stamp).exists():
                    write_bytes(job.stamp, b"")
            for path in (Path(job.output) for job in self.plan.jobs.values()):
                if path.exists() and not _is_whole(path):
                    print(f"{path} is damaged, and will be made again", file=sys.stderr)
                    path.unlink()

    def _cancel_cluster_jobs(self) -> None:
        if self.workflow.scheduler and not self.workflow.local_exec:
            self.workflow.scheduler._executor.cancel()

    def start(self) -> None:
        """Once Snakemake knows what to run: tell the console, and adjust the scheduler."""
        with _refusing():
            if kept := move_in(self._named[0]):
                print(f"{NOTE}the folder held results of another config or release; {kept} has a copy", file=sys.stderr)
        planned = [self._job(each.output[0]) for each in self.workflow.dag.needrun_jobs() if each.output]
        write_json(PENDING, [{"rule": job.stage, "output": job.output, "seconds": job.seconds} for job in planned])
        if self.workflow.local_exec:
            # With a rate limit, every finished job leaves a timer that ticks for the rest of the run.
            self.workflow.scheduler.job_rate_limiter = None
        else:
            watch_for_lost_jobs(self.workflow.scheduler._executor)

    def _job(self, output: str) -> Job:
        if output == PUBLISHING.output:
            return PUBLISHING
        return self.plan.results.get(str(output)) or self.plan.jobs[Path(output).stem]

    def made_by(self, *rules: str) -> Function:
        """An input: those of a job's sources that one of these rules makes."""
        return lambda wildcards: [
            source.output for source in self.plan.jobs[wildcards.key].sources if source.stage in rules
        ]

    def shown_in(self, result: str) -> Function:
        """An input: all that a result is made from, and the stamp of the version that is wanted."""

        def files(wildcards: Any) -> list[str]:
            job = self.plan.results[result.format(**dict(wildcards.items()))]
            return [*dict.fromkeys(source.output for source in job.sources), job.stamp]

        return files

    def task(self, wildcards: Any, output: Any) -> dict[str, Any]:
        """What a job's script gets; see `running`."""
        job = self._job(output[0])
        inputs = {role: [source.output for source in sources] for role, sources in job.inputs.items()}
        stamp = job.stamp if job.output in self.plan.results else None
        return {"about": job.about, "params": job.params, "inputs": inputs, "stamp": stamp}

    def script(self, wildcards: Any, output: Any) -> str:
        return self._job(output[0]).stage

    def threads(self, wildcards: Any) -> int:
        job = self.plan.jobs.get(wildcards.get("key"))
        return job.threads if job else 1

    def memory(self, wildcards: Any) -> int:
        return self.plan.config["resources"]["mem_mb"] if wildcards.get("key") in self.plan.jobs else LIGHT_MEMORY

    def minutes(self, wildcards: Any, attempt: int) -> int:
        """Twice as many at each retry, for a job that ran out of time."""
        first = self.plan.config["resources"]["runtime"] if wildcards.get("key") in self.plan.jobs else LIGHT_MINUTES
        return first * 2 ** (attempt - 1)


def _is_whole(path: Path) -> bool:
    try:
        return zipfile.is_zipfile(path) if path.suffix == ".npz" else isinstance(json.loads(path.read_bytes()), dict)
    except ValueError:
        return False
