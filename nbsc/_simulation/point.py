"""Counting the failures of a range of frames, from the store as far as that reaches.

A run is frames 0, 1, 2, ... up to `max_frames`, or up to the frame that brings the `max_errors`-th failure. So its
counts depend neither on the number of threads nor on how the frames were cut into shards.
"""

import time
from collections import Counter
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nbsc._channels.channel import Channel
from nbsc._channels.frames import Link
from nbsc._codes.code import Code
from nbsc._codes.replicas import symbols_of_replica
from nbsc._decoding.build import fitted
from nbsc._decoding.settings import Decoder
from nbsc._decoding.windows import sweeps
from nbsc._errors import InputError, Message
from nbsc._files import PathLike
from nbsc._hashing import digest
from nbsc._parallel import worker_count
from nbsc._plugins import live_version
from nbsc._progress import progress
from nbsc._simulation.engine import Engine
from nbsc._simulation.shards import Shard, route
from nbsc._simulation.store import Store, decoder_version, simulator_fingerprint

SHARD_SECONDS = 3.0  # what a kill loses, for each thread
FIRST_SHARD, FIRST_SLOW_SHARD, MAX_SHARD, GROWTH = 256, 8, 1 << 20, 4  # frames; a shard is at most 4 times the last


@dataclass
class Tally:
    """Counts of the frames from `start` up to `position`, without a gap. `wrong_bits` is None if a shard lacks them."""

    start: int
    position: int
    stop: int
    max_errors: float
    failures: list[int] = field(default_factory=list)
    undetected: int = 0
    wrong_bits: int | None = 0
    efforts: Counter[int] = field(default_factory=Counter)
    seconds: float = 0.0
    core_seconds: float = 0.0
    new_frames: int = 0
    stale: bool = False

    @property
    def done(self) -> bool:
        return self.position >= self.stop or len(self.failures) >= self.max_errors

    @property
    def share_done(self) -> float:
        return max((self.position - self.start) / (self.stop - self.start), len(self.failures) / self.max_errors)

    def add(self, whole: Shard) -> bool:
        """Add the shard that starts at `position`. False if the run ends inside it, and it cannot be cut there."""
        wanted = self.max_errors - len(self.failures)
        shard = whole.part(whole.start, whole.failures[int(wanted) - 1] + 1) if len(whole.failures) >= wanted else whole
        if shard is None:
            return False
        self.failures += shard.failures
        self.undetected += len(shard.undetected)
        if shard.failures and self.wrong_bits is not None:
            self.wrong_bits = None if shard.wrong_bits is None else self.wrong_bits + sum(shard.wrong_bits)
        self.efforts.update(shard.efforts)
        self.core_seconds += shard.seconds
        self.stale |= shard.stale
        self.position = shard.stop
        return True

    def still_needed(self, first: int) -> int:
        """About how many frames after `first` will end the run, so that all threads finish together."""
        by_errors = (self.position - self.start + 1) * self.max_errors / (len(self.failures) + 0.5)
        return int(min(self.stop - first, max(self.start + by_errors - first, 0.05 * by_errors)))


def version_with(decoder: Decoder, sources: str) -> str:
    """The fingerprint of our `sources`, and of the user's stages both on disk and in memory."""
    users = decoder.users_stages
    return sources + decoder_version(users) + (f"-{digest(list(map(live_version, users)))}" if users else "")


