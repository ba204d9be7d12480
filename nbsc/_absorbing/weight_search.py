"""Choose the weights that leave the least harm in satisfied clauses, with few changes."""

from typing import NamedTuple

import numpy as np

from nbsc._absorbing.clauses import Clauses, Packing, add, multiple, packing_for
from nbsc._jit import helper, kernel
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import below, new_state, pick

CHAINS = 2
ROUNDS = 50  # of cooling; the temperature is steered after each
VISITS = 8e9  # the default effort of one chain, in clauses looked at
MOST_SWEEPS = 4000
HOT, COLD = 0.12, 0.004  # the shares of steps that should change a weight, at the start and at the end


class Incidence(NamedTuple):
    """The clauses on weight e, and its effect on each, lie from start[e] to start[e + 1]."""

    packing: Packing
    start: np.ndarray
    clause: np.ndarray
    effect: np.ndarray


@kernel
def _by_edge(clauses: Clauses, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    clause = np.empty_like(clauses.clause)
    effect = np.empty_like(clauses.effect)
    free = start.copy()
    for index, edge in enumerate(clauses.edge):
        clause[free[edge]] = clauses.clause[index]
        effect[free[edge]] = clauses.effect[index]
        free[edge] += 1
    return clause, effect


@helper
def _raise(incidence: Incidence, cells: np.ndarray, edge: int, steps: int) -> None:
    for index in range(np.uint64(incidence.start[edge]), np.uint64(incidence.start[edge + 1])):
        clause = np.uint64(incidence.clause[index])
        cells[clause, 0] = add(
            incidence.packing, cells[clause, 0], multiple(incidence.packing, np.uint64(incidence.effect[index]), steps)
        )


@kernel
def _raise_all(incidence: Incidence, cells: np.ndarray, exponents: np.ndarray) -> None:
    for edge in range(len(exponents)):
        if exponents[edge]:
            _raise(incidence, cells, edge, exponents[edge])


@helper
def _add_costs(incidence: Incidence, cells: np.ndarray, harm: np.ndarray, edge: int, costs: np.ndarray) -> None:
    """Add to costs[k] the harm of the edge's clauses that k more steps of its exponent would satisfy.

    Args:
        cells, harm: As in `_sweep`, and the same memory as floats.
    """
    now = once = twice = 0.0
    for index in range(np.uint64(incidence.start[edge]), np.uint64(incidence.start[edge + 1])):
        clause = np.uint64(incidence.clause[index])
        effect = np.uint64(incidence.effect[index])
        word, weight = np.uint64(cells[clause, 0]), np.float64(harm[clause, 1])
        if len(costs) == 3:  # GF(4), without a branch to mispredict
            now += weight * (word == 0)
            once += weight * (add(incidence.packing, word, effect) == 0)
            twice += weight * (word == effect)
            continue
        for steps in range(len(costs)):
            if word == 0:
                costs[steps] += weight
            word = add(incidence.packing, word, effect)
    costs[0] += now
    costs[1] += once
    costs[2] += twice


@kernel
def _sweep(
    incidence: Incidence,
    cells: np.ndarray,
    exponents: np.ndarray,
    count: int,
    prices: tuple[float, float, float],
    state: np.ndarray,
) -> int:
    """Visit `count` weights in turn. `prices` is (that of a changed weight, least gain worth a move, temperature).

    A row of `cells` is a clause's residue and the bits of its harm, side by side so that one fetch brings both.

    Args:
        exponents: The labelling, which is changed in place.
        state: Of the random stream.
    """
    harm = cells.view(np.float32)
    change_price, least_gain, temperature = prices
    modulus = np.int64(incidence.packing.modulus)
    costs, odds = np.zeros(modulus), np.zeros(modulus)
    edge, moves = below(state, len(exponents)), 0
    for _ in range(count):
        edge = (edge + 1) % len(exponents)
        for steps in range(modulus):
            costs[steps] = change_price * ((exponents[edge] + steps) % modulus != 0) + least_gain * (steps != 0)
        _add_costs(incidence, cells, harm, edge, costs)
        steps = int(costs.argmin())
        if temperature > 0:
            for option in range(modulus):
                odds[option] = np.exp((costs[steps] - costs[option]) / temperature)
            steps = pick(state, odds, modulus)
        if steps:
            _raise(incidence, cells, edge, steps)
            exponents[edge] = (exponents[edge] + steps) % modulus
            moves += 1
    return moves


class WeightSearch:
    """A labelling is `exponents`: the power of α by which each weight of one replica is multiplied."""

    def __init__(self, clauses: Clauses, q: int, edges: int, seed: int) -> None:
        start = np.r_[0, np.cumsum(np.bincount(clauses.edge, minlength=edges))]
        self.incidence = Incidence(packing_for(q), start, *_by_edge(clauses, start))
        self.residue, self.seed = clauses.residue, seed
        self.visits_per_step = (len(clauses.edge) / edges + 30) * (q - 1) / 3

    def _cells(self, exponents: np.ndarray, harm: np.ndarray) -> np.ndarray:
        cells = np.column_stack([self.residue, harm.astype(np.float32).view(np.uint32)])
        _raise_all(self.incidence, cells, exponents)
        return cells

    def satisfied(self, exponents: np.ndarray) -> np.ndarray:
        return self._cells(exponents, np.zeros(len(self.residue)))[:, 0] == 0

    def descend(self, harm: np.ndarray, exponents: np.ndarray, change_price: float) -> np.ndarray:
        """Take the largest gains first, until no single change gains anything."""
        exponents, cells, state = exponents.copy(), self._cells(exponents, harm), new_state("descent", self.seed)
        gain = float(harm[cells[:, 0] == 0].sum()) / 4
        while gain > change_price:
            moves = _sweep(self.incidence, cells, exponents, len(exponents), (change_price, gain, 0.0), state)
            gain /= 1.5 if moves else 3
        while _sweep(self.incidence, cells, exponents, len(exponents), (change_price, 1e-3 * change_price, 0.0), state):
            pass
        return exponents

    def anneal(
        self, harm: np.ndarray, exponents: np.ndarray, change_price: float, effort: float, jobs: int | None
    ) -> np.ndarray:
        """The best of `exponents` and of what annealing from it finds.

        Args:
            harm: That of each clause, if it is satisfied.
            change_price: The cost of each weight that differs from the original.
        """

        def cost(labelling: np.ndarray) -> float:
            return float(harm[self.satisfied(labelling)].sum()) + change_price * np.count_nonzero(labelling)

        count = int(effort * min(VISITS / self.visits_per_step, MOST_SWEEPS * len(exponents)) / ROUNDS) + 1
        active = np.count_nonzero(np.diff(self.incidence.start)) / len(exponents)

        def run(chain: int) -> np.ndarray:
            labelling = exponents.copy()
            cells = self._cells(exponents, harm)
            state = new_state("weights", self.seed, chain)
            temperature = 3 * cost(exponents) / len(exponents)
            for round_ in range(ROUNDS):
                moves = _sweep(self.incidence, cells, labelling, count, (change_price, 0.0, temperature), state)
                wanted = count * active * HOT * (COLD / HOT) ** (round_ / ROUNDS)
                temperature *= float(np.clip(((wanted + 1) / (moves + 1)) ** 0.3, 0.6, 1.6))
                bar.update()
            return self.descend(harm, labelling, change_price)

        with progress("weights", CHAINS * ROUNDS) as bar:
            return min([exponents, *parallel_map(run, range(CHAINS), jobs)], key=cost)
