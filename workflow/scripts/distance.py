"""Bound a code's minimum distance."""

from snakemake.iocontainers import Snakemake

from nbsc import distance, read_code, write_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    found = distance(read_code(snakemake.input.code), **snakemake.params.options, jobs=snakemake.threads)
    write_result(found, snakemake.output.distance)
