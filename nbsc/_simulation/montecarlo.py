"""Error rates by plain Monte Carlo."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import betaincinv

from nbsc._channels.channel import Channel, described, raw_bit_error_rate
from nbsc._codes.code import Code
from nbsc._codes.sectors import data_bits_if_quick, sector_bits_of
from nbsc._decoding.build import regular_stages
from nbsc._decoding.settings import Decoder, DecoderLike, as_decoder
from nbsc._files import PathLike
from nbsc._hashing import digest
from nbsc._options import SECTOR_BITS, ErrorBudget, budget_of
from nbsc._results import Result
from nbsc._simulation.point import Point
from nbsc._simulation.shards import Effort

LISTED_FAILURES = 100
PERCENTILES = (50, 90, 99, 99.9, 99.99, 100)


@dataclass(frozen=True)
class Measurement(Result):
    """One simulated point.

    Attributes:
        undetected_errors: The frame errors that ended on a codeword.
        fer_low, fer_high: The exact 95% interval of the frame error rate.
        uber: FER / `sector_bits`, which are at most the word's `data_bits`. Those are None for a very large matrix.
        ber: The share of all code bits that are wrong after decoding. None if it rests on counts of format 1.
        mean_iterations: Those of all stages together. None with a decoder of your own, whose iterations are unknown.
        iteration_percentiles: The iterations that so many per cent of the frames stay within; empty if unknown.
        stage_frames: How many frames reached each stage of the decoder.
        retry_rate, mean_reads: The share of frames that were read again, and how often a frame was read.
        alone_fer: With `read_replica`, the error rate that the replica has by itself; else None.
        seconds, core_seconds: This call's wall time, and what all the frames cost, stored ones too.
        new_frames: Those that were not in the store.
        stale: Whether counts from another version of the simulator were used.
        failed_frames: The numbers of the first hundred failures, for `replay`.
        matrix: The code's `digest`.
        decoder: The decoder's settings that have an effect.
        task: The name of the point's folder in a store.
    """

    kind = "measurement"
    rber: float
    frames: int
    frame_errors: int
    undetected_errors: int
    fer: float
    fer_low: float
    fer_high: float
    uber: float
    sector_bits: int
    data_bits: int | None
    ber: float | None
    mean_iterations: float | None
    iteration_percentiles: dict[str, int]
    stage_frames: list[int]
    retry_rate: float
    mean_reads: float
    alone_fer: float | None = field(default=None, kw_only=True)  # stored results may lack it
    seconds: float
    core_seconds: float
    new_frames: int
    stale: bool
    failed_frames: list[int]
    matrix: str
    channel: dict[str, Any]
    decoder: dict[str, Any]
    seed: int
    task: str


def binomial_interval(errors: int, frames: int) -> tuple[float, float]:
    """The exact (Clopper-Pearson) two-sided 95% interval. `scipy.stats` has it too, but takes a second to import."""
    low = betaincinv(errors, frames - errors + 1, 0.025) if errors else 0.0
    high = betaincinv(errors + 1, frames - errors, 0.975) if errors < frames else 1.0
    return float(low), float(high)


def _latency(histogram: Mapping[int, int], decoder: Decoder) -> dict[str, Any]:
    """The fields of a `Measurement` that follow from how many frames took each effort."""
    efforts = sorted((Effort.unpacked(number), count) for number, count in histogram.items())
    table = np.array([effort for effort, _ in efforts])
    iterations, stage, read, failed_alone = table[:, 0], table[:, 1], table[:, 2], table[:, 3]
    counts = np.array([count for _, count in efforts])
    frames, regular = int(counts.sum()), regular_stages(decoder)
    within = np.searchsorted(np.cumsum(counts), np.array(PERCENTILES) / 100 * frames - 1e-6)
    reached = np.where(read > 0, np.maximum(stage, regular - 1), stage)  # a frame is read again after all of those
    percentiles = dict(zip(map(str, PERCENTILES), iterations[within].tolist(), strict=True))
    counted = not decoder.users_stages
    return {
        "mean_iterations": int(iterations @ counts) / frames if counted else None,
        "iteration_percentiles": percentiles if counted else {},
        "stage_frames": [int(counts[reached >= number].sum()) for number in range(len(decoder.stages))],
        "retry_rate": int(counts[read > 0].sum()) / frames,
        "mean_reads": 1 + int(read @ counts) / frames,
        "alone_fer": None if decoder.read_replica is None else int(failed_alone @ counts) / frames,
    }


def simulate(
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
    sector_bits: int = SECTOR_BITS.default,
) -> Measurement:
    """Measure the frame error rate on random data: FER = frames with any wrong symbol / frames.

    Args:
        decoder: Sum-product by default.
        max_frames, max_errors: The run stops at whichever comes first, exactly. The frames are 100,000 by default.
            The errors are 100 by default, but unbounded if the frames are given, or with None.
        jobs: Threads; they never change the result.
        resume: A folder in which counts are kept, so that only missing frames are simulated.
        reuse_stale: Also use that folder's counts from another version of the simulator.
        sector_bits: UBER is FER over this, or over the word's data bits if they are fewer.

    >>> from nbsc import bsc
    >>> run = simulate(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), bsc(0.1), max_errors=1000)
    >>> run.fer_low < 3 * 0.9 * 0.1**2 + 0.1**3 < run.fer_high
    True
    """
    point = Point(code, channel, as_decoder(decoder), seed, resume)
    sector_bits = sector_bits_of(code, sector_bits, point.decoder.read_replica)
    tally = point.count(0, *budget_of(max_frames, max_errors), jobs, reuse_stale=reuse_stale)
    frames, errors = tally.position, len(tally.failures)
    low, high = binomial_interval(errors, frames)
    return Measurement(
        frames=frames,
        frame_errors=errors,
        undetected_errors=tally.undetected,
        fer=errors / frames,
        fer_low=low,
        fer_high=high,
        uber=errors / frames / sector_bits,
        rber=raw_bit_error_rate(channel, code),
        seconds=tally.seconds,
        core_seconds=tally.core_seconds,
        new_frames=tally.new_frames,
        stale=tally.stale,
        failed_frames=tally.failures[:LISTED_FAILURES],
        channel=described(channel),
        seed=int(seed),
        task=digest(point.task),
        ber=None if tally.wrong_bits is None else tally.wrong_bits / (frames * point.counted_bits),
        decoder=point.decoder.in_effect(),
        sector_bits=sector_bits,
        data_bits=data_bits_if_quick(code),
        matrix=code.digest,
        **_latency(tally.efforts, point.decoder),
    )


def store_frames(
    code: Code,
    channel: Channel,
    decoder: DecoderLike,
    *,
    start: int,
    stop: int,
    resume: PathLike,
    max_errors: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    reuse_stale: bool = False,
) -> None:
    """Put one range of a point's frames into a store, from which `simulate` then takes them.

    Args:
        start, stop: The number of the first frame, and of the one after the last.
        max_errors: It ends early once the store shows so many errors up to its own frames.
        resume, seed, jobs, reuse_stale: As for `simulate`.
    """
    point = Point(code, channel, as_decoder(decoder), seed, resume)
    point.count(start, stop, max_errors, jobs, reuse_stale=reuse_stale)
