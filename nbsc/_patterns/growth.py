"""A beam search for the error patterns that a channel is likeliest to cause and a decoder least likely to leave.

It starts from single symbols and adds one at a time (children.py). A pattern ranks by the logarithm of its mass, less
a penalty for each unsatisfied check, and only the best of each size go on. Multiples and shifts count as one pattern,
and other values on the same symbols as another.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from nbsc._codes.code import Code, block_weights
from nbsc._parallel import parallel_map
from nbsc._patterns.children import MOST_CHILDREN, Beam, Children, Space, find_children
from nbsc._patterns.images import generators_of, with_images
from nbsc._patterns.shifts import shifts_of
from nbsc._patterns.table import Patterns, links

LARGEST_SIZE = 16
LIGHT_DEGREE = 3
FAR_HEAVIER, AMPLE_LIGHT = 3, 8  # further checks of a variable; and lighter variables at the mean check
LONGEST_SPAN = 16  # replicas; a pattern that stretches further has too few cycles to matter
NARROWEST, WIDEST = 64, 2_000_000  # patterns of one size; the widest beam takes about 1 GB
PARENT_SECONDS, EDGE_SECONDS = 1.2e-6, 6e-9  # the modelled time for a pattern, and for each edge of each child
SURPLUS = 2.0  # children that are found for each that is kept, since most have several parents
SAMPLE_SHARE, LEAST_SAMPLE = 0.004, 32  # of the parents, whose children tell the rank that is needed
PIECES, LEAST_PIECE = 8, 4096  # the parents are cut up in the same way, whatever the number of threads


class Ranking(NamedTuple):
    """Which patterns a search favours. The figures are nats: two as in `Space`, and one for each of the `links`."""

    check_penalty: float
    closing_bonus: float
    link_penalty: float = 0.0
    forgives_heavy: bool = False


# A check counts about as much as it helps the decoder. No `far_heavier_variables` are added. They would seldom rank,
# and yet take most of the time. And their many checks would promise cycles to so many patterns that those with a true
# promise were crowded out.
PLAIN = Ranking(2.25, 3.0)
# Light variables leave fewer checks unsatisfied, so they fill the beam long before a pattern of heavy ones has closed
# its cycles. Here each heavy variable counts one check less.
FORGIVING = PLAIN._replace(forgives_heavy=True)
# Links only pass a wrong message on. So patterns that are mostly links are countless and harmless, while those that
# trap the decoder have several cycles of other variables. The figures are about what such patterns were measured to do.
DENSE = Ranking(5.5, 7.5, link_penalty=3.0)
# But links also make long codewords, which take unlikely values on the way. Here a check counts for more than such
# values, so likelier patterns that will never close do not crowd them out.
STRICT = Ranking(8.0, 11.0)


class Growth:
    """The search in one code, for a channel on which the error e has the Bhattacharyya overlap `overlaps[e]`.

    A chain with two ends is searched from the middle of a longer one, so that a pattern can grow both ways.
    """

    def __init__(self, code: Code, overlaps: np.ndarray, ranking: Ranking = PLAIN) -> None:
        self.shifts = shifts = shifts_of(code)
        self._generators = generators_of(code, shifts)
        self._has_ends = shifts.replicas > 1 and not shifts.circular
        span = min(shifts.replicas, LONGEST_SPAN) if self._has_ends else shifts.replicas
        self.searched = _lengthened(code, 2 * span - 1) if self._has_ends else code
        self._first_root = (span - 1) * shifts.period if self._has_ends else 0

        variables, field = np.arange(self.searched.variables), code.field
        greatest = max(float(overlaps[1:].max()), np.finfo(float).tiny)
        left_out = far_heavier_variables(self.searched) & (not ranking.forgives_heavy)
        self._degrees = self.searched.degrees[~left_out]
        self._link_penalties = ranking.link_penalty * links(self.searched)
        forgiven = ranking.check_penalty * (heavy_variables(self.searched) & ranking.forgives_heavy)
        self.space = Space(
            graph=self.searched.graph,
            weights=self.searched.weights.copy(),
            product=field.product,
            inverse=field.inverse,
            by_multiple=np.ascontiguousarray(overlaps[field.product[:, 1:]] / greatest),
            punctured=self.searched.punctured,
            punctured_gain=-float(np.log(greatest)),
            check_penalty=ranking.check_penalty,
            closing_bonus=ranking.closing_bonus,
            bonuses=forgiven - self._link_penalties,
            left_out=left_out,
            places=np.c_[shifts.orbits(variables), variables // shifts.period, variables % shifts.p].astype(np.int32),
            p=shifts.p,
            ring=shifts.replicas if shifts.circular else 4 * span,
            span=span,
        )

    def best(self, orbits: np.ndarray, seconds: float, quota: int, jobs: int | None) -> Iterator[Patterns]:
        """For each size in turn, the best `quota` patterns that grow from these orbits of variables."""
        beam = self._roots(orbits)
        for size in range(1, LARGEST_SIZE + 1):
            yield self._best_of(beam, quota)
            if size == LARGEST_SIZE:
                return
            beam, spent = self._next(beam, seconds / (LARGEST_SIZE - size), jobs)
            seconds -= spent
            if not len(beam.keys):
                return

    def _roots(self, orbits: np.ndarray) -> Beam:
        space = self.space
        roots = (self._first_root + orbits * self.shifts.p).astype(np.int32)
        with np.errstate(divide="ignore"):
            of_sent = np.log(space.by_multiple[1].sum())
        of_punctured = np.log(space.by_multiple.shape[1]) + space.punctured_gain
        return Beam(
            members=roots.reshape(-1, 1),
            values=np.ones((len(roots), 1), np.uint8),
            unsatisfied=self.searched.degrees[roots].astype(np.int32),
            log_masses=np.where(space.punctured[roots], of_punctured, of_sent).astype(np.float32),
            keys=np.zeros(len(roots), np.uint64),
        )

    def _children(self, beam: Beam, parents: np.ndarray, least_rank: float, room: int) -> Children:
        found = Children.room_for(room)
        return found.take(slice(find_children(self.space, beam, np.ascontiguousarray(parents), least_rank, found)))

    def _next(self, beam: Beam, seconds: float, jobs: int | None) -> tuple[Beam, float]:
        """The beam of the next size, as wide as can be grown on in about so many seconds; and the seconds for that."""
        parents = np.arange(len(beam.keys))
        stride = max(min(int(1 / SAMPLE_SHARE), len(parents) // LEAST_SAMPLE), 1)
        sampled = parents[stride // 2 :: stride]
        ranks = self._children(beam, sampled, -np.inf, len(sampled) * MOST_CHILDREN).ranks
        edges_of_children = len(ranks) / len(sampled) * int(self._degrees.sum()) / len(self._degrees)
        parent_seconds = PARENT_SECONDS + EDGE_SECONDS * edges_of_children
        width = int(np.clip(seconds / parent_seconds, NARROWEST, WIDEST))

        passing = int(SURPLUS * width / stride) + 1
        least_rank = -np.partition(-ranks, passing)[passing] if passing < len(ranks) else -np.inf
        pieces = int(np.clip(len(parents) // LEAST_PIECE, 1, PIECES))
        room = int(2 * SURPLUS * width / pieces)

        def grow(piece: int) -> Children:
            return self._children(beam, parents[piece::pieces], least_rank, room)

        parts = parallel_map(grow, range(pieces), jobs) if pieces > 1 else [grow(0)]
        found = Children(*map(np.concatenate, zip(*parts, strict=True)))
        by_rank = np.argsort(-found.ranks)
        kept = found.take(by_rank[~pd.Index(found.keys[by_rank]).duplicated()][:width])
        members = np.column_stack([beam.members.take(kept.parents, axis=0), kept.variables])
        values = np.column_stack([beam.values.take(kept.parents, axis=0), kept.values])
        return Beam(members, values, kept.unsatisfied, kept.log_masses, kept.keys), len(members) * parent_seconds

    def _best_of(self, beam: Beam, quota: int) -> Patterns:
        """Codewords come first, however unlikely, since they are the undetected errors."""
        penalties = self.space.check_penalty * beam.unsatisfied
        if self._link_penalties.any():
            penalties += self._link_penalties[beam.members].sum(axis=1)
        ranks = np.where(beam.unsatisfied, beam.log_masses - penalties, np.inf)
        rows = np.argsort(-ranks, kind="stable")[:quota]
        members, sources = with_images(beam.members[rows], self._generators, quota)
        rows = rows[sources]
        if self._has_ends:
            members -= members.min(axis=1, keepdims=True) // self.shifts.period * self.shifts.period
        sizes = np.full(len(rows), members.shape[1], np.int32)
        return Patterns(sizes, beam.unsatisfied[rows], members.ravel(), beam.values[rows].ravel())


def heavy_variables(code: Code) -> np.ndarray:
    """A flag for each variable that has more checks than the lightest, and more than three."""
    return code.degrees > max(code.degrees.min(), LIGHT_DEGREE)


def far_heavier_variables(code: Code) -> np.ndarray:
    """A flag for each variable with far more checks than the light ones, if those are enough to fill a beam."""
    is_far_heavier = code.degrees >= max(code.degrees.min(), LIGHT_DEGREE) + FAR_HEAVIER
    lighter_at_a_check = code.degrees[~is_far_heavier].sum() / code.checks
    return is_far_heavier & (lighter_at_a_check >= AMPLE_LIGHT)


def _lengthened(code: Code, length: int) -> Code:
    """The same chain with so many replicas."""
    own = code.coupling
    assert own is not None
    is_kept = np.resize(own.is_kept, length * own.kappa * own.p)
    coupling = own.changed(length=length, shortened=np.flatnonzero(~is_kept))
    longer = Code.from_coupling(coupling, q=code.q, polynomial=code.polynomial, weights=block_weights(code, own))
    return replace(longer, punctured=np.resize(code.punctured, longer.variables))