class Point:
    """A code on a channel under a decoder.

    Args:
        store: The folder that keeps the counts, or None.
        purpose: Names a family of frames that is independent of all others.
    """

    def __init__(
        self,
        code: Code,
        channel: Channel,
        decoder: Decoder,
        seed: int,
        store: PathLike | None = None,
        purpose: str = "simulation",
    ) -> None:
        decoder = fitted(code, decoder)
        self.code = code
        self.decoder = decoder
        self.link = Link(code, channel, seed, purpose)
        windowed = {"sweeps": digest(sweeps(code, decoder).tolist())} if decoder.window else {}
        self.task: dict[str, Any] = {
            "matrix": code.digest,
            "size": [code.checks, code.variables, code.q],
            "channel": dict(channel.settings),
            "decoder": decoder.identity() | windowed,
            "seed": int(seed),
            "purpose": purpose,
        }
        self.store = None if store is None else Store(store, self.task, version_with(decoder, simulator_fingerprint()))

    @property
    def counted_bits(self) -> int:
        """The code bits whose errors count."""
        symbols = symbols_of_replica(self.code, self.decoder.read_replica)
        return (symbols.stop - symbols.start) * self.code.field.bits

    def count(
        self, start: int, stop: int, max_errors: int | None, jobs: int | None, *, reuse_stale: bool = False
    ) -> Tally:
        """Tally frames `start` to `stop`, simulating those that the store lacks.

        Failures that the store knows before `start` count towards `max_errors`.

        Args:
            jobs, reuse_stale: As for `simulate`.
        """
        if reuse_stale and not self.store:
            raise InputError("reuse_stale needs a store to resume from")
        stored = self.store.load(start, stop, reuse_stale=reuse_stale) if self.store else []
        earlier, reached = self.store.errors_before(start) if self.store else (0, 0)
        earlier += len({frame for shard in stored for frame in shard.failures if reached <= frame < start})
        tally = Tally(start, start, stop, np.inf if max_errors is None else max_errors - earlier)
        while not tally.done:
            uncut = self._follow(tally, *route(stored, tally.position, stop), jobs)
            stored = [shard for shard in stored if shard is not uncut]
        return tally

    def _follow(self, tally: Tally, parts: list[Shard], gaps: list[tuple[int, int]], jobs: int | None) -> Shard | None:
        """Add the parts and simulate the gaps, in order. Returns the part that could not be cut, if that ends it."""
        ready = {part.start: part for part in parts}

        def advance() -> bool:
            """Add what is ready. True if the next frames have yet to be simulated."""
            while not tally.done and tally.position in ready:
                if not tally.add(ready[tally.position]):
                    return False
            return not tally.done

        if advance():
            workers = worker_count(jobs)
            engine = Engine(self.link, self.decoder)
            waiting = gaps[::-1]
            engine.run(np.zeros(0, np.int64))  # compile before the clock starts
            slow = self.decoder.users_stages or self.decoder.algorithm == "reference"
            size, began = FIRST_SLOW_SHARD if slow else FIRST_SHARD, time.perf_counter()
            running: set[Future[Shard]] = set()
            with progress("frames", 1.0) as bar, ThreadPoolExecutor(workers) as pool:
                try:
                    while advance():
                        while waiting and len(running) < workers:
                            first, end = waiting.pop()
                            cut = min(first + min(size, max(tally.still_needed(first) // workers, FIRST_SHARD)), end)
                            waiting += [(cut, end)] if cut < end else []
                            running.add(pool.submit(self._simulate, engine, first, cut))
                        done, running = wait(running, return_when=FIRST_COMPLETED)
                        for shard in (future.result() for future in done):
                            frames, ready[shard.start] = shard.stop - shard.start, shard
                            tally.new_frames += frames
                            timed = frames * SHARD_SECONDS / max(shard.seconds, 1e-6)
                            size = max(int(min(GROWTH * size, timed, MAX_SHARD)), 1)
                        bar.set_postfix_str(
                            Message(f"{len(tally.failures)} errors in {tally.position - tally.start:,}"), False
                        )
                        bar.update(tally.share_done - bar.n)
                finally:
                    engine.cancel()
            tally.seconds += time.perf_counter() - began
        return None if tally.done else ready[tally.position]

    def _simulate(self, engine: Engine, start: int, stop: int) -> Shard:
        began = time.perf_counter()
        outcomes = engine.run(np.arange(start, stop))
        shard = Shard.of(start, outcomes, time.perf_counter() - began)
        if self.store:
            self.store.save(shard)
        return shard
