"""Put one range of a point's frames into the store."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, build_channel, read_code
from nbsc.workflow import job_log, store_frames

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    channel, decoder = build_channel(snakemake.params.channel), Decoder(**snakemake.params.decoder)
    store_frames(
        code, channel, decoder, **snakemake.params.options, jobs=snakemake.threads, resume=snakemake.params.store
    )
