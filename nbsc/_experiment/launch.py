"""`nbsc run` and `nbsc init`."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from nbsc._errors import InputError
from nbsc._experiment.config import load_config
from nbsc._experiment.locking import hold_folder
from nbsc._experiment.shipped import CONFIGS, ROOT, WORKFLOW, experiment_path
from nbsc._files import PathLike, write_bytes, write_text

_CORE_OPTIONS = ("-c", "--cores", "-j", "--jobs", "--profile", "--executor", "-e")


def _output_folder(experiment: PathLike, output: PathLike | None) -> Path:
    return Path(output or Path("results") / experiment_path(experiment).stem).absolute()


def become_snakemake(experiment: PathLike, output: PathLike | None, arguments: Sequence[str]) -> None:
    """Replace this process by Snakemake, so that a signal to the run reaches it, and the lock ends with it."""
    config, folder = load_config(experiment_path(experiment)), _output_folder(experiment, output)
    hold_folder(folder)
    frozen = folder / "work" / "experiment.json"  # cluster jobs read the config again, perhaps after an edit
    write_text(frozen, json.dumps(config))
    given = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--profile=") else [word])]
    for index in range(1, len(given)):
        if given[index - 1] == "--profile" and given[index] in ("local", "slurm"):
            given[index] = str(WORKFLOW / "profiles" / given[index])
    own = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder), "--configfile", str(frozen)]
    if any(word.startswith(("--configfile", "--directory", "--snakefile")) for word in given):
        raise InputError(
            "nbsc run sets --configfile, --directory and --snakefile itself; use EXPERIMENT, -o or --config"
        )
    if not any(word.startswith(_CORE_OPTIONS) for word in given):
        own += ["--cores", "all"]
    if "--profile" not in given:
        own += ["--profile", str(WORKFLOW / "profiles" / "local")]
    own += ["--rerun-triggers", "mtime", "input", "--rerun-incomplete", "--nolock"]
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *own, *given])


def run_experiment(experiment: PathLike, output: PathLike | None = None, arguments: Sequence[str] = ()) -> Path:
    """Run a shipped experiment or a YAML file, and return the folder of its results. `arguments` go to Snakemake.

    A wrong config raises InputError, and a run that fails raises `subprocess.CalledProcessError`.
    """
    load_config(experiment_path(experiment))
    folder = _output_folder(experiment, output)
    subprocess.run([sys.executable, "-m", "nbsc", "run", str(experiment), "-o", str(folder), *arguments], check=True)
    return folder


def init_experiment(path: PathLike = "experiment.yaml") -> Path:
    """Write a commented config to start from. An existing file is left alone."""
    if Path(path).exists():
        raise InputError(f"{path} exists already; name another file")
    write_bytes(path, (CONFIGS / "examples" / "start.yaml").read_bytes())
    return Path(path)
