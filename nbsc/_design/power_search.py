"""The circulant power optimiser and the joint search: a population of annealing chains.

A chain redraws whole columns (heat_bath.py) where circulants are small and 4-cycles leave little room, and single
circulants (circulant_bath.py) everywhere else.
"""

from functools import partial
from math import isnan
from numbers import Real
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling, array_based_powers
from nbsc._codes.protograph import ZERO
from nbsc._codes.table_cycles import EightCycles, eight_cycles, short_cycles
from nbsc._design import circulant_bath, heat_bath
from nbsc._design.column_costs import path_machine
from nbsc._design.heat_bath import BEST_COST, WIDEST_DRAW, Landscape, MarkovChain
from nbsc._design.kinds import OBJECTIVES, Objective
from nbsc._design.spec import DesignSpec
from nbsc._errors import InputError, Message
from nbsc._parallel import parallel_map
from nbsc._plugins import call, load, name_of
from nbsc._progress import progress
from nbsc._random import new_state

CHAINS = 4
ROUNDS = 200
OPERATIONS = 3e10  # the default effort, over all chains
COLUMN_COOLING = 0.15, 0.01  # the shares of steps that should change the energy, at the start and at the end
CIRCULANT_COOLING = 0.25, 0.01  # the same for steps on single circulants
LARGE_COOLING = 0.05, 0.002  # large ones have many powers of equal cost, between which a cold chain still moves
TOLERANCE = 1.02  # what a design may cost, against the best, if it has fewer (4, 0, 6, 0) UGASTs
FEASIBLE = 0.3  # the share of steps that should end without a forbidden cycle
RECORDS = 8  # the last best designs of each chain are the candidates
COLUMN_MEMORY, COLUMN_P = 5, 64  # beyond these, redrawing whole columns is too slow


class NoCodeError(InputError):
    """The search met no code of the girth that was asked for."""


class Annealed(NamedTuple):
    """The best `coupling`, and for a fixed partition the `progress`: [steps, 6-cycles] at each improvement."""

    coupling: Coupling
    progress: list[list[int]]


def search_powers(
    spec: DesignSpec, partition: np.ndarray | None, jobs: int | None, start: Coupling | None = None
) -> Annealed:
    """Optimise the powers for a `partition`, or for None the partition too. The result has no 4-cycle."""
    is_users = not (isinstance(spec.objective, str) and spec.objective in OBJECTIVES)
    if is_users:
        load(spec.objective)
    objective = OBJECTIVES["cycles6" if is_users else spec.objective]
    weights = np.array([0, spec.balance if objective.six is None else objective.six, objective.eight], float)
    is_plain = not (spec.components or spec.zero_circulants or spec.tail_biting)
    by_columns = is_plain and spec.memory <= COLUMN_MEMORY and spec.p <= COLUMN_P
    paths = path_machine(spec.memory if by_columns else 0, spec.length, 3 if objective.eight else 2)
    landscape = Landscape(
        spec.p, spec.length, spec.memory, objective.girth, weights, partition is None, paths, spec.tail_biting
    )
    runs = [
        _Run(spec, landscape, _start(spec, partition, index, by_columns, start), index, by_columns)
        for index in range(CHAINS)
    ]
    history = _anneal(spec, objective, runs, jobs)
    found = _candidates(spec, objective, runs)
    return Annealed(_users_choice(spec, found) if is_users else _best(spec, objective, weights, found), history)


