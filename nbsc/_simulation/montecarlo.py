"""Plain Monte Carlo.

A run is frames 0, 1, 2, ... up to `max_frames`, or up to the frame that brings the `max_errors`-th failure. So its
counts depend neither on the number of threads nor on how the frames were cut into shards.
"""

import heapq
import itertools
import time
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import betaincinv

from nbsc._channels.channel import Channel, raw_bit_error_rate
from nbsc._channels.noise import noise_for
from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._decoding.windows import sweeps
from nbsc._errors import whole_number
from nbsc._files import PathLike
from nbsc._parallel import worker_count
from nbsc._progress import progress
from nbsc._simulation.engine import Engine
from nbsc._simulation.store import Shard, Store, simulator_fingerprint
from nbsc._sources import digest

SECTOR_BITS = 4096
SHARD_SECONDS = 3.0
MAX_SHARD = 1 << 20
MAX_FRAMES = 10**12
LISTED_FAILURES = 100


@dataclass(frozen=True)
class Measurement:
    """One simulated point. `fer_low` and `fer_high` are the 95% Clopper-Pearson interval, and `uber` is FER / 4096.

    `seconds` is this call's wall time; `core_seconds` is what all the frames cost, stored ones too. `new_frames` were
    not in the store, and `stale` says that counts from another simulator were used. `failed_frames` are the numbers of
    the first hundred failures, for `replay`.
    """

    frames: int
    frame_errors: int
    undetected_errors: int
    fer: float
    fer_low: float
    fer_high: float
    uber: float
    rber: float
    mean_iterations: float
    seconds: float
    core_seconds: float
    new_frames: int
    stale: bool
    failed_frames: list[int]
    channel: dict[str, Any]
    seed: int
    task: str

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def binomial_interval(errors: int, frames: int) -> tuple[float, float]:
    """The exact (Clopper-Pearson) two-sided 95% interval."""
    low = betaincinv(errors, frames - errors + 1, 0.025) if errors else 0.0
    high = betaincinv(errors + 1, frames - errors, 0.975) if errors < frames else 1.0
    return float(low), float(high)


@dataclass
class Tally:
    """Counts of the frames from some start up to `position`, without a gap."""

    position: int
    stop: int
    max_errors: float
    failures: list[int] = field(default_factory=list)
    undetected: int = 0
    iterations: int = 0
    core_seconds: float = 0.0
    new_frames: int = 0
    stale: bool = False

    @property
    def done(self) -> bool:
        return self.position >= self.stop or len(self.failures) >= self.max_errors

    def add(self, shard: Shard) -> None:
        start, stop = self.position, min(shard.stop, self.stop)
        if stop <= start:
            return
        failures = [frame for frame in shard.failures if start <= frame < stop]
        if len(self.failures) + len(failures) >= self.max_errors:
            failures = failures[: int(self.max_errors) - len(self.failures)]
            stop = failures[-1] + 1
        self.failures += failures
        self.undetected += sum(start <= frame < stop for frame in shard.undetected)
        self.iterations += shard.iterations_between(start, stop)
        self.core_seconds += shard.seconds * (stop - start) / (shard.stop - shard.start)
        self.stale |= shard.fingerprint != simulator_fingerprint()
        self.position = stop


