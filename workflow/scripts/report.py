"""Write the report."""

from snakemake.script import snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.report import write_report

with running(snakemake) as task:
    write_report(task.inputs["results"], task.output)
