"""Measure one point, from the store as far as that reaches."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import STORE, running
from nbsc._experiment.points import take_point
from nbsc._files import write_json
from nbsc._simulation.montecarlo import simulate

snakemake: Snakemake
with running(snakemake) as task:
    point = take_point(task)
    write_json(task.output, simulate(*point, **task.params, jobs=task.threads, resume=STORE).as_dict())
