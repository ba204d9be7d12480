"""Error floors by importance sampling with the real decoder.

Pilot rounds tune the mixture's shares and extend its list by the failures that carry the most weight. The estimate
then comes from fresh frames of the fixed mixture, so it is unbiased; but failures that no listed set leads to are
under-sampled, and a typical run misses their part.
"""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np

from nbsc._absorbing.census import Sets, group_rows
from nbsc._channels.channel import Channel, raw_bit_error_rate
from nbsc._channels.noise import frame_likelihoods, noise_for
from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._errors import real_number
from nbsc._parallel import parallel_map
from nbsc._progress import log, progress
from nbsc._simulation.engine import Engine
from nbsc._simulation.failures import LARGEST_SET, Failure, classify_failure, trace_frames
from nbsc._simulation.listing import list_sets
from nbsc._simulation.mixture import Components, Mixture
from nbsc._simulation.montecarlo import SECTOR_BITS, binomial_interval
from nbsc._simulation.tilt import Tilt

MAX_COMPONENTS = 600_000
WORK = 2.4e10  # the default effort for one point, in edge updates
PILOTS, PILOT_SHARE = 4, 0.07
TASKS = 4  # in a batch
TRACED = 60  # failures that each pilot round adds to the list
ATTRIBUTED = 200  # failures classified for the shares
ENOUGH = 400  # effective samples that end a run early, at effort 1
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


class _Sample(NamedTuple):
    """The failures among some frames: their numbers, their plants, and each stratum's ratio on them."""

    frames: np.ndarray
    plants: np.ndarray
    ratios: np.ndarray