def _anneal(spec: DesignSpec, objective: Objective, runs: list["_Run"], jobs: int | None) -> list[list[int]]:
    """Cool the chains side by side. Returns the `progress` of `Annealed`."""
    landscape = runs[0].landscape
    if runs[0].by_columns:
        operations, (hot, cold) = _operations_for_column(spec, landscape), COLUMN_COOLING
    else:
        operations = _operations_for_circulant(spec, objective)
        hot, cold = CIRCULANT_COOLING if spec.p <= COLUMN_P else LARGE_COOLING
    steps = max(int(spec.effort * OPERATIONS / operations / CHAINS / ROUNDS), 1)
    history, lowest = [], np.inf

    with progress(spec.method, ROUNDS) as bar:
        for rounds_done in range(ROUNDS + 1):
            leader = min(runs, key=lambda run: run.lowest_cost)
            if leader.lowest_cost < lowest and not landscape.free_partition:
                lowest, cycles6 = leader.lowest_cost, short_cycles(_coupling(spec, leader.chain.best)).six
                history.append([rounds_done * steps * CHAINS, cycles6])
                bar.set_postfix_str(Message(f"{cycles6:,} 6-cycles"), refresh=False)
            is_solved = rounds_done > 0 and leader.lowest_cost == 0 and not objective.eight
            if is_solved or rounds_done == ROUNDS:
                break
            target = hot * (cold / hot) ** (rounds_done / ROUNDS)
            parallel_map(partial(_Run.advance, count=steps, target=target), runs, jobs)
            bar.update()
    return history


def _candidates(spec: DesignSpec, objective: Objective, runs: list["_Run"]) -> list[Coupling]:
    """The last best designs of each chain. If there are none, the array-based powers may do."""
    if found := [_coupling(spec, tables) for run in runs for tables in run.records[-RECORDS:]]:
        return found
    powers = array_based_powers(spec.gamma, spec.kappa, spec.p)
    array_based = _coupling(spec, np.array([runs[0].chain.now[0], powers]))
    if objective.girth == 6 and not short_cycles(array_based).four:
        return [array_based]
    raise NoCodeError(
        f"found no code without {'4-cycles' if objective.girth == 6 else '4-cycles and 6-cycles'}: p = {spec.p} "
        f"leaves too little room for kappa = {spec.kappa} at memory {spec.memory}; "
        "raise the effort or the memory, or ask for larger circulants or a lower rate"
    )


def _coupling(spec: DesignSpec, tables: np.ndarray) -> Coupling:
    """Shifting all powers of a column changes nothing, so the first row is made zero."""
    return Coupling(tables[0], (tables[1] - tables[1, 0]) % spec.p, spec.p, spec.length, spec.tail_biting)


def _best(spec: DesignSpec, objective: Objective, weights: np.ndarray, found: list[Coupling]) -> Coupling:
    """By the exact objective; but for γ = 3, among near ties, by the 8-cycles with both chords.

    Those are four variables that all share checks, with no check left over. Random weights make such a set a codeword
    of weight 4 or nearly one, and a single orbit of them outweighs everything else in the error floor.
    """
    costs, complete = [], []
    for coupling in found:
        eight = eight_cycles(coupling) if objective.eight or spec.gamma == 3 else EightCycles(0, 0, 0)
        counted = eight.chordless if objective.chordless else eight.every
        costs.append(weights[1] * short_cycles(coupling).six + weights[2] * counted)
        complete.append(eight.complete if spec.gamma == 3 else 0)
    close = [index for index, cost in enumerate(costs) if cost <= TOLERANCE * min(costs)]
    return found[min(close, key=lambda index: (complete[index], costs[index]))]


def _users_choice(spec: DesignSpec, found: list[Coupling]) -> Coupling:
    def score(coupling: Coupling) -> float:
        value = call(spec.objective, Code.from_coupling(coupling))
        if not isinstance(value, Real) or isnan(value):
            raise InputError(f"the objective {name_of(spec.objective)} must return a number, not {value!r:.40}")
        return float(value)

    return min(found, key=score)


def _operations_for_column(spec: DesignSpec, landscape: Landscape) -> float:
    """A model of one step's cost, so that the default effort takes a similar time for all parameters."""
    gamma, kappa, p, base = spec.gamma, spec.kappa, spec.p, spec.memory + 1
    pairs = gamma * (gamma - 1) / 2
    paths = (gamma - 2) * kappa * (kappa + 8)
    if landscape.weights[2]:
        paths += (gamma**2 - 3 * gamma + 3) * kappa**2 * (kappa + 8) + 100 * kappa
    tables = 1.5 * len(landscape.paths.layer) * base * p + 3 * base**2 * p
    choices = base if landscape.free_partition else 1
    draws = (2 * gamma - 5) * p * (choices**3 * (min(p, WIDEST_DRAW) / 3 + 6) + 15 * gamma * choices**2)
    return pairs * (1.3 * paths + tables) + draws + 500


