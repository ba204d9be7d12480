"""Test the paper's claims on design that need no simulation."""

from snakemake.script import snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.study import study
from nbsc._files import write_json

with running(snakemake) as task:
    write_json(task.output, study(**task.params, jobs=task.threads))
