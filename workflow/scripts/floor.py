"""Estimate one point by importance sampling."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.points import take_point
from nbsc._files import write_json
from nbsc._simulation.floor import estimate_with
from nbsc._simulation.listing import load_sets

snakemake: Snakemake
with running(snakemake) as task:
    point, sets = take_point(task), load_sets(task.input("sets"))
    write_json(task.output, estimate_with(*point, sets, **task.params, jobs=task.threads).as_dict())
