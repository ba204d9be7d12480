"""Remove the GASTs that the profile and the census show."""

from snakemake.iocontainers import Snakemake

from nbsc._absorbing.removal import remove_gasts
from nbsc._experiment.jobs import running
from nbsc._files import read_json
from nbsc._formats.codefile import load_code, save_code

snakemake: Snakemake
with running(snakemake) as task:
    profile = read_json(task.input("profile"))["counts"] if task.inputs["profile"] else None
    removal = remove_gasts(load_code(task.input("code")), profile=profile, **task.params, jobs=task.threads)
    save_code(removal.code, task.output)
