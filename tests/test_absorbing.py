from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force_census, brute_force_set
from strategies import K33, couplings, dense

import nbsc
from nbsc._absorbing.census import count_classes, estimate, list_orbits, make_limits
from nbsc._experiment.study import example_2, graph_code

bounds = st.sampled_from([None, 0, 1, 2, 3])
PRISM = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5)]


@given(dense, bounds)
def test_the_census_equals_brute_force(code, bound):
    found = nbsc.census(code, 5, bound)
    assert (found.ugasts, found.gasts) == brute_force_census(code, 5, bound)


@given(couplings(gammas=(2, 3, 4), kappa=4, p=6, length=3, memory=2), st.sampled_from([4, 8]), bounds)
def test_symmetry_changes_no_instance(coupling, q, bound):
    code = nbsc.Code.from_coupling(coupling, q=q)
    symmetric, plain = (nbsc.census(each, 6, bound, keep="ugasts") for each in (code, replace(code, coupling=None)))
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
    assert 0.5 < estimate(code2, make_limits(5, 3))[1] / len(nbsc.census(code2, 5, 3, keep="ugasts")._sets.b) < 2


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
    sets = list_orbits(code, make_limits(5, bound), 1)
    assert count_classes(sets.shape, sets.copies) == nbsc.census(code, 5, bound).ugasts
