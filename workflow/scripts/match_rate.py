"""Puncture and shorten a code."""

from snakemake.iocontainers import Snakemake

from nbsc import match_rate, read_code, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    write_code(match_rate(read_code(snakemake.input.code), **snakemake.params.options), snakemake.output.code)
