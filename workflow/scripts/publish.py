"""Copy the results to the folder `published` beside them."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import job_log, publish

snakemake: Snakemake
with job_log(snakemake.log[0]):
    publish(snakemake.params.folder)
