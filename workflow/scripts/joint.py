"""Search the partition and the powers together."""

from snakemake.iocontainers import Snakemake

from nbsc import search_jointly, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    write_code(search_jointly(**snakemake.params.design, jobs=snakemake.threads), snakemake.output.graph)
