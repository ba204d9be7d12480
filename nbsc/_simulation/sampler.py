"""Drawing, decoding and weighing the frames of a floor estimate, and learning from their failures."""

from typing import NamedTuple

import numpy as np

from nbsc._absorbing.census import Sets, group_rows
from nbsc._channels.noise import frame_likelihoods
from nbsc._parallel import parallel_map
from nbsc._simulation.engine import Engine
from nbsc._simulation.failures import LARGEST_SET, Failure, classify_failure, trace_frames
from nbsc._simulation.mixture import Components, Mixture
from nbsc._simulation.tilt import Tilt

MAX_COMPONENTS = 600_000
TASKS = 4  # in a batch
TRACED = 60  # failures that each pilot round adds to the list
EVEN_SHARE = 0.3  # of the frames go evenly to all strata, whatever was learnt


class Sample(NamedTuple):
    """The failures among some frames: their numbers, plants and weights, and each stratum's part in drawing them."""

    frames: np.ndarray
    plants: np.ndarray
    weights: np.ndarray
    credit: np.ndarray


def joined(samples: list[Sample]) -> Sample:
    return Sample(*map(np.concatenate, zip(*samples, strict=True)))


def _widened(table: np.ndarray, fill: int = 0) -> np.ndarray:
    padding = [(0, 0)] * table.ndim
    padding[1] = (0, LARGEST_SET - table.shape[1])
    return np.pad(table, padding, constant_values=fill)


