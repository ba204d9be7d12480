"""From a decoder's settings to the decoder, prepared for a code."""

from nbsc._codes.code import Code
from nbsc._codes.replicas import own_checks, symbols_of_replica
from nbsc._decoding.contract import Prepared
from nbsc._decoding.kinds import KINDS
from nbsc._decoding.replica_first import ReplicaFirst
from nbsc._decoding.settings import ChainShape, Decoder
from nbsc._decoding.users import UsersDecoder
from nbsc._decoding.wrappers import Rereading, StageChain
from nbsc._plugins import Plugin, load

MOST_RAISED_WEIGHT = 6


def chain_shape(code: Code) -> ChainShape | None:
    coupling = code.coupling
    return ChainShape(coupling.memory, coupling.length, coupling.tail_biting) if coupling else None


def check_fit(code: Code, decoder: Decoder) -> None:
    decoder.check_code(code.q, chain_shape(code))


def fitted(code: Code, decoder: Decoder) -> Decoder:
    """The decoder with the defaults that depend on the code, which it must be able to take.

    They stay open if a replica is read, since that and the whole word each get their own.
    """
    check_fit(code, decoder)
    return _for_matrix(code, decoder) if decoder.read_replica is None else decoder


def _for_matrix(code: Code, decoder: Decoder) -> Decoder:
    """A few heavy columns call for a lower scaling than the mean weight does, but the light ones stand only so much."""
    weights = code.degrees[code.degrees > 0].astype(float)
    mean, root_mean_square = weights.mean(), (weights**2).mean() ** 0.5
    return decoder.for_code(code.q, max(mean, min((mean + root_mean_square) / 2, MOST_RAISED_WEIGHT)))


def regular_stages(decoder: Decoder) -> int:
    """How many stages run after every read. Those after them are last resorts."""
    stages = decoder.stages
    while len(stages) > 1 and isinstance(stages[-1], str) and stages[-1] in KINDS and KINDS[stages[-1]].last_resort:
        stages.pop()
    return len(stages)


def prepare(code: Code, decoder: Decoder, *, last_resorts: bool = True) -> Prepared:
    """The whole decoder."""
    check_fit(code, decoder)
    whole, replica = _chain_of_stages(code, decoder, last_resorts=last_resorts), decoder.read_replica
    if replica is None:
        return whole
    alone = _chain_of_stages(own_checks(code, replica, in_place=True), decoder.for_one_replica(), last_resorts=False)
    return ReplicaFirst(code, symbols_of_replica(code, replica), alone, whole)


def _chain_of_stages(code: Code, decoder: Decoder, *, last_resorts: bool) -> Prepared:
    """They run again after each further read of the channel."""
    decoder = _for_matrix(code, decoder)

    def prepared(stage: Plugin) -> Prepared:
        built_in = KINDS.get(stage) if isinstance(stage, str) else None
        return load(built_in.prepare)(code, decoder) if built_in else UsersDecoder(code, stage)

    stages, regular = decoder.stages, regular_stages(decoder)
    later = stages[regular:] if last_resorts else []
    return Rereading(StageChain([prepared(stage) for stage in stages[:regular]]), list(map(prepared, later)), regular)
