"""Choose the partition and the powers: the CPO, the joint search, or a baseline."""

from snakemake.iocontainers import Snakemake

from nbsc._design.graphs import design_graph
from nbsc._design.partitions import OverlapSolution
from nbsc._design.spec import DesignSpec
from nbsc._experiment.jobs import running
from nbsc._files import read_json
from nbsc._formats.codefile import save_code

snakemake: Snakemake
with running(snakemake) as task:
    overlap = OverlapSolution(**read_json(task.input("overlap"))) if "overlap" in task.inputs else None
    save_code(design_graph(DesignSpec(**task.params), task.threads, overlap), task.output)
