"""Min-sum and min-max as docs/decoders.md defines them, one frame and one check at a time."""

from dataclasses import replace
from itertools import product

import numpy as np


def min_sum_check(inputs, largest):
    """By trying all assignments. Row n of the result is what the check sends to edge n, before scaling."""
    degree, q = inputs.shape
    inputs = inputs - inputs.min(axis=1, keepdims=True)
    every = np.array(list(product(range(q), repeat=degree)))
    valid = every[np.bitwise_xor.reduce(every, axis=1) == 0]
    costs = inputs[np.arange(degree), valid]
    others = costs.sum(axis=1, keepdims=True) - costs
    return np.array([[others[valid[:, n] == a, n].min(initial=largest) for a in range(q)] for n in range(degree)])


def min_max_check(inputs, largest, syndrome):
    degree, q = inputs.shape
    best = inputs.argmin(axis=1)
    deviations = np.minimum(
        [costs[np.arange(q) ^ z] - costs[z] for costs, z in zip(inputs, best, strict=True)], largest
    )
    least, second = np.sort(np.vstack([deviations, np.full(q, largest)]), axis=0)[:2].tolist()
    place = deviations.argmin(axis=0).tolist()
    answers = np.zeros((degree, q), int)
    for a in range(1, q):
        cheapest, path, on_path = least[a], [place[a]], second[a]
        for b in range(1, q):
            c = a ^ b
            if b < c and place[b] != place[c] and max(least[b], least[c]) < cheapest:
                cheapest, path, on_path = max(least[b], least[c]), [place[b], place[c]], least[a]
        answers[:, a] = cheapest
        answers[path, a] = on_path
    missing = syndrome ^ np.bitwise_xor.reduce(best)
    return np.array([own[np.arange(q) ^ missing ^ z] for own, z in zip(answers, best, strict=True)])


class Twin:
    """One frame. All its arrays are indexed by the error: a symbol's difference from the hard decision."""

    def __init__(self, code, likelihoods, decoder):
        if decoder.normalise is None and decoder.offset is None:
            mean = code.degrees.mean()
            weight = max(mean, min((mean + np.sqrt(np.mean(code.degrees**2))) / 2, 6))
            lowered = min(max(np.floor(weight + 0.25) - 3, 0) + max(code.field.bits - 4, 0), 5)
            decoder = replace(decoder, normalise=0.75 - lowered / 16)
        self.code, self.decoder, self.largest = code, decoder, 2**decoder.bits - 1
        self.ceiling = 127 if decoder.algorithm == "min-max" else np.inf
        self.hard = likelihoods.argmax(axis=1)
        by_error = np.take_along_axis(likelihoods, self.hard[:, None] ^ np.arange(code.q), axis=1)
        with np.errstate(divide="ignore"):
            units = np.floor(0.5 - np.log(by_error / by_error[:, :1]) / decoder.nats_per_unit)
        self.prior = np.minimum(units, self.largest).astype(int)
        self.syndrome = code.syndrome(self.hard)
        self.messages = np.zeros((code.edges, code.q), int)
        self.word = self.hard.copy()

    def belief(self, variable, messages, without=-1):
        edges = [edge for edge in np.flatnonzero(self.code.columns == variable) if edge != without]
        return np.minimum(self.prior[variable] + messages[edges].sum(axis=0), self.ceiling).astype(int)

    def answers(self, inputs, syndrome):
        if self.decoder.algorithm == "min-max":
            return min_max_check(inputs, self.largest, syndrome)
        symbols = np.arange(self.code.q)
        inputs[0] = inputs[0, symbols ^ syndrome]
        answers = min_sum_check(inputs, self.largest)
        answers[0] = answers[0, symbols ^ syndrome]
        return answers

    def edges_of(self, check):
        """In the order of their places: first edges of their variables, middle ones, last ones, and only ones."""
        code, ranks = self.code, {}
        for edge in np.flatnonzero(code.rows == check):
            own = np.flatnonzero(code.columns == code.columns[edge])
            ranks[edge] = 3 if len(own) == 1 else 1 - (edge == own[0]) + (edge == own[-1])
        return sorted(ranks, key=ranks.get)

    def update(self, checks):
        code, decoder = self.code, self.decoder
        known = self.messages if decoder.schedule == "layered" else self.messages.copy()
        for check in np.intersect1d(checks, code.rows):
            edges = self.edges_of(check)
            terms = code.field.product[code.weights[edges]]  # [place, error]: what the error adds to the check
            inputs = np.zeros(terms.shape, int)
            np.put_along_axis(inputs, terms, [self.belief(code.columns[edge], known, edge) for edge in edges], axis=1)
            costs = np.take_along_axis(self.answers(inputs, self.syndrome[check]), terms, axis=1)
            scaled = costs - np.floor((1 - decoder.scaling) * costs + 0.5)
            self.messages[edges] = np.maximum(scaled - decoder.units_taken_off, 0)

    def decide(self, variables):
        code = self.code
        for variable in np.intersect1d(variables, code.columns):
            last_weight = 1 if self.decoder.window else code.weights[code.columns == variable][-1]
            errors = np.argsort(code.field.product[last_weight])
            self.word[variable] = self.hard[variable] ^ errors[self.belief(variable, self.messages)[errors].argmin()]

    def decode(self):
        """The word, and the iterations that it took."""
        code = self.code
        for iteration in range(self.decoder.max_iterations):
            if not code.syndrome(self.word).any():
                return self.word, iteration
            self.update(range(code.checks))
            self.decide(range(code.variables))
        return self.word, self.decoder.max_iterations

    def decode_in_fixed_window(self):
        layers, replicas, size = self.code.coupling.layer_starts, self.code.coupling.replica_starts, self.decoder.window
        last = len(layers) - 1 - size
        for position in range(last + 1 if self.syndrome.any() else 0):
            for _ in range(self.decoder.window_iterations):
                self.update(range(layers[position], layers[position + size]))
            self.decide(range(replicas[position], replicas[-1 if position == last else position + 1]))
        return self.word
