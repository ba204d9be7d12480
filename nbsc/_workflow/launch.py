"""`nbsc run` and `nbsc init`."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path

from nbsc._config.resolving import load_experiment
from nbsc._errors import InputError
from nbsc._files import PathLike, write_bytes
from nbsc._interrupts import on_interrupt
from nbsc._plugins import search_also
from nbsc._shipped_files import CONFIGS, ROOT, WORKFLOW, experiment_path
from nbsc._workflow.plan import Plan
from nbsc._workflow.tenancy import check_vacancy

SPAN_SHARE, LONGEST_SPAN = 0.002, 15  # of a run's seconds on one core, and in seconds: see _job_rate
_SWITCHES = "npkfFtSD"  # Snakemake's short options without a value, which may be written together with another
_SETS_CORES = re.compile(rf"-[{_SWITCHES}]*[cj].*|--(cores|jobs)(=.*)?")
_RESERVED = re.compile(
    rf"-[{_SWITCHES}]*[ds].*|--(dir(e(c(t(o(ry?)?)?)?)?)?|snakef(i(le?)?)?|configf(i(l(es?)?)?)?)(=.*)?"
)
_DRY_RUN = re.compile(r"-[pkfF]*n.*|--dry-?(run)?")
# With these, Snakemake's own output is what the user has asked for.
_REPORTING = re.compile(
    rf"-[{_SWITCHES}]*[SDlq].*|--(dag|d3dag|rulegraph|filegraph|list|summary|detailed|lint|report|quiet|verbose"
    "|version|touch|unlock|delete|clean|archive).*"
)


def split_overrides(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """The `key=value` words that follow --config, and all other arguments."""
    overrides, others, is_following = [], [], False
    for word in arguments:
        if word in ("--config", "-C"):
            is_following = True
        elif word.startswith(("--config=", "-C")):
            overrides.append(word.removeprefix("--config=").removeprefix("-C"))
            is_following = True
        elif is_following and "=" in word and not word.startswith("-"):
            overrides.append(word)
        elif is_following and not overrides:
            raise InputError(f"--config takes key=value, such as simulation.max_frames=500, not {word!r:.40}")
        else:
            others.append(word)
            is_following = False
    return overrides, others


def snakemake_arguments(arguments: Sequence[str], folder: Path, seconds: float = 0) -> list[str]:
    """The user's arguments, after those that a run of about so many `seconds` needs. Snakemake works in `folder`."""
    given: list[str] = []
    for word in arguments:
        given += word.split("=", 1) if word.startswith(("--profile=", "--report=")) else [word]
    if any(map(_RESERVED.fullmatch, given)):
        raise InputError(
            "nbsc run sets --configfile, --directory and --snakefile itself; use EXPERIMENT, -o or --config"
        )
    given = [_as_seen_from(folder, word, before) for before, word in pairwise(["", *given])]
    if "--report" in given and all(word.startswith("-") for word in given[given.index("--report") + 1 :][:1]):
        given.insert(given.index("--report") + 1, str(Path("report.html").absolute()))

    own, local = [], str(WORKFLOW / "profiles" / "local")
    if "--profile" not in given and not os.environ.get("SNAKEMAKE_PROFILE"):
        own += ["--profile", local, *_job_rate(seconds)]
    if local in (*own, *given) and not any(map(_SETS_CORES.fullmatch, given)):  # another profile decides the cores
        own += ["--cores", "all"]
    place = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder.absolute()), "--config", "results=."]
    return [
        *place,
        *own,
        "--workflow-profile",
        "none",
        "--rerun-triggers",
        "mtime",
        "--rerun-incomplete",
        "--nolock",
        *given,
    ]


def _job_rate(seconds: float) -> list[str]:
    """Snakemake's usual limit of 100 jobs a second, over a longer span if the run is long.

    Each job leaves a timer that wakes its scheduler once in every span, and 250 of them at a span of one second take
    a fifth of a core. But Snakemake waits for the last timer before it ends, so a short run needs a short span.
    """
    span = min(int(SPAN_SHARE * seconds), LONGEST_SPAN)
    return [f"--max-jobs-per-timespan={100 * span}/{span}s"] if span > 1 else []


def _as_seen_from(folder: Path, word: str, before: str) -> str:
    """One argument, which follows another, as Snakemake needs it in the results' folder."""
    if word.startswith("-"):
        return word
    if before == "--profile":
        return str(WORKFLOW / "profiles" / word) if word in ("local", "slurm") else word
    if before == "--report":
        return str(Path(word).absolute())
    if Path(word).suffix and Path(word).resolve().is_relative_to(folder.resolve()):  # a result by its real path
        return str(Path(word).resolve().relative_to(folder.resolve()))
    return word


def _output_folder(experiment: PathLike, output: PathLike | None) -> Path:
    """The default one must not hold the results of another config of the same name."""
    if output is not None:
        return Path(output)
    folder = Path("results") / experiment_path(experiment).stem
    check_vacancy(folder, experiment_path(experiment))
    return folder


def launch(experiment: PathLike, output: PathLike | None, arguments: Sequence[str], *, show_snakemake: bool) -> int:
    """`nbsc run`. Returns its status."""
    from nbsc._workflow.planning import begin_run

    path, folder = experiment_path(experiment), _output_folder(experiment, output)
    overrides, arguments = split_overrides(arguments)
    snakemake_arguments(arguments, folder)  # it refuses some, before anything is written
    search_also(Path.cwd())
    plan = begin_run(load_experiment(path, overrides), path, folder)
    return run_plan(plan, arguments, show_snakemake=show_snakemake, show_results=True)


def run_plan(plan: Plan, arguments: Sequence[str], *, show_snakemake: bool, show_results: bool) -> int:
    """Run Snakemake on a plan, and return its status.

    This process holds the folder. Snakemake and its jobs ignore Ctrl-C, and end as soon as this process has.
    """
    from nbsc._workflow.console import Console

    seconds = sum(job.seconds for rule in plan.jobs for job in plan.missing(rule))
    command = [sys.executable, "-m", "snakemake", *snakemake_arguments(arguments, plan.folder, seconds)]
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    start = partial(subprocess.Popen, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN))
    with on_interrupt(lambda: "What is finished is kept: the same command carries on."):
        if show_snakemake or any(map(_REPORTING.fullmatch, arguments)):
            status = start(command).wait()
        else:
            console = Console(plan, is_dry=any(map(_DRY_RUN.fullmatch, arguments)))
            status = console.follow(start, command)
            if show_results and not status:
                console.show_results()
    return status if status >= 0 else 128 - status


def run_experiment(experiment: PathLike, output: PathLike | None = None, arguments: Sequence[str] = ()) -> Path:
    """Run a shipped experiment or a YAML file, and return the folder of its results.

    A wrong config raises InputError, and a run that fails raises `subprocess.CalledProcessError`.

    Args:
        arguments: Further ones of `nbsc run`, such as ["--budget", "0.1"].
    """
    load_experiment(experiment_path(experiment), split_overrides(arguments)[0])
    folder = _output_folder(experiment, output).absolute()
    subprocess.run([sys.executable, "-m", "nbsc", "run", str(experiment), "-o", str(folder), *arguments], check=True)
    return folder


def init_experiment(path: PathLike = "experiment.yaml") -> Path:
    """Write a commented config to start from, and return its path. An existing file is left alone."""
    if Path(path).exists():
        raise InputError(f"{path} exists already; name another file")
    write_bytes(path, (CONFIGS / "examples" / "start.yaml").read_bytes())
    return Path(path)
