"""Double edges, cut rows, powers by replica, puncturing and shortening, against the plain matrix."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import plain, structures

import nbsc
from nbsc._absorbing.census import make_limits, take_census
from nbsc._absorbing.symmetry import Symmetry
from nbsc._codes.circulants import protograph_of
from nbsc._codes.cycles import girth


def matrix_by_definition(coupling):
    p, gamma, kappa, length = coupling.p, coupling.gamma, coupling.kappa, coupling.length
    layers = length if coupling.tail_biting else length + coupling.memory
    matrix = np.zeros((layers * gamma * p, length * kappa * p), int)
    for replica in range(length):
        for slot, column in np.argwhere(coupling.partition >= 0):
            row = (replica + coupling.partition[slot, column]) % layers * gamma + slot % gamma
            whole = replica * kappa + column
            power = coupling.powers[slot, whole % coupling.powers.shape[1]]
            matrix[row * p : (row + 1) * p, whole * p : (whole + 1) * p] += np.roll(np.eye(p, dtype=int), power, axis=1)
    return np.delete(matrix[: len(matrix) - coupling.cut_rows * p], coupling.shortened, axis=1)


@given(structures())
def test_the_matrix_is_as_defined(code):
    assert np.array_equal(code.to_sparse().toarray() > 0, matrix_by_definition(code.coupling))
    assert pickle.loads(pickle.dumps(code)).coupling.checks == code.checks


@given(structures(shortened=False))
def test_the_protograph_counts_the_circulants(code):
    p, protograph = code.coupling.p, protograph_of(code)
    by_block = (code.to_sparse().toarray() > 0).reshape(-1, p, code.variables // p, p).sum(axis=(1, 3)) // p
    assert np.array_equal(protograph.table, by_block)
    assert len(protograph.punctured) * protograph.length * p == code.punctured.sum()


@given(structures())
def test_the_edges_by_index_are_those_of_the_code(code):
    checks, variables = code.coupling.edges()
    assert sorted(zip(variables[checks >= 0], checks[checks >= 0], strict=True)) == list(
        zip(code.columns, code.rows, strict=True)
    )
    places = np.broadcast_to(np.arange(checks[0].size).reshape(checks[0].shape), checks.shape)
    assert np.array_equal(
        code.coupling.place_in_block(checks[checks >= 0], variables[checks >= 0]), places[checks >= 0]
    )


@settings(max_examples=150)
@given(structures())
def test_cycles_and_girth_are_those_of_the_plain_matrix(code):
    assert nbsc.count_cycles(code) == nbsc.count_cycles(plain(code))
    assert girth(code) == girth(plain(code))


@pytest.mark.parametrize("shortened", [[0], [3, 4, 5, 40, 71], [11, 23, 35, 47, 59, 60]])
def test_a_few_shortened_symbols_take_their_cycles_with_them(shortened):
    generator = np.random.default_rng(1)
    whole = nbsc.Coupling(generator.integers(2, size=(4, 6)), generator.integers(4, size=(4, 6)), p=4, length=3)
    code = nbsc.Code.from_coupling(whole.changed(shortened=shortened))
    counts = nbsc.count_cycles(code)
    assert counts == nbsc.count_cycles(plain(code))
    assert 0 < counts.cycles8 < nbsc.count_cycles(nbsc.Code.from_coupling(whole)).cycles8


@settings(max_examples=150)
@given(structures())
def test_the_census_by_symmetry_is_that_of_the_plain_matrix(code):
    found, expected = (
        nbsc.census(code, 4, keep="gasts"),
        take_census(Symmetry(plain(code)), make_limits(4, None), "gasts", 1),
    )
    assert found.ugasts == expected.ugasts
    assert found.gasts == expected.gasts
    assert sorted(sorted(each[2]) for each in found.instances()) == sorted(
        sorted(each[2]) for each in expected.instances()
    )


@given(structures())
def test_oscillating_sets_are_those_of_the_plain_matrix(code):
    assert (
        nbsc.census(code, 3, oscillating=True).oscillating == nbsc.census(plain(code), 3, oscillating=True).oscillating
    )


@settings(max_examples=80)
@given(structures(), st.booleans())
def test_a_code_file_keeps_every_structure(tmp_path_factory, code, with_one_changed_weight):
    if with_one_changed_weight:
        code = replace(code, weights=np.r_[code.weights[:-1], code.weights[-1] % (code.q - 1) + 1])
    path = tmp_path_factory.mktemp("code") / "code.json"
    assert nbsc.write_code(code, path) == []
    read = nbsc.read_code(path)
    assert read == code
    for name, value in code.coupling.arguments().items():
        assert np.array_equal(read.coupling.arguments()[name], value), name


@given(structures(shortened=False, circulant_weights=True))
def test_a_qc_file_keeps_the_matrix_and_its_circulants(tmp_path_factory, code):
    path = tmp_path_factory.mktemp("code") / "code.qc"
    assume(code.checks > code.coupling.p or not code.punctured.any() or code.q == 2)
    nbsc.write_code(code, path)
    read = nbsc.read_code(path, "qc", values="integer" if code.q > 2 else None, transpose=False)
    assert read == code
    assert np.array_equal(read.coupling.protograph.table, code.coupling.protograph.table)


@given(structures(), st.integers(1, 6))
def test_shortening_takes_just_so_many_data_symbols(code, count):
    before = nbsc.Encoder(code).dimension
    assume(before - code.punctured.sum() > count)
    shorter = nbsc.match_rate(code, shorten=count)
    assert nbsc.Encoder(shorter).dimension == before - count
    assert shorter.punctured.sum() == code.punctured.sum()

    word = np.zeros(len(code.coupling.is_kept), np.uint8)
    word[shorter.coupling.is_kept] = nbsc.encode(shorter, np.ones(before - count, int))
    assert not code.syndrome(word[code.coupling.is_kept]).any()


def test_shortening_takes_the_first_symbols_of_every_replica_alike(small):
    shorter = nbsc.match_rate(small, shorten=20)
    first_data = 7  # the first column is the only one in some rows of H0, so it holds parity
    assert shorter.coupling.shortened.tolist() == [
        49 * replica + first_data + x for replica in range(10) for x in (0, 1)
    ]
    assert shorter.chain == (47, 10, False)


def test_a_matrix_without_a_table_is_punctured_by_its_circulants(small):
    block = nbsc.design("block", kappa=6, p=7, q=2, effort=0.001)
    assert np.flatnonzero(nbsc.match_rate(plain(block), puncture=[1]).punctured).tolist() == list(range(7, 14))
    assert nbsc.match_rate(small, puncture=[1]).punctured.sum() == 7 * 10


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: nbsc.Protograph([[1, -1]]), r"table\[0\]\[1\] is -1"),
        (lambda: nbsc.Protograph([[1, 1], [1]]), "differ in length"),
        (lambda: nbsc.Protograph([[3, 3]], punctured=[2]), "from 0 to 1"),
        (lambda: nbsc.Protograph([[3, 3]], cut_rows=1), "needs a chain with an end"),
        (lambda: nbsc.Protograph([[[1, 1]], [[1, 1]]], 4, cut_rows=2), "at most that"),
        (lambda: nbsc.Coupling([[0, 0], [0, 0]], [[1, 2], [1, 3]], 5, 1, rows=1), "column 0 have the power 1"),
        (lambda: nbsc.Coupling([[0, 0]] * 3, [[0, 1]] * 3, 5, 1, rows=2), "no multiple"),
        (lambda: nbsc.Coupling([[0, 1]], [[0, 1, -1, 1]], 5, 2), "some replicas only"),
        (lambda: nbsc.match_rate(nbsc.Code.from_matrix([[1, 1, 1]]), shorten=2), "at most 1"),
        (lambda: nbsc.match_rate(nbsc.Code.from_matrix([[1, 1, 1]]), puncture=[0, 1]), "more than 1 checks"),
        (lambda: nbsc.label(nbsc.Code.from_matrix([[1, 1, 1]]), q=4, circulant_weights=True), "has none"),
    ],
)
def test_a_bad_structure_is_refused_with_its_cause(make, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        make()
