"""Record the resolved config, the versions and the seeds."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import job_log, write_config, write_provenance

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    write_config(params.config, snakemake.output.config)
    write_provenance(params.config, params.sources, params.names, snakemake.output.provenance)
