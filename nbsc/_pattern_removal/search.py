"""The search for new weights, one variable at a time, from the most harmful on.

A change of a weight alters only the patterns through its variable. So those are grown anew for each change that is
tried, from that one root and far more widely than a whole list could be. That finds the patterns which a change would
create as well as those which it would remove. It misses some whose likely part lies far from the root. So the known
patterns are held against each change too, and the whole code is listed anew between ever shorter rounds.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.labelling import circulants_of_replica
from nbsc._estimation.work import scale_of_graph
from nbsc._parallel import parallel_map
from nbsc._pattern_removal.harm import PatternHarm
from nbsc._patterns.growth import DENSE, PLAIN, STRICT, Growth
from nbsc._patterns.shifts import turned
from nbsc._patterns.table import Patterns, links
from nbsc._progress import progress

ROUND_SHARES = 0.65, 0.22, 0.09, 0.04  # of the steps
TRIED_CHANGES = 6  # at one variable in one step: all that GF(4) and three checks allow
GROWTH_SECONDS, SETUP_SECONDS = 0.06, 0.03  # for the patterns of one variable; and what each trial takes besides
GROWN, KEPT, KEPT_OF_LIST = 400, 300, 30_000  # patterns: of each size in a trial, of a trial, and of the first list
RECHECKED = 4  # of the known patterns of a variable, in each trial
WORTH_A_CHANGE = 0.8  # a change must leave at most this share of its variable's harm
FADING = 0.2  # what a variable's turn counts after each step there that found no change
NEGLIGIBLE = 2e-4  # the search ends once no variable has this share of the harm at the start


class Known(NamedTuple):
    """Patterns with their harms."""

    patterns: Patterns
    harms: np.ndarray

    def where(self, kept: np.ndarray) -> "Known":
        return Known(self.patterns.where(kept), self.harms[kept])

    def worst(self, count: int) -> "Known":
        kept = np.zeros(len(self.harms), bool)
        kept[np.argsort(-self.harms, kind="stable")[:count]] = True
        return self.where(kept)


class FloorSearch:
    """Improves `code` step by step. A change is made in all shifts of its edge, so the code keeps its symmetry."""

    def __init__(
        self, code: Code, listed: Patterns, harm: PatternHarm, generator: np.random.Generator, jobs: int | None
    ) -> None:
        """Start from the code as it is.

        Args:
            listed: Its patterns, as an estimate listed them.
            harm: What each pattern costs.
        """
        self.code, self._harm, self._shifts, self._generator, self._jobs = code, harm, harm.shifts, generator, jobs
        self._scale = scale_of_graph(code)  # a small code gets briefer trials, and not fewer
        self._by_circulant = code.has_circulant_weights
        self._rankings = [DENSE, STRICT] if links(code).any() else [PLAIN]
        self._start_from(listed)

    def _start_from(self, listed: Patterns) -> None:
        self._known = Known(listed, self._harm.of(self.code, listed)).worst(KEPT_OF_LIST)
        self._turns = np.ones(self._shifts.period // self._shifts.p)

    def run(self, seconds: float, list_patterns: Callable[[Code], Patterns]) -> None:
        """Take steps for about so many `seconds`, besides the time of `list_patterns` between the rounds."""
        least = NEGLIGIBLE * self._known.harms.sum()
        growths = seconds / (1 + TRIED_CHANGES) / (GROWTH_SECONDS + SETUP_SECONDS) / self._scale
        steps = growths / len(self._rankings)
        rounds = [max(int(share * steps), 1) for share in ROUND_SHARES]
        listed_code = self.code
        with progress("removal", sum(rounds)) as bar:
            for round_steps in rounds:
                if self.code != listed_code:
                    listed_code = self.code
                    self._start_from(list_patterns(self.code))
                for done in range(round_steps):
                    urgency = self._harm_by_orbit() * self._turns
                    if urgency.max() <= least:
                        bar.update(round_steps - done)
                        break
                    self._step(int(urgency.argmax()))
                    bar.update()

    def _harm_by_orbit(self) -> np.ndarray:
        patterns, harms = self._known
        return np.bincount(self._shifts.orbits(patterns.members), harms[patterns.owners], len(self._turns))

    def _step(self, orbit: int) -> None:
        patterns = self._known.patterns
        touches = np.bincount(patterns.owners, self._shifts.orbits(patterns.members) == orbit, len(patterns.sizes)) > 0
        worst = self._known.where(touches).worst(RECHECKED).patterns
        codes = [self.code, *self._changed_codes(orbit * self._shifts.p)]
        through = parallel_map(lambda code: self._patterns_through(code, orbit, worst), codes, self._jobs)
        harms = np.array([each.harms.sum() for each in through])
        best = int(harms.argmin())
        if harms[best] < WORTH_A_CHANGE * harms[0]:
            self.code = codes[best]
        else:
            best = 0
            self._turns[orbit] *= FADING
        others, own = self._known.where(~touches), through[best].worst(KEPT)
        self._known = Known(Patterns.joined([others.patterns, own.patterns]), np.r_[others.harms, own.harms])

    def _changed_codes(self, variable: int) -> list[Code]:
        """Some codes that differ in one weight of this variable."""
        code, starts = self.code, self.code.graph.variable_start
        changes = list(product(range(starts[variable], starts[variable + 1]), range(2, code.q)))
        codes = []
        for edge, factor in self._generator.permutation(changes)[:TRIED_CHANGES].tolist():
            weights = code.weights.copy()
            weights[self._shifts_of_edge(edge)] = code.field.product[factor, code.weights[edge]]
            codes.append(replace(code, weights=weights))
        return codes

    def _shifts_of_edge(self, edge: int) -> np.ndarray:
        """A flag for each edge of the code."""
        code, p = self.code, self._shifts.p
        if self._by_circulant:  # puncturing may have taken the symmetry of the turns away
            circulants = circulants_of_replica(code)[code.repeated_edges]
            return circulants == circulants[edge]
        rows, columns = (
            turned(places[[edge]].astype(np.int64), np.arange(p), p) for places in (code.rows, code.columns)
        )
        turns = np.searchsorted(code.columns.astype(np.int64) * code.checks + code.rows, columns * code.checks + rows)
        return np.isin(code.repeated_edges, code.repeated_edges[turns])

    def _patterns_through(self, code: Code, orbit: int, known: Patterns) -> Known:
        """Those that grow from this orbit of variables by some ranking, or the `known` ones: what does most harm."""
        root, seconds = np.array([orbit]), self._scale * GROWTH_SECONDS
        growths = [Growth(code, self._harm.overlaps, ranking) for ranking in self._rankings]
        tables = [Patterns.joined(growth.best(root, seconds, GROWN, 1)) for growth in growths]
        tables.append(Patterns.of(code, known.pairs()))
        found = [Known(patterns, self._harm.of(code, patterns)) for patterns in tables]
        return max(found, key=lambda each: each.harms.sum())
