"""Remove the error patterns that carry the floor."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, build_channel, read_code, remove_patterns, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    channel, decoder = build_channel(snakemake.params.channel), Decoder(**snakemake.params.decoder)
    removal = remove_patterns(
        code, channel, decoder, **snakemake.params.options, jobs=snakemake.threads, resume=snakemake.params.store
    )
    write_code(removal.code, snakemake.output.code)
