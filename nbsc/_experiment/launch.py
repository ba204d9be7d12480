"""`nbsc run` and `nbsc init`."""

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from nbsc._errors import InputError
from nbsc._experiment.config import files_named, load_config
from nbsc._experiment.console import PENDING, Console
from nbsc._experiment.locking import hold_folder
from nbsc._experiment.overrides import split_overrides
from nbsc._experiment.tenancy import check_vacancy
from nbsc._files import PathLike, write_bytes, write_text
from nbsc._interrupts import on_interrupt
from nbsc._plugins import search_also
from nbsc._shipped_files import CONFIGS, ROOT, WORKFLOW, experiment_path

INPUTS = "NBSC_INPUTS"  # the config, and the user's files that it names, as a JSON list
_SWITCHES = "npkfFtSD"  # Snakemake's short options without a value, which may be written together with another
_SETS_CORES = re.compile(rf"-[{_SWITCHES}]*[cj].*|--(cores|jobs)(=.*)?")
_RESERVED = re.compile(
    rf"-[{_SWITCHES}]*[ds].*|--(dir(e(c(t(o(ry?)?)?)?)?)?|snakef(i(le?)?)?|configf(i(l(es?)?)?)?)(=.*)?"
)
# With these, Snakemake's own output is what the user has asked for.
_REPORTING = re.compile(
    rf"-[{_SWITCHES}]*[nSDlq].*|--(dry|dag|d3dag|rulegraph|filegraph|list|summary|detailed|lint|report|quiet|verbose|version|touch|unlock|delete|clean|archive).*"
)


def _output_folder(experiment: PathLike, output: PathLike | None) -> Path:
    return Path(output or Path("results") / experiment_path(experiment).stem)


def snakemake_arguments(arguments: Sequence[str]) -> list[str]:
    """The user's arguments, after those that a run needs. A profile of the user's own decides the cores."""
    given = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--profile=") else [word])]
    if any(map(_RESERVED.fullmatch, given)):
        raise InputError(
            "nbsc run sets --configfile, --directory and --snakefile itself; use EXPERIMENT, -o or --config"
        )
    for index in range(1, len(given)):
        if given[index - 1] == "--profile" and given[index] in ("local", "slurm"):
            given[index] = str(WORKFLOW / "profiles" / given[index])
    own = []
    local = str(WORKFLOW / "profiles" / "local")
    if not ("--profile" in given or os.environ.get("SNAKEMAKE_PROFILE")):
        own += ["--profile", local]
    if local in (*own, *given) and not any(map(_SETS_CORES.fullmatch, given)):
        own += ["--cores", "all"]
    return [*own, "--rerun-triggers", "mtime", "input", "--rerun-incomplete", "--nolock", *given]


def launch(experiment: PathLike, output: PathLike | None, arguments: Sequence[str], *, show_snakemake: bool) -> int:
    """Run Snakemake on an experiment, and return its status.

    This process holds the folder. Snakemake and its jobs ignore Ctrl-C, and end as soon as that lock is free.
    """
    path = experiment_path(experiment)
    shown_folder = _output_folder(experiment, output)
    overrides, arguments = split_overrides(arguments)
    passed = snakemake_arguments(arguments)
    search_also(Path.cwd())
    config, folder = load_config(path, overrides), shown_folder.absolute()
    if output is None:
        check_vacancy(shown_folder, path)
    frozen, log = folder / "work" / "experiment.json", folder / "logs" / "snakemake.log"
    own = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder), "--configfile", str(frozen)]
    with ExitStack() as stack:
        for descriptor in hold_folder(folder):
            stack.callback(os.close, descriptor)
        write_text(frozen, json.dumps(config))  # cluster jobs read the config again, perhaps after an edit
        (folder / PENDING).unlink(missing_ok=True)
        log.parent.mkdir(exist_ok=True)
        plain = show_snakemake or any(map(_REPORTING.fullmatch, arguments))
        stream = None if plain else stack.enter_context(log.open("w"))
        programs = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
        stack.enter_context(on_interrupt(lambda: "What is finished is kept: the same command carries on."))
        process = subprocess.Popen(
            [sys.executable, "-m", "snakemake", *own, *passed],
            env=os.environ | {"PATH": programs, INPUTS: json.dumps(list(map(str, files_named(path, overrides))))},
            stdout=stream,
            stderr=stream,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
        )
        status = process.wait() if plain else Console(shown_folder).follow(process)
    return status if status >= 0 else 128 - status


def run_experiment(experiment: PathLike, output: PathLike | None = None, arguments: Sequence[str] = ()) -> Path:
    """Run a shipped experiment or a YAML file, and return the folder of its results. `arguments` go to Snakemake.

    A wrong config raises InputError, and a run that fails raises `subprocess.CalledProcessError`.
    """
    path, folder = experiment_path(experiment), _output_folder(experiment, output).absolute()
    load_config(path, split_overrides(arguments)[0])
    if output is None:
        check_vacancy(folder, path)
    subprocess.run([sys.executable, "-m", "nbsc", "run", str(experiment), "-o", str(folder), *arguments], check=True)
    return folder


def init_experiment(path: PathLike = "experiment.yaml") -> Path:
    """Write a commented config to start from, and return its path. An existing file is left alone."""
    if Path(path).exists():
        raise InputError(f"{path} exists already; name another file")
    write_bytes(path, (CONFIGS / "examples" / "start.yaml").read_bytes())
    return Path(path)
