"""`nbsc search` as an experiment of one code."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nbsc._config.resolving import resolve
from nbsc._config.typed import FORMAT, Config
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError, Message
from nbsc._workflow.launch import run_plan
from nbsc._workflow.planning import begin_run
from nbsc._workflow.tenancy import tenant_of

CODE_FILE, RESULT_FILE, FIGURE = "codes/best.json", "search-best.json", "search-best.png"
TENANT = "nbsc search"  # stands for the name of a config


def run_search(
    folder: Path, channel: Mapping[str, Any], decoder: Decoder, options: Mapping[str, Any], jobs: int | None
) -> int:
    """Run the rules of a search in a folder, and return their status.

    Args:
        options: Those of the section `search`, and `sector_bits`.
        jobs: The cores to use, or None for all.
    """
    if tenant_of(folder) not in (None, TENANT):
        raise InputError(f"{folder} holds the results of an experiment; give --resume another folder")
    section = {name: value for name, value in options.items() if name != "sector_bits"}
    config = {
        "format": FORMAT,
        "title": Message(f"The best code for {section['data_bits']:,} bits of data in {section['max_bits']:,}"),
        "sector_bits": options["sector_bits"],
        "channel": channel,
        "decoder": decoder.as_config(),
        "codes": {"best": {"search": section}},
    }
    plan = begin_run(resolve(Config.read(config), Path.cwd()), folder / TENANT, folder)
    return run_plan(plan, ["--cores", str(jobs)] if jobs else [], show_snakemake=False, show_results=False)
