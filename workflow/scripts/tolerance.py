"""Find the highest RBER at which a code meets an UBER."""

from snakemake.iocontainers import Snakemake

from nbsc._decoding.settings import Decoder
from nbsc._estimation.tolerance import tolerance
from nbsc._experiment.jobs import STORE, running
from nbsc._files import write_json
from nbsc._formats.codefile import load_code

snakemake: Snakemake
with running(snakemake) as task:
    code = load_code(task.input("code"))
    decoder = Decoder(**task.params.pop("decoder"))
    found = tolerance(code, decoder=decoder, **task.params, jobs=task.threads, resume=STORE)
    held = (
        min(decoder.window * code.coupling.chain.period, code.variables)
        if decoder.window and code.coupling
        else code.variables
    )
    write_json(task.output, found.as_dict() | {"held_symbols": held})
