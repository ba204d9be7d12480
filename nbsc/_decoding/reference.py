"""The plain q-ary sum-product decoder, in double precision, one frame at a time.

It shares no arithmetic with the vectorised decoders, which are checked against it.
"""

from typing import NamedTuple

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._codes.code import Code, Graph
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes
from nbsc._decoding.settings import Decoder
from nbsc._decoding.windows import SELECTIVE, iterations_per_pass, passes, sliding, sweeps
from nbsc._jit import helper, kernel

SMALLEST = 2.0**-53  # the transform's rounding hides smaller probabilities


class State(NamedTuple):
    """One frame's search for the word with this `syndrome`. `messages[edge, x]` come from the checks."""

    graph: Graph
    weights: np.ndarray
    product: np.ndarray
    likelihoods: np.ndarray
    syndrome: np.ndarray
    messages: np.ndarray
    word: np.ndarray


class Reference:
    def __init__(self, code: Code, decoder: Decoder) -> None:
        self.code, self.decoder = code, decoder
        self.rows, self.window = sweeps(code, decoder), sliding(code, decoder)
        self.iterations_per_pass = iterations_per_pass(self.rows)

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        code, outcomes = self.code, Outcomes.blank(self.code, len(frames), details)
        for index in range(len(frames)):
            sent, likelihoods = frames.received(index)
            hard, messages = likelihoods.argmax(axis=1), np.ones((code.edges, code.q))
            tables = (code.graph, code.weights, code.field.product)
            state = State(*tables, likelihoods, code.syndrome(sent), messages, hard.astype(np.uint8))
            while _unsatisfied(state).any() and outcomes.passes[index] < passes(self.decoder) and not frames.stopped:
                outcomes.iterations[index] += self._slide(state) if self.window.size else self._pass(state)
                outcomes.trace[index, outcomes.passes[index] :][:1] = state.word ^ sent
                outcomes.passes[index] += 1
            if frames.stopped:
                break
            outcomes.record(code, index, state.word ^ sent)
            if details.beliefs:
                every = _decide(state._replace(word=state.word.copy()), 0, code.variables)
                outcomes.beliefs[index] = np.take_along_axis(every, hard[:, None] ^ np.arange(code.q), axis=1)
        return outcomes

    def _pass(self, state: State) -> int:
        for first_check, end_check, first_variable, end_variable in self.rows:
            known = state.messages if self.decoder.schedule == "layered" else state.messages.copy()
            _update(state, known, first_check, end_check)
            _decide(state, first_variable, end_variable)
        return self.iterations_per_pass

    def _slide(self, state: State) -> int:
        """Run the adaptive window as `Sliding` says. Returns the most updates that a layer got."""
        window, updates = self.window, np.zeros(self.window.layers, int)
        last = window.layers - window.size
        for position in range(last + 1):
            inside = np.arange(position, position + window.size)
            target = inside if position == last else inside[: window.memory + 1]
            for iteration in range(window.most_iterations):
                open_layers = np.logical_or.reduceat(_unsatisfied(state), window.layer_starts[:-1])
                if iteration and not open_layers[target].any():
                    break
                for layer in inside:
                    if iteration < SELECTIVE and not open_layers[layer]:
                        continue
                    _update(state, state.messages, *window.layer_starts[layer : layer + 2])
                    updates[layer] += 1
                _decide(state, *window.replica_starts[[position, min(inside[-1] + 1, window.replicas)]])
        return updates.max()


@helper
def _hadamard(values: np.ndarray) -> None:
    half = 1
    while half < len(values):
        for low in range(len(values)):
            if not low & half:
                values[low], values[low + half] = values[low] + values[low + half], values[low] - values[low + half]
        half *= 2


@helper
def _belief(state: State, messages: np.ndarray, variable: int, without: int, belief: np.ndarray) -> None:
    """The variable's distribution, from the channel and from all of its edges but `without`.

    Args:
        messages: What each edge's check has sent.
        belief: It is filled with the result.
    """
    q = len(belief)
    for symbol in range(q):
        belief[symbol] = state.likelihoods[variable, symbol]
    for edge in range(state.graph.variable_start[variable], state.graph.variable_start[variable + 1]):
        total = 0.0
        for symbol in range(q):
            if edge != without:
                belief[symbol] *= messages[edge, symbol]
            total += belief[symbol]
        scale = 1 / total
        for symbol in range(q):
            belief[symbol] *= scale


@kernel
def _unsatisfied(state: State) -> np.ndarray:
    """Which checks the word leaves unsatisfied."""
    left = state.syndrome.copy()
    for edge in range(len(state.weights)):
        left[state.graph.edge_check[edge]] ^= state.product[
            state.weights[edge], state.word[state.graph.edge_variable[edge]]
        ]
    return left != 0


@kernel
def _decide(state: State, first: int, end: int) -> np.ndarray:
    """Set these variables of the word to their likeliest values, and return their beliefs."""
    beliefs = np.empty((max(end - first, 0), state.likelihoods.shape[1]))
    for variable in range(first, end):
        belief = beliefs[variable - first]
        _belief(state, state.messages, variable, -1, belief)
        belief /= belief.sum()
        state.word[variable] = belief.argmax()
    return beliefs


@kernel
def _update(state: State, known: np.ndarray, first: int, end: int) -> None:
    """Give these checks new messages, from the `known` ones: the same array if layered, a copy if flooding."""
    graph = state.graph
    weights = state.weights
    product = state.product
    q = state.likelihoods.shape[1]
    degree = np.diff(graph.check_start).max()
    spectra, before = np.empty((degree, q)), np.empty((degree + 1, q))
    belief, after = np.empty(q), np.empty(q)
    for check in range(first, end):
        edges = graph.check_edges[graph.check_start[check] : graph.check_start[check + 1]]
        for symbol in range(q):
            before[0, symbol], after[symbol] = symbol == state.syndrome[check], 1.0
        _hadamard(before[0])
        for index, edge in enumerate(edges):
            _belief(state, known, graph.edge_variable[edge], edge, belief)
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
                state.messages[edges[index], symbol] = max(belief[product[weights[edges[index]], symbol]], SMALLEST * q)
