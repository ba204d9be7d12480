"""The kernels of density evolution on a protograph: exact for erasures, and by populations of messages otherwise."""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Graph
from nbsc._jit import helper, kernel
from nbsc._random import below, uniform

BLOCK = 64  # messages that are drawn together, with one weight, so that the arithmetic is on whole rows
SMALLEST = np.float32(1e-7)  # single precision hides smaller probabilities
DECODED_ERASURES, DECODED_DOUBT = 1e-10, 2e-5
PATIENCE, PROGRESS = 40, 0.995  # a population has stalled if its doubt is not below this share of its least so far
_index = np.uint64


class Population(NamedTuple):
    """`messages[edge, e]` are samples of what a check says of the error e. The last BLOCK repeat the first.

    `priors[e]` are samples of the channel's likelihoods, in the same form. `punctured` and `shortened` are those of
    `Ensemble`.
    """

    graph: Graph
    punctured: np.ndarray
    shortened: np.ndarray
    product: np.ndarray
    priors: np.ndarray
    messages: np.ndarray


@kernel
def evolve_erasures(graph: Graph, erased: np.ndarray, iterations: int) -> bool:
    """Whether all erasures vanish, if each variable is erased with its probability in `erased`."""
    unknown = np.ones(len(graph.edge_check))
    entering = np.ones(len(graph.edge_check))
    before = np.inf
    for _ in range(iterations):
        for check in range(len(graph.check_start) - 1):
            edges = graph.check_edges[graph.check_start[check] : graph.check_start[check + 1]]
            for edge in edges:
                variable = graph.edge_variable[edge]
                entering[edge] = erased[variable]
                for other in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
                    entering[edge] *= unknown[other] if other != edge else 1.0
            for edge in edges:
                known = 1.0
                for other in edges:
                    known *= float(1 - entering[other]) if other != edge else 1.0
                unknown[edge] = 1 - known
        left = 0.0
        for variable in range(len(erased)):
            left += (
                erased[variable] * unknown[graph.variable_start[variable] : graph.variable_start[variable + 1]].prod()
            )
        if left < DECODED_ERASURES or left > before * (1 - 1e-10):
            return left < DECODED_ERASURES
        before = left
    return False


@helper
def _hadamard(rows: np.ndarray) -> None:
    half = 1
    while half < len(rows):
        for low in range(len(rows)):
            if not low & half:
                one, other = rows[low], rows[low + half]
                for at in range(BLOCK):
                    one[at], other[at] = one[at] + other[at], one[at] - other[at]
        half *= 2


@helper
def _draw_belief(
    population: Population, variable: int, without: int, weight: int, rows: np.ndarray, state: np.ndarray
) -> None:
    """rows[weight·e]: products of a sample of the channel and of one on each of the variable's edges but `without`.

    Args:
        weight: That of the edge on which the belief is sent.
        state: Of the random stream.
    """
    graph = population.graph
    messages = population.messages
    order = population.product[weight]
    first = below(state, population.priors.shape[1] - BLOCK)
    for error in range(len(rows)):
        row, source = rows[order[error]], population.priors[error, first:]
        for at in range(BLOCK):
            row[at] = np.float32(1) if population.punctured[variable] else source[at]
    if population.shortened[variable]:
        for at in range(BLOCK):
            if uniform(state) < population.shortened[variable]:
                rows[1:, at] = 0
                rows[0, at] = 1
    for edge in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
        first = below(state, messages.shape[2] - BLOCK)
        if edge == without:
            continue
        for error in range(len(rows)):
            row, source = rows[order[error]], messages[edge, error, first:]
            for at in range(BLOCK):
                row[at] = max(row[at] * source[at], np.float32(1e-30))


@helper
def _mean_doubt(population: Population, samples: int, rows: np.ndarray, state: np.ndarray) -> float:
    """The chance of a wrong value in a variable's belief, over so many blocks of samples. `rows` is scratch."""
    doubt = 0.0
    for variable in range(len(population.punctured)):
        for _ in range(samples):
            _draw_belief(population, variable, -1, 1, rows, state)
            for at in range(BLOCK):
                total = np.float32(0)
                for error in range(len(rows)):
                    total += rows[error, at]
                doubt += 1 - rows[0, at] / total
    return doubt / (len(population.punctured) * samples * BLOCK)


@kernel
def evolve_population(population: Population, iterations: int, state: np.ndarray) -> bool:
    """Whether the beliefs become certain. Every sample joins fresh, independent ones, as on a tree."""
    graph, messages, product = population.graph, population.messages, population.product
    q = len(product)
    size = messages.shape[2] - BLOCK
    degree = np.diff(graph.check_start).max()
    spectra = np.empty((degree, q, BLOCK), np.float32)
    before = np.ones((degree + 1, q, BLOCK), np.float32)
    after = np.empty((q, BLOCK), np.float32)
    rows = np.empty((q, BLOCK), np.float32)
    scale = np.empty(BLOCK, np.float32)
    weights, least, waited = np.empty(degree, np.int64), np.inf, 0
    for _ in range(iterations):
        for check in range(len(graph.check_start) - 1):
            edges = graph.check_edges[graph.check_start[check] : graph.check_start[check + 1]]
            for first in range(0, size, BLOCK):
                for index, edge in enumerate(edges):
                    weights[index] = 1 + below(state, q - 1)
                    spectrum = spectra[index]
                    known = before[index]
                    following = before[index + 1]
                    _draw_belief(population, graph.edge_variable[edge], edge, weights[index], spectrum, state)
                    _hadamard(spectrum)
                    for at in range(BLOCK):
                        scale[at] = np.float32(1) / spectrum[0, at]
                    for error in range(q):
                        for at in range(BLOCK):
                            spectrum[error, at] *= scale[at]
                            following[error, at] = known[error, at] * spectrum[error, at]
                after[:] = 1
                for index in range(len(edges) - 1, -1, -1):
                    spectrum, known = spectra[index], before[index]
                    for error in range(q):
                        for at in range(BLOCK):
                            rows[error, at] = known[error, at] * after[error, at]
                            after[error, at] *= spectrum[error, at]
                    _hadamard(rows)
                    for error in range(q):
                        row = rows[product[weights[index], error]]
                        target = messages[edges[index], error, first:]
                        for at in range(BLOCK):
                            target[at] = max(row[at] * np.float32(1 / q), SMALLEST)
            for edge in edges:
                for error in range(q):
                    for at in range(BLOCK):
                        messages[edge, error, _index(size + at)] = messages[edge, error, at]
        doubt = _mean_doubt(population, max(size // BLOCK // 2, 1), rows, state)
        least, waited = (doubt, 0) if doubt < PROGRESS * least else (least, waited + 1)
        if doubt < DECODED_DOUBT or waited == PATIENCE:
            return doubt < DECODED_DOUBT
    return False
