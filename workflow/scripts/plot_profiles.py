"""Draw the error profiles."""

from snakemake.iocontainers import Snakemake

from nbsc import plot_profiles, read_table
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    table = read_table(snakemake.input.table)
    profiles = {name: table[table["code"] == name] for name in snakemake.params.codes}
    plot_profiles(profiles, snakemake.output.png, snakemake.output.pdf)
