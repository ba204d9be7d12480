"""From a decoder's settings to the decoder, prepared for a code."""

from nbsc._codes.code import Code
from nbsc._decoding.contract import Prepared
from nbsc._decoding.kinds import KINDS
from nbsc._decoding.settings import Decoder
from nbsc._decoding.users import UsersDecoder
from nbsc._decoding.wrappers import Rereading, StageChain
from nbsc._plugins import Plugin, load


def check_fit(code: Code, decoder: Decoder) -> None:
    coupling = code.coupling
    decoder.check_code(
        code.q, coupling.memory if coupling else None, tail_biting=bool(coupling and coupling.tail_biting)
    )


def regular_stages(decoder: Decoder) -> int:
    """How many stages run after every read. Those after them are last resorts."""
    stages = decoder.stages
    while len(stages) > 1 and isinstance(stages[-1], str) and stages[-1] in KINDS and KINDS[stages[-1]].last_resort:
        stages.pop()
    return len(stages)


def prepare(code: Code, decoder: Decoder, *, last_resorts: bool = True) -> Prepared:
    """The whole decoder: its chain of stages, run again after each further read of the channel."""
    check_fit(code, decoder)

    def prepared(stage: Plugin) -> Prepared:
        built_in = KINDS.get(stage) if isinstance(stage, str) else None
        return load(built_in.prepare)(code, decoder) if built_in else UsersDecoder(code, stage)

    stages, regular = decoder.stages, regular_stages(decoder)
    later = stages[regular:] if last_resorts else []
    return Rereading(StageChain([prepared(stage) for stage in stages[:regular]]), list(map(prepared, later)), regular)
