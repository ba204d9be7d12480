"""The record of what made an experiment's results."""

import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml

from nbsc import __version__
from nbsc._experiment.ownership import drop_outdated
from nbsc._files import write_json, write_text
from nbsc._shipped_files import shipped_name

FORMAT = 1
PACKAGES = ("snakemake", "numba", "llvmlite", "numpy", "scipy", "galois", "pandas", "matplotlib", "seaborn")
_ALWAYS = ("provenance.json", "config.yaml", "report.html")


def record(
    config: Mapping[str, Any], hashes: Mapping[str, str], sources: Mapping[str, str], results: Sequence[str]
) -> None:
    """Write the resolved config and the provenance, and delete the results that this experiment no longer makes.

    A user's code file appears by its name and its entry in `hashes`, and never by where it lies.
    """
    drop_outdated([*results, *_ALWAYS])
    config = _unshared(config)
    for name, content_hash in hashes.items():
        path = Path(config["codes"][name]["file"])
        config["codes"][name] |= {"file": shipped_name(path) or path.name, "sha256": content_hash}
    write_text(
        "config.yaml",
        yaml.safe_dump(config, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120),
    )
    seeds = {
        name: {key: value for key, value in code.items() if key.endswith("seed")}
        | {key: value["seed"] for key, value in code.items() if isinstance(value, dict) and "seed" in value}
        for name, code in config["codes"].items()
    }
    own = {"python": platform.python_version(), "nbsc": __version__}  # an editable install's metadata may lag
    versions = own | {name: version(name) for name in PACKAGES}
    content = {
        "versions": versions,
        "machine": f"{platform.system()} {platform.machine()}",
        "source_fingerprints": dict(sources),
    }
    write_json(
        "provenance.json",
        {"format": FORMAT, **content, "seed": config["seed"], "seeds": seeds, "files": [*results, *_ALWAYS]},
    )


def _unshared(value: Any) -> Any:
    """A copy in which nothing stands twice, so that the YAML has no aliases."""
    if isinstance(value, Mapping):
        return {key: _unshared(item) for key, item in value.items()}
    return [_unshared(item) for item in value] if isinstance(value, list) else value
