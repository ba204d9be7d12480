"""Write a code under its name, as a code file and as an alist."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._files import write_bytes
from nbsc._formats.codefile import load_code, save_code
from nbsc._formats.lists import write_alist

snakemake: Snakemake
with running(snakemake) as task:
    code = load_code(task.input("code"))
    save_code(code, task.outputs[0])
    write_bytes(task.outputs[1], write_alist(code))
