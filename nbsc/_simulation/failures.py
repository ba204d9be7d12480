"""What a failed frame got stuck on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nbsc._absorbing.sets import OSCILLATING_PREFIX, class_name
from nbsc._absorbing.wcm import AbsorbingSet
from nbsc._channels.frames import Frames
from nbsc._codes.code import Code
from nbsc._decoding.contract import Details, Outcomes
from nbsc._decoding.windows import passes
from nbsc._simulation.engine import Engine

LARGEST_SET = 24  # a failure that never leaves fewer symbols wrong is `large`
LAST_PASSES = 12
TRIED_PATTERNS = 4
TRACE_BYTES = 1 << 25


class Failure(NamedTuple):
    """`kind` is a GAST's "a,b,d1,d2,d3", an oscillating set's "os:a,b,d1,d2,d3", or else `oscillating`, `trapping`
    (a fixed pattern) or `large`.

    `variables` and `values` are the error pattern behind that name, and `oscillates` says whether the decision was
    still changing at the end.
    """

    kind: str
    variables: np.ndarray
    values: np.ndarray
    oscillates: bool


def classify_failure(code: Code, states: np.ndarray) -> Failure:
    """`states[k]` is the error pattern after pass k + 1.

    A decoder often circles round a GAST without resting on it. So the patterns are tried from the fewest unsatisfied
    checks up, and after them the symbols that are wrong in the last passes, each with its commonest value.
    """
    last = states[-LAST_PASSES:]
    sizes = np.count_nonzero(states, axis=1)
    oscillates = len(states) > 1 and bool((states[-1] != states[-2]).any() and _unsatisfied(code, states[-1]))
    wrong = np.flatnonzero(last.any(axis=0))
    if np.count_nonzero(last, axis=1).min() > LARGEST_SET:
        return Failure("large", wrong[:0], last[0, :0], oscillates)
    small = {state.tobytes(): state for state in states[(sizes > 0) & (sizes <= LARGEST_SET)][::-1]}
    patterns = sorted(small.values(), key=lambda state: _unsatisfied(code, state))[:TRIED_PATTERNS]
    votes = (last[:, wrong, None] == np.arange(1, code.q)).sum(axis=0)
    often = np.argsort(-votes.sum(axis=1), kind="stable")[:LARGEST_SET]
    for least in (1, len(last) / 4):
        chosen = often[votes[often].sum(axis=1) >= min(least, votes.sum(axis=1).max())]
        patterns.append(np.zeros_like(states[0]))
        patterns[-1][wrong[chosen]] = votes[chosen].argmax(axis=1) + 1
    cores = [_largest_component(code, np.flatnonzero(pattern)) for pattern in patterns]
    for prefix in ("", OSCILLATING_PREFIX):
        for pattern, variables in zip(patterns, cores, strict=True):
            candidate = AbsorbingSet(code, variables.tolist())
            b = candidate.unsatisfied_with(pattern[variables], ties=bool(prefix))
            if b is not None:
                a, *degrees = candidate.shape
                return Failure(prefix + class_name([a, b, *degrees]), variables, pattern[variables], oscillates)
    return Failure("oscillating" if oscillates else "trapping", cores[-1], patterns[-1][cores[-1]], oscillates)


def _edges_of(code: Code, variables: np.ndarray) -> np.ndarray:
    start = code.graph.variable_start
    degrees = start[variables + 1] - start[variables]
    return np.repeat(start[variables] - np.cumsum(degrees) + degrees, degrees) + np.arange(degrees.sum())


def _unsatisfied(code: Code, state: np.ndarray) -> int:
    edges = _edges_of(code, np.flatnonzero(state))
    syndrome = np.zeros(code.checks, np.uint8)
    np.bitwise_xor.at(syndrome, code.rows[edges], code.field.product[code.weights[edges], state[code.columns[edges]]])
    return int(np.count_nonzero(syndrome))


def _largest_component(code: Code, variables: np.ndarray) -> np.ndarray:
    edges = _edges_of(code, variables)
    owners = np.searchsorted(variables, code.columns[edges])
    joins = np.eye(len(variables))
    pairs = np.nonzero(code.rows[edges, None] == code.rows[edges])
    joins[owners[pairs[0]], owners[pairs[1]]] = 1
    reach = np.linalg.matrix_power(joins, LARGEST_SET) > 0
    return variables[reach[reach.sum(axis=1).argmax()]]


def trace_frames(engine: Engine, frames: Frames) -> Iterator[tuple[Outcomes, int]]:
    """Decode frames with a full trace, a few at a time. Gives each one's outcomes and its row in them."""
    depth = passes(engine.decoder)
    size = max(TRACE_BYTES // (depth * engine.code.variables), 1)
    for first in range(0, len(frames), size):
        outcomes = engine.decode(frames.take(slice(first, first + size)), Details(trace=depth))
        yield from ((outcomes, row) for row in range(len(outcomes.passes)))


def classify_frames(engine: Engine, frames: Frames) -> list[Failure]:
    """What each of the frames that fail got stuck on."""
    traced = trace_frames(engine, frames)
    return [classify_failure(engine.code, outcomes.patterns(row)) for outcomes, row in traced if outcomes.failed[row]]
