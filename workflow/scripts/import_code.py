"""Read a user's matrix."""

from snakemake.iocontainers import Snakemake

from nbsc import read_code, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    write_code(read_code(snakemake.input.file, **snakemake.params.hints), snakemake.output.code)
