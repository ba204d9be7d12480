"""Write the report."""

from snakemake.iocontainers import Snakemake

from nbsc.workflow import job_log, write_report

snakemake: Snakemake
with job_log(snakemake.log[0]):
    files = dict(zip(snakemake.params.names, snakemake.input.results, strict=True))
    files |= {"provenance.json": snakemake.input.provenance, "config.yaml": snakemake.input.config}
    write_report(files, snakemake.params.config, snakemake.output.page)
