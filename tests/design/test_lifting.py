"""Lifts of any protograph, and the designs that go through one."""

import re

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from strategies import plain, seeds

import nbsc
from nbsc._codes.circulants import lifted_graph
from nbsc._codes.replicas import own_checks
from nbsc._design.liftable import least_p
from nbsc._design.lifting import _voltages
from nbsc._design.walks import _indexed, _walks_of_class, four_walks

AR4JA = [[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 1, 2]]


def random_protograph(seed, most):
    generator = np.random.default_rng(seed)
    rows, memory = generator.integers(1, 4), generator.integers(0, 3)
    counts = np.zeros((memory + 1, rows, 2 * rows + 2), int)
    for column in range(counts.shape[2]):
        places = generator.choice(most * rows, min(generator.integers(2, 5), most * rows), replace=False) % rows
        np.add.at(counts[..., column], (generator.integers(0, memory + 1, len(places)), places), 1)
    counts[:, :, 0] = 0
    counts[memory, :, 0] = 1
    is_ring = bool(memory and generator.random() < 0.3)
    cut_rows = int(memory and not is_ring and generator.random() < 0.3)
    return nbsc.Protograph(counts, memory + generator.integers(1, 4), tail_biting=is_ring, cut_rows=cut_rows)


@given(seeds, st.booleans())
def test_the_walks_that_close_are_the_cycles_of_the_lift(seed, repeats):
    protograph, p, generator = random_protograph(seed, 1), 7, np.random.default_rng(seed)
    assume(not (repeats and protograph.cut_rows))
    voltages, slots = _voltages(protograph, repeats=repeats)
    powers = generator.integers(0, p, len(slots))
    table = np.zeros((len(protograph.partition), protograph.columns if repeats else protograph.variables), int)
    table[slots, voltages.graph.edge_variable] = powers
    cycles = nbsc.count_cycles(plain(lifted_graph(protograph, table, p)))

    assert bool(four_walks(voltages).harm(powers, p)) == bool(cycles.cycles4)
    classes = [_walks_of_class(voltages, 3, excess, 10_000) for excess in range(13)]
    assert p * _indexed(voltages, classes).harm(powers, p) == cycles.cycles6


@given(seeds)
def test_a_lift_has_its_protograph_and_no_4_cycle(seed):
    protograph = random_protograph(seed, 3)
    assume(protograph.table.any(axis=0).all() and protograph.checks < protograph.variables)
    code = nbsc.lift(protograph, 2 * least_p(protograph) + 9, effort=1e-4, seed=seed)
    assert np.array_equal(code.coupling.protograph.table, protograph.table)
    assert nbsc.count_cycles(plain(code)).cycles4 == 0


def test_a_lift_depends_on_its_seed_and_not_on_the_threads():
    one, two, other = (
        nbsc.lift(AR4JA, 31, effort=0.01, seed=seed, jobs=jobs) for seed, jobs in ((1, 1), (1, 2), (2, 2))
    )
    assert one == two
    assert one != other


def test_light_columns_get_the_fewest_cycles():
    """With 12 columns of weight 3 and 6 of weight 6, p = 29 is far too small for a code without 6-cycles."""
    code = nbsc.design(rows=6, column_weights="3:12 6:6", p=29, effort=0.05)
    light = nbsc.Code.from_matrix(code.to_sparse()[:, : 12 * 29] > 0)
    assert nbsc.count_cycles(code).cycles6 > 1000
    assert nbsc.count_cycles(light).cycles6 == 0


def test_columns_of_weight_2_close_only_long_cycles():
    code = nbsc.design(rows=6, column_weights="2:12 3:6", p=127, effort=0.05)
    assert nbsc.info(nbsc.Code.from_matrix(code.to_sparse()[:, : 12 * 127] > 0), cycles=False)["girth"] >= 16


def test_a_full_table_lifts_at_the_least_prime():
    assert nbsc.lift(np.ones((5, 13), int), 13, effort=0.001).origin["design"]["cycles4"] == 0


@pytest.mark.parametrize("p", [3, 15])
def test_a_small_p_is_refused_with_one_that_would_do(p):
    with pytest.raises(nbsc.InputError, match="would do") as refusal:
        nbsc.lift(np.ones((6, 15), int), p)
    larger = int(re.search(r"p = (\d+) would do", str(refusal.value))[1])
    assert nbsc.lift(np.ones((6, 15), int), larger, effort=1e-4).origin["design"]["cycles4"] == 0