class Sampler:
    """The strata are the plain channel, the census's sets by (a, b), and the failures met by size.

    Many drawn frames hold far more errors than a failure needs, and so weigh next to nothing. A frame whose weight is
    bounded below `cutoff` is decoded only with probability bound / cutoff, and then counts that much more.
    """

    def __init__(self, engine: Engine, sets: Sets, jobs: int | None) -> None:
        self.code, self.engine, self.jobs, self.tilt = engine.code, engine, jobs, Tilt(engine.noise)
        classes, which = group_rows(sets.classes()[:, :2])
        self.first_met = len(classes) + 1
        self.credit = np.zeros(self.first_met + LARGEST_SET + 1)
        # Past the limit, the largest classes are thinned evenly.
        every = sizes = np.bincount(which, minlength=1).clip(1)
        while sizes.sum() > MAX_COMPONENTS // (self.code.q - 1):
            sizes = np.minimum(sizes, int(0.9 * sizes.max()))
        keep = np.random.default_rng(int(engine.noise.key)).random(len(which)) < (sizes / every)[which]
        self.mixtures = [
            self._mixture(Components(sets.members[keep], sets.values[keep], sets.copies[keep], which[keep] + 1))
        ]
        self.met: list[Components] = []
        self.listed, self.drawn, self.cutoff = int(keep.sum()), 0, 0.0
        self.pass_cost = max(self.code.edges * self.code.q / 4, 4000)
        self.frame_cost = 25 * self.pass_cost
        self._share_out()

    def _mixture(self, patterns: Components) -> Mixture:
        """Every multiple of a pattern is as stable as the pattern."""
        members, copies, stratum = (
            np.concatenate([part] * (self.code.q - 1)) for part in (patterns.members, patterns.copies, patterns.stratum)
        )
        values = self.code._field.product[1:, patterns.values].reshape(members.shape)
        return Mixture(self.code, self.tilt, Components(members, values, copies, stratum))

    def _share_out(self) -> None:
        even = 1.0 * np.isin(np.arange(len(self.credit)), np.concatenate([each.strata for each in self.mixtures]))
        learnt = self.credit * even if (self.credit * even).any() else even.copy()
        even[self.first_met :] *= 0.3
        self.shares = EVEN_SHARE * even / even.sum() + (1 - EVEN_SHARE) * learnt / learnt.sum()

    def batch(self, work: float) -> tuple[int, Sample]:
        """Draw about this many edge updates' worth of fresh frames, and say how many."""
        size = int(np.clip(work / self.frame_cost / TASKS, 16, 100_000))
        results = parallel_map(lambda task: self._task(self.drawn + task * size, size), range(TASKS), self.jobs)
        self.drawn += TASKS * size
        self.frame_cost = self.pass_cost * sum(passes for passes, _ in results) / (TASKS * size)
        return TASKS * size, joined([sample for _, sample in results])

    def _draw(self, count: int, generator: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """The plants of those of `count` frames that are to be decoded, and the chance that each had of that."""
        met = np.arange(len(self.shares)) >= self.first_met
        from_met = generator.binomial(count, min(self.shares[met].sum(), 1))
        plants, chances = [], []
        for mixture, own, number in zip(self.mixtures, (~met, met), (count - from_met, from_met), strict=False):
            if number:
                drawn, bound = mixture.draw(self.shares * own, number, generator)
                chance = np.minimum(bound / self.cutoff, 1) if self.cutoff else np.ones(number)
                kept = generator.random(number) < chance
                plants.append(_widened(drawn[kept], -1))
                chances.append(chance[kept])
        return np.concatenate(plants), np.concatenate(chances)

    def _task(self, first: int, count: int) -> tuple[float, Sample]:
        noise = self.engine.noise
        plants, chances = self._draw(count, np.random.default_rng([int(noise.key), first]))
        frames = first + np.arange(len(plants))
        outcomes = self.engine.run(frames, plants)
        failed = np.flatnonzero(outcomes.wrong)
        parts = np.zeros((len(failed), len(self.shares)))
        parts[:, 0] = 1
        for ratios, index in zip(parts, failed, strict=True):
            weighed = self.tilt.weigh(*frame_likelihoods(noise, int(frames[index]), plants[index]))
            for mixture in self.mixtures:
                mixture.add_ratios(*weighed, ratios)
        parts *= self.shares
        weights = 1 / parts.sum(axis=1)
        # A trapped frame runs in double precision, and weighing a failure costs about 40 passes.
        passes = (
            outcomes.iterations.sum()
            + 2.0 * outcomes.iterations[failed].sum()
            + 40 * len(failed)
            + 0.4 * len(frames)
            + 0.15 * count
        )
        credit = parts * (weights**2 / chances[failed])[:, None]
        return passes, Sample(frames[failed], plants[failed], weights / chances[failed], credit)

    def classify(self, sample: Sample, chosen: np.ndarray) -> list[Failure]:
        def some(part: np.ndarray) -> list[Failure]:
            traces = trace_frames(self.engine, sample.frames[part], sample.plants[part])
            return [classify_failure(self.code, states) for states in traces]

        return [failure for part in parallel_map(some, np.array_split(chosen, TASKS), self.jobs) for failure in part]

    def learn(self, count: int, sample: Sample) -> None:
        """Give each stratum its share of the estimate, and list the failures that weighed most."""
        if not len(sample.weights):
            return
        self.credit = 0.6 * self.credit + sample.credit.sum(axis=0) / count
        heaviest = np.argsort(-sample.weights, kind="stable")
        # The cutoff stays well below the weights that carry the estimate, and ignores a few outliers among them.
        self.cutoff = 0.1 * sample.weights[heaviest[min(len(heaviest) - 1, 15)]]
        period = self.code.variables // self.code._replicas
        for failure in self.classify(sample, heaviest[:TRACED]):
            if len(failure.variables):
                members = (failure.variables - failure.variables.min() // period * period).astype(np.int32)
                copies, stratum = np.array(
                    [[self.code._replicas - members.max() // period], [self.first_met + len(members)]]
                )
                self.met.append(Components(_widened(members[None]), _widened(failure.values[None]), copies, stratum))
                self.listed += 1
        if self.met:
            self.mixtures[1:] = [self._mixture(Components(*map(np.concatenate, zip(*self.met, strict=True))))]
        self._share_out()
