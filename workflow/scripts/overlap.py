"""Solve the optimal-overlap problem."""

from snakemake.script import snakemake

from nbsc._design.partitions import optimal_overlap
from nbsc._experiment.jobs import running
from nbsc._files import write_json

with running(snakemake) as task:
    write_json(task.output, optimal_overlap(**task.params, jobs=task.threads)._as_dict())
