"""Write a code under its name, as an alist."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._files import write_bytes
from nbsc._formats.codefile import load_code
from nbsc._formats.lists import write_alist

snakemake: Snakemake
with running(snakemake) as task:
    write_bytes(task.output, write_alist(load_code(task.input("code"))))
