from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force_census, brute_force_set
from strategies import codes, couplings, seeds

import nbsc
from nbsc._absorbing import clauses
from nbsc._absorbing.census import estimate, make_limits
from nbsc._absorbing.removal import _relabel
from nbsc._absorbing.subgraph import classify_sets
from nbsc._absorbing.weight_search import WeightSearch
from nbsc._experiment.study import example_2, graph_code

bounds = st.sampled_from([None, 0, 1, 2, 3])
dense = codes(fields=(4, 8), checks=(6, 11), variables=(6, 10), degrees=(2, 3, 3, 3, 4, 5))
K33 = list(product(range(3), range(3, 6)))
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


@given(
    st.one_of(
        dense,
        couplings(gammas=(3,), kappa=4, p=3, length=3, memory=1).map(lambda each: nbsc.Code.from_coupling(each, q=4)),
    ),
    seeds,
)
def test_clauses_predict_the_null_space_test_under_any_new_weights(code, seed):
    sets = nbsc.census(code, 5, keep="ugasts")._sets
    sets = sets.take(sets.shape[:, 3] <= (code.q == 4))  # few enough ratios for all to be listed
    built = clauses.build_clauses(code, sets, np.arange(len(sets.b)), np.full(len(sets.b), 99), None)
    turns = np.random.default_rng(seed).integers(0, code.q - 1, code.edges // code._replicas)
    satisfied = WeightSearch(built, code.q, len(turns), 0).satisfied(turns)
    predicted = np.full(len(sets.b), 99)
    np.minimum.at(predicted, built.owner[satisfied], built.b[satisfied])
    exact = classify_sets(_relabel(code, turns), sets.members, make_limits(5, None))[0]
    assert predicted.tolist() == np.where(exact < 0, 99, exact).tolist()


@pytest.mark.parametrize(
    ("q", "size", "bound", "strict"), [(4, 6, 2, False), (4, 4, 3, True), (4, 4, 4, False), (64, 5, 4, False)]
)
def test_what_removal_reports_holds_under_brute_force(q, size, bound, strict):
    code = nbsc.design("cv", kappa=7 if bound == 2 else 5, length=3, q=q)
    result = nbsc.remove_gasts(code, size, bound, strict=strict, effort=0.05)
    assert result.after == nbsc.census(result.code, size, bound).gasts
    assert 0 < result.changes * 3 == (result.code.weights != code.weights).sum()
    assert sum(result.after.values()) < sum(result.before.values())
    fates = {"removed": {}, "weakened": {}, "kept": {}}
    for _, name, variables, _ in nbsc.census(code, size, bound, keep="gasts").instances():
        b = brute_force_set(result.code, variables)[1] if q == 4 else nbsc.AbsorbingSet(result.code, variables).b
        fate = fates["removed" if b is None else "weakened" if b > int(name.split(",")[1]) else "kept"]
        fate[name] = fate.get(name, 0) + 1
    assert fates == {name: getattr(result, name) for name in fates}
    assert not (strict and result.created)


def test_removal_takes_the_fewest_changes_for_one_set_and_none_for_none():
    result = nbsc.remove_gasts(graph_code(K33, 3, 8), 6, 0)
    assert (result.removed, result.changes) == ({"6,0,0,9,0": 1}, 2)
    assert nbsc.remove_gasts(result.code, 6, 0).changes == 0


def test_a_profile_adds_its_classes_to_the_watch(small):
    result = nbsc.remove_gasts(small, 4, 1, profile={"6,2,2,8,0": 9, "oscillating": 3}, effort=0.05)
    assert result.complete_for[6] == 2
    assert result.before["6,2,2,8,0"] > result.after.get("6,2,2,8,0", 0)


def test_selection_prefers_the_graph_with_fewer_harmful_sets(small):
    better = nbsc.design("joint", kappa=7, length=10, effort=0.01)
    assert nbsc.select_code([small, better, small], 6) == better
