"""Draw a Flash channel's levels."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import draw_levels, job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    draw_levels(snakemake.params.channel, snakemake.output.png, snakemake.output.pdf)
