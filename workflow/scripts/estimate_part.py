"""Put an estimate's pilot, or some of its repeats, into the store."""

from snakemake.iocontainers import Snakemake

from nbsc._estimation.estimate import Estimation
from nbsc._estimation.listing import Listing
from nbsc._experiment.jobs import STORE, running
from nbsc._experiment.points import take_point
from nbsc._files import write_json

snakemake: Snakemake
with running(snakemake) as task:
    point, repeats = take_point(task), task.params.pop("repeats")
    listing = Listing(task.params["effort"], task.input("sets"))
    Estimation(*point, **task.params, jobs=task.threads, resume=STORE, listing=listing).repeats(repeats)
    write_json(task.output, {"repeats": repeats})
