"""The highest raw bit error rate at which a code meets an UBER."""

import math
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np

from nbsc._channels.family import Family, FamilyLike, sent_bits
from nbsc._codes.code import Code
from nbsc._codes.replicas import share_of_replica
from nbsc._codes.sectors import data_bits_of, sector_bits_of
from nbsc._decoding.build import fitted
from nbsc._decoding.settings import Decoder, DecoderLike, as_decoder
from nbsc._errors import InputError, Message
from nbsc._estimation.crossing import CrossingSearch, Probe
from nbsc._estimation.estimate import Estimate, LineEstimations, listing_for
from nbsc._estimation.forcing import Tuning
from nbsc._estimation.limits import References
from nbsc._estimation.replica_knee import replica_knee
from nbsc._estimation.waterfall import DEVIATIONS, Waterfall, measure_waterfall
from nbsc._files import PathLike
from nbsc._options import EFFORT, LEAST_EFFORT, SECTOR_BITS, SEED, UBER
from nbsc._progress import log
from nbsc._results import Result

ROUGH_EFFORT, FINE_EFFORT, CONFIRMING_EFFORT = 0.12, 0.5, 0.9  # of a point, as shares of the effort
SEARCH_POWER = 2 / 3  # beyond 1, the effort of the search for the answer grows as this power of the whole
START = 0.62  # of the finite-length limit: about where good codes meet a drive's UBER
SLOPE_SPAN = 100  # the waterfall's slope is taken from the target down to this many times less
MISSED = 1.5  # if fresh samples prove so many times the target, the search has missed a kind of failure
SATURATED = 0.5  # the FER beyond which a curve levels off
FURTHEST = 30  # the curve is followed to no more than so many times the target


@dataclass(frozen=True)
class Tolerance(Result):
    """The highest `rber` at which a code meets an `uber`, with a 95% interval.

    Attributes:
        rber, rber_low, rber_high: None if the code misses the target even at the channel's lowest RBER.
        waterfall_rber: What the quick waterfall gives, which leaves out the floor.
        limited_by: `floor` if most failures at `rber` are small, else `waterfall`. None if only that was asked for.
        confirmed_fer: A fresh estimate at `rber`, which had no part in finding it; or None likewise.
        limit_rber, capacity_rber, bch_rber, bch_t: See `Limits`.
        rber_per_data_bit: The same for an UBER that is the FER over the code's own data bits, which compares codes of
            different lengths fairly. None if that lies too far from the points.
        point: The wear, age, scale or Eb/N0 at `rber`.
        method: `estimate`, `monte-carlo` where plain frames confirm it, or `waterfall`.
        warning: Why it is not to be trusted, or None.
        points: The estimates that decide it, and last the one that confirms it.
    """

    kind = "tolerance"
    rber: float | None
    rber_low: float | None
    rber_high: float | None
    waterfall_rber: float | None
    limited_by: str | None
    confirmed_fer: float | None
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
        """As JSON, in which the entries of `point` also stand beside the others."""
        return super().as_dict() | self.point


