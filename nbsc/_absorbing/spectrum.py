"""The harm of GF(4) clauses as a Fourier series in the weights' logarithms, and annealing on its largest terms.

With ω = exp(2πi/3), a clause of k equations holds with the indicator 3^−k Σ ω^(z·exponents + r), summed over the 3^k
combinations (z, r) of its equations. Each z is a flow around cycles of the graph. Thousands of large sets share the
same short cycles, so their terms add up, and a few terms stand for millions of clauses.
"""

from typing import NamedTuple

import numpy as np

from nbsc._absorbing.clauses import Clauses
from nbsc._jit import helper, kernel
from nbsc._random import new_state, pick

MOST_EQUATIONS = 6  # a clause with more almost never holds, and has too many terms
MOST_SLOTS = 1 << 23  # once the table is full, the lightest clauses only add to the terms that are in it
FIELD_BITS = 3  # of a packed equation
ROUNDS = 40
HOT, COLD = 0.1, 0.008  # the shares of steps that should change a weight, at the start and at the end
OMEGA = np.exp(2j * np.pi * np.arange(3) / 3)
Plane = np.uint64


class Spectrum(NamedTuple):
    """Up to a constant, the harm is the real part of the sum over t of amplitude[t]·ω^(exponents · flows[:, t])."""

    flows: np.ndarray
    amplitude: np.ndarray


class _TermTable(NamedTuple):
    """Terms by the hash of their flow. `source` is a clause that has the term, and its combination there."""

    key: np.ndarray
    amplitude: np.ndarray
    source: np.ndarray


def expand(clauses: Clauses, harm: np.ndarray, weights: int, terms: int) -> Spectrum:
    """The `terms` largest terms of the clauses' harm. Their effects must be in the order of the clauses."""
    start = np.searchsorted(clauses.clause, np.arange(len(harm) + 1, dtype=clauses.clause.dtype))
    equations = _count_equations(clauses, start)
    share = harm / 3.0**equations
    order = np.argsort(-share, kind="stable")
    order = order[equations[order] <= MOST_EQUATIONS]
    slots = min(1 << int((3 ** equations[order]).sum()).bit_length(), MOST_SLOTS)
    table = _TermTable(np.zeros(slots, np.uint64), np.zeros(slots, np.complex64), np.zeros((slots, 2), np.int32))
    # A flow's signature is a random linear image of it: 64 trits, as the planes of its ones and of its twos.
    first, second = np.random.PCG64(0).random_raw((2, weights))
    _gather(clauses, start, order, equations, share, np.column_stack([first & second, first & ~second]), table)
    used = np.flatnonzero(table.key)
    largest = used[np.argsort(-np.abs(table.amplitude[used]), kind="stable")[:terms]]
    return Spectrum(_flows(clauses, start, table.source[largest], weights), table.amplitude[largest])


@helper
def _equation(word: np.uint32, index: int) -> np.int64:
    return np.int64(word) >> FIELD_BITS * index & 3


@kernel
def _count_equations(clauses: Clauses, start: np.ndarray) -> np.ndarray:
    counts = np.zeros(len(start) - 1, np.int64)
    for clause in range(len(counts)):
        used = np.int64(clauses.residue[clause])
        for index in range(start[clause], start[clause + 1]):
            used |= np.int64(clauses.effect[index])
        while used >> FIELD_BITS * counts[clause]:
            counts[clause] += 1
    return counts


@helper
def _add_trits(ones: Plane, twos: Plane, more_ones: Plane, more_twos: Plane) -> tuple[Plane, Plane]:
    differ = (ones | more_twos) ^ (twos | more_ones)
    return (twos | more_twos) ^ differ, (ones | more_ones) ^ differ


@kernel
def _gather(
    clauses: Clauses,
    start: np.ndarray,
    order: np.ndarray,
    equations: np.ndarray,
    share: np.ndarray,
    signatures: np.ndarray,
    table: _TermTable,
) -> None:
    """Add the terms of the clauses to the `table`, as far as it has room.

    Args:
        start, order: Where each clause's effects start, and the clauses in the order in which they are taken.
        equations, share: For each clause: its number of equations, and what each of its terms weighs.
        signatures: Each weight's random trits, whose sum is the hash of a flow.
    """
    planes = np.zeros((3**MOST_EQUATIONS, 2), np.uint64)
    phases = np.zeros(3**MOST_EQUATIONS, np.int64)
    mask, room = len(table.key) - 1, 3 * len(table.key) // 4
    for clause in order:
        size = 1
        for equation in range(equations[clause]):
            ones = twos = np.uint64(0)
            for index in range(start[clause], start[clause + 1]):
                edge = clauses.edge[index]
                for _ in range(_equation(clauses.effect[index], equation)):
                    ones, twos = _add_trits(ones, twos, signatures[edge, 0], signatures[edge, 1])
            for known in range(2 * size):
                new = known + size
                planes[new, 0], planes[new, 1] = _add_trits(planes[known, 0], planes[known, 1], ones, twos)
                phases[new] = (phases[known] + _equation(clauses.residue[clause], equation)) % 3
            size *= 3
        for combination in range(size):
            if planes[combination, 0] <= planes[combination, 1]:
                continue  # the opposite flow has the conjugate term, and stands for both
            key = planes[combination, 0] * np.uint64(0x9E3779B97F4A7C15) + planes[combination, 1] | np.uint64(1)
            slot = np.int64(key * np.uint64(0xBF58476D1CE4E5B9) >> np.uint64(32)) & mask
            while table.key[slot] and table.key[slot] != key:
                slot = slot + 1 & mask
            if room and not table.key[slot]:
                table.key[slot] = key
                table.source[slot, 0] = clause
                table.source[slot, 1] = combination
                room -= 1
            if table.key[slot]:
                table.amplitude[slot] += 2 * share[clause] * OMEGA[phases[combination]]


