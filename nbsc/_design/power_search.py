"""The circulant power optimiser and the joint search: a population of annealing chains."""

import numpy as np

from nbsc._codes.coupling import Coupling, array_based_powers
from nbsc._codes.protograph import eight_cycles, short_cycles
from nbsc._design.column_costs import path_machine
from nbsc._design.heat_bath import WIDEST_DRAW, Chain, Landscape, advance
from nbsc._design.spec import DesignSpec
from nbsc._errors import InputError
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import new_state

CHAINS = 4
ROUNDS = 200
OPERATIONS = 3e10  # the default effort, over all chains
HOT, COLD = 0.15, 0.01  # the shares of steps that should change the energy, at the start and at the end
TOLERANCE = 1.02  # what a design may cost, against the best, if it has fewer (4, 0, 6, 0) UGASTs
FEASIBLE = 0.3  # the share of steps that should end without a forbidden cycle


def search_powers(spec: DesignSpec, partition: np.ndarray | None, jobs: int | None) -> Coupling:
    """Optimise the powers for a `partition`, or for None the partition too. The result has no 4-cycle."""
    weights = {"cycles6": (0, 1, 0), "cycles8": (0, 0, 1), "balanced": (0, spec.balance, 1)}[spec.objective]
    girth = 8 if spec.objective == "cycles8" else 6
    paths = path_machine(spec.memory, spec.length, 3 if weights[2] else 2)
    landscape = Landscape(spec.p, spec.length, spec.memory, girth, np.array(weights, float), partition is None, paths)
    count = max(int(spec.effort * OPERATIONS / _operations_per_step(spec, landscape) / CHAINS / ROUNDS), 1)
    runs = [_Run(spec, landscape, partition, index) for index in range(CHAINS)]
    with progress(spec.method, ROUNDS) as bar:
        for round_ in range(ROUNDS):
            target = HOT * (COLD / HOT) ** (round_ / ROUNDS)
            parallel_map(lambda run, target=target: run.advance(count, target), runs, jobs)  # type: ignore[misc]
            bar.update()
            if any(run.chain.score[2] == 0 for run in runs) and not weights[2]:
                break
    found = [_coupling(spec, tables) for run in runs for tables in run.records[-8:]]
    if not found:
        raise InputError(
            f"found no code without {'4-cycles' if girth == 6 else '4-cycles and 6-cycles'}: p = {spec.p} leaves too "
            f"little room for kappa = {spec.kappa} at memory {spec.memory}; raise p, the memory or the effort"
        )
    costs, complete = zip(*(_judge(spec, coupling) for coupling in found), strict=True)
    close = [index for index, cost in enumerate(costs) if cost <= TOLERANCE * min(costs)]
    return found[min(close, key=lambda index: (complete[index], costs[index]))]


def _coupling(spec: DesignSpec, tables: np.ndarray) -> Coupling:
    return Coupling(tables[0], (tables[1] - tables[1, 0]) % spec.p, spec.p, spec.length)


def _judge(spec: DesignSpec, coupling: Coupling) -> tuple[float, int]:
    """The exact objective, and for γ = 3 the 8-cycles with both chords.

    Those are four variables that all share checks, with no check left over. Random weights make such a set a codeword
    of weight 4 or nearly one, and a single orbit of them outweighs everything else in the error floor.
    """
    six, (every, chordless, complete) = short_cycles(coupling)[1], eight_cycles(coupling)
    costs = {"cycles6": six, "cycles8": every, "balanced": spec.balance * six + chordless}
    return costs[spec.objective], complete * (spec.gamma == 3)


def _operations_per_step(spec: DesignSpec, landscape: Landscape) -> float:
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


class _Run:
    """A chain with its own temperature and penalty, each steered by what the last round did."""

    def __init__(self, spec: DesignSpec, landscape: Landscape, partition: np.ndarray | None, index: int) -> None:
        if partition is None:
            order = np.random.default_rng([spec.seed, index]).permutation(spec.gamma * spec.kappa)
            partition = order.reshape(spec.gamma, spec.kappa) % (spec.memory + 1)
        now = np.array([partition, array_based_powers(spec.gamma, spec.kappa, spec.p)])  # step 1 of the CPO
        four, six = (cycles / spec.p for cycles in short_cycles(_coupling(spec, now)))
        cost = landscape.weights[1] * six
        forbidden = four + six * (landscape.girth == 8)
        score = np.array([cost, forbidden, np.inf if forbidden else cost])
        self.chain = Chain(now, now.copy(), score, new_state("powers", spec.seed, index))
        self.landscape = landscape
        self.records: list[np.ndarray] = []
        self.unit = spec.length * float(np.hypot(landscape.weights[1], 5 * landscape.weights[2]))
        self.temperature = 0.7 * self.unit
        self.penalty = 4 * self.unit / spec.length

    def advance(self, count: int, target: float) -> None:
        moved, feasible = advance(self.landscape, self.chain, count, self.temperature, self.penalty)
        if np.isfinite(self.chain.score[2]) and not (
            self.records and np.array_equal(self.records[-1], self.chain.best)
        ):
            self.records.append(self.chain.best.copy())
        smoothing = 2 / count
        heating = float(np.clip(((target + smoothing) / (moved + smoothing)) ** 0.1, 0.85, 1.1))
        self.temperature = max(self.temperature * heating, 0.02 * self.unit)
        self.penalty *= 1.15 if feasible == 0 else 1.03 if feasible < FEASIBLE else 0.97
