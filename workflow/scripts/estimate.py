"""Estimate one point, from the store as far as that reaches."""

from snakemake.iocontainers import Snakemake

from nbsc._estimation.estimate import Estimation
from nbsc._experiment.jobs import STORE, running
from nbsc._experiment.points import take_point
from nbsc._files import write_json
from nbsc._options import SECTOR_BITS

snakemake: Snakemake
with running(snakemake) as task:
    point = take_point(task)
    estimation = Estimation(*point, **task.params, jobs=task.threads, resume=STORE)
    write_json(task.output, estimation.result(SECTOR_BITS.default).as_dict())
