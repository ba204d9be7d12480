"""What a failed frame got stuck on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nbsc._absorbing.census import class_name
from nbsc._absorbing.wcm import AbsorbingSet
from nbsc._channels.noise import NO_PLANTS
from nbsc._codes.code import Code
from nbsc._decoding.windows import passes
from nbsc._simulation.engine import Engine

LARGEST_SET = 24
LAST_PASSES = 12
TRACE_BYTES = 1 << 25


class Failure(NamedTuple):
    """`kind` is a GAST's "a,b,d1,d2,d3", or else `oscillating`, `trapping` (a fixed pattern) or `large`.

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
    patterns = sorted(small.values(), key=lambda state: _unsatisfied(code, state))[:4]
    votes = (last[:, wrong, None] == np.arange(1, code.q)).sum(axis=0)
    often = np.argsort(-votes.sum(axis=1), kind="stable")[:LARGEST_SET]
    for least in (1, len(last) / 4):
        chosen = often[votes[often].sum(axis=1) >= min(least, votes.sum(axis=1).max())]
        patterns.append(np.zeros_like(states[0]))
        patterns[-1][wrong[chosen]] = votes[chosen].argmax(axis=1) + 1
    for pattern in patterns:
        variables = _largest_component(code, np.flatnonzero(pattern))
        candidate = AbsorbingSet(code, variables.tolist())
        b = candidate.unsatisfied_with(pattern[variables])
        if b is not None:
            a, *degrees = candidate.shape
            return Failure(class_name([a, b, *degrees]), variables, pattern[variables], oscillates)
    return Failure("oscillating" if oscillates else "trapping", variables, pattern[variables], oscillates)


def _edges_of(code: Code, variables: np.ndarray) -> np.ndarray:
    start = code._graph.variable_start
    degrees = start[variables + 1] - start[variables]
    return np.repeat(start[variables] - np.cumsum(degrees) + degrees, degrees) + np.arange(degrees.sum())


def _unsatisfied(code: Code, state: np.ndarray) -> int:
    edges, syndrome = _edges_of(code, np.flatnonzero(state)), np.zeros(code.checks, np.uint8)
    np.bitwise_xor.at(syndrome, code.rows[edges], code._field.product[code.weights[edges], state[code.columns[edges]]])
    return int(np.count_nonzero(syndrome))


def _largest_component(code: Code, variables: np.ndarray) -> np.ndarray:
    edges = _edges_of(code, variables)
    owners = np.searchsorted(variables, code.columns[edges])
    joins = np.eye(len(variables))
    pairs = np.nonzero(code.rows[edges, None] == code.rows[edges])
    joins[owners[pairs[0]], owners[pairs[1]]] = 1
    reach = np.linalg.matrix_power(joins, LARGEST_SET) > 0
    return variables[reach[reach.sum(axis=1).argmax()]]


def trace_frames(engine: Engine, frames: np.ndarray, plants: np.ndarray = NO_PLANTS) -> Iterator[np.ndarray]:
    """Decode frames again, and give each one's error pattern after every pass, or its only one if it needed none."""
    depth = passes(engine.decoder)
    batch = max(TRACE_BYTES // (depth * engine.code.variables), 1)
    for first in range(0, len(frames), batch):
        outcomes = engine.run(frames[first : first + batch], plants[first : first + batch], depth)
        for trace, iterations in zip(outcomes.trace, outcomes.iterations, strict=True):
            yield np.vstack([trace[: max(min(iterations, depth) - 1, 0)], trace[-1:]])
