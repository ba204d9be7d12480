"""Draw one column of a table against another."""

from snakemake.iocontainers import Snakemake

from nbsc import read_table
from nbsc.workflow import draw_sweep, job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    draw_sweep(read_table(snakemake.input.table), snakemake.output.png, snakemake.output.pdf, **snakemake.params.sweep)