def _operations_for_circulant(spec: DesignSpec, objective: Objective) -> float:
    gamma, kappa = spec.gamma, spec.kappa
    paths = (gamma - 1) * (gamma - 2) * kappa * (kappa + 4)
    if objective.eight:
        paths += (gamma - 1) * (gamma**2 - 3 * gamma + 3) * kappa**2 * (kappa + 4)
    return 1.3 * paths + 3 * gamma**2 * kappa + 8 * (spec.memory + 1) * spec.p + 200


def _start(
    spec: DesignSpec, partition: np.ndarray | None, index: int, by_columns: bool, start: Coupling | None
) -> np.ndarray:
    """A chain's first partition and powers. Array-based powers are step 1 of the paper's CPO.

    Args:
        partition: The fixed one, or None for a random one.
        index: The chain's number.
        by_columns: Whether its steps redraw columns. If not, it starts from random powers.
        start: A design to carry on from, in place of all that.
    """
    if start:
        return np.array([start.partition, start.powers % spec.p])
    generator, present = np.random.default_rng([spec.seed, index]), spec.present
    if partition is None:
        partition = np.zeros(present.shape, np.int64)
        partition[present] = np.array(spec.usable)[generator.permutation(present.sum()) % len(spec.usable)]
    powers = (
        array_based_powers(spec.gamma, spec.kappa, spec.p)
        if by_columns
        else generator.integers(0, spec.p, present.shape)
    )
    return np.array([np.where(present, partition, ZERO), powers])


class _Run:
    """A chain with its own temperature and penalty, each steered by what the last round did.

    Args:
        now: The partition and the powers that it starts from.
        index, by_columns: As for `_start`.
    """

    def __init__(self, spec: DesignSpec, landscape: Landscape, now: np.ndarray, index: int, by_columns: bool) -> None:
        four, six = (cycles / spec.p for cycles in short_cycles(_coupling(spec, now)))
        cost = landscape.weights[1] * six  # the 8-cycles count only by their changes
        forbidden = four + six if landscape.girth == 8 else four
        score = np.array([cost, forbidden, np.inf if forbidden else cost])
        self.chain = MarkovChain(now, now.copy(), score, new_state("powers", spec.seed, index))
        self.landscape, self.by_columns = landscape, by_columns
        self.step = heat_bath.advance if by_columns else circulant_bath.advance
        self.records: list[np.ndarray] = []
        self.unit = spec.length * float(np.hypot(landscape.weights[1], 5 * landscape.weights[2]))  # a typical change
        self.temperature = 0.7 * self.unit
        self.penalty = 4 * self.unit / spec.length

    @property
    def lowest_cost(self) -> float:
        """That of its best design without a forbidden cycle, or infinity."""
        return float(self.chain.score[BEST_COST])

    def advance(self, count: int, target: float) -> None:
        """Take so many steps, and then steer towards the `target` share of steps that change the energy."""
        moved, feasible = self.step(self.landscape, self.chain, count, self.temperature, self.penalty)
        known = self.records and np.array_equal(self.records[-1], self.chain.best)
        if np.isfinite(self.lowest_cost) and not known:
            self.records.append(self.chain.best.copy())
        smoothing = 2 / count
        heating = float(np.clip(((target + smoothing) / (moved + smoothing)) ** 0.1, 0.85, 1.1))
        self.temperature = max(self.temperature * heating, 0.02 * self.unit)
        if feasible == 0:
            self.penalty *= 1.15
        elif feasible < FEASIBLE:
            self.penalty *= 1.03
        else:
            self.penalty *= 0.97
