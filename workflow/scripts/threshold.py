"""Find the threshold of a code's ensemble."""

from snakemake.iocontainers import Snakemake

from nbsc import read_code, threshold, write_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    found = threshold(code, snakemake.params.channel, **snakemake.params.options, jobs=snakemake.threads)
    write_result(found, snakemake.output.threshold)
