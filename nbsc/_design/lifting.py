"""From any protograph to a code: powers with few short cycles, and fewest through light columns."""

from dataclasses import replace
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.circulants import lifted_graph
from nbsc._codes.code import Code, graph_of_edges
from nbsc._codes.cycles import cycles_for_report
from nbsc._codes.field import field
from nbsc._codes.labelling import label
from nbsc._codes.protograph import ZERO, Protograph
from nbsc._codes.rate_matching import match_rate
from nbsc._design.kinds import LABELLING_SEED, MAX_P, P, Q
from nbsc._design.liftable import check_lifted_size, check_protograph, least_p
from nbsc._design.walk_bath import lower_harm, open_walks
from nbsc._design.walks import Voltages, Walks, excess_of, four_walks, longer_walks
from nbsc._errors import InputError, Message
from nbsc._options import EFFORT, SEED, SHORTEN
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import new_state

CHAINS = 2
MOST_WALKS, FULL_ROOM_EFFORT = 1_500_000, 0.1  # a lower effort lists fewer, down to a tenth
VISITS, MOST_SWEEPS, FEWEST_SWEEPS = 4e9, 2000, 3  # of one chain at effort 1; a visit is one edge of one walk
VALUE_VISITS = 10  # what it costs to price one value of a power
HOT, COLD = 0.3, 0.002  # temperatures, as shares of the deviation of an edge's costs
FROZEN = 1e-4, 1e-6, 1e-9  # the last sweeps also open the mildest cycles, where that costs nothing
OPENING_VISITS, OPENING_SWEEPS = 1e8, 3000  # the most for getting rid of the 4-cycles, at any effort
OPENING_HOT, OPENING_COLD = 0.25, 0.08  # in 4-cycles
GROWTH = 1.15  # of p, in the search for one that would do


def lift(
    base: Protograph | ArrayLike,
    p: int,
    *,
    q: int = Q.default,
    polynomial: int | None = None,
    circulant_weights: bool = False,
    shorten: int | None = None,
    effort: float = 1.0,
    seed: int = 0,
    labelling_seed: int | None = None,
    jobs: int | None = None,
) -> Code:
    """Make each edge of a protograph a circulant, so that no 4-cycle arises, and give the code random weights.

    The powers leave few short cycles, and fewest through light columns. `origin["design"]` reports on the result.

    Args:
        base: A protograph, or its table of edge counts.
        p: The size of a circulant.
        q, polynomial, circulant_weights: As for `label`.
        shorten: As for `match_rate`.
        labelling_seed: The seed of the weights; by default `seed`.

    >>> code = lift([[2, 1, 1, 1], [1, 2, 2, 2]], 31, q=8, effort=0.01)
    >>> code, code.origin["design"]["cycles4"]
    (<Code 62×124 over GF(8), 372 edges>, 0)
    """
    field(q, polynomial)
    labelling_seed, shorten = LABELLING_SEED.check(labelling_seed), SHORTEN.check(shorten)
    graph = lift_graph(
        base if isinstance(base, Protograph) else Protograph(base), p, effort=effort, seed=seed, jobs=jobs
    )
    weights_seed = seed if labelling_seed is None else labelling_seed
    code = label(graph, q=q, polynomial=polynomial, seed=weights_seed, circulant_weights=circulant_weights)
    return match_rate(code, shorten=shorten)


def lift_graph(protograph: Protograph, p: int, *, effort: float = 1.0, seed: int = 0, jobs: int | None = None) -> Code:
    """The first step of `lift`, whose code is binary: `label` it next.

    Args:
        p: The size of a circulant.
    """
    code = uncounted_lift(protograph, p, effort, seed, jobs)
    return replace(code, origin={"design": code.origin["design"] | cycles_for_report(code, jobs)})


def uncounted_lift(protograph: Protograph, p: int, effort: float, seed: int, jobs: int | None) -> Code:
    """The same without a count of its cycles, which for heavy columns takes longer than a brief lift.

    Args:
        p, effort, seed, jobs: As for `lift`.
    """
    p, effort, seed = P.check_one(p), EFFORT.check(effort), SEED.check(seed)
    check_protograph(protograph)
    check_lifted_size(protograph, p)
    repeats = _powers_may_repeat(protograph)
    voltages, slots = _voltages(protograph, repeats=repeats)
    forbidden = four_walks(voltages)
    start = _without_four_cycles(voltages, forbidden, p, seed) if p >= least_p(protograph) else None
    if start is None:
        raise InputError(_too_small(protograph, voltages, forbidden, p, seed))

    priced = longer_walks(voltages, int(MOST_WALKS * np.clip(effort / FULL_ROOM_EFFORT, 0.1, 1)))
    powers = np.zeros((len(protograph.partition), protograph.columns if repeats else protograph.variables), np.int64)
    powers[slots, voltages.graph.edge_variable] = _annealed((forbidden, priced), start, p, effort, seed, jobs)
    code = lifted_graph(protograph, powers, p)
    size = {"rows": protograph.rows, "kappa": protograph.columns, "p": p, "memory": protograph.memory}
    report = {"method": "lift", **size, "length": protograph.length, "effort": effort, "seed": seed}
    return replace(code, origin={"design": report})


