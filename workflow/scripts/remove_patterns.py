"""Remove the error patterns that carry the floor at one point of the channel."""

from snakemake.iocontainers import Snakemake

from nbsc._experiment.jobs import STORE, running
from nbsc._experiment.points import take_point
from nbsc._formats.codefile import save_code
from nbsc._pattern_removal.removal import remove_patterns

snakemake: Snakemake
with running(snakemake) as task:
    point = take_point(task)
    save_code(remove_patterns(*point, **task.params, jobs=task.threads, resume=STORE).code, task.output)
