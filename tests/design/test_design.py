from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import couplings, seeds

import nbsc
from nbsc._codes.coupling import array_based_powers
from nbsc._codes.table_cycles import eight_cycles, short_cycles
from nbsc._design import circulant_bath
from nbsc._design.column_costs import path_machine
from nbsc._design.heat_bath import Landscape, MarkovChain, advance
from nbsc._design.partition_proof import prove_partition
from nbsc._design.problem import partition_problem
from nbsc._design.requirement import resolve_design
from nbsc._random import new_state


def overlaps(partition):
    first = partition == 0
    return [int(first[list(rows)].all(axis=0).sum()) for size in (1, 2, 3) for rows in combinations(range(3), size)]


def lifted_six_cycles(partition, powers, p, length):
    return short_cycles(nbsc.Coupling(partition, powers, p, length))[1]


@given(seeds, st.integers(2, 12), st.integers(1, 6))
@settings(max_examples=150)
def test_theorem_1_equals_a_direct_count(seed, kappa, length):
    partition = np.random.default_rng(seed).integers(0, 2, (3, kappa))
    protograph = nbsc.Code.from_coupling(nbsc.Coupling(partition, 0 * partition, 1, length))
    direct = nbsc.count_cycles(nbsc.Code.from_matrix(protograph.to_sparse())).cycles6
    assert nbsc.overlap_cycles(overlaps(partition), kappa, length) == direct
    assert overlaps(nbsc.partition_from_overlaps(overlaps(partition), kappa)) == overlaps(partition)


def test_optimum_and_lemma_2_equal_a_search_of_all_partitions():
    every = [np.reshape(bits, (3, 4)) for bits in product((0, 1), repeat=12) if sum(bits) == 6]
    counts = [lifted_six_cycles(partition, 0 * partition, 1, 5) for partition in every]
    solution = nbsc.optimal_overlap(4, 5)
    assert (solution.cycles, solution.choices) == (min(counts), counts.count(min(counts)))


def test_example_1():
    code = nbsc.design(kappa=7, length=30, effort=0.02)
    assert code.origin["design"]["protograph_cycles6"] == 1170
    assert nbsc.count_cycles(code)[:2] == (0, 203)


def test_overlap_for_column_weight_4():
    """Esfahanizadeh, Hareedy and Dolecek, IEEE Transactions on Communications, 2019."""
    solution = nbsc.optimal_overlap(7, 30, gamma=4, effort=0.1)
    assert (solution.cycles, solution.proved) == (4680, True)


def test_overlap_says_when_it_is_not_exact():
    solution = nbsc.optimal_overlap(12, 10, gamma=5, memory=4, effort=0.01)
    assert solution.proved == (solution.cycles == 0)
    assert np.bincount(solution.partition.ravel()).tolist() == [12] * 5
    assert lifted_six_cycles(solution.partition, 0 * solution.partition, 1, 10) == solution.cycles


@pytest.mark.parametrize(
    ("method", "cycles6", "chordless"), [("uncoupled", 129_960, 4_873_500), ("cv", 55_366, 2_002_353)]
)
def test_codes_1_and_2_have_the_papers_counts(method, cycles6, chordless):
    counts = nbsc.count_cycles(nbsc.design(method, kappa=19, length=20))
    assert (counts.cycles4, counts.cycles6, counts.cycles8_chordless) == (0, cycles6, chordless)


