"""What the Snakefile calls to get its plan. Every cluster job parses it again, so little is imported at the top."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nbsc._errors import InputError
from nbsc._shipped_files import ROOT, experiment_path
from nbsc._sources import PACKAGE
from nbsc._workflow.locking import is_own_run, stop_snakemake_with_its_launcher
from nbsc._workflow.plan import PLAN_FILE, Plan

WORKFLOW_KEYS = ("experiment", "results", "pathvars")  # of a config, which say nothing of the experiment itself
PACKAGE_FOLDER = "NBSC_PACKAGE_FOLDER"  # for workflow/envs/nbsc.post-deploy.sh


def open_plan(config: Mapping[str, Any], workflow: Any) -> Plan:
    """The plan of a Snakefile's `config`. The first call of a run writes it, and all others read it.

    The config is an experiment itself, or names one under `experiment`, which its other keys then change. With
    neither, it changes `quick`. Its key `results` names the folder, which is results/NAME by default.
    """
    os.environ[PACKAGE_FOLDER] = str(PACKAGE.parent)
    try:
        return _open(dict(config), workflow)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(2)  # Snakemake would wrap an exception in a traceback


def _open(config: dict[str, Any], workflow: Any) -> Plan:
    settings, files, changes = workflow.config_settings, [], config
    if "experiment" in config:
        files = [experiment_path(str(config["experiment"]))]
    elif config == settings.overwrite_config:  # it comes from the command line, whose files are read as they were typed
        files, changes = list(settings.configfiles), dict(settings.config)
        if not files and not config.keys() & {"codes", "table1"}:
            files = [experiment_path("quick")]
    folder = Path(str(config.get("results") or Path("results") / (files[-1].stem if files else "experiment")))
    if set(str(folder)) & set("{}<>"):
        raise InputError(f"results: Snakemake would take the brackets in {folder} for a pattern")

    if _is_planned(folder):
        stop_snakemake_with_its_launcher()
        return Plan.load(folder)
    return _begin(files, changes, folder, Path(workflow.main_snakefile), is_chosen="results" in config)


def _is_planned(folder: Path) -> bool:
    from nbsc._files import read_json

    try:
        return is_own_run(read_json(folder / PLAN_FILE)["run"])
    except InputError:
        return False


def _begin(files: list[Path], changes: dict[str, Any], folder: Path, main: Path, *, is_chosen: bool) -> Plan:
    """Plan the experiment of the `files`, each of which changes the last, and then of the `changes`.

    Args:
        main: The main Snakefile, which stands for the config if there is no file.
        is_chosen: Whether the user has named the folder.
    """
    from nbsc._config.loading import changed, checked
    from nbsc._config.model import under
    from nbsc._config.resolving import resolve
    from nbsc._config.text import read_yaml
    from nbsc._progress import show_notices
    from nbsc._workflow.planning import begin_run
    from nbsc._workflow.tenancy import check_vacancy

    show_notices()
    origin = files[-1] if files else main
    first, *others = map(_without_workflow_keys, [*map(read_yaml, files), changes])
    with under(str(origin)):
        config = checked(first)
        for other in others:
            config = changed(config, other)
        experiment = resolve(config, origin.absolute().parent if files else Path.cwd())
    if not is_chosen:
        check_vacancy(folder, origin)
    return begin_run(experiment, origin, folder)


def _without_workflow_keys(document: Any) -> Any:
    if not isinstance(document, Mapping):
        return document
    return {key: value for key, value in document.items() if key not in WORKFLOW_KEYS}


def snakefile() -> str:
    """The path of nbsc's Snakefile, for a `module` of your own."""
    return str(ROOT / "Snakefile")
