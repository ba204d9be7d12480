"""Draw a code's partition and powers."""

from snakemake.iocontainers import Snakemake

from nbsc import plot_code, read_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    plot_code(read_code(snakemake.input.code), snakemake.output.png, snakemake.output.pdf, title=snakemake.params.title)
