"""Solve the optimal-overlap problem."""

from snakemake.iocontainers import Snakemake

from nbsc import optimal_overlap, write_result
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    solution = optimal_overlap(**snakemake.params.options, jobs=snakemake.threads)
    write_result(solution, snakemake.output.overlap)
