"""An estimate of the frame error rate at any depth, with an interval from independent repeats."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from nbsc._channels.channel import Channel, check_channel, described, raw_bit_error_rate, word_lines_of
from nbsc._channels.frames import Link
from nbsc._codes.code import Code
from nbsc._codes.sectors import data_bits_if_quick, sector_bits_of
from nbsc._decoding.settings import Decoder, DecoderLike, as_decoder
from nbsc._errors import InputError, Message
from nbsc._estimation.budget import LIST_SHARE, Budget
from nbsc._estimation.estimator import Estimator, Recipe
from nbsc._estimation.forcing import Tuning
from nbsc._estimation.parts import Repeat
from nbsc._estimation.pilot import SHORT_CODE, Pilot
from nbsc._estimation.pooling import pooled
from nbsc._estimation.sites import Sites
from nbsc._estimation.tilt import overlaps_of
from nbsc._estimation.verdict import FEWEST_SAMPLES, Verdict, verdict_of
from nbsc._files import PathLike
from nbsc._hashing import digest
from nbsc._options import EFFORT, SECTOR_BITS
from nbsc._parallel import parallel_map
from nbsc._patterns.filled import filled
from nbsc._patterns.listing import Listing
from nbsc._progress import log, progress
from nbsc._results import Result
from nbsc._simulation.point import Point, version_with
from nbsc._simulation.store import Store
from nbsc._sources import fingerprint

MORE_REPEATS = 0.5  # times as many are added to a thin estimate, once
LOW_EFFORT = 0.1  # below it, failures are missed unless the code is short
LOWEST_RBER = 1e-30  # below it, the weight of a failure soon passes the range of a double


@dataclass(frozen=True)
class Estimate(Result):
    """An estimated point.

    Attributes:
        fer_low, fer_high: A 95% interval.
        fer_at_least: A 95% lower bound. Unlike the upper end, it holds even if some kind of failure was missed.
        thin: Whether so few samples carry `fer` that only `fer_at_least` and `fer_high` mean anything.
        undetected_fer: The part of `fer` in which the decoder ends on a wrong codeword.
        uber, sector_bits, data_bits, matrix: As in `Measurement`.
        ber: The share of all code bits that are wrong after decoding.
        fer_before_last_resort: The frame error rate without a last stage such as `rescue`.
        warning: Why the estimate is not to be trusted, or None.
        effective_samples: (mean / standard error)²: the errors that Monte Carlo would need for the same precision.
        shares: The estimate by kind of failure; see `Profile`.
        methods: The share that `monte-carlo`, `forcing` and `splitting` each found.
        repeats: What each independent repeat adds to `fer`, times their number.
        frames, frame_errors: All that the repeats decoded, on whatever channel, and those that failed.
        listed_sets: The error patterns on which errors were forced.
    """

    kind = "estimate"
    rber: float
    fer: float
    fer_low: float
    fer_high: float
    fer_at_least: float
    thin: bool
    undetected_fer: float
    uber: float
    sector_bits: int
    data_bits: int | None
    ber: float
    fer_before_last_resort: float
    warning: str | None
    effective_samples: float
    shares: dict[str, float]
    methods: dict[str, float]
    repeats: list[float]
    frames: int
    frame_errors: int
    listed_sets: int
    matrix: str
    channel: dict[str, Any]
    decoder: dict[str, Any]
    seed: int


def estimate(
    code: Code,
    channel: Channel,
    decoder: DecoderLike = None,
    *,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
    sector_bits: int = SECTOR_BITS.default,
) -> Estimate:
    """Estimate the frame error rate, in the waterfall or far below the reach of Monte Carlo.

    Two methods share the failures out: importance sampling on a list of error patterns, and splitting from a noisier
    channel. Plain frames replace both where they suffice. docs/error-rates.md explains it. None of the frames of
    `simulate` is used.

    Args:
        decoder: Sum-product by default.
        effort: Multiplies the work, which is about three core-minutes for a code of 14,000 bits, and as much
            again for each further kind of word line.
        jobs: Threads; they never change the result.
        resume: A folder in which the pilot and each repeat are kept, so that only missing ones are run.
        sector_bits: UBER is FER over this, or over the word's data bits if they are fewer.

    >>> from nbsc import bsc
    >>> found = estimate(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), bsc(1e-6), effort=0.05)
    >>> round(found.fer / 1e-12)  # two flips out of three
    3
    """
    sector_bits = SECTOR_BITS.check(sector_bits)
    result = LineEstimations(code, channel, as_decoder(decoder), effort, seed, jobs, resume).result(sector_bits)
    if result.warning:
        log.warning("not to be trusted at RBER %.3g: %s", result.rber, result.warning)
    return result


def store_repeats(
    code: Code,
    channel: Channel,
    decoder: DecoderLike,
    *,
    repeats: Iterable[int],
    resume: PathLike,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
) -> None:
    """Put an estimate's pilot and some of its repeats into a store, from which `estimate` then takes them.

    Args:
        repeats: Their numbers, from 0 to 9.
        resume, effort, seed, jobs: As for `estimate`.
    """
    numbers = list(repeats)
    for estimation in LineEstimations(code, channel, as_decoder(decoder), effort, seed, jobs, resume).each:
        estimation.repeats(number for number in numbers if number < estimation.estimator.repeats)


class LineEstimations:
    """An `Estimation`, with these arguments, for `each` kind of word line of a channel. Most channels have one."""

    def __init__(self, code: Code, channel: Channel, *settings: Any, **options: Any) -> None:
        self._code, self._channel = code, check_channel(channel)
        self.each = [Estimation(code, line.channel, *settings, **options) for line in word_lines_of(channel)]

    @property
    def noisiest(self) -> "Estimation":
        return self.each[-1]

    def result(self, sector_bits: int, *, may_extend: bool = True) -> Estimate:
        found = [estimation.result(sector_bits, may_extend=may_extend) for estimation in self.each]
        whole = found[0] if len(found) == 1 else pooled(word_lines_of(self._channel), found)
        return replace(whole, rber=raw_bit_error_rate(self._channel, self._code), channel=described(self._channel))


class Estimation:
    """The steps of an estimate on equal word lines, each taken from the store if it is there. Jobs can share them.

    Args:
        code, channel, decoder, effort, seed, jobs, resume: As for `estimate`.
        listing: A list that several points share. By default the point makes its own.
        earlier: What forcing learnt of that list at another point.
        purpose: Estimates of different purposes are independent.
    """

    def __init__(
        self,
        code: Code,
        channel: Channel,
        decoder: Decoder,
        effort: float,
        seed: int,
        jobs: int | None,
        resume: PathLike | None,
        *,
        listing: Listing | None = None,
        earlier: Tuning | None = None,
        purpose: str = "floor",
    ) -> None:
        self.point = Point(code, channel, decoder, seed, None, purpose)
        self.effort, self.jobs, self._earlier = EFFORT.check(effort), jobs, earlier or Tuning()
        self.rber = raw_bit_error_rate(channel, code)
        if 0 < self.rber < LOWEST_RBER:
            raise InputError(
                f"an estimate needs an RBER of at least {LOWEST_RBER:g}, and the channel's is {self.rber:.3g}"
            )
        self._owns_listing = listing is None
        self.listing = listing or listing_for(code, channel, decoder, self.effort, jobs, resume, owner=self.point.task)
        self.estimator = Estimator(self.point, Budget.of(code, self.effort), self.listing)
        task = self.point.task | {
            "effort": self.effort,
            "list": self.listing.identity,
            "earlier": digest(self._earlier),
        }
        self.store = None if resume is None else Store(resume, task, version_with(decoder, fingerprint(__name__)))
        self._done: dict[str, Any] = {}

    def _known(self, name: str) -> Any:
        if name not in self._done and self.store and (stored := self.store.note(name)) is not None:
            self._done[name] = stored
        return self._done.get(name)

    def _kept(self, name: str, work: Callable[[], Any]) -> Any:
        if self._known(name) is None:
            self._done[name] = work()
            if self.store:
                self.store.keep_note(name, self._done[name])
        return self._done[name]

    def repeats(self, numbers: Iterable[int]) -> tuple[Recipe, list[Repeat]]:
        """The pilot's recipe, and these repeats of it."""
        numbers, budget = list(numbers), self.estimator.budget
        of_repeat = budget.repeats / self.estimator.repeats
        missing = [number for number in numbers if self._known(f"repeat{number}") is None]
        of_pilot = budget.whole - budget.repeats if self._known("pilot") is None else 0.0
        with progress("estimate", of_pilot + of_repeat * len(missing)) as bar:
            try:
                pilot = Pilot(self.estimator, self.jobs)
                recipe = Recipe.from_json(self._kept("pilot", lambda: pilot.recipe(self._earlier, bar.update)))
                bar.update(of_pilot - bar.n)
                if missing and not recipe.plain_frames:
                    self.estimator.forcing(recipe.tuning)

                def run(number: int) -> None:
                    self._kept(f"repeat{number}", lambda: self.estimator.repeat(recipe, number))
                    bar.update(of_repeat)

                parallel_map(run, missing, self.jobs)
            except BaseException:
                self.estimator.engine.cancel()
                self.estimator.whole_engine.cancel()
                raise
        return recipe, [Repeat.from_json(self._done[f"repeat{number}"]) for number in numbers]

    def result(self, sector_bits: int, *, may_extend: bool = True) -> Estimate:
        """With `may_extend`, a thin estimate gets more repeats."""
        has_last_resort, count = self.estimator.has_last_resort, self.estimator.repeats
        recipe, repeats = self.repeats(range(count))
        verdict = verdict_of(recipe, repeats, has_last_resort=has_last_resort)
        if verdict.thin and may_extend:
            recipe, repeats = self.repeats(range(count + int(MORE_REPEATS * count)))
            verdict = verdict_of(recipe, repeats, has_last_resort=has_last_resort)
        if self._owns_listing:
            self.listing.discard()

        code, channel = self.point.code, self.point.link.channel
        sector_bits = sector_bits_of(code, sector_bits, self.point.decoder.read_replica)
        figures = verdict._asdict()
        wrong_bits = figures.pop("wrong_bits")
        return Estimate(
            rber=self.rber,
            **figures,
            uber=verdict.fer / sector_bits,
            sector_bits=sector_bits,
            data_bits=data_bits_if_quick(code),
            ber=wrong_bits / self.point.counted_bits,
            warning=self._warning(recipe, verdict),
            frames=sum(repeat.frames for repeat in repeats),
            frame_errors=sum(repeat.frame_errors for repeat in repeats),
            listed_sets=recipe.listed,
            matrix=code.digest,
            channel=described(channel),
            decoder=self.point.decoder.in_effect(),
            seed=self.point.task["seed"],
        )

    def _warning(self, recipe: Recipe, verdict: Verdict) -> Message | None:
        if verdict.thin and verdict.effective_samples >= FEWEST_SAMPLES:
            return "splitting did not reach the channel, so only the bounds hold; raise the effort"
        if verdict.thin:
            mended = self.estimator.has_last_resort and verdict.fer_before_last_resort
            cause = "the last resort left few of the failures that it was given" if mended else "raise the effort"
            return f"only {int(verdict.effective_samples)} effective samples carry it, so only the bounds hold; {cause}"
        if not recipe.plain_frames and self.effort < LOW_EFFORT and self.point.code.edges > SHORT_CODE:
            return "at this effort the true error rate is often higher; raise the effort"
        return None


def listing_for(
    code: Code, channel: Channel, decoder: Decoder, effort: float, jobs: int | None, resume: PathLike | None, owner: Any
) -> Listing:
    """The list of an estimate at this effort. `owner` names, as JSON, the run that will discard it from the store.

    Args:
        decoder, jobs, resume: As for `estimate`.
    """
    overlaps = overlaps_of(Sites(Link(code, channel, 0)))
    seconds = LIST_SHARE * Budget.of(code, effort).base
    return Listing(filled(code).code, overlaps, seconds, jobs, resume, owner, decoder.read_replica)