@pytest.mark.parametrize(
    ("base", "cause"),
    [
        (nbsc.Protograph([[3, 3, 3], [0, 0, 0]]), "row 1 .* is empty"),
        (nbsc.Protograph([[3, 0, 3]]), "column 1 .* is empty"),
        (nbsc.Protograph([[2, 1], [1, 2]]), "no room for data"),
        (nbsc.Protograph([[2, 1, 1, 1], [1, 2, 2, 2]], punctured=[0, 1, 2]), "puncture at most 1"),
    ],
)
def test_a_table_that_no_p_lifts_is_refused(base, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.lift(base, 101)


def test_a_lift_is_punctured_shortened_and_weighted_as_asked():
    base = nbsc.Protograph(AR4JA, punctured=[1])
    code = nbsc.lift(base, 31, q=16, circulant_weights=True, shorten=10, effort=0.01)
    assert code.punctured.sum() == 31
    assert nbsc.info(code)["rate"] == pytest.approx((62 - 10) / (124 - 10))
    assert code.has_circulant_weights
    assert len(set(code.weights.tolist())) > 3


def test_rows_take_the_columns_weights_evenly():
    table = nbsc.design(rows=7, column_weights="2:6 3:28 7:8", p=101, effort=1e-4).coupling.protograph.table
    assert table.sum(axis=0).tolist() == [2] * 6 + [3] * 28 + [7] * 8
    assert table.max() == 1
    assert np.ptp(table.sum(axis=1)) <= 1


def test_a_band_has_its_rows_in_succession_and_powers_by_replica():
    coupling = nbsc.design(rows=1, gamma=3, kappa=2, memory=2, length=5, cut_rows=1, p=31, effort=1e-3).coupling
    band = np.kron(sum(np.eye(7, 5, -shift, dtype=int) for shift in range(3)), [1, 1])
    assert np.array_equal(coupling.protograph.table, band[:-1])
    assert not coupling.repeats


def test_a_cut_spares_the_light_columns_where_it_can():
    code = nbsc.design(rows=1, column_weights="3:5 4:5", memory=3, length=6, cut_rows=1, p=101, effort=1e-4)
    assert code.degrees.min() == 3


@pytest.mark.parametrize("method", ["cv", "oo-cpo", "joint"])
def test_any_chain_can_be_cut(method):
    whole, cut = (nbsc.design(method, kappa=7, length=4, effort=0.001, cut_rows=rows) for rows in (0, 1))
    assert np.array_equal(cut.to_sparse().toarray(), whole.to_sparse().toarray()[:-7])
    assert cut.origin["design"]["cycles6"] == nbsc.count_cycles(plain(cut)).cycles6


def test_local_rows_meet_one_replica_and_the_others_join_them():
    code = nbsc.design(gamma=4, kappa=12, p=31, length=4, tail_biting=True, local_rows=3, effort=1e-3)
    for replica in range(4):
        own = own_checks(code, replica, in_place=False)
        assert own.checks == 3 * 31
        assert set(own.degrees.tolist()) == {3}
    assert set(code.degrees.tolist()) == {4}


def test_a_requirement_counts_the_rows_and_the_cut():
    code = nbsc.design(rows=1, memory=2, length=10, cut_rows=1, q=2, data_bits=4000, min_rate=0.85, effort=1e-4)
    assert 4000 <= code.variables - code.checks <= 4200
    assert 0.85 <= 1 - code.checks / code.variables < 0.89


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "cv", "rows": 4}, "rows needs method joint or block"),
        ({"local_rows": 3}, "must leave one of the 3 rows"),
        ({"local_rows": 2, "memory": 0}, "needs several replicas and a memory"),
        ({"cut_rows": 1, "tail_biting": True}, "needs a chain with an end"),
        ({"cut_rows": 3}, "cut at most 2"),
        ({"rows": 1, "p": 7}, "needs at least"),
        ({"rows": 4, "objective": "balanced"}, "no other objective"),
        ({"gamma": 2}, "from 3 to 8"),
        ({"puncture": [9]}, "from 0 to 7"),
        ({"shorten": 10**6}, "shorten must be"),
    ],
)
def test_a_design_that_cannot_be_is_refused_before_its_search(options, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.design(**{"kappa": 8, "p": 29, "length": 4, "effort": 1e4} | options)
