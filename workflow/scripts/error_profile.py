"""Classify a code's failures."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, build_channel, error_profile, read_code, write_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    channel, decoder = build_channel(snakemake.params.channel), Decoder(**snakemake.params.decoder)
    found = error_profile(
        code, channel, decoder, **snakemake.params.options, jobs=snakemake.threads, resume=snakemake.params.store
    )
    write_result(found, snakemake.output.profile)
