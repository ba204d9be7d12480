"""Record the resolved config, the versions and the seeds."""

from snakemake.script import snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.provenance import record

with running(snakemake) as task:
    record(**task.params, results=task.inputs["results"])