@pytest.mark.parametrize(
    ("method", "p", "least"), [("mo", 7, 609), ("mo", 11, 3828), ("best-ab", 7, 609), ("best-ab", 11, 3520)]
)
def test_small_cells_of_table_1_are_proved(method, p, least):
    code = nbsc.design(method, kappa=p, length=30)
    assert (nbsc.count_cycles(code).cycles6, code.origin["design"]["proved_optimal"]) == (least, True)
    if method == "mo":
        t = overlaps(code.coupling.partition)
        assert set(t[:3]) == {p // 2, p // 2 + 1}
        assert (max(t[3:6]), t[6]) == ({7: 1, 11: 2}[p], 0)


@pytest.mark.parametrize(("p", "rule"), [(5, "any"), (2, "any"), (1, "balanced")])
def test_branch_and_bound_finds_the_optimum_by_itself(p, rule):
    powers = array_based_powers(3, 5, p)
    sizes = range(1, 15) if rule == "any" else (7, 8)
    every = (np.reshape(bits, (3, 5)) for bits in product((0, 1), repeat=15) if sum(bits) in sizes)
    least = min(lifted_six_cycles(partition, powers, p, 3) for partition in every)
    problem = partition_problem(powers, p, 1, 3, rule)
    cost, chosen, proved = prove_partition(problem, 10**9, np.zeros(5, np.int64), 1, exchangeable=p == 1)
    assert proved
    assert cost * p == least == lifted_six_cycles(problem.patterns[chosen].T, powers, p, 3)


@given(couplings(gammas=(3, 4, 5), kappa=6, p=60, length=5, memory=2).filter(lambda coupling: coupling.p > 12), seeds)
def test_the_annealer_keeps_exact_counts(coupling, seed):
    """Its running totals must follow a recount. 8-cycles are compared between states without 4-cycles."""
    paths = path_machine(coupling.memory, coupling.length, 3)
    landscape = Landscape(coupling.p, coupling.length, coupling.memory, 6, np.array([0.0, 7, 1]), True, paths)
    now = np.array([coupling.partition, coupling.powers])
    chain = MarkovChain(now, now.copy(), np.zeros(3), new_state(seed))
    advance(landscape, chain, 30, 50.0, 1e4)
    after = nbsc.Coupling(*now, coupling.p, coupling.length)
    (four, six), (four_now, six_now) = short_cycles(coupling), short_cycles(after)
    assert chain.score[1] * coupling.p == four_now - four
    if four == four_now == 0:
        assert chain.score[0] * coupling.p == 7 * (six_now - six) + eight_cycles(after)[0] - eight_cycles(coupling)[0]


@pytest.mark.parametrize(
    ("method", "options", "most"),
    [
        ("oo-cpo", {"kappa": 19, "length": 20}, 16_340),
        ("joint", {"kappa": 7, "length": 30}, 0),
        ("joint", {"kappa": 11, "length": 30}, 1_300),
        ("joint", {"kappa": 9, "p": 12, "length": 6, "objective": "cycles8", "memory": 2}, 0),
        ("oo-cpo", {"kappa": 9, "p": 6, "length": 6}, 1_000),
        ("oo-cpo", {"kappa": 8, "p": 10, "length": 6, "gamma": 6, "memory": 4}, 3_000),
    ],
)
def test_searches_leave_no_four_cycle_and_use_every_component(method, options, most):
    code = nbsc.design(method, effort=0.03, **options)
    counts = nbsc.count_cycles(code)
    assert counts.cycles4 == 0
    assert counts.cycles6 <= most
    assert len(set(code.coupling.partition.flat)) == options.get("memory", 1) + 1


@pytest.mark.parametrize("method", ["best-ab", "joint"])
def test_a_design_depends_on_its_seed_and_not_on_the_threads(method):
    one, two, other = (
        nbsc.design(method, kappa=13, length=9, effort=0.005, seed=seed, jobs=jobs)
        for seed, jobs in ((1, 1), (1, 2), (2, 2))
    )
    assert one == two != other


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        ("cv", {"kappa": 9, "p": 7}, "exceeds p"),
        ("oo", {"kappa": 8}, "prime"),
        ("joint", {"kappa": 16, "p": 5}, "no code without 4-cycles"),
        ("joint", {"kappa": 14, "p": 5, "gamma": 6}, "too little room"),
        ("mo", {"kappa": 7, "gamma": 4}, "gamma must be 3"),
    ],
)
def test_impossible_parameters_say_why(method, options, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.design(method, length=5, effort=0.002, **options)


@given(
    couplings(gammas=(3, 4), kappa=6, p=60, length=6, memory=4, irregular=True).filter(lambda each: each.p > 12), seeds
)
def test_the_annealer_of_single_circulants_keeps_exact_counts(coupling, seed):
    weights, paths = np.array([0.0, 1, 0]), path_machine(0, coupling.length, 2)
    landscape = Landscape(coupling.p, coupling.length, coupling.memory, 6, weights, True, paths, coupling.tail_biting)
    now = np.array([coupling.partition, coupling.powers % coupling.p])
    chain = MarkovChain(now, now.copy(), np.zeros(3), new_state(seed))
    circulant_bath.advance(landscape, chain, 30, 50.0, 1e4)
    before, after = (
        short_cycles(coupling),
        short_cycles(nbsc.Coupling(*now, coupling.p, coupling.length, coupling.tail_biting)),
    )
    assert (chain.score[:2] * coupling.p).tolist() == [after.six - before.six, after.four - before.four]


def test_balanced_trades_six_cycles_for_eight_cycles():
    fewest, balanced = (
        nbsc.count_cycles(nbsc.design("joint", kappa=11, length=8, effort=0.02, **objective))
        for objective in ({}, {"objective": "balanced", "balance": 2})
    )
    assert balanced.cycles6 > fewest.cycles6
    assert 2 * balanced.cycles6 + balanced.cycles8_chordless < 0.98 * (2 * fewest.cycles6 + fewest.cycles8_chordless)


@pytest.mark.parametrize(("q", "gamma", "chain"), [*product((2, 8), (3, 4), ({"method": "block"}, {"length": 10}))])
def test_a_requirement_is_met_with_little_excess(q, gamma, chain):
    spec = resolve_design({"method": "joint", "q": q, "gamma": gamma, "data_bits": 32768, "min_rate": 0.888} | chain)
    symbols, checks = (
        spec.length * spec.kappa * spec.p,
        gamma * spec.p * (spec.length + (0 if spec.tail_biting else spec.memory)),
    )
    assert 32768 <= (symbols - checks) * np.log2(q) <= 1.02 * 32768
    assert 0.888 <= 1 - checks / symbols < 0.9


def test_an_impossible_requirement_names_the_nearest_code():
    with pytest.raises(nbsc.InputError, match="The nearest has kappa 128"):
        nbsc.design("block", data_bits=32768, min_rate=0.99)


def test_a_block_code_reaches_girth_8_where_there_is_room():
    assert nbsc.info(nbsc.design("block", kappa=8, p=61, effort=0.005))["girth"] == 8


def test_structures_are_as_asked(tmp_path):
    def made(**options):
        code = nbsc.design("joint", **{"p": 11, "length": 6, "effort": 0.002} | options)
        nbsc.write_code(code, tmp_path / "code.json")
        again = nbsc.read_code(tmp_path / "code.json")
        assert (again, again.coupling.memory, nbsc.count_cycles(again).cycles4) == (code, code.coupling.memory, 0)
        return code

    assert set(made(kappa=9, components=[0, 1, 4]).coupling.partition.flat) == {0, 1, 4}
    assert made(kappa=9, memory=24).coupling.memory == 24
    mixed = made(column_weights={3: 5, 4: 4})
    assert np.bincount(np.bincount(mixed.columns)).tolist() == [0, 0, 0, 5 * 66, 4 * 66]
    ring = made(kappa=9, tail_biting=True)
    assert set(np.bincount(ring.rows)) == {9}
    with pytest.raises(nbsc.InputError, match="tail-biting"):
        nbsc.simulate(ring, nbsc.bsc(0.01), nbsc.Decoder(window=3))


def test_a_numpy_seed_gives_a_code_that_can_be_saved(tmp_path):
    nbsc.write_code(nbsc.design("cv", kappa=5, length=2, seed=np.int64(3)), tmp_path / "code.json")
    assert nbsc.read_code(tmp_path / "code.json") == nbsc.design("cv", kappa=5, length=2, seed=3)


def test_sizes_within_the_limits_are_not_refused():
    assert resolve_design({"method": "oo-cpo", "kappa": 50, "p": 20, "length": 900}).length == 900
    assert resolve_design({"method": "joint", "gamma": 6, "memory": 8, "kappa": 9, "length": 9}).memory == 8


def test_a_requirement_leaves_the_search_room():
    code = nbsc.design(data_bits=2000, min_rate=0.8, length=8, effort=0.005)
    assert (2 * nbsc.Encoder(code).dimension >= 2000, nbsc.count_cycles(code).cycles4) == (True, 0)
