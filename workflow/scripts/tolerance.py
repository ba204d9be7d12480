"""Find the highest RBER at which a code meets an UBER."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, read_code, tolerance, write_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    channel, decoder = snakemake.params.channel, Decoder(**snakemake.params.decoder)
    found = tolerance(
        code, channel, decoder, **snakemake.params.options, jobs=snakemake.threads, resume=snakemake.params.store
    )
    write_result(found, snakemake.output.tolerance)
