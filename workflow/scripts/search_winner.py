"""Keep the code of a search's best candidate."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, read_result, write_code
from nbsc.workflow import SearchTerms, job_log, winning_code

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    terms = SearchTerms(channel=params.channel, decoder=Decoder(**params.decoder), **params.options)
    write_code(winning_code(terms, map(read_result, snakemake.input.ledgers)), snakemake.output.code)
