"""Measure one point, from the store as far as that reaches."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, build_channel, read_code, simulate, write_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    channel, decoder = build_channel(snakemake.params.channel), Decoder(**snakemake.params.decoder)
    found = simulate(
        code, channel, decoder, **snakemake.params.options, jobs=snakemake.threads, resume=snakemake.params.store
    )
    write_result(found, snakemake.output.measurement)
