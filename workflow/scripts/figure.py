"""Draw a figure."""

from snakemake.script import snakemake

from nbsc._experiment.figures import draw_figure
from nbsc._experiment.jobs import running

with running(snakemake) as task:
    draw_figure(task)
