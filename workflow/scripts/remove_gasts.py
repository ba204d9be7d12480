"""Remove the GASTs that the profile and the census show."""

from snakemake.iocontainers import Snakemake

from nbsc import read_code, read_result, remove_gasts, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    profile = read_result(snakemake.input.profile[0]).counts if snakemake.input.profile else None
    removal = remove_gasts(code, profile=profile, **snakemake.params.options, jobs=snakemake.threads)
    write_code(removal.code, snakemake.output.code)
