from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force_set
from paper.design_claims import graph_code
from strategies import K33, couplings, dense, seeds

import nbsc
from nbsc._absorbing import clauses, spectrum
from nbsc._absorbing.census import make_limits
from nbsc._absorbing.circulant_weights import fewest_changes
from nbsc._absorbing.relabelling import relabelled
from nbsc._absorbing.subgraph import classify_sets
from nbsc._absorbing.symmetry import symmetry_of
from nbsc._absorbing.weight_search import WeightSearch


@given(
    st.one_of(
        dense,
        couplings(gammas=(3,), kappa=4, p=3, length=3, memory=1).map(lambda each: nbsc.Code.from_coupling(each, q=4)),
    ),
    seeds,
)
def test_clauses_predict_the_null_space_test_under_any_new_weights(code, seed):
    sets = nbsc.census(code, 5, keep="ugasts").kept.sets
    sets = sets.take(sets.shape[:, 3] <= (code.q == 4))  # few enough ratios for all to be listed
    built = clauses.build_clauses(code, sets, np.arange(len(sets.b)), np.full(len(sets.b), 99), None)
    exponents = np.random.default_rng(seed).integers(0, code.q - 1, code.free_weights)
    satisfied = WeightSearch(built, code.q, len(exponents), 0).satisfied(exponents)
    predicted = np.full(len(sets.b), 99)
    np.minimum.at(predicted, built.owner[satisfied], built.b[satisfied])
    exact = classify_sets(relabelled(code, exponents), sets.members, make_limits(5, None))[0]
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
    assert (result.before, result.after, result.changes) == ({"6,0,0,9,0": 1}, {}, 2)
    assert nbsc.remove_gasts(result.code, 6, 0).changes == 0


def test_a_profile_adds_its_classes_to_the_targets(small):
    result = nbsc.remove_gasts(small, 4, 1, profile={"6,2,2,8,0": 9, "oscillating": 3}, effort=0.05)
    assert result.complete_for[6] == 2
    assert result.before["6,2,2,8,0"] > result.after.get("6,2,2,8,0", 0)


def test_selection_prefers_the_graph_with_fewer_harmful_sets(small):
    better = nbsc.design("joint", kappa=7, length=10, effort=0.01)
    assert nbsc.select_code([small, better, small], 6) == better


def all_clauses(code, size):
    sets = nbsc.census(code, size, keep="ugasts").kept.sets
    built = clauses.build_clauses(code, sets, np.arange(len(sets.b)), np.full(len(sets.b), 99), None)
    return built, WeightSearch(built, 4, code.free_weights, 0)


@given(couplings(gammas=(3,), kappa=4, p=3, length=3, memory=1), seeds)
def test_the_whole_spectrum_gives_the_harm_of_the_clauses(coupling, seed):
    code, generator = nbsc.Code.from_coupling(coupling, q=4), np.random.default_rng(seed)
    (built, exact), weights = all_clauses(code, 4), code.free_weights
    harm = generator.random(len(built.b))
    flows, amplitude = spectrum.expand(built, harm, weights, 10**6)
    labellings = generator.integers(0, 3, (5, weights))
    by_clauses = np.array([harm[exact.satisfied(exponents)].sum() for exponents in labellings])
    by_terms = (np.exp(2j * np.pi / 3 * (labellings @ flows)) @ amplitude).real
    assert np.diff(by_terms) == pytest.approx(np.diff(by_clauses), abs=1e-5 * harm.sum())


@given(seeds)
@settings(max_examples=10)
def test_annealing_finds_the_least_of_a_small_spectrum(seed):
    generator = np.random.default_rng(seed)
    flows, amplitude = generator.integers(0, 3, (5, 40), np.uint8), generator.normal(size=(40, 2)) @ [1, 1j]

    def harm(exponents):
        return (np.exp(2j * np.pi / 3 * (np.array(exponents) @ flows)) @ amplitude).real

    found = [spectrum.anneal(spectrum.Spectrum(flows, amplitude), 2000, chain) for chain in range(40)]
    assert harm(found).min() == pytest.approx(harm(list(product(range(3), repeat=5))).min())


def test_scaling_rows_and_columns_saves_changes_and_keeps_every_gast(small):
    exponents = np.random.default_rng(0).integers(0, 3, small.free_weights)
    fewer = fewest_changes(symmetry_of(small, automorphisms=False), exponents, 0)
    assert np.count_nonzero(fewer) < 0.6 * np.count_nonzero(exponents)
    assert nbsc.census(relabelled(small, fewer), 5).gasts == nbsc.census(relabelled(small, exponents), 5).gasts


@pytest.mark.slow
def test_a_crowd_of_targets_gets_one_weight_for_each_circulant():
    code = nbsc.design("cv", kappa=11, length=3)
    one, two = (nbsc.remove_gasts(code, 7, 3, effort=0.002, jobs=jobs) for jobs in (1, 2))
    assert one.code == two.code
    assert one.after == nbsc.census(one.code, 7, 3).gasts
    assert all(count % 11 == 0 for count in one.after.values())
    assert one.before["4,2,2,5,0"] > 2 * one.after.get("4,2,2,5,0", 0)
    assert one.changes < 0.4 * code.edges / 3


def test_a_profile_steers_removal_towards_the_classes_that_fail():
    """Both runs aim at the same sets, and differ only in what the profile says of them."""
    code = nbsc.design("cv", kappa=7, length=3)
    plain, steered = (nbsc.remove_gasts(code, 5, 4, profile=each, effort=0.02) for each in (None, {"5,3,3,6,0": 10**6}))
    assert plain.complete_for == steered.complete_for
    assert steered.after["5,3,3,6,0"] < 0.7 * plain.after["5,3,3,6,0"]


@pytest.mark.parametrize("structure", [{"tail_biting": True}, {"zero_circulants": [(0, 0), (1, 1)]}])
def test_removal_keeps_rings_and_mixed_weights_periodic_and_takes_oscillating_sets(structure):
    code = nbsc.design("oo", gamma=4, kappa=7, length=3, effort=0.01, **structure)
    result = nbsc.remove_gasts(code, 4, 6, effort=0.01, oscillating=True)
    left = nbsc.census(replace(result.code, coupling=None), 4, 6, oscillating=True)
    assert Counter(left.gasts).total() + Counter(left.oscillating).total() == sum(result.after.values())
    assert sum(result.after.values()) < sum(result.before.values())
    assert result.code.repeating