def _powers_may_repeat(protograph: Protograph) -> bool:
    """Equal replicas speed up the census and estimates. But a cut undoes that anyway, and two light columns whose edges
    all repeat along the chain, as in a band, would form a small set without an odd check, whatever the powers are.
    """
    block = protograph.components.sum(axis=0)
    lightest = block[:, block.sum(axis=0) == block.sum(axis=0).min()]
    return not protograph.cut_rows and lightest.max() == 1


def _voltages(protograph: Protograph, *, repeats: bool) -> tuple[Voltages, np.ndarray]:
    """With each edge's row in the partition."""
    if repeats:
        columns, slots = np.nonzero(protograph.partition.T != ZERO)
        graph = graph_of_edges((protograph.rows, protograph.columns), slots % protograph.rows, columns)
        chain = protograph.partition[slots, columns], protograph.length, protograph.tail_biting
    else:
        checks, columns, slots = protograph.edges()
        graph = graph_of_edges((protograph.checks, protograph.variables), checks, columns)
        chain = np.zeros(len(slots), np.int64), 1, False
    return Voltages(graph, *chain, excess_of(np.diff(graph.variable_start))), slots


def _sweep_visits(walks: Walks, p: int) -> int:
    return len(walks.walks) + VALUE_VISITS * p * (len(walks.starts) - 1)


def _without_four_cycles(voltages: Voltages, forbidden: Walks, p: int, seed: int) -> np.ndarray | None:
    """Powers for the edges, from a search. Where that has too little room, the array-based ones may still do."""
    powers = np.random.default_rng([seed, p]).integers(0, p, len(voltages.components))
    sweeps = int(np.clip(OPENING_VISITS / _sweep_visits(forbidden, p), FEWEST_SWEEPS, OPENING_SWEEPS))
    temperatures = np.r_[OPENING_COLD, OPENING_COLD, np.geomspace(OPENING_HOT, OPENING_COLD, sweeps)]
    if open_walks(forbidden, forbidden.sums(powers, p), powers, p, temperatures, new_state("opening", seed)):
        return powers
    array_based = voltages.graph.edge_check.astype(np.int64) * voltages.graph.edge_variable % p
    return None if forbidden.harm(array_based, p) else array_based


def _too_small(protograph: Protograph, voltages: Voltages, forbidden: Walks, p: int, seed: int) -> Message:
    """The refusal of a p, with one that the same search has lifted.

    Args:
        voltages, forbidden, seed: Those of that search.
    """
    least = least_p(protograph)
    cause = f"p = {p} is too small to lift this protograph without 4-cycles"
    if p >= least:
        cause = f"found no way to lift this protograph without 4-cycles at p = {p}"
    larger = ceil(GROWTH * max(p, least))
    while larger <= MAX_P and _without_four_cycles(voltages, forbidden, larger, seed) is None:
        larger = ceil(GROWTH * larger)
    advice = f"p = {larger} would do" if larger <= MAX_P else f"p is at most {MAX_P:,}, so take a sparser table"
    return f"{cause}; {advice}" if p >= least else f"{cause}, which needs at least {least}; {advice}"


def _annealed(
    walks: tuple[Walks, Walks], start: np.ndarray, p: int, effort: float, seed: int, jobs: int | None
) -> np.ndarray:
    """The best powers of a few chains.

    Args:
        walks: Those that may not close, and those that do harm.
        start: Powers that close none of the first.
    """
    priced = walks[1]
    sweeps = max(int(effort * min(VISITS / sum(_sweep_visits(each, p) for each in walks), MOST_SWEEPS)), FEWEST_SWEEPS)

    def run(chain: int) -> np.ndarray:
        powers, state = start.copy(), new_state("lift", seed, chain)
        sums = walks[0].sums(powers, p), priced.sums(powers, p)
        deviation = lower_harm(walks, sums, powers, p, 1.0, state)  # so hot that it only shuffles the powers
        for share in np.r_[np.geomspace(HOT, COLD, sweeps), FROZEN]:
            if sums[1].all():
                break
            lower_harm(walks, sums, powers, p, share * (deviation or 1.0), state)
            bar.update()
        return powers

    with progress("lift", CHAINS * (sweeps + len(FROZEN))) as bar:
        return min(parallel_map(run, range(CHAINS), jobs), key=lambda powers: priced.harm(powers, p))