def tolerance(
    code: Code,
    channel: FamilyLike = "nlm",
    decoder: DecoderLike = None,
    *,
    waterfall: bool = False,
    uber: float = UBER.default,
    sector_bits: int = SECTOR_BITS.default,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
) -> Tolerance:
    """Find the RBER at which FER = `uber` · `sector_bits`. A sector has at most the word's data bits.

    It starts from the quick waterfall. Estimates then measure the floor and the waterfall near the target, and a fresh
    estimate confirms the answer.

    Args:
        channel: A channel without its point: a name such as "nlm"; settings such as {"kind": "nlm", "reads": 6}; or a
            function of `rber`.
        waterfall: Stop at the quick waterfall, which takes seconds and ignores the floor.
        decoder, effort, jobs, resume: As for `estimate`. At effort 1 it takes about as long as three estimates.

    >>> found = tolerance(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), "bsc", uber=3e-12, sector_bits=1, effort=0.05)
    >>> round(found.rber * 1e6, 1)  # FER = 3·RBER²
    1.0
    """
    uber, effort, seed = UBER.check(uber), EFFORT.check(effort), SEED.check(seed)
    decoder = fitted(code, as_decoder(decoder))
    sector_bits = sector_bits_of(code, sector_bits, decoder.read_replica)
    target = uber * sector_bits
    if target >= 0.5:
        raise InputError(f"uber {uber:g} with sector_bits {sector_bits:,} is a FER of {target:g}; it must be below 0.5")
    references = References(sent_bits(code), data_bits_of(code), channel)
    family, limits = references.family, references.limits(target)
    word_target = min(uber * references.data_bits * share_of_replica(code, decoder.read_replica), 0.4)

    start = family.rounded(START * (limits.limit_rber or limits.capacity_rber or family.span[1]))
    quick_effort = effort if waterfall else _effort_of_search(effort)
    quick = measure_waterfall(code, family, start, target, decoder, quick_effort, seed, jobs)
    if waterfall:
        answer = _of_waterfall(quick, family, target, word_target)
    else:
        estimates = _Measurements(code, family, decoder, effort, seed, jobs, resume, sector_bits, quick.rber_at(target))
        knee = replica_knee(code, family, decoder, quick.rber_at(target), seed)
        answer = _searched(estimates, quick, knee, target, word_target)
    if answer.warning:
        log.warning("not to be trusted: %s", answer.warning)

    confirming = answer.points[-1] if answer.points else None
    return Tolerance(
        rber=family.true_rber(answer.rber),
        rber_low=family.true_rber(answer.low),
        rber_high=family.true_rber(answer.high),
        waterfall_rber=family.true_rber(_unless_lowest(quick.rber_at(target), family)),
        limited_by=answer.limited_by,
        confirmed_fer=confirming.fer if confirming else None,
        **asdict(references.as_true_rbers(limits)),
        rber_per_data_bit=family.true_rber(answer.for_word),
        point=family.point(answer.rber),
        uber=uber,
        sector_bits=sector_bits,
        bits=references.bits,
        data_bits=references.data_bits,
        method=_method_of(confirming) if confirming else "waterfall",
        warning=answer.warning,
        channel=family.described(),
        decoder=decoder.in_effect(),
        seed=seed,
        points=[point.as_dict() | {"method": _method_of(point)} for point in answer.points],
    )


def _effort_of_search(effort: float) -> float:
    """Most of a high effort goes to the confirming estimate, whose runs of splitting must be large not to be thin."""
    return float(min(effort, effort**SEARCH_POWER))


class _Answer(NamedTuple):
    """The fields of a `Tolerance`, in the RBERs that the family is asked for. `for_word` is `rber_per_data_bit`."""

    rber: float | None
    low: float | None
    high: float | None
    for_word: float | None
    limited_by: str | None
    warning: str | None
    points: list[Estimate]


class _Measurements:
    """The estimates of one search. They share a list, made for the RBER `near`, and each learns from the last."""

    def __init__(
        self,
        code: Code,
        family: Family,
        decoder: Decoder,
        effort: float,
        seed: int,
        jobs: int | None,
        resume: PathLike | None,
        sector_bits: int,
        near: float,
    ) -> None:
        """Make the list.

        Args:
            effort, seed, jobs, resume, sector_bits: As for `tolerance`.
        """
        self.family, self._effort, self._sector_bits = family, effort, sector_bits
        self._estimation = lambda rber, own_effort, **more: LineEstimations(
            code, family.at(rber), decoder, max(own_effort, LEAST_EFFORT), seed, jobs, resume, **more
        )
        owner = ["tolerance", decoder.in_effect(), family.described(), seed]
        self.listing = listing_for(code, family.at(family.rounded(near)), decoder, effort, jobs, resume, owner)
        self._tuning, self._count = Tuning(), 0

    def searching(self, rber: float, *, fine: bool) -> Estimate:
        self._count += 1
        effort = (FINE_EFFORT if fine else ROUGH_EFFORT) * _effort_of_search(self._effort)
        purpose = f"search {self._count}"
        estimation = self._estimation(rber, effort, listing=self.listing, earlier=self._tuning, purpose=purpose)
        found = estimation.result(self._sector_bits, may_extend=False)
        recipe, _ = estimation.noisiest.repeats([])
        if not recipe.plain_frames:
            self._tuning = recipe.tuning.for_another_point()
        log.info("RBER %.4g: %s", rber, f"FER about {found.fer:.1e}" if found.fer else "no failure")
        return found

    def confirming(self, rber: float) -> Estimate:
        """With a list of its own, and with no frame of the search."""
        self._count += 1
        estimation = self._estimation(rber, CONFIRMING_EFFORT * self._effort, purpose=f"confirm {self._count}")
        found = estimation.result(self._sector_bits)
        log.info("RBER %.4g, afresh: FER %.2g to %.2g", rber, found.fer_low, found.fer_high)
        return found


