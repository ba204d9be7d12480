"""Choose the candidates for the next stage of a search."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, read_result, write_result
from nbsc.workflow import SearchTerms, choose_candidates, job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    terms = SearchTerms(channel=params.channel, decoder=Decoder(**params.decoder), **params.options)
    ledgers = map(read_result, snakemake.input.ledgers)
    write_result(choose_candidates(terms, ledgers, params.step), snakemake.output.ledger)
