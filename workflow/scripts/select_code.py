"""Keep the graph with the best census."""

from snakemake.iocontainers import Snakemake

from nbsc import read_code, select_code, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    graphs = [read_code(path) for path in snakemake.input.graphs]
    write_code(select_code(graphs, q=snakemake.params.q, jobs=snakemake.threads), snakemake.output.graph)
