"""Error profiles, and the replay of single frames."""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from nbsc._channels.channel import Channel, raw_bit_error_rate
from nbsc._channels.noise import frame_likelihoods
from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._errors import whole_number
from nbsc._files import PathLike
from nbsc._simulation.failures import classify_failure, trace_frames
from nbsc._simulation.montecarlo import MAX_FRAMES, Point, check_budget
from nbsc._sources import digest

PROFILE_FORMAT = 1


@dataclass(frozen=True)
class Profile:
    """Failures by kind, commonest first: a GAST's "a,b,d1,d2,d3", `oscillating`, `trapping` or `large`.

    `oscillating_failures` counts all whose decision was still changing at the end, those named after a GAST too.
    """

    counts: dict[str, int]
    frames: int
    oscillating_failures: int
    rber: float
    matrix: str
    seed: int
    task: str

    def as_dict(self) -> dict[str, Any]:
        return {"format": PROFILE_FORMAT, **asdict(self)}


def error_profile(
    code: Code,
    channel: Channel,
    decoder: Decoder | None = None,
    *,
    max_frames: int = 100_000,
    max_errors: int | None = 100,
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
    reuse_stale: bool = False,
) -> Profile:
    """Classify the failures of a Monte Carlo run. Its frames are independent of those of `simulate`, at any seed."""
    point = Point(code, channel, decoder or Decoder(), seed, resume, "profile")
    tally, _ = point.count(0, *check_budget(max_frames, max_errors), jobs, reuse_stale=reuse_stale)
    traces = trace_frames(point.engine, np.array(tally.failures, np.int64))
    failures = [classify_failure(code, states) for states in traces if states[-1].any()]
    counts = dict(Counter(failure.kind for failure in failures).most_common())
    moving = sum(failure.oscillates for failure in failures)
    return Profile(
        counts, tally.position, moving, raw_bit_error_rate(channel, code), code.digest, int(seed), digest(point.task)
    )


@dataclass(frozen=True, eq=False)
class Replay:
    """One frame: the random word `sent`, the `likelihoods` that came out, and how decoding went.

    `errors[k]` is the decision after pass k + 1 plus the word sent. `kind` names the failure, or is None.
    """

    sent: np.ndarray
    likelihoods: np.ndarray
    errors: np.ndarray
    kind: str | None


def replay(code: Code, channel: Channel, frame: int, decoder: Decoder | None = None, *, seed: int = 0) -> Replay:
    """Run one frame of `simulate` again, under any decoder."""
    point, frame = Point(code, channel, decoder or Decoder(), seed), whole_number("frame", frame, 0, MAX_FRAMES)
    states = next(trace_frames(point.engine, np.array([frame])))
    kind = classify_failure(code, states).kind if states[-1].any() else None
    return Replay(*frame_likelihoods(point.noise, frame), states, kind)
