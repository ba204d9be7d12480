"""Put an estimate's pilot, or some of its repeats, into the store."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, build_channel, read_code
from nbsc.workflow import job_log, store_repeats

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    channel, decoder = build_channel(snakemake.params.channel), Decoder(**snakemake.params.decoder)
    store_repeats(
        code,
        channel,
        decoder,
        repeats=snakemake.params.repeats,
        **snakemake.params.options,
        jobs=snakemake.threads,
        resume=snakemake.params.store,
    )
