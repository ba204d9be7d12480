"""An estimate of the frame error rate at any depth, with an interval from independent repeats."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from nbsc._channels.channel import Channel, described, raw_bit_error_rate
from nbsc._codes.code import Code
from nbsc._codes.sectors import data_bits_if_quick, sector_bits_of
from nbsc._decoding.settings import Decoder, DecoderLike, as_decoder
from nbsc._errors import InputError
from nbsc._estimation.estimator import REPEATS, REPEATS_SHARE, Estimator, Examined, Recipe, Repeat
from nbsc._estimation.listing import Listing
from nbsc._files import PathLike
from nbsc._options import EFFORT, SECTOR_BITS
from nbsc._parallel import parallel_map
from nbsc._progress import log, progress
from nbsc._simulation.montecarlo import binomial_interval
from nbsc._simulation.point import Point
from nbsc._simulation.store import Store
from nbsc._sources import fingerprint

TOO_FEW = 8  # effective samples; the interval is then five times as high as it is low
LOW_EFFORT, LONG_CODE = 0.1, 1000  # below this effort, splitting mixes too little on a code of more edges than this
LOWEST_RBER = 1e-30  # below it, the weight of a failure soon passes the range of a double
FEW_PASSES = 4e4  # with a smaller budget, the pilot may miss a whole kind of failure on any code


@dataclass(frozen=True)
class Estimate:
    """An estimated point.

    Attributes:
        fer_low, fer_high: A 95% interval, from the spread of the `repeats`; or the binomial one, for plain frames.
        uber, sector_bits, data_bits, matrix: As in `Measurement`.
        shares: The estimate by kind of failure; see `Profile`.
        frames, frame_errors: All that the repeats drew, on whatever channel, and those that failed.
        effective_samples: (mean / standard error)²: the errors that Monte Carlo would need for the same precision.
        listed_sets: The sets on which errors were forced.
        warning: Why the estimate is not to be trusted, or None.
        ber: The share of all code bits that are wrong after decoding.
        methods: The share that `monte-carlo`, `forcing` and `splitting` each found.
        fer_before_last_resort: The frame error rate without a last stage such as `rescue`.
    """

    rber: float
    fer: float
    fer_low: float
    fer_high: float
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

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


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

    FER = E[h · fails] + E[(1 − h) · fails], where h is the share of a frame that forcing draws often enough. Forcing
    errors on listed sets gives the first term, and splitting from a noisier channel the second. Plain frames replace
    both where they suffice. docs/error-rates.md explains it. None of the frames of `simulate` is used.

    Args:
        decoder: Sum-product by default.
        effort: Multiplies the work, which is about three core-minutes for a code of 14,000 bits.
        jobs: Threads; they never change the result.
        resume: A folder in which the pilot and each repeat are kept, so that only missing ones are run.
        sector_bits: UBER is FER over this, or over the word's data bits if they are fewer.

    >>> from nbsc import bsc
    >>> found = estimate(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), bsc(1e-6), effort=0.05)
    >>> round(found.fer / 1e-12)  # two flips out of three
    3
    """
    run = Estimation(code, channel, as_decoder(decoder), effort, seed, jobs, resume)
    result = run.result(SECTOR_BITS.check(sector_bits))
    if result.warning:
        log.warning("not to be trusted at RBER %.3g: %s", result.rber, result.warning)
    return result


