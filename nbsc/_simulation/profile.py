"""Error profiles, and the replay of single frames."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from nbsc._channels.channel import Channel, raw_bit_error_rate
from nbsc._codes.code import Code
from nbsc._decoding.settings import DecoderLike, as_decoder
from nbsc._errors import whole_number
from nbsc._files import PathLike
from nbsc._hashing import digest
from nbsc._options import MAX_FRAMES, ErrorBudget, budget_of
from nbsc._progress import log
from nbsc._results import Result
from nbsc._simulation.engine import Engine
from nbsc._simulation.failures import classify_failure, classify_frames, trace_frames
from nbsc._simulation.point import Point


@dataclass(frozen=True)
class Profile(Result):
    """Failures by kind, commonest first: a GAST's "a,b,d1,d2,d3", an oscillating set's "os:a,b,d1,d2,d3",
    `oscillating`, `trapping` or `large`.

    `oscillating_failures` counts all whose decision was still changing at the end, those named after a GAST too.
    """

    kind = "profile"
    counts: dict[str, int]
    frames: int
    oscillating_failures: int
    rber: float
    matrix: str
    seed: int
    task: str


def error_profile(
    code: Code,
    channel: Channel,
    decoder: DecoderLike = None,
    *,
    max_frames: int | None = None,
    max_errors: ErrorBudget = "auto",
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
    reuse_stale: bool = False,
) -> Profile:
    """Classify the failures of a Monte Carlo run. Its frames are independent of those of `simulate`, at any seed.

    Args:
        decoder, max_frames, max_errors, seed, jobs, resume, reuse_stale: As for `simulate`.

    >>> from nbsc import bsc
    >>> error_profile(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), bsc(0.1), max_errors=5).counts
    {'3,0,0,2,0': 5}
    """
    point = Point(code, channel, as_decoder(decoder), seed, resume, "profile")
    budget, engine = budget_of(max_frames, max_errors), Engine(point.link, point.decoder)
    tally = point.count(0, *budget, jobs, reuse_stale=reuse_stale)
    failures = classify_frames(engine, engine.draw(np.array(tally.failures)))
    if tally.stale and len(failures) < len(tally.failures):
        log.warning("the other version's failures cannot be replayed, so the profile has frames of its own")
        tally = point.count(0, *budget, jobs)
        failures = classify_frames(engine, engine.draw(np.array(tally.failures)))
    counts = dict(Counter(failure.kind for failure in failures).most_common())
    moving = sum(failure.oscillates for failure in failures)
    return Profile(
        counts, tally.position, moving, raw_bit_error_rate(channel, code), code.digest, int(seed), digest(point.task)
    )


@dataclass(frozen=True, eq=False)
class Replay:
    """One frame: the random word `sent`, the `likelihoods` that came out, and how decoding went.

    `errors[k]` is the decision after pass k + 1 plus the word sent, in the last stage and read that the frame reached.
    `kind` names the failure, or is None.
    """

    sent: np.ndarray
    likelihoods: np.ndarray
    errors: np.ndarray
    kind: str | None


def replay(code: Code, channel: Channel, frame: int, decoder: DecoderLike = None, *, seed: int = 0) -> Replay:
    """Run frame number `frame` of `simulate` again, under any decoder. Give it that run's channel and seed.

    Args:
        frame: One of the run's `failed_frames`, or any other number.

    >>> from nbsc import bsc, simulate
    >>> code = Code.from_matrix([[1, 1, 0], [0, 1, 1]])
    >>> replay(code, bsc(0.1), simulate(code, bsc(0.1)).failed_frames[0]).errors[-1].tolist()
    [1, 1, 1]
    """
    point = Point(code, channel, as_decoder(decoder), seed)
    engine = Engine(point.link, point.decoder)
    frames = engine.draw(np.array([whole_number("frame", frame, 0, MAX_FRAMES)]))
    outcomes, row = next(trace_frames(engine, frames))
    states = outcomes.patterns(row)
    kind = classify_failure(code, states).kind if states[-1].any() else None
    return Replay(*frames.reread(outcomes.read[row]).received(0), states, kind)
