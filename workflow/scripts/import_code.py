"""Read a user's matrix, from the copy that the run made of it at its start."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.inputs import copy_of
from nbsc._experiment.jobs import running
from nbsc._formats.codefile import save_code
from nbsc._formats.files import read_code

snakemake: Snakemake
with running(snakemake) as task:
    copy = copy_of(task.params["content"]) or "the copy of a code file"
    save_code(read_code(copy, **task.params["hints"]), task.output)
