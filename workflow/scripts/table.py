"""Gather results into a table."""

from snakemake.iocontainers import Snakemake

from nbsc import read_result, write_table
from nbsc.workflow import gather_table, job_log, write_latex

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    facts = {name: read_result(path) for name, path in zip(params.codes, snakemake.input.facts, strict=True)}
    screenings = zip(params.candidates, snakemake.input.screenings, strict=True)
    chosen = {name: candidates[read_result(path).best] for (name, candidates), path in screenings}
    table = gather_table(params.name, snakemake.input.results, params.labels, facts, chosen, params.sector_bits)
    write_table(table, snakemake.output.csv)
    write_latex(params.name, table, snakemake.output.tex, params.shown)
