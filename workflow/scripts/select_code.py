"""Keep the candidate graph with the best census."""

from snakemake.iocontainers import Snakemake

from nbsc._absorbing.selection import select_code
from nbsc._experiment.jobs import running
from nbsc._formats.codefile import load_code, save_code

snakemake: Snakemake
with running(snakemake) as task:
    candidates = [load_code(path) for path in task.inputs["codes"]]
    save_code(select_code(candidates, **task.params, jobs=task.threads), task.output)