@kernel
def _flows(clauses: Clauses, start: np.ndarray, sources: np.ndarray, weights: int) -> np.ndarray:
    flows = np.zeros((weights, len(sources)), np.uint8)
    for term in range(len(sources)):
        for index in range(start[sources[term, 0]], start[sources[term, 0] + 1]):
            total = np.int64(flows[clauses.edge[index], term])
            combination = np.int64(sources[term, 1])
            for equation in range(MOST_EQUATIONS):
                total += combination % 3 * _equation(clauses.effect[index], equation)
                combination //= 3
            flows[clauses.edge[index], term] = total % 3
    return flows


@helper
def _changes(flow: np.ndarray, once: np.ndarray, twice: np.ndarray) -> tuple[np.int32, np.int32]:
    """What one and two more in the exponent of a weight would add to the harm."""
    first = second = np.int32(0)
    for term in range(len(flow)):
        forward = np.int32(-np.int32(flow[term] == 1))
        backward = np.int32(-np.int32(flow[term] == 2))
        first = np.int32(first + (once[term] & forward | twice[term] & backward))
        second = np.int32(second + (twice[term] & forward | once[term] & backward))
    return first, second


@helper
def _rotate(flow: np.ndarray, steps: int, once: np.ndarray, twice: np.ndarray) -> None:
    for term in range(len(flow)):
        one = once[term]
        two = twice[term]
        forward = flow[term] == steps
        backward = flow[term] == 3 - steps
        # Selections and no branches, so that the loop is vectorised.
        once_otherwise = -two if backward else one
        twice_otherwise = one - two if backward else two
        once[term] = two - one if forward else once_otherwise
        twice[term] = -one if forward else twice_otherwise


@kernel
def _anneal(flows: np.ndarray, once: np.ndarray, twice: np.ndarray, sweeps: int, state: np.ndarray) -> np.ndarray:
    """`once` and `twice` are what each term gains when its phase moves on by one step and by two.

    Args:
        flows: [weight, term]: how far one step of the weight moves the term's phase.
        sweeps: Over all weights, in each round.
        state: Of the random stream.
    """
    exponents, best = np.zeros(len(flows), np.int64), np.zeros(len(flows), np.int64)
    costs, odds = np.zeros(3), np.zeros(3)
    harm = least = 0.0
    temperature = 1 + float(np.abs(once).sum()) / len(flows) / 10
    for round_ in range(ROUNDS):
        moves = 0
        for step in range(sweeps * len(flows)):
            edge = step % len(flows)
            costs[1], costs[2] = _changes(flows[edge], once, twice)
            for option in range(3):
                odds[option] = np.exp((costs.min() - costs[option]) / temperature)
            steps = pick(state, odds, 3)
            if steps:
                _rotate(flows[edge], steps, once, twice)
                exponents[edge] = (exponents[edge] + steps) % 3
                harm = harm + float(costs[steps])
                moves += costs[steps] != 0
                if harm < least:
                    best[:], least = exponents, harm
        wanted = sweeps * len(flows) * HOT * (COLD / HOT) ** (round_ / ROUNDS)
        temperature *= min(max(((wanted + 1) / (moves + 1)) ** 0.4, 0.5), 1.5)
    return best


def anneal(spectrum: Spectrum, sweeps: int, *labels: object) -> np.ndarray:
    """The best exponents that one chain meets in about this many sweeps. Whole numbers keep its sums exact."""
    amplitude = spectrum.amplitude.astype(complex)
    values = np.rint((amplitude * OMEGA[:, None]).real * (2**29 / (np.abs(amplitude).sum() or 1))).astype(np.int32)
    once, twice = values[1:] - values[0]
    return _anneal(spectrum.flows, once, twice, sweeps // ROUNDS + 1, new_state("spectrum", *labels))
