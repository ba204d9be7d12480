"""The record of what made an experiment's results."""

import json
import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from typing import Any

import yaml

from nbsc import __version__
from nbsc._files import PathLike, write_json, write_text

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
    config: Mapping[str, Any], sources: Mapping[str, str], names: Sequence[str], path: PathLike
) -> None:
    """Write the versions, the seeds, the fingerprint of each rule's `sources`, and the `names` of the results."""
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
        "source_fingerprints": dict(sources),
        "seed": config["seed"],
        "seeds": seeds,
        "files": [*names, *_LAST_RESULTS],
    }
    write_json(path, provenance)
