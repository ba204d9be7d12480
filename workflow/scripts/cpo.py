"""Optimise the circulant powers."""

from snakemake.iocontainers import Snakemake

from nbsc import optimise_powers, read_result, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    overlap = read_result(snakemake.input.overlap[0]) if snakemake.input.overlap else None
    graph = optimise_powers(**{"overlap": overlap} | snakemake.params.design, jobs=snakemake.threads)
    write_code(graph, snakemake.output.graph)
