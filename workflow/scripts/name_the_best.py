"""Note in a code's file which candidate it is."""

from dataclasses import replace

from snakemake.iocontainers import Snakemake

from nbsc import read_code, read_result, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    code = read_code(snakemake.input.code)
    chosen = snakemake.params.candidates[read_result(snakemake.input.screening).best]
    write_code(replace(code, origin={**code.origin, "chosen": chosen}), snakemake.output.code)
