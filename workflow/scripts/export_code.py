"""Write a code under its name, as a code file."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._formats.codefile import load_code, save_code

snakemake: Snakemake
with running(snakemake) as task:
    save_code(load_code(task.input("code")), task.output)
