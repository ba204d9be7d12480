"""Draw the candidates of a search."""

from snakemake.iocontainers import Snakemake

from nbsc import plot_search, read_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    plot_search(read_result(snakemake.input.result), snakemake.output.png, snakemake.output.pdf)
