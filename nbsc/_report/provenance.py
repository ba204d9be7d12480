"""The record of what made an experiment's results."""

import json
import platform
import subprocess
from collections.abc import Mapping
from contextlib import suppress
from importlib.metadata import distribution, version
from typing import Any

import yaml

from nbsc import __version__
from nbsc._files import PathLike, write_json, write_text
from nbsc._hashing import sha256_of
from nbsc._shipped_files import ROOT

FORMAT = 1
PACKAGES = ("snakemake", "numba", "llvmlite", "numpy", "scipy", "galois", "pandas", "matplotlib", "seaborn")
_LAST_RESULTS = ("provenance.json", "config.yaml", "report.html")


def write_config(config: Mapping[str, Any], path: PathLike) -> None:
    """Write a resolved config, which can be run again."""
    without_aliases = json.loads(json.dumps(config))
    write_text(
        path, yaml.safe_dump(without_aliases, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)
    )


def write_provenance(
    config: Mapping[str, Any], rules: Mapping[str, Any], files: Mapping[str, PathLike], path: PathLike
) -> None:
    """Write the commit, the versions, the seeds, what is said of the `rules`, and the hashes of the `files` by name."""
    seeds = {}
    for name, code in config.get("codes", {}).items():
        seeds[name] = {key: value for key, value in code.items() if key.endswith("seed")}
        seeds[name] |= {
            key: value["seed"] for key, value in code.items() if isinstance(value, dict) and "seed" in value
        }
    own = {"python": platform.python_version(), "nbsc": __version__}  # an editable install's metadata may lag
    provenance = {
        "format": FORMAT,
        "versions": own | {package: version(package) for package in PACKAGES},
        "machine": f"{platform.system()} {platform.machine()}",
        **_commit(),
        **rules,
        "seed": config["seed"],
        "seeds": seeds,
        "files": list(dict.fromkeys([*files, *_LAST_RESULTS])),
        "checksums": {name: sha256_of(file) for name, file in files.items()},
    }
    write_json(path, provenance)


def _commit() -> dict[str, Any]:
    """That of a checkout, and whether its source has been edited since; or that of the URL it was installed from."""
    if (ROOT / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            edits = _git("status", "--porcelain", "--", "nbsc", "workflow", "Snakefile")
            return {"commit": _git("rev-parse", "HEAD"), "edited": bool(edits)}
    origin = json.loads(distribution("nbsc").read_text("direct_url.json") or "{}")
    return {"commit": origin.get("vcs_info", {}).get("commit_id"), "edited": None}


def _git(*arguments: str) -> str:
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, text=True, check=True).stdout.strip()
