"""Choose the powers for a user's protograph."""

from snakemake.iocontainers import Snakemake

from nbsc import Protograph, lift_graph, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    graph = lift_graph(Protograph(snakemake.params.protograph), **snakemake.params.options, jobs=snakemake.threads)
    write_code(graph, snakemake.output.graph)
