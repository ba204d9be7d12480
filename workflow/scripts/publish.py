"""Copy the results to the folder `published` beside them."""

from snakemake.script import snakemake

from pathlib import Path
from nbsc._experiment.jobs import running
from nbsc._experiment.publishing import publish

with running(snakemake) as task:
    publish(Path("../published"))
