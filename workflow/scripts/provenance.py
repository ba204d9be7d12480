"""Record the resolved config, the commit, the versions, the seeds and the checksums."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import job_log, write_config, write_provenance

snakemake: Snakemake
with job_log(snakemake.log[0]):
    params = snakemake.params
    write_config(params.config, snakemake.output.config)
    files = dict(zip(params.names, snakemake.input.results, strict=True)) | {"config.yaml": snakemake.output.config}
    write_provenance(params.config, params.rules, files, snakemake.output.provenance)
