"""The mixes of column weights that a search may try on a skeleton.

A few heavy columns gain in the waterfall. The others are the body, and a lighter body gains there too, but costs floor.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from nbsc._codes.protograph import Protograph
from nbsc._decoding.cost import GraphSize, cost_of_size
from nbsc._design.spec import weight_of_each
from nbsc._design.spreading import spread_edges
from nbsc._search.kinds import BLOCK, COUPLED, LOCAL
from nbsc._search.skeletons import Skeleton
from nbsc._search.terms import SearchTerms

# A body is given by its lightness. From 0 on, that is the columns of weight 2 for each row, and the rest have weight 3.
# Below 0, the body's mean weight rises by 1 for every `LIGHTNESS_OF_A_WEIGHT`, which changes the floor about as much.
LIGHTNESS_OF_A_WEIGHT = 1.5
LIGHTNESSES = (
    *(-3, -2.2, -1.5, -1.2, -0.9, -0.75, -0.6, -0.45, -0.3, -0.15),
    *(0, 0.15, 0.3, 0.55, 0.8, 1, 1.15, 1.3, 1.5, 1.75, 2, 2.3, 2.6, 3, 3.5),
)
HEAVY_WEIGHTS, HEAVY_SHARES = (6, 9, 12, 16), (0.15, 0.25, 0.35, 0.5)  # the shares are those of all edges
# The checks that one check can share a variable with, in layers, if the pairs are spread as evenly as in a block.
NEIGHBOURING_LAYERS = {BLOCK: 1.0, COUPLED: 2.2, LOCAL: 1.3}
MOST_CROWDING = 0.5  # beyond it, `lift` seldom finds powers without a 4-cycle


@dataclass(frozen=True)
class Shape:
    """A `skeleton` with its `column_weights`, as pairs of a weight and its columns in a replica, the lightest first."""

    skeleton: Skeleton
    column_weights: tuple[tuple[int, int], ...]

    @property
    def heavy_weight(self) -> int:
        """That of its heavy columns, or 0 if it has none."""
        heaviest = self.column_weights[-1][0]
        return heaviest if heaviest in HEAVY_WEIGHTS else 0

    @property
    def edges(self) -> int:
        """Those of a replica's protograph."""
        return sum(weight * columns for weight, columns in self.column_weights)

    @property
    def heavy_share(self) -> float:
        return self.heavy_weight * self.column_weights[-1][1] / self.edges

    @property
    def lightness(self) -> float:
        body = {weight: columns for weight, columns in self.column_weights if weight not in HEAVY_WEIGHTS}
        if 2 in body:
            return body[2] / self.skeleton.rows
        mean_weight = sum(weight * columns for weight, columns in body.items()) / sum(body.values())
        return LIGHTNESS_OF_A_WEIGHT * (3 - mean_weight)

    @property
    def crowding(self) -> float:
        """The share of the room that it takes up. Past 1, two checks or two heavy variables must close a 4-cycle."""
        skeleton = self.skeleton
        pairs = sum(weight * (weight - 1) * columns for weight, columns in self.column_weights)
        of_checks = pairs / (NEIGHBOURING_LAYERS[skeleton.family] * skeleton.rows**2 * skeleton.p)
        heaviest = self.column_weights[-1][0]
        return max(of_checks, heaviest**2 / (skeleton.rows * skeleton.p))

    @property
    def protograph(self) -> Protograph:
        """Its first column, which shortening takes from, is the lightest one of weight 3 or more."""
        skeleton, chain = self.skeleton, self.skeleton.chain
        weights = weight_of_each(self.column_weights)
        components = tuple(range(chain.memory + 1))
        counts = spread_edges(tuple(weights), skeleton.rows, components, skeleton.local_rows, skeleton.cut_rows)
        in_order = np.roll(counts, -weights.count(2), axis=2)
        return Protograph(in_order, chain.length, tail_biting=chain.tail_biting, cut_rows=skeleton.cut_rows)

    def memory_bits(self, terms: SearchTerms) -> int:
        """What the decoder takes, or a little more."""
        skeleton = self.skeleton
        weights = weight_of_each(self.column_weights)
        of_shortened = weights[weights.count(2) % len(weights)]
        edges = self.edges * skeleton.length * skeleton.p - of_shortened * skeleton.shortened(terms)
        check_degree = -(-self.edges // skeleton.rows)
        size = GraphSize(skeleton.q, skeleton.variables(terms), skeleton.checks, edges, check_degree, max(weights))
        return cost_of_size(size, skeleton.length, terms.decoder).decoder_memory_bits or 0


def shapes_of(skeleton: Skeleton) -> Iterator[Shape]:
    """Those that can be lifted. A local code has no column of weight 2, which a sector would hold by one check."""
    lightnesses = [each for each in LIGHTNESSES if each <= 0 or skeleton.family != LOCAL]
    heavy_parts = [(0, 0.0), *product(HEAVY_WEIGHTS, HEAVY_SHARES)]
    mixes = (_mix(skeleton, lightness, *heavy) for lightness, heavy in product(lightnesses, heavy_parts))
    for column_weights in dict.fromkeys(filter(None, mixes)):
        shape = Shape(skeleton, column_weights)
        if shape.crowding <= MOST_CROWDING:
            yield shape


def _mix(skeleton: Skeleton, lightness: float, heavy_weight: int, heavy_share: float) -> tuple[tuple[int, int], ...]:
    """The nearest whole numbers of columns, or nothing if there are too few for that."""
    light = max(round(lightness * skeleton.rows), 0)
    body_weight = 3 - min(lightness, 0) / LIGHTNESS_OF_A_WEIGHT
    heavy = 0
    if heavy_weight:
        edges_without = body_weight * skeleton.columns - light
        heavy = round(heavy_share * edges_without / (heavy_weight - heavy_share * (heavy_weight - body_weight)))
    others = skeleton.columns - light - heavy
    if others < 0 or heavy == skeleton.columns:
        return ()
    lower = int(body_weight)
    upper_columns = round((body_weight - lower) * others)
    counts = Counter({2: light, lower: others - upper_columns, lower + 1: upper_columns})
    counts[heavy_weight] += heavy
    return tuple(sorted((+counts).items()))
