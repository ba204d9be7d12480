"""A quick threshold to rank protographs by: density evolution, with about the iterations that the decoder has."""

from functools import cache
from math import sqrt

import numpy as np

from nbsc._channels.family import Family
from nbsc._codes.code import graph_of_edges
from nbsc._codes.field import field
from nbsc._estimation.densities import BLOCK, Population, evolve_population
from nbsc._estimation.limits import References
from nbsc._estimation.threshold import prior_samples
from nbsc._random import new_state
from nbsc._search.shapes import Shape
from nbsc._search.terms import SearchTerms

UNKNOWN_TO_THE_DECODER = ("read_offset", "llr_table", "word_lines")  # density evolution has to do without these
MESSAGE_VALUES = 8e5  # in all populations together, which leaves a threshold uncertain by about 1%
LOWEST, HALVINGS = 0.35, 7  # the search runs from this share of the RBER at capacity up to that
ITERATION_SHARE = 0.5  # a short code's bad frames need the rest
USUAL_ITERATIONS, MOST_ITERATIONS = 50, 150


class Thresholds:
    """Those of one search's shapes. They share the samples of the channel."""

    def __init__(self, terms: SearchTerms) -> None:
        self._terms = terms
        settings = {
            name: value for name, value in terms.channels.settings.items() if name not in UNKNOWN_TO_THE_DECODER
        }
        references = References(terms.max_bits, terms.data_bits, settings)
        self._family: Family = references.family
        self.capacity = self._family.rounded(references.capacity_rber() or self._family.span[1])
        self._priors = cache(self._sample_priors)

    def _sample_priors(self, q: int, rber: float) -> np.ndarray:
        return prior_samples(self._family, self._family.at(rber), q, np.random.default_rng(self._terms.seed))

    def _iterations(self, shape: Shape) -> int:
        decoder = self._terms.decoder
        iterations = ITERATION_SHARE * (decoder.max_iterations or USUAL_ITERATIONS)
        if decoder.schedule == "flooding":
            iterations /= 2
        if decoder.window:  # each of its positions has them all
            iterations *= shape.skeleton.length
        return min(round(iterations) + 1, MOST_ITERATIONS)

    def of(self, shape: Shape, seed: int) -> float:
        skeleton, protograph = shape.skeleton, shape.protograph
        edges = protograph.edges()
        graph = graph_of_edges((protograph.checks, protograph.variables), edges.check, edges.variable)
        punctured, shortened = np.zeros(protograph.variables, bool), np.zeros(protograph.variables)
        shortened[:: skeleton.columns] = skeleton.shortened(self._terms) / (skeleton.length * skeleton.p)
        size = BLOCK * max(round(MESSAGE_VALUES / len(edges.check) / skeleton.q / BLOCK), 1)

        low, high = LOWEST * self.capacity, self.capacity
        for _ in range(HALVINGS):
            middle = self._family.rounded(sqrt(low * high))
            messages = np.ones((len(edges.check), skeleton.q, size + BLOCK), np.float32)
            priors = self._priors(skeleton.q, middle)
            population = Population(graph, punctured, shortened, field(skeleton.q).product, priors, messages)
            if evolve_population(population, self._iterations(shape), new_state("search", seed)):
                low = middle
            else:
                high = middle
        return self._family.rounded(sqrt(low * high))
