"""Write a code as an alist. The code file beside it has what that leaves out."""

import logging

from snakemake.iocontainers import Snakemake

from nbsc import read_code, write_code
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    logging.getLogger("nbsc").setLevel(logging.ERROR)
    write_code(read_code(snakemake.input.code), snakemake.output.alist)