def _of_waterfall(quick: Waterfall, family: Family, target: float, word_target: float) -> _Answer:
    rber = quick.rber_at(target)
    if rber <= family.span[0]:
        return _Answer(None, None, None, None, None, _range_warning(rber, family), [])
    low, high = quick.interval_at(target)
    return _Answer(rber, low, high, quick.rber_at(word_target), None, _range_warning(rber, family), [])


def _searched(
    estimates: _Measurements, quick: Waterfall, knee: float | None, target: float, word_target: float
) -> _Answer:
    """If fresh samples prove the answer too high, it is lowered once by what they found, and confirmed anew.

    Args:
        knee: That of `replica_knee`. If the target is missed there, the answer lies below it.
        target, word_target: The FER to meet, and that for `rber_per_data_bit`.
    """
    family, points = estimates.family, []

    def measure(place: float, fine: bool) -> Probe:
        rber = family.rounded(math.exp(place))
        found = estimates.searching(rber, fine=fine)
        if fine:
            points.append(found)
        return _as_probe(rber, found, target)

    def rber_at(gap: float) -> float:
        return family.rounded(math.exp(min(search.curve.place_of(gap), 0)))

    start = quick.rber_at(target)
    fall = math.log(start / quick.rber_at(target / SLOPE_SPAN))
    least, most = family.span
    if knee and estimates.searching(knee, fine=False).fer > target:
        start = most = knee
    search = CrossingSearch(measure, np.log([least, most]).tolist(), math.log(SLOPE_SPAN) / (fall if fall > 0 else 1))
    search.run(math.log(start))
    estimates.listing.discard()
    rber = rber_at(0)
    points.append(estimates.confirming(rber))
    if points[-1].fer_low > target and rber > family.span[0]:
        probe = _as_probe(rber, points[-1], target)
        if points[-1].fer_low > MISSED * target and not search.explains(probe):
            search.correct(probe)
        else:
            search.add(probe)
        rber = min(rber_at(0), rber)
        points.append(estimates.confirming(rber))

    confirming, curve = points[-1], search.curve
    limited_by = "floor" if curve.is_floor_at(math.log(rber)) else "waterfall"
    warning = _range_warning(rber, family) or _warning(confirming, target)
    if rber <= family.span[0]:
        return _Answer(None, None, None, None, limited_by, warning, points)
    # The interval holds that of the search, and that which the fresh samples give along the same curve.
    here, error = curve.at(math.log(rber)), DEVIATIONS * curve.error_at(math.log(rber))
    low = rber_at(min(-error, here - math.log(confirming.fer_high / target)))
    high = rber_at(max(error, here - math.log(confirming.fer_low / target))) if confirming.fer_low else family.span[1]
    for_word = rber_at(math.log(word_target / target)) if word_target < FURTHEST * target else None
    return _Answer(rber, min(low, rber), max(high, rber), for_word, limited_by, warning, points)


def _as_probe(rber: float, found: Estimate, target: float) -> Probe:
    """A point that met no failure counts with its upper bound."""
    error = 1 / np.sqrt(max(found.effective_samples, 1))
    gap, most = math.log((found.fer or found.fer_high) / target), math.log(found.fer_high / target)
    return Probe(math.log(rber), gap, error, min(found.shares.get("large", 0), 1), most, found.fer > SATURATED)


def _method_of(found: Estimate) -> str:
    return "monte-carlo" if found.methods.get("monte-carlo", 0) > 0.5 else "estimate"


def _unless_lowest(rber: float, family: Family) -> float | None:
    return rber if rber > family.span[0] else None


def _range_warning(rber: float, family: Family) -> Message | None:
    if rber <= family.span[0]:
        return f"the code misses the target even at the channel's lowest RBER, {family.span[0]:.3g}"
    if rber >= family.span[1]:
        return "the code meets the target over the channel's whole range, so this is only its end"
    return None


def _warning(confirming: Estimate, target: float) -> Message | None:
    if not confirming.fer:
        return "no failure was met there, and the upper bounds count instead, so this is only a lower bound"
    if confirming.fer_low > MISSED * target:
        return f"fresh samples there give a FER of {confirming.fer:.2g}, so this is too high; raise the effort"
    if confirming.warning:
        return f"of the estimate that confirms it, {confirming.warning}"
    return None
