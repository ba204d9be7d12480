"""Classify a code's failures."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import STORE, running
from nbsc._experiment.points import take_point
from nbsc._files import write_json
from nbsc._simulation.profile import error_profile

snakemake: Snakemake
with running(snakemake) as task:
    point = take_point(task)
    write_json(task.output, error_profile(*point, **task.params, jobs=task.threads, resume=STORE).as_dict())
