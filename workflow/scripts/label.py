"""Give a graph random weights."""

from snakemake.iocontainers import Snakemake

from nbsc import label, read_code, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    graph = read_code(snakemake.input.graph)
    q, polynomial = snakemake.params.q, snakemake.params.polynomial
    if q is None:
        q, polynomial = graph.q, graph.polynomial
    seed, by_circulant = snakemake.params.seed, snakemake.params.circulant_weights
    code = label(graph, q=q, polynomial=polynomial, seed=seed, circulant_weights=by_circulant)
    write_code(code, snakemake.output.code)
