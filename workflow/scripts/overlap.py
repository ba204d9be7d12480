"""Solve the optimal-overlap problem."""

from snakemake.iocontainers import Snakemake

from nbsc._design.partitions import optimal_overlap
from nbsc._experiment.jobs import running
from nbsc._files import write_json

snakemake: Snakemake
with running(snakemake) as task:
    write_json(task.output, optimal_overlap(**task.params, jobs=task.threads)._as_dict())
