"""The plain q-ary sum-product decoder, in double precision, one frame at a time.

It shares no arithmetic with the vectorised decoders, which are checked against it.
"""

import numpy as np

from nbsc._codes.code import Code, Graph
from nbsc._decoding.settings import Decoder
from nbsc._decoding.windows import passes, sweeps
from nbsc._jit import helper, kernel

SMALLEST = 2.0**-53  # the transform's rounding hides smaller probabilities


class ReferenceDecoder:
    def __init__(self, code: Code, decoder: Decoder) -> None:
        self._arguments = (code._graph, code.weights, code._field.product, sweeps(code, decoder))
        self._options = (passes(decoder), decoder.schedule == "layered")

    def decode(self, likelihoods: np.ndarray, syndrome: np.ndarray, trace: np.ndarray) -> tuple[np.ndarray, int, int]:
        """Look for the word with this syndrome. Returns it, the passes used and the checks left unsatisfied.

        Row k of `trace` gets the decision after pass k + 1, and its last row the final one.
        """
        return _decode(*self._arguments, *self._options, likelihoods, syndrome, trace)


@helper
def _hadamard(values: np.ndarray) -> None:
    half = 1
    while half < len(values):
        for low in range(len(values)):
            if not low & half:
                values[low], values[low + half] = values[low] + values[low + half], values[low] - values[low + half]
        half *= 2


@helper
def _belief(
    graph: Graph, likelihoods: np.ndarray, messages: np.ndarray, variable: int, without: int, belief: np.ndarray
) -> None:
    """The variable's distribution, from the channel and from all of its edges but `without`."""
    q = len(belief)
    for symbol in range(q):
        belief[symbol] = likelihoods[variable, symbol]
    for edge in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
        total = 0.0
        for symbol in range(q):
            if edge != without:
                belief[symbol] *= messages[edge, symbol]
            total += belief[symbol]
        scale = 1 / total
        for symbol in range(q):
            belief[symbol] *= scale


@helper
def _count_unsatisfied(
    graph: Graph, weights: np.ndarray, product: np.ndarray, word: np.ndarray, syndrome: np.ndarray
) -> int:
    count = 0
    for check in range(len(syndrome)):
        total = syndrome[check]
        for slot in range(graph.check_start[check], graph.check_start[check + 1]):
            total ^= product[weights[graph.check_edges[slot]], word[graph.check_variables[slot]]]
        count += total != 0
    return count


@kernel
def _decode(
    graph: Graph,
    weights: np.ndarray,
    product: np.ndarray,
    rows: np.ndarray,
    most_passes: int,
    layered: bool,
    likelihoods: np.ndarray,
    syndrome: np.ndarray,
    trace: np.ndarray,
) -> tuple[np.ndarray, int, int]:
    variables, q = likelihoods.shape
    degree = max([graph.check_start[check + 1] - graph.check_start[check] for check in range(len(syndrome))])
    messages = np.ones((len(weights), q))
    spectra, before = np.empty((degree, q)), np.empty((degree + 1, q))
    belief, after = np.empty(q), np.empty(q)
    word = np.empty(variables, np.uint8)
    for variable in range(variables):
        word[variable] = likelihoods[variable].argmax()
    unsatisfied = _count_unsatisfied(graph, weights, product, word, syndrome)
    used = 0
    while unsatisfied and used < most_passes:
        for row in range(len(rows)):
            known = messages if layered else messages.copy()
            for check in range(rows[row, 0], rows[row, 1]):
                edges = graph.check_edges[graph.check_start[check] : graph.check_start[check + 1]]
                for symbol in range(q):
                    before[0, symbol], after[symbol] = symbol == syndrome[check], 1.0
                _hadamard(before[0])
                for index, edge in enumerate(edges):
                    _belief(graph, likelihoods, known, graph.edge_variable[edge], edge, belief)
                    for symbol in range(q):
                        spectra[index, product[weights[edge], symbol]] = belief[symbol]
                    _hadamard(spectra[index])
                    for symbol in range(q):
                        before[index + 1, symbol] = before[index, symbol] * spectra[index, symbol]
                for index in range(len(edges) - 1, -1, -1):
                    for symbol in range(q):
                        belief[symbol] = before[index, symbol] * after[symbol]
                        after[symbol] *= spectra[index, symbol]
                    _hadamard(belief)
                    for symbol in range(q):
                        messages[edges[index], symbol] = max(
                            belief[product[weights[edges[index]], symbol]], SMALLEST * q
                        )
            for variable in range(rows[row, 2], rows[row, 3]):
                _belief(graph, likelihoods, messages, variable, -1, belief)
                word[variable] = belief.argmax()
        unsatisfied = _count_unsatisfied(graph, weights, product, word, syndrome)
        used += 1
        if len(trace):
            for variable in range(variables):
                trace[min(used, len(trace)) - 1, variable] = word[variable]
    return word, used, unsatisfied