class Point:
    """A code on a channel under a decoder. `purpose` names a family of frames that is independent of all others."""

    def __init__(
        self,
        code: Code,
        channel: Channel,
        decoder: Decoder,
        seed: int,
        store: PathLike | None = None,
        purpose: str = "simulation",
    ) -> None:
        self.code, self.decoder = code, decoder
        self.noise = noise_for(code, channel, seed, purpose)
        rows = sweeps(code, decoder)
        self.task = {
            "matrix": code.digest,
            "size": [code.checks, code.variables, code.q],
            "channel": dict(channel.settings),
            "decoder": decoder._in_effect() | ({"sweeps": digest(rows.tolist())} if decoder.window else {}),
            "seed": int(seed),
            "purpose": purpose,
        }
        self.store = None if store is None else Store(store, self.task)

    @cached_property
    def engine(self) -> Engine:
        return Engine(self.code, self.noise, self.decoder)

    def _simulate(self, engine: Engine, start: int, stop: int) -> Shard:
        began = time.perf_counter()
        outcomes = engine.run(np.arange(start, stop))
        failed = outcomes.wrong > 0
        shard = Shard.of(
            start, outcomes.iterations, failed, failed & (outcomes.unsatisfied == 0), time.perf_counter() - began
        )
        if self.store:
            self.store.save(shard)
        return shard

    def count(
        self, start: int, stop: int, max_errors: int | None, jobs: int | None, *, reuse_stale: bool = False
    ) -> tuple[Tally, float]:
        """Tally frames `start` to `stop`, simulating those that the store lacks; also the seconds that this took.

        Failures that the store knows before `start` count towards `max_errors`.
        """
        stored = self.store.load(reuse_stale=reuse_stale) if self.store else []
        earlier = len({frame for shard in stored for frame in shard.failures if frame < start})
        tally = Tally(start, stop, np.inf if max_errors is None else max_errors - earlier)
        arrival = itertools.count()  # breaks ties: the store lists the current simulator's shards first
        ready = [(shard.start, next(arrival), shard) for shard in stored]
        heapq.heapify(ready)

        def finished() -> bool:
            while ready and ready[0][0] <= tally.position and not tally.done:
                tally.add(heapq.heappop(ready)[2])
            return tally.done

        if finished():
            return tally, 0.0
        workers, engine = worker_count(jobs), self.engine
        engine.run(np.zeros(0, np.int64))  # compile before the clock starts
        gaps, size = _gaps(stored, tally.position, stop), 8 if self.decoder.algorithm == "reference" else 256
        running: set[Future[Shard]] = set()
        began = time.perf_counter()
        with progress("frames", 1.0) as bar, ThreadPoolExecutor(workers) as pool:
            try:
                while not finished():
                    while gaps and len(running) < workers:
                        first, end = gaps.pop()
                        cut = min(first + min(size, max(_still_needed(tally, start, first) // workers, 256)), end)
                        gaps += [(cut, end)] if cut < end else []
                        running.add(pool.submit(self._simulate, engine, first, cut))
                    done, running = wait(running, return_when=FIRST_COMPLETED)
                    for shard in (future.result() for future in done):
                        frames = shard.stop - shard.start
                        tally.new_frames += frames
                        size = max(int(min(4 * size, frames * SHARD_SECONDS / max(shard.seconds, 1e-6), MAX_SHARD)), 1)
                        heapq.heappush(ready, (shard.start, next(arrival), shard))
                    bar.set_postfix_str(f"{len(tally.failures)} errors in {tally.position - start:,}", refresh=False)
                    share = max((tally.position - start) / (stop - start), len(tally.failures) / tally.max_errors)
                    bar.update(share - bar.n)
            finally:
                engine.cancel()
                del self.engine
        return tally, time.perf_counter() - began


def _gaps(shards: list[Shard], start: int, stop: int) -> list[tuple[int, int]]:
    """The ranges that no shard covers, the last first."""
    gaps = []
    for first, end in [*sorted((shard.start, shard.stop) for shard in shards), (stop, stop)]:
        if start < min(first, stop):
            gaps.append((start, min(first, stop)))
        start = max(start, end)
    return gaps[::-1]


def _still_needed(tally: Tally, start: int, first: int) -> int:
    """About how many frames after `first` will end the run, so that all threads finish together."""
    by_errors = (tally.position - start + 1) * tally.max_errors / (len(tally.failures) + 0.5)
    return int(min(tally.stop - first, max(start + by_errors - first, 0.05 * by_errors)))


def check_budget(max_frames: int, max_errors: int | None) -> tuple[int, int | None]:
    errors = None if max_errors is None else whole_number("max_errors", max_errors, 1)
    return whole_number("max_frames", max_frames, 1, MAX_FRAMES), errors


def simulate(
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
) -> Measurement:
    """Measure the frame error rate on random data. A frame fails if any symbol is wrong, in a codeword too.

    With `resume`, a folder, counts are kept there and only missing frames are simulated. Counts from another version
    of the simulator are used only with `reuse_stale`.
    """
    point = Point(code, channel, decoder or Decoder(), seed, resume)
    tally, seconds = point.count(0, *check_budget(max_frames, max_errors), jobs, reuse_stale=reuse_stale)
    frames, errors = tally.position, len(tally.failures)
    low, high = binomial_interval(errors, frames)
    return Measurement(
        frames=frames,
        frame_errors=errors,
        undetected_errors=tally.undetected,
        fer=errors / frames,
        fer_low=low,
        fer_high=high,
        uber=errors / frames / SECTOR_BITS,
        rber=raw_bit_error_rate(channel, code),
        mean_iterations=tally.iterations / frames,
        seconds=seconds,
        core_seconds=tally.core_seconds,
        new_frames=tally.new_frames,
        stale=tally.stale,
        failed_frames=tally.failures[:LISTED_FAILURES],
        channel=dict(channel.settings),
        seed=int(seed),
        task=digest(point.task),
    )
