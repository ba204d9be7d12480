"""Draw a figure."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.figures import draw_figure
from nbsc._experiment.jobs import running

snakemake: Snakemake
with running(snakemake) as task:
    draw_figure(task)
