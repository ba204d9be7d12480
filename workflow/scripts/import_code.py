"""Read a user's matrix."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import running
from nbsc._formats.codefile import save_code
from nbsc._formats.files import read_code

snakemake: Snakemake
with running(snakemake) as task:
    save_code(read_code(task.local["path"], **task.params["hints"]), task.output)
