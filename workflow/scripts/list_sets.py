"""List the GASTs that a code's estimates start from."""

from snakemake.iocontainers import Snakemake

from nbsc._estimation.listing import list_sets, save_sets
from nbsc._experiment.jobs import running
from nbsc._formats.codefile import load_code

snakemake: Snakemake
with running(snakemake) as task:
    save_sets(list_sets(load_code(task.input("code")), **task.params, jobs=task.threads), task.output)
