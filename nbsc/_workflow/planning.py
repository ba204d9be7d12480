"""The start of a run: from an experiment to the plan in its folder."""

import json
import os
import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from nbsc._config.experiment import Experiment
from nbsc._config.recipes import Imported
from nbsc._files import write_bytes
from nbsc._progress import log
from nbsc._workflow.keys import JobGraph
from nbsc._workflow.locking import announce_run, hold_folder
from nbsc._workflow.measurements import add_measurements
from nbsc._workflow.outputs import Outputs
from nbsc._workflow.ownership import adopt_format_1, claim
from nbsc._workflow.plan import PLAN_FILE, Delivery, Plan, maker_of
from nbsc._workflow.preflight import Preflight
from nbsc._workflow.steps import Steps
from nbsc._workflow.tenancy import name_from


def plan_of(experiment: Experiment) -> Plan:
    """Every job and every result. Nothing is written."""
    preflight = Preflight(experiment)
    steps = Steps(experiment, preflight.matrices)
    add_measurements(steps)
    deliveries = _with_companions(Outputs(steps, preflight.without_alist).deliveries, steps.graph)
    return Plan(steps.graph.jobs, deliveries, experiment.resources.mem_mb, experiment.resources.runtime)


def _with_companions(deliveries: dict[str, Delivery], graph: JobGraph) -> dict[str, Delivery]:
    """Fill in each `comes_with`. Of the results of one job, the first brings the others."""
    names_by_job = defaultdict(list)
    for name, delivery in deliveries.items():
        names_by_job[maker_of(delivery.built)].append(name)

    completed = dict(deliveries)
    for job, (first, *others) in names_by_job.items():
        earlier = [name for each in graph.jobs_behind(job) for name in names_by_job.get(each, ())]
        completed[first] = replace(deliveries[first], comes_with=[*others, *earlier])
        for name in others:
            completed[name] = replace(deliveries[name], comes_with=earlier)
    return completed


def begin_run(experiment: Experiment, config: Path, folder: Path) -> Plan:
    """Take the folder until this process ends, make sure that nothing of the user's is in the way, and write the plan.

    Args:
        config: The file that the experiment comes from.
    """
    plan = plan_of(experiment)
    hold_folder(folder)
    adopt_format_1(folder)
    claim(folder, plan.deliveries, [config, *experiment.files])
    for recipe in experiment.codes.values():
        if isinstance(recipe.source, Imported) and not _holds(folder / recipe.source.copy, recipe.source.content):
            write_bytes(folder / recipe.source.copy, recipe.source.content)
    _delete_damaged(folder, plan)

    built = {name: folder / delivery.built for name, delivery in plan.deliveries.items()}
    current = {name for name, path in built.items() if path.exists() and _holds(folder / name, path.read_bytes())}
    plan = replace(plan, folder=folder, run=uuid.uuid4().hex, config_name=name_from(folder, config), current=current)
    plan.save()
    _date_before_the_plan(folder, plan.deliveries.keys() - current)
    announce_run(plan.run)
    return plan


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.read_bytes() == content


def _date_before_the_plan(folder: Path, outdated: Iterable[str]) -> None:
    """Snakemake would keep a result that is no older than the plan, as a copy from a faster clock may be."""
    planned = (folder / PLAN_FILE).stat().st_mtime
    for path in (folder / name for name in outdated):
        if path.exists() and path.stat().st_mtime >= planned:
            os.utime(path, (planned - 1, planned - 1))


def _delete_damaged(folder: Path, plan: Plan) -> None:
    """A job's file that is no whole JSON, as after a crash of the machine."""
    for path in (folder / job.file() for jobs in plan.jobs.values() for job in jobs.values()):
        try:
            json.loads(path.read_bytes())
        except FileNotFoundError:
            continue
        except ValueError:
            log.warning("%s is damaged, and will be made again", path)
            path.unlink()
