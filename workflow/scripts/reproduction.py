"""Set each claim of the paper beside what this run measured."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.reproduction import write_reproduction

snakemake: Snakemake
with running(snakemake) as task:
    write_reproduction(task.params["config"], task.input("study"), task.output)
