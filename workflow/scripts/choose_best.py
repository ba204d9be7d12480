"""Keep the candidate with the lowest estimate, and screen again at noisier points while that is in doubt."""

from dataclasses import replace
from typing import Any

from snakemake.iocontainers import Snakemake

from nbsc._channels.family import noisier
from nbsc._codes.encoder import rate
from nbsc._decoding.settings import Decoder
from nbsc._estimation.estimate import Estimation
from nbsc._estimation.screening import screen
from nbsc._experiment.columns import COLUMNS
from nbsc._experiment.jobs import STORE, running
from nbsc._files import read_json
from nbsc._formats.codefile import load_code, save_code
from nbsc._options import SECTOR_BITS
from nbsc._progress import log

snakemake: Snakemake
with running(snakemake) as task:
    names, effort = task.params["names"], task.params["effort"]
    codes = [load_code(path) for path in task.inputs["codes"]]

    def estimate_at(place: int, factor: float) -> dict[str, Any]:
        channel = noisier(task.params["channel"], factor, rate(codes[0]))
        decoder = Decoder(**task.params["decoder"])
        estimation = Estimation(codes[place], channel, decoder, effort, task.params["seed"], task.threads, STORE)
        return estimation.result(SECTOR_BITS.default).as_dict()

    best, decided, rounds = screen([read_json(path) for path in task.inputs["estimates"]], estimate_at)
    if not decided:
        log.warning("not to be trusted: the screen left doubt whether %s is the best; raise its effort", names[best])
    screening = [
        {name: found[name] for name in COLUMNS["screening"] if name in found} | {"code": names[place]}
        for estimates in rounds
        for place, found in estimates.items()
    ]
    origin = {"chosen": names[best], **codes[best].origin, "screening": screening}
    save_code(replace(codes[best], origin=origin), task.output)
