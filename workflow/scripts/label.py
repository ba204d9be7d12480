"""Give a graph random weights."""

from snakemake.iocontainers import Snakemake

from nbsc._codes.labelling import label
from nbsc._experiment.jobs import running
from nbsc._formats.codefile import load_code, save_code

snakemake: Snakemake
with running(snakemake) as task:
    code = load_code(task.input("code"))
    field = {} if "q" in task.params else {"q": code.q, "polynomial": code.polynomial}
    save_code(label(code, **field | task.params), task.output)
