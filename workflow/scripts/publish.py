"""Copy the results to the folder `published` beside them."""

from pathlib import Path

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._experiment.publishing import publish_beside

snakemake: Snakemake
with running(snakemake) as task:
    publish_beside()
    Path(task.output).touch()
