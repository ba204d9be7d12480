"""What the Snakefile calls. Every cluster job parses it again, so only the main process imports anything heavy."""

import os
import sys
from pathlib import Path
from typing import Any, NoReturn

from nbsc._errors import InputError
from nbsc._experiment.config import load_config, merged, resolve
from nbsc._experiment.locking import hold_folder
from nbsc._experiment.plan import Plan
from nbsc._experiment.schema import checked
from nbsc._experiment.shipped import experiment_path


def _refuse(error: InputError) -> NoReturn:
    print(f"Error: {error}", file=sys.stderr, flush=True)
    os._exit(2)  # Snakemake would wrap an exception in a traceback


def load_plan(workflow: Any) -> tuple[Plan, str]:
    """The plan and the folder of its results. A --configfile stands alone; --config alone changes `quick`."""
    files = list(workflow.overwrite_configfiles or ())
    try:
        config = checked(workflow.config)
        for code in config.get("codes", {}).values():
            if "file" in code and files:
                code["file"] = str(Path(files[-1]).parent / code["file"])
        config = resolve(config if files else merged(load_config(experiment_path("quick")), config))
        plan = Plan(config)
        if workflow.is_main_process:
            from nbsc._experiment.preflight import preflight

            preflight(config)
    except InputError as error:
        _refuse(error)
    if Path("work/lock").exists():  # a cluster job of `nbsc run` starts in the folder
        return plan, "."
    return plan, f"results/{Path(files[-1]).stem if files else 'quick'}"


def open_folder(workflow: Any) -> None:
    """In the results' folder: take its lock, and forget whatever rests on a damaged shard, so that it is redone."""
    if not workflow.is_main_process:
        return
    from nbsc._simulation.store import set_aside_damaged

    try:
        hold_folder(Path.cwd())
        tasks = set_aside_damaged("store")
    except InputError as error:
        _refuse(error)
    if tasks:
        for path in [*Path("work/simulate").glob("*.json"), *Path("work/error_profile").glob("*.json")]:
            if any(task in path.read_text(encoding="utf-8") for task in tasks):
                path.unlink()
        for table in ("uber.csv", "profiles.csv"):
            Path(table).unlink(missing_ok=True)


def calm_scheduler(workflow: Any) -> None:
    """Turn Snakemake's rate limit off in a local run.

    With it, every finished job leaves a timer that wakes the scheduler each second for the rest of the run. After 150
    jobs that takes a fifth of a core.
    """
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None
