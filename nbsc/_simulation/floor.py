"""Error floors by importance sampling with the real decoder.

Pilot rounds tune the mixture's shares and extend its list by the failures that carry the most weight. The estimate
then comes from fresh frames of the fixed mixture, so it is unbiased; but failures that no listed set leads to are
under-sampled, and a typical run misses their part.
"""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from nbsc._absorbing.census import Sets
from nbsc._channels.channel import Channel, raw_bit_error_rate
from nbsc._channels.noise import noise_for
from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._errors import real_number
from nbsc._progress import log, progress
from nbsc._simulation.engine import Engine
from nbsc._simulation.listing import list_sets
from nbsc._simulation.montecarlo import SECTOR_BITS, binomial_interval
from nbsc._simulation.sampler import Sample, Sampler, joined

WORK = 2.4e10  # the default effort for one point, in edge updates
PILOTS, PILOT_SHARE = 4, 0.07
ATTRIBUTED = 200  # failures classified for the shares
TOO_FEW = 20
CAVEAT = "failures that no listed set leads to are under-sampled, so an estimate errs on the low side"


@dataclass(frozen=True)
class Estimate:
    """An estimated point. `fer_low` to `fer_high` is a 95% interval for the sampling error alone.

    `shares` splits the estimate by kind of failure. It rests on `effective_samples`, (Σw)²/Σw², of the `frames`; with
    too few there is a `warning`.
    """

    rber: float
    fer: float
    fer_low: float
    fer_high: float
    uber: float
    shares: dict[str, float]
    frames: int
    frame_errors: int
    effective_samples: float
    listed_sets: int
    warning: str | None
    channel: dict[str, Any]
    seed: int

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def estimate_floor(
    code: Code,
    channel: Channel,
    decoder: Decoder | None = None,
    *,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
) -> Estimate:
    """Estimate the frame error rate where Monte Carlo sees no errors, by raising the noise on one GAST at a time.

    Failures that no listed set leads to are under-sampled, so the estimate errs on the low side.
    """
    effort = real_number("effort", effort, 1e-6, 1e4)
    return estimate_with(code, channel, decoder or Decoder(), list_sets(code, effort, jobs), effort, seed, jobs)


def estimate_with(
    code: Code, channel: Channel, decoder: Decoder, sets: Sets, effort: float, seed: int, jobs: int | None
) -> Estimate:
    sampler = Sampler(Engine(code, noise_for(code, channel, seed, "floor"), decoder), sets, jobs)
    budget, frames, weights = WORK * effort, 0, np.zeros(0)
    samples: list[Sample] = []
    batches = int(np.clip(6 * effort, 6, 1000))
    with progress("floor", PILOTS + batches) as bar:
        for _ in range(PILOTS):
            sampler.learn(*sampler.batch(budget * PILOT_SHARE))
            bar.update()
        for _ in range(batches):  # stopping when the weights look even would bias the estimate low
            count, sample = sampler.batch(budget * (1 - PILOTS * PILOT_SHARE) / batches)
            frames, weights = frames + count, np.r_[weights, sample.weights]
            samples.append(sample)
            bar.update()

    rber, fer, effective = raw_bit_error_rate(channel, code), float(weights.sum() / frames), _effective(weights)
    low, high, shares = 0.0, min(binomial_interval(0, frames)[1] / sampler.shares[0], 1.0), {}
    if fer:
        spread = float(np.exp(1.96 * np.sqrt(max(1 / effective - 1 / frames, 0))))
        low, high = min(fer / spread, 1.0), min(fer * spread, 1.0)
        shares = _shares(sampler, joined(samples))
    warning = None
    if effective < TOO_FEW:
        warning = f"only {effective:.0f} effective samples carry the estimate at RBER {rber:.3g}; raise the effort"
        log.warning(warning)
    fer = min(fer, 1.0)
    settings = dict(channel.settings)
    return Estimate(
        rber,
        fer,
        low,
        high,
        fer / SECTOR_BITS,
        shares,
        frames,
        len(weights),
        effective,
        sampler.listed,
        warning,
        settings,
        int(seed),
    )


def _effective(weights: np.ndarray) -> float:
    return float(1 / ((weights / weights.sum()) ** 2).sum()) if weights.any() else 0.0


def _shares(sampler: Sampler, sample: Sample) -> dict[str, float]:
    """Classify failures that are picked evenly along the running sum of the weights."""
    marks = (np.arange(ATTRIBUTED) + 0.5) / ATTRIBUTED * sample.weights.sum()
    chosen, times = np.unique(np.searchsorted(np.cumsum(sample.weights), marks), return_counts=True)
    kinds: Counter[str] = Counter()
    for failure, count in zip(sampler.classify(sample, chosen), times.tolist(), strict=True):
        kinds[failure.kind] += count
    return {kind: count / ATTRIBUTED for kind, count in kinds.most_common()}
