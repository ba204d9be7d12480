"""Take some candidates of a search through one stage."""

from snakemake.iocontainers import Snakemake

from nbsc import Decoder, read_result, write_result
from nbsc.workflow import SearchTerms, job_log, try_candidates

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    terms = SearchTerms(channel=params.channel, decoder=Decoder(**params.decoder), **params.options)
    chosen = read_result(snakemake.input.ledger)
    tried = try_candidates(terms, chosen, slice(*params.places), jobs=1, resume=params.store)
    write_result(tried, snakemake.output.ledger)
