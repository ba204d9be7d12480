"""Delete the results that the experiment no longer makes."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import job_log, remove_outdated

snakemake: Snakemake
with job_log(snakemake.log[0]):
    remove_outdated(snakemake.params.folder, snakemake.params.names, snakemake.params.config_name)
