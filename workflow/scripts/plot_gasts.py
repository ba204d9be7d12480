"""Draw a code's most harmful GASTs."""

from snakemake.iocontainers import Snakemake

from nbsc import plot_gasts, read_code, read_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code, counts = read_code(snakemake.input.code), read_result(snakemake.input.census)
    plot_gasts(code, counts, snakemake.output.png, snakemake.output.pdf)
