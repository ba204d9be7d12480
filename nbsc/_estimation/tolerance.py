"""The highest raw bit error rate at which a code meets an UBER."""

from dataclasses import asdict, dataclass
from math import exp, log
from typing import Any

import numpy as np

from nbsc._channels.family import FamilyLike, sent_bits
from nbsc._codes.code import Code
from nbsc._codes.sectors import data_bits_of, sector_bits_of
from nbsc._decoding.settings import Decoder, DecoderLike, as_decoder
from nbsc._errors import InputError
from nbsc._estimation.crossing import Probe, Search, crossing, missed_a_floor
from nbsc._estimation.estimate import LOW_EFFORT, TOO_FEW, Estimation
from nbsc._estimation.estimator import REPEATS
from nbsc._estimation.limits import References
from nbsc._estimation.listing import Listing
from nbsc._estimation.work import passes_for
from nbsc._files import PathLike
from nbsc._options import EFFORT, SECTOR_BITS, SEED, UBER
from nbsc._progress import log as notices
from nbsc._simulation.montecarlo import simulate

ROUGH_EFFORT, FINE_EFFORT = 0.1, 0.8  # of a point, as shares of the effort
ROUGH_REPEATS = 4  # a repeat of splitting has a least size, so a low effort alone saves little
START = 0.62  # of the finite-length limit: about where good codes meet a drive's UBER
FURTHEST = log(30)  # the line is followed no further than this from a point
PASSES_PER_FRAME, COUNTED_ERRORS = 6, 100  # Monte Carlo is used where the budget would bring this many errors


@dataclass(frozen=True)
class Tolerance:
    """The highest `rber` at which a code meets an `uber`, with a 95% interval.

    Attributes:
        rber, rber_low, rber_high: None if the code misses the target even at the channel's lowest RBER.
        limit_rber, capacity_rber, bch_rber, bch_t: See `Limits`.
        rber_per_data_bit: The same for an UBER that is the FER over the code's own data bits, which compares codes of
            different lengths fairly. None if that lies too far from the points.
        point: The wear, age, scale or Eb/N0 at `rber`.
        method: Whether the points that decide it are an `estimate` or `monte-carlo`.
        warning: Why it is not to be trusted, or None.
        points: The results that decide it.
    """

    rber: float | None
    rber_low: float | None
    rber_high: float | None
    limit_rber: float | None
    capacity_rber: float | None
    bch_rber: float | None
    bch_t: int
    rber_per_data_bit: float | None
    point: dict[str, Any]
    uber: float
    sector_bits: int
    bits: int
    data_bits: int
    method: str
    warning: str | None
    channel: dict[str, Any]
    decoder: dict[str, Any]
    seed: int
    points: list[dict[str, Any]]

    def as_dict(self) -> dict[str, Any]:
        """The fields, with those of `point` among them."""
        return {name: value for name, value in asdict(self).items() if name != "point"} | self.point


def tolerance(
    code: Code,
    channel: FamilyLike = "nlm",
    decoder: DecoderLike = None,
    *,
    uber: float = UBER.default,
    sector_bits: int = SECTOR_BITS.default,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
) -> Tolerance:
    """Find the RBER at which FER = `uber` · `sector_bits`. A sector has at most the word's data bits.

    Rough points close in on it. Fine ones then straddle it, and it is read off the line between two on
    logarithmic axes; the ends of their intervals give its interval.

    Args:
        channel: A channel without its point: a name such as "nlm"; settings such as {"kind": "nlm", "reads": 6}; or a
            function of `rber`.
        decoder, effort, jobs, resume: As for `estimate`. The whole search takes about as long as three estimates.

    >>> found = tolerance(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), "bsc", uber=3e-12, sector_bits=1, effort=0.05)
    >>> round(found.rber * 1e6, 1)  # FER = 3·RBER²
    1.0
    """
    uber, effort, seed = UBER.check(uber), EFFORT.check(effort), SEED.check(seed)
    listing = Listing(effort)
    return find_tolerance(code, channel, as_decoder(decoder), listing, uber, sector_bits, effort, seed, jobs, resume)


