"""Test the paper's claims on design that need no simulation."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.study import study
from nbsc._files import write_json

snakemake: Snakemake
with running(snakemake) as task:
    write_json(task.output, study(**task.params, jobs=task.threads))
