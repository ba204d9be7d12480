"""What the steps of an estimate cost, in modelled seconds of one core.

Work is counted, never timed, so that a result depends on neither the machine nor its load. The figures are of the order
of the times in docs/performance.md. They stay as they are when a decoder gets faster, since they decide the results.
"""

from math import sqrt

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._channels.noise import STORED
from nbsc._codes.code import Code
from nbsc._decoding.build import regular_stages
from nbsc._decoding.contract import Outcomes
from nbsc._simulation.engine import Engine

POINT_SECONDS = 125.0  # for one point at effort 1, unless it turns out thin
USUAL_BITS = 14_448  # the length for which that holds. Beyond it, the time grows with the square root of the length.
FEW_EDGES = 12_000  # times the bits of a symbol. A smaller graph gets less time, by the square root,
LEAST_SCALE = 0.1  # down to this share.

# Nanoseconds for an edge in an iteration, by the bits of a symbol.
EDGE_NANOSECONDS = {
    "sum-product": (0.8, 1.5, 6.0, 23.0, 50.0, 119.0, 300.0, 700.0),
    "min-sum": (0.25, 0.5, 2.5, 9.0),
    "min-max": (0.4, 0.7, 1.5, 3.0, 12.0, 27.0, 75.0, 190.0),
    "flip": (0.05, 0.08, 0.2, 0.5),
    "reference": (60.0, 120.0, 300.0, 900.0, 3e3, 1e4, 4e4, 1.5e5),
}
DOUBLE_PRECISION = 2.2  # times the cost in single precision
IDLE_LANES = 5  # that wait for the slowest frame of a batch, on average
USERS_FRAME_SECONDS, USERS_EDGE_SECONDS = 2e-4, 5e-8  # of a user's decoder only the handling is known
CALL_SECONDS = 5e-4
CODEWORD_FRAME_SECONDS = 2e-6
# For each cell or, on AWGN, each bit: to draw its noise and to load it, as Monte Carlo does and as an estimate does.
DRAWN_SECONDS, DRAWN_GAUSSIAN_SECONDS = 1.2e-9, 1.6e-8
STORED_SECONDS, STORED_GAUSSIAN_SECONDS = 1.8e-8, 7e-8
FAILING_PASSES = 150  # what a failure costs, in passes, with its second try in double precision
CLASSIFYING_SECONDS = 4e-3


def budget_for(code: Code, effort: float) -> float:
    """The seconds of one point."""
    of_length = max(sqrt(code.variables * code.field.bits / USUAL_BITS), 1)
    return effort * POINT_SECONDS * scale_of_graph(code) * of_length


def scale_of_graph(code: Code) -> float:
    """The share of the usual time that a small graph gets."""
    return float(np.clip(sqrt(code.edges * code.field.bits / FEW_EDGES), LEAST_SCALE, 1))


def seconds_of(engine: Engine, frames: Frames, outcomes: Outcomes) -> float:
    """To draw and decode one batch."""
    code, decoder = engine.code, engine.decoder
    is_stored = frames.source.mode == STORED
    if engine.link.noise.sigma:
        handling = (STORED_GAUSSIAN_SECONDS if is_stored else DRAWN_GAUSSIAN_SECONDS) * code.variables * code.field.bits
    else:
        handling = (STORED_SECONDS if is_stored else DRAWN_SECONDS) * engine.link.noise.cells
    if decoder.users_stages:
        handling += USERS_FRAME_SECONDS + USERS_EDGE_SECONDS * code.edges
    elif engine.link.cosets_differ:
        handling += CODEWORD_FRAME_SECONDS

    stages = decoder.stages[: regular_stages(decoder)]
    by_stage = np.array([_edge_seconds(str(stage), code) for stage in stages])
    passes = 2 * outcomes.iterations if decoder.window else outcomes.passes * (1 + outcomes.read)
    seconds = passes * code.edges * by_stage[outcomes.stage]
    if decoder.precision == "double":
        seconds *= DOUBLE_PRECISION
    again = DOUBLE_PRECISION * seconds * outcomes.trapped
    idle = IDLE_LANES * seconds.max(initial=0) + IDLE_LANES / 2 * again.max(initial=0)
    return float(CALL_SECONDS + handling * len(frames) + seconds.sum() + again.sum() + idle)


def failing_seconds(engine: Engine) -> float:
    """About what it takes to decode a frame that fails."""
    stage = str(engine.decoder.stages[regular_stages(engine.decoder) - 1])
    return FAILING_PASSES * engine.code.edges * _edge_seconds(stage, engine.code)


def tracing_seconds(engine: Engine) -> float:
    """To find what one failure got stuck on."""
    return CLASSIFYING_SECONDS + failing_seconds(engine)


def _edge_seconds(stage: str, code: Code) -> float:
    return 1e-9 * EDGE_NANOSECONDS.get(stage, EDGE_NANOSECONDS["sum-product"])[code.field.bits - 1]
