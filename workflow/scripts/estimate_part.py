"""Put an estimate's pilot, or some of its repeats, into the store."""

from snakemake.iocontainers import Snakemake

from nbsc._estimation.estimate import Estimation
from nbsc._experiment.jobs import STORE, running
from nbsc._experiment.points import take_point
from nbsc._files import write_json

snakemake: Snakemake
with running(snakemake) as task:
    point, repeats = take_point(task), task.params.pop("repeats")
    estimation = Estimation(*point, **task.params, jobs=task.threads, resume=STORE)
    estimation.repeats(number for number in repeats if number < estimation.estimator.repeats)
    write_json(task.output, {"repeats": repeats})
