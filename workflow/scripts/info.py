"""Count a code's cycles, and find its rank."""

from snakemake.iocontainers import Snakemake

from nbsc import read_code, write_result
from nbsc.workflow import describe_code, job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    write_result(describe_code(read_code(snakemake.input.code), jobs=snakemake.threads), snakemake.output.facts)