class Estimation:
    """The steps of an estimate, each taken from the store if it is there. Jobs of a cluster can share them out."""

    def __init__(
        self,
        code: Code,
        channel: Channel,
        decoder: Decoder,
        effort: float,
        seed: int,
        jobs: int | None,
        resume: PathLike | None,
        listing: Listing | None = None,
    ) -> None:
        self.point = Point(code, channel, decoder, seed, None, "floor")
        self.effort = EFFORT.check(effort)
        self.jobs = jobs
        if 0 < (rber := raw_bit_error_rate(channel, code)) < LOWEST_RBER:
            raise InputError(f"an estimate needs an RBER of at least {LOWEST_RBER:g}, and the channel's is {rber:.3g}")
        listing = listing or Listing(self.effort)
        self.estimator = Estimator(self.point, lambda: listing.sets(code, jobs), self.effort, jobs)
        structure = {"chain": list(code._chain), "coupled": bool(code._repeating), "list": listing.identity(code)}
        task = self.point.task | {"effort": self.effort} | structure
        self.store = None if resume is None else Store(resume, task, self.point.version(fingerprint(__name__)))

    def _kept(self, name: str, work: Callable[[], Any]) -> Any:
        value = self.store.note(name) if self.store else None
        if value is None:
            value = work()
            if self.store:
                self.store.keep_note(name, value)
        return value

    def repeats(self, numbers: Iterable[int]) -> tuple[Recipe, list[Repeat]]:
        """The pilot's recipe, and these repeats of it."""
        numbers = list(numbers)
        with progress("estimate", 1 - REPEATS_SHARE * (1 - len(numbers) / REPEATS)) as bar:
            try:
                recipe = Recipe(*self._kept("pilot", lambda: self.estimator.pilot(bar.update)))
                bar.update(1 - REPEATS_SHARE - bar.n)
                if not (self.store and all(self.store.note(f"repeat{number}") for number in numbers)):
                    self.estimator.follow(recipe)

                def one(number: int) -> Repeat:
                    found = Repeat(*self._kept(f"repeat{number}", lambda: self.estimator.repeat(recipe, number)))
                    bar.update(REPEATS_SHARE / REPEATS)
                    return found._replace(examined=[Examined(*each) for each in found.examined])

                return recipe, parallel_map(one, numbers, self.jobs)
            except BaseException:
                self.estimator.engine.cancel()
                raise

    def result(self, sector_bits: int, count: int = REPEATS) -> Estimate:
        """From the first `count` repeats."""
        recipe, repeats = self.repeats(range(count))
        code, channel = self.point.code, self.point.link.channel
        sector_bits = sector_bits_of(code, sector_bits)
        examined = [each for repeat in repeats for each in repeat.examined]
        before = np.array([sum(repeat.by_method.values()) for repeat in repeats])
        rates = np.array([sum(each.weight for each in repeat.examined if each.wrong_bits) for repeat in repeats])
        frames = sum(repeat.frames for repeat in repeats)
        errors = sum(repeat.frame_errors for repeat in repeats)
        fer, (low, high, effective) = float(rates.mean()), _interval(rates)
        last_resort = self.estimator.whole_engine is not None
        if recipe.plain_frames and not (last_resort and errors):
            fer = errors / frames
            (low, high) = binomial_interval(errors, frames)
            effective = errors
        elif not fer and examined:  # the last resort mended all that it was given
            high = _interval(before)[1] * binomial_interval(0, len(examined))[1]
        warning, mixes_little = None, self.effort < LOW_EFFORT and code.edges > LONG_CODE
        if effective < TOO_FEW:
            cause = "the last resort left few of the failures that it was given" if last_resort else "raise the effort"
            warning = f"only {effective:.0f} effective samples carry the estimate; {cause}"
        elif not recipe.plain_frames and (self.estimator.budget < FEW_PASSES or (recipe.rungs and mixes_little)):
            warning = "at this effort the true error rate is often higher; raise the effort"
        kinds: dict[str, float] = defaultdict(float)
        for each in (each for each in examined if each.wrong_bits):
            kinds[each.kind] += each.weight / float(rates.sum())
        methods = {name: sum(each.by_method[name] for each in repeats) for name in repeats[0].by_method}
        return Estimate(
            rber=raw_bit_error_rate(channel, code),
            fer=min(fer, 1.0),
            fer_low=min(low, 1.0),
            fer_high=min(high, 1.0),
            uber=min(fer, 1.0) / sector_bits,
            shares=dict(sorted(kinds.items(), key=lambda item: -item[1])),
            frames=frames,
            frame_errors=errors,
            effective_samples=float(effective),
            listed_sets=recipe.listed_sets,
            warning=warning,
            channel=described(channel),
            seed=self.point.task["seed"],
            ber=sum(each.weight * each.wrong_bits for each in examined) / (count * code.variables * code._field.bits),
            decoder=self.point.decoder._in_effect(),
            sector_bits=sector_bits,
            data_bits=data_bits_if_quick(code),
            matrix=code.digest,
            methods={name: part / float(before.sum()) for name, part in methods.items() if part},
            repeats=rates.tolist(),
            fer_before_last_resort=min(float(before.mean()), 1.0),
        )


def _interval(rates: np.ndarray) -> tuple[float, float, float]:
    """Student's 95% interval of the mean, taken on a logarithmic scale since the repeats are skewed; and its worth."""
    if not (mean := float(rates.mean())):
        return 0.0, 1.0, 0.0
    error = max(float((rates / mean).std(ddof=1)) / np.sqrt(len(rates)), 1e-6)
    factor = float(np.exp(stdtrit(len(rates) - 1, 0.975) * error))
    return mean / factor, mean * factor, float(1 / error**2)