def find_tolerance(
    code: Code,
    channel: FamilyLike,
    decoder: Decoder,
    listing: Listing,
    uber: float,
    sector_bits: int,
    effort: float,
    seed: int,
    jobs: int | None,
    resume: PathLike | None,
) -> Tolerance:
    sector_bits = sector_bits_of(code, sector_bits)
    target = uber * sector_bits
    if target >= 0.5:
        raise InputError(f"uber {uber:g} with sector_bits {sector_bits:,} is a FER of {target:g}; it must be below 0.5")
    references = References(sent_bits(code), data_bits_of(code), channel)
    family = references.family
    limits, (least, most) = references.limits(target), map(log, family.span)

    def probe(place: float, fine: bool) -> Probe:
        share = FINE_EFFORT if fine else ROUGH_EFFORT
        rber = min(max(float(f"{exp(place):.4g}"), family.span[0]), family.span[1])
        at = family.at(rber)
        frames = int(passes_for(code, share * effort) / PASSES_PER_FRAME) + 1
        if target * passes_for(code, FINE_EFFORT * effort) / PASSES_PER_FRAME >= COUNTED_ERRORS:
            budget: dict[str, Any] = {"max_frames": frames, "max_errors": int(10 * COUNTED_ERRORS * share)}
            run = simulate(code, at, decoder, seed=seed, jobs=jobs, resume=resume, sector_bits=sector_bits, **budget)
            result: dict[str, Any] = run.as_dict() | {"method": "monte-carlo"}
        else:
            estimation = Estimation(code, at, decoder, max(share * effort, 1e-6), seed, jobs, resume, listing)
            result = estimation.result(sector_bits, REPEATS if fine else ROUGH_REPEATS).as_dict() | {
                "method": "estimate"
            }
        if fine:
            notices.info(
                "RBER %.4g: FER %.2g (%.2g to %.2g)", rber, result["fer"], result["fer_low"], result["fer_high"]
            )
        else:
            notices.info("RBER %.4g: %s", rber, f"FER roughly {result['fer']:.0e}" if result["fer"] else "no failure")
        # With no failure, only the upper bound is known. A rough point guesses lower, so that the search moves on.
        fer = result["fer"] or result["fer_high"] / (1 if fine else 30)
        rates = (fer, result["fer_low"] or fer / 100, result["fer_high"])
        gap, low, high = (log(rate / target) for rate in rates)
        return Probe(log(rber), gap, low, high, result)

    ceiling = log(limits.limit_rber or limits.capacity_rber or family.span[1])
    fine, slope = Search(probe, least, most, ceiling).run(log(START) + ceiling)
    (rber, low, high), warning = crossing(fine, slope, family.span)
    if not all(each.result["fer"] for each in fine):
        warning = "a point near it had no failure and counts with its upper bound, so this is only a lower bound"
    if missed_a_floor(fine):
        warning = "one point found small failures that the point below it missed, so this is too high; raise the effort"
    warning = warning or _doubt(fine, may_pool=FINE_EFFORT * effort >= LOW_EFFORT)
    shifted = [each._replace(gap=each.gap - log(references.data_bits / sector_bits)) for each in fine]
    moved = crossing(shifted, slope, family.span)[0][0]
    if warning:
        notices.warning("not to be trusted: %s", warning)
    return Tolerance(
        family.true_rber(rber),
        family.true_rber(low),
        family.true_rber(high),
        **asdict(references.as_true_rbers(limits)),
        rber_per_data_bit=family.true_rber(moved)
        if rber and min(abs(each.gap) for each in shifted) < FURTHEST
        else None,
        point=family.point(rber),
        uber=uber,
        sector_bits=sector_bits,
        bits=references.bits,
        data_bits=references.data_bits,
        method=fine[0].result["method"],
        warning=warning,
        channel=family.described(),
        decoder=decoder._in_effect(),
        seed=seed,
        points=[each.result for each in fine],
    )


def _doubt(fine: list[Probe], *, may_pool: bool) -> str | None:
    """The warning of a point, unless it is only of few samples and the line through both has enough.

    The points are independent, so the variance of their weighted mean is the sum of their variances, each times the
    square of its weight.
    """
    warned = [each.result for each in fine if each.result.get("warning")]
    only_thin = all(0 < result["effective_samples"] < TOO_FEW for result in warned)
    if warned and may_pool and only_thin and len(fine) == 2 and fine[0].gap <= 0 < fine[1].gap:
        weights = np.abs([fine[1].gap, fine[0].gap]) / (fine[1].gap - fine[0].gap)
        if 1 / (weights**2 / [each.result["effective_samples"] for each in fine]).sum() >= TOO_FEW:
            return None
    return warned[0]["warning"] if warned else None
