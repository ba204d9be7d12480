"""Count the small UGASTs and GASTs."""

from snakemake.iocontainers import Snakemake

from nbsc._absorbing.census import census
from nbsc._experiment.jobs import running
from nbsc._files import write_json
from nbsc._formats.codefile import load_code

snakemake: Snakemake
with running(snakemake) as task:
    counts = census(load_code(task.input("code")), **task.params, jobs=task.threads)
    found = {name: getattr(counts, name) for name in ("ugasts", "gasts", "oscillating", "examples", "complete_for")}
    write_json(task.output, found)
