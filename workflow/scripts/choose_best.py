"""Keep the candidate with the lowest estimate."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, read_code, read_result, write_code, write_result
from nbsc.workflow import job_log, screen_codes

snakemake: Snakemake
with job_log(snakemake.log[0]):
    codes = [read_code(path) for path in snakemake.input.codes]
    estimates = [read_result(path) for path in snakemake.input.estimates]
    channel, decoder = snakemake.params.channel, Decoder(**snakemake.params.decoder)
    screening = screen_codes(
        codes,
        estimates,
        channel,
        decoder,
        **snakemake.params.options,
        jobs=snakemake.threads,
        resume=snakemake.params.store,
    )
    write_code(codes[screening.best], snakemake.output.code)
    write_result(screening, snakemake.output.screening)
