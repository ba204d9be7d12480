"""Put a result in its place."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import deliver, job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    deliver(snakemake.input.built, snakemake.params.folder, snakemake.wildcards.name, snakemake.params.config_name)
