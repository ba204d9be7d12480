"""Set the last tolerance of a search's winner beside all candidates."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, read_result, write_result
from nbsc.workflow import SearchTerms, job_log, search_result

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    terms = SearchTerms(channel=params.channel, decoder=Decoder(**params.decoder), **params.options)
    ledgers, last = map(read_result, snakemake.input.ledgers), read_result(snakemake.input.tolerance)
    write_result(search_result(terms, ledgers, last), snakemake.output.result)
