from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force_census, brute_force_set, codewords
from paper.design_claims import example_2, graph_code
from strategies import K33, codes, couplings, dense, tanner_code

import nbsc
from nbsc._absorbing.census import cost_of, list_orbits, make_limits, take_census
from nbsc._absorbing.sets import count_classes
from nbsc._absorbing.symmetry import Symmetry, symmetry_of

bounds = st.sampled_from([None, 0, 1, 2, 3])
PRISM = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5)]


@given(dense, bounds)
def test_the_census_equals_brute_force(code, bound):
    found = nbsc.census(code, 5, bound)
    assert (found.ugasts, found.gasts) == brute_force_census(code, 5, bound)


@given(couplings(kappa=4, p=6, length=3, memory=2, irregular=True), st.sampled_from([4, 8]), bounds, st.booleans())
@settings(max_examples=60)
def test_symmetry_changes_no_instance(coupling, q, bound, imported):
    """A coupling's own symmetry, or the automorphisms of its bare matrix, against a search that uses none."""
    code = nbsc.Code.from_coupling(coupling, q=q)
    matrix = replace(code, coupling=None)
    symmetric = nbsc.census(matrix if imported else code, 6, bound, keep="ugasts")
    plain = take_census(Symmetry(matrix), make_limits(6, bound), "ugasts", 1)
    assert (symmetric.ugasts, symmetric.gasts) == (plain.ugasts, plain.gasts)
    assert {(gast, *variables) for _, gast, variables, _ in symmetric.instances()} == {
        (gast, *variables) for _, gast, variables, _ in plain.instances()
    }


def test_a_tight_bound_prunes_nothing_that_a_loose_one_finds():
    code = nbsc.design("cv", kappa=5, length=3)
    loose, tight = nbsc.census(code, 8), nbsc.census(code, 8, 3)
    assert tight.ugasts == {name: count for name, count in loose.ugasts.items() if int(name.split(",")[1]) <= 3}


def test_the_smallest_ugasts_are_the_short_cycles(code2):
    found = nbsc.census(code2, 4).ugasts
    assert (found["3,3,3,0"], found["4,4,4,0"]) == (55_366, 2_002_353)


def test_a_hopeless_census_is_refused_and_a_fair_one_is_sized_rightly(code2):
    with pytest.raises(nbsc.InputError, match=r"core-hours.*lower the size"):
        nbsc.census(code2, 12)
    assert (
        0.5
        < cost_of(symmetry_of(code2, automorphisms=False), make_limits(5, 3)).sets
        / len(nbsc.census(code2, 5, 3, keep="ugasts").kept.sets.b)
        < 2
    )


@given(dense)
@settings(max_examples=10)
def test_wcms_decide_as_definition_1_does(code):
    for _, gast, variables, values in list(nbsc.census(code, 5, keep="ugasts").instances())[::7]:
        found, (shape, b) = nbsc.AbsorbingSet(code, variables), brute_force_set(code, variables)
        assert (found.shape, found.is_gast, found.b) == (shape, b is not None, b)
        assert not gast or found.unsatisfied_with(values) == b


@pytest.mark.parametrize(
    ("pairs", "gamma", "count"),
    [
        (list(combinations(range(4), 2))[1:], 3, 1),
        (K33, 3, 6),
        (PRISM, 3, 10),
        (list(product(range(4), range(4, 8))), 4, 24),
    ],
)
def test_numbers_of_wcms(pairs, gamma, count):
    code = graph_code(pairs, gamma, 4)
    assert len(nbsc.AbsorbingSet(code, range(code.variables)).wcms()) == count


@pytest.mark.parametrize("q", [4, 8])
def test_example_2_by_formula_and_by_listing(q):
    for (name, found), changes, count in zip(
        example_2(q).items(), (1, 2), (16 * (q - 2), 192 * (q - 2) ** 2), strict=True
    ):
        assert ",".join(map(str, found.shape)) == name
        assert found.e_mu == found.e_gast_min == changes
        assert found.candidate_count() == len({frozenset(each) for each in found.candidates()}) == count


def test_an_unsatisfied_degree_2_check_lowers_e_gast_min():
    code = graph_code(K33, 3, 4)
    found = nbsc.AbsorbingSet(
        replace(code, weights=np.where(np.arange(18), code.weights, 2).astype(np.uint8)), range(6)
    )
    assert (found.b, found.e_mu, found.e_gast_min) == (1, 2, 1)


@given(couplings(gammas=(2, 3, 4), kappa=4, p=6, length=3, memory=2), bounds)
def test_orbits_stand_for_the_whole_census(coupling, bound):
    code = nbsc.Code.from_coupling(coupling)
    sets = list_orbits(symmetry_of(code, automorphisms=False), make_limits(5, bound), 1)
    assert count_classes(sets.shape, sets.copies) == nbsc.census(code, 5, bound).ugasts


@given(codes(fields=(2, 4), checks=(6, 10), variables=(6, 9), degrees=(2, 3, 4, 4)), bounds)
@settings(max_examples=20)
def test_oscillating_sets_equal_brute_force(code, bound):
    found = nbsc.census(code, 4, bound, oscillating=True)
    assert found.oscillating == brute_force_census(code, 4, bound, ties=True)[1]


def test_tanners_code_has_the_published_elementary_sets():
    """Hashemi and Banihashemi, arXiv 1801.02028, Table VII."""
    published = {
        (4, 4): 465,
        (5, 3): 155,
        (6, 4): 930,
        (7, 3): 930,
        (8, 2): 465,
        (8, 4): 5115,
        (9, 3): 1860,
        (10, 2): 1395,
    }
    code, found = replace(tanner_code(), coupling=None), {}
    for size, bound in ((8, 4), (10, 3)):
        shapes = {
            tuple(map(int, name.split(","))): count for name, count in nbsc.census(code, size, bound).ugasts.items()
        }
        found |= {(a, d1): count for (a, d1, _, d3), count in shapes.items() if d3 == 0}
    assert {size: found[size] for size in published} == published


def test_tanners_code_has_distance_20():
    found = nbsc.distance(tanner_code(), effort=0.02)
    assert 8 <= found.lower <= found.upper == 20


@given(codes(fields=(2, 4), checks=(2, 6), variables=(7, 8), degrees=(1, 2, 3)))
def test_the_distance_equals_that_of_all_codewords(code):
    weights = np.count_nonzero(codewords(code), axis=1)[1:]
    found = nbsc.distance(code, effort=0.01)
    assert (found.lower, found.upper, found.count) == (weights.min(), weights.min(), (weights == weights.min()).sum())


def test_values_follow_their_variables_in_any_order():
    code = nbsc.Code.from_matrix([[1, 2, 0], [0, 1, 2], [3, 0, 2]], q=4)
    word = codewords(code)[1]
    for order in ([0, 1, 2], [1, 0, 2]):
        assert nbsc.AbsorbingSet(code, order).unsatisfied_with(word[order]) == 0