class _Sampler:
    def __init__(self, code: Code, engine: Engine, sets: Sets, seed: int, jobs: int | None) -> None:
        self.code, self.engine, self.seed, self.jobs = code, engine, seed, jobs
        self.tilt = Tilt(engine.noise)
        classes, which = group_rows(sets.classes()[:, :2])
        self.met = len(classes) + 1  # the last strata hold the failures met, by size
        self.strata = self.met + LARGEST_SET + 1
        # Past the limit, the largest classes are thinned evenly.
        sizes, room = np.bincount(which, minlength=1), MAX_COMPONENTS // (code.q - 1)
        while sizes.sum() > room:
            sizes = np.minimum(sizes, int(0.9 * sizes.max()))
        keep = np.random.default_rng(seed).random(len(which)) < (sizes / np.bincount(which, minlength=1).clip(1))[which]
        self.parts = [Components(sets.members[keep], sets.values[keep], sets.copies[keep], which[keep] + 1)]
        self.drawn, self.frame_cost = 0, 25.0 * code.edges * code.q / 4
        self.credit = np.zeros(self.strata)
        self._rebuild()

    def _rebuild(self) -> None:
        width = max(part.members.shape[1] for part in self.parts)
        members, values = (
            np.concatenate([np.pad(part[field], ((0, 0), (0, width - part[field].shape[1]))) for part in self.parts])
            for field in (0, 1)
        )
        copies, stratum = (np.concatenate([part[field] for part in self.parts]) for field in (2, 3))
        factors = self.code.q - 1  # every multiple of a pattern is as stable as the pattern
        scaled = self.code._field.product[1:, values].reshape(-1, width)
        every = Components(np.tile(members, (factors, 1)), scaled, np.tile(copies, factors), np.tile(stratum, factors))
        self.listed, self.mixture = len(members), Mixture(self.code, self.tilt, every)
        even = np.isin(np.arange(self.strata), self.mixture.strata) * 1.0
        learnt = self.credit * even
        if learnt[1 : self.met].any():  # failures that were met before hint at what the list lacks
            even[self.met :] *= 0.3
        self.shares = 0.3 * even / even.sum() + 0.7 * (learnt / learnt.sum() if learnt.any() else even / even.sum())

    def batch(self, work: float) -> tuple[int, _Sample]:
        """Draw about this much work of fresh frames, and say how many."""
        size = int(np.clip(work / self.frame_cost / TASKS, 16, 50_000))
        results = parallel_map(lambda task: self._task(self.drawn + task * size, size), range(TASKS), self.jobs)
        self.drawn += TASKS * size
        self.frame_cost = sum(cost for cost, _ in results) / (TASKS * size)
        return TASKS * size, _Sample(*map(np.concatenate, zip(*(sample for _, sample in results), strict=True)))

    def _task(self, first: int, count: int) -> tuple[float, _Sample]:
        frames, noise = np.arange(first, first + count), self.engine.noise
        plants = self.mixture.draw(self.shares, count, np.random.default_rng([int(noise.key), first]))
        outcomes = self.engine.run(frames, plants)
        failed = outcomes.wrong > 0
        ratios = [
            self.mixture.ratios(*frame_likelihoods(noise, frame, planted), self.strata)
            for frame, planted in zip(frames[failed].tolist(), plants[failed], strict=True)
        ]
        passes = outcomes.iterations.sum() + 2.0 * outcomes.iterations[failed].sum() + 40.0 * failed.sum() + count
        cost = passes * max(self.code.edges * self.code.q / 4, 4000)
        return cost, _Sample(frames[failed], plants[failed], np.reshape(ratios, (-1, self.strata)))

    def weights(self, sample: _Sample) -> np.ndarray:
        return 1 / (sample.ratios @ self.shares)

    def classify(self, sample: _Sample, chosen: np.ndarray) -> list[Failure]:
        def some(part: np.ndarray) -> list[Failure]:
            return [classify_failure(self.code, states) for states in trace_frames(self.engine, sample.frames[part], sample.plants[part])]

        return [failure for part in parallel_map(some, np.array_split(chosen, TASKS), self.jobs) for failure in part]

    def learn(self, count: int, sample: _Sample) -> None:
        weights = self.weights(sample)
        self.credit = 0.6 * self.credit + (sample.ratios * self.shares).T @ weights**2 / count
        period = self.code.variables // self.code._replicas
        for failure in self.classify(sample, np.argsort(-weights, kind="stable")[:TRACED]):
            if len(failure.variables):
                members = (failure.variables - failure.variables.min() // period * period).astype(np.int32)
                copies, stratum = self.code._replicas - members.max() // period, self.met + len(members)
                self.parts.append(Components(members[None], failure.values[None], np.array([copies]), np.array([stratum])))
        self._rebuild()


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
    return estimate_with(code, channel, decoder or Decoder(), list_sets(code, jobs), effort, seed, jobs)


def estimate_with(code: Code, channel: Channel, decoder: Decoder, sets: Sets, effort: float, seed: int, jobs: int | None) -> Estimate:
    sampler = _Sampler(code, Engine(code, noise_for(code, channel, seed, "floor"), decoder), sets, seed, jobs)
    budget, frames, samples, weights = WORK * effort, 0, [], np.zeros(0)
    batches = int(np.clip(6 * effort, 6, 1000))
    with progress("floor", PILOTS + batches) as bar:
        for _ in range(PILOTS):
            sampler.learn(*sampler.batch(budget * PILOT_SHARE))
            bar.update()
        while len(samples) < batches and (len(samples) < batches / 3 or _effective(weights) < ENOUGH * effort):
            count, sample = sampler.batch(budget * (1 - PILOTS * PILOT_SHARE) / batches)
            frames, weights = frames + count, np.r_[weights, sampler.weights(sample)]
            samples.append(sample)
            bar.update()

    rber, fer, effective = raw_bit_error_rate(channel, code), float(weights.sum() / frames), _effective(weights)
    low, high, shares = 0.0, min(binomial_interval(0, frames)[1] / sampler.shares[0], 1.0), {}
    if fer:
        spread = float(np.exp(1.96 * np.sqrt(max(1 / effective - 1 / frames, 0))))
        low, high = min(fer / spread, 1.0), min(fer * spread, 1.0)
        shares = _shares(sampler, _Sample(*map(np.concatenate, zip(*samples, strict=True))), weights)
    warning = None
    if effective < TOO_FEW:
        warning = f"only {effective:.0f} effective samples carry the estimate at RBER {rber:.3g}; raise the effort"
        log.warning(warning)
    fer = min(fer, 1.0)
    settings = dict(channel.settings)
    return Estimate(rber, fer, low, high, fer / SECTOR_BITS, shares, frames, len(weights), effective, sampler.listed, warning, settings, int(seed))


def _effective(weights: np.ndarray) -> float:
    return float(1 / ((weights / weights.sum()) ** 2).sum()) if weights.any() else 0.0


def _shares(sampler: _Sampler, sample: _Sample, weights: np.ndarray) -> dict[str, float]:
    """Classify failures that are picked evenly along the running sum of the weights."""
    marks = (np.arange(ATTRIBUTED) + 0.5) / ATTRIBUTED * weights.sum()
    chosen, times = np.unique(np.searchsorted(np.cumsum(weights), marks), return_counts=True)
    kinds: Counter[str] = Counter()
    for failure, count in zip(sampler.classify(sample, chosen), times.tolist(), strict=True):
        kinds[failure.kind] += count
    return {kind: count / ATTRIBUTED for kind, count in kinds.most_common()}
