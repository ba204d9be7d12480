import json
from dataclasses import replace
from pathlib import Path

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from oracles import cycle_counts, tanner_graph
from samples import DATA
from strategies import codes, couplings, random_code

import nbsc
from nbsc._codes.code import galois_field
from nbsc._codes.cycles import girth
from nbsc._codes.field import field


@pytest.mark.parametrize(("q", "polynomial"), [(4, 7), (16, 31), (64, 67)])
def test_field_tables_equal_galois(q, polynomial):
    ours, elements = field(q, polynomial), galois_field(q, polynomial).elements
    assert (ours.product == np.multiply.outer(elements, elements)).all()
    assert sorted(ours.power) == list(range(1, q))
    assert ours.primitive == (polynomial != 31)


@pytest.mark.parametrize(
    ("q", "polynomial", "cause"), [(6, None, "power of 2"), (4, 5, "reducible"), (16, 7, "degree 4")]
)
def test_wrong_fields_are_refused(q, polynomial, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        field(q, polynomial)


def test_coupling_follows_its_convention():
    code = nbsc.Code.from_coupling(nbsc.Coupling([[0, 1]], [[1, 2]], 3, 2), q=4, weights=[[[1, 2, 3], [3, 3, 1]]])
    matrix = code.to_sparse().toarray()
    assert matrix.shape == (9, 12)
    assert [matrix[x, (x + 1) % 3] for x in range(3)] == [1, 2, 3]
    assert [matrix[6 + x, 9 + (x + 2) % 3] for x in range(3)] == [3, 3, 1]


def test_weights_from_a_seed_never_change():
    """Code files may hold a seed in place of their weights."""
    code = nbsc.Code.from_coupling(nbsc.Coupling([[0, 0]], [[0, 0]], 4, 1), q=16, seed=0)
    assert code.weights.tolist() == [12, 8, 15, 9, 7, 5, 13, 8]


@given(codes(fields=(2,), checks=(1, 7), variables=(1, 8), degrees=(1, 2, 3)))
def test_cycles_and_girth_equal_a_plain_enumeration(code):
    assert nbsc.count_cycles(code) == cycle_counts(code)
    assert (girth(code) or np.inf) == networkx.girth(tanner_graph(code))


@given(couplings(irregular=True))
@settings(max_examples=120)
def test_protograph_counts_equal_those_of_the_lifted_graph(coupling):
    code = nbsc.Code.from_coupling(coupling)
    lifted = replace(code, coupling=None)
    assert nbsc.count_cycles(code) == nbsc.count_cycles(lifted)
    assert girth(code) == girth(lifted)


@given(codes(fields=(2, 4, 16), checks=(1, 70), variables=(1, 80)))
def test_encoder_spans_the_null_space_at_any_rank(code):
    encoder = nbsc.Encoder(code)
    assert encoder.rank == np.linalg.matrix_rank(code.to_galois())
    messages = np.random.default_rng(0).integers(0, code.q, (5, encoder.dimension))
    words = nbsc.encode(code, messages)
    assert (words[:, encoder.information] == messages).all()
    assert not (code.to_galois() @ type(code.to_galois())(words).T).any()


def test_conversions_keep_the_matrix_and_the_field():
    code = replace(random_code(1, 5, 9, 16, (2, 3)), polynomial=25)
    assert nbsc.Code.from_matrix(code.to_galois()) == code
    assert nbsc.Code.from_matrix(code.to_sparse(), q=16, polynomial=25) == code
    with pytest.raises(nbsc.InputError, match="give q"):
        nbsc.Code.from_matrix(code.to_sparse())


def test_a_dense_matrix_gets_no_cycle_counts_but_the_rest():
    facts = nbsc.info(nbsc.Code.from_matrix(np.ones((200, 300), int)))
    assert (facts["rank"], facts["girth"], facts["cycles8"]) == (1, 4, None)


@pytest.mark.parametrize("case", json.loads((DATA / "irregular.json").read_text()), ids=lambda case: case["name"])
def test_published_codes_with_zero_circulants_have_their_counts(cli, case):
    Path("code.json").write_text(json.dumps(case["code"]))
    facts = cli("info", "code.json", "--json")[1]
    assert {name: facts[name] for name in case["counts"]} == case["counts"]


def test_a_code_cannot_change_under_its_digest(small):
    for array in (small.weights, small.rows, small.punctured, small.coupling.powers):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
    weights = small.weights.copy()
    changed = replace(small, weights=weights)
    weights[0] ^= 3
    assert changed.weights[0] == small.weights[0]
