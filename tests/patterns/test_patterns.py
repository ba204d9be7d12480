"""The list of error patterns."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from oracles import planted
from strategies import random_code, seeds

import nbsc
from nbsc._patterns.growth import PLAIN, Growth, far_heavier_variables
from nbsc._patterns.images import generators_of, with_images
from nbsc._patterns.listing import list_patterns
from nbsc._patterns.shifts import shifted, shifts_of, turned
from nbsc._patterns.table import Patterns


def overlaps(q):
    return np.r_[1, np.linspace(0.3, 0.1, q - 1)]


def words_of(code, patterns):
    words = np.zeros((len(patterns.sizes), code.variables), np.uint8)
    words[patterns.owners, patterns.members] = patterns.values
    return words


def every_image(code, patterns):
    """Each multiple of each shift, as bytes."""
    shifts, images = shifts_of(code), []
    for word, replicas in zip(words_of(code, patterns), patterns.replicas(shifts), strict=True):
        own = set()
        for replica, turn, factor in product(range(replicas), range(shifts.p), range(1, code.q)):
            image = np.zeros_like(word)
            places = [shifted.py_func(shifts, place, replica, turn) for place in np.flatnonzero(word)]
            image[places] = code.field.product[factor, word[word > 0]]
            own.add(image.tobytes())
        images += own
    return images


def plainly_grown(code, size):
    """Every word that gets to this size by satisfying one unsatisfied check at a time."""
    singles = [np.eye(code.variables, dtype=np.uint8) * value for value in range(1, code.q)]
    singles = words = np.concatenate(singles)
    of_singles = code.syndrome(singles)
    for _ in range(size - 1):
        children = []
        for word, syndrome in zip(words, code.syndrome(words), strict=True):
            satisfies = ((of_singles == syndrome) & (syndrome > 0)).any(axis=1)
            children.append(word + singles[satisfies & ~singles[:, word > 0].any(axis=1)])
        words = np.unique(np.concatenate(children), axis=0)
    return {word.tobytes() for word in words}


def grown(code, size):
    growth = Growth(code, overlaps(code.q))
    by_size = growth.best(np.arange(growth.shifts.period // growth.shifts.p), 100, 10**6, 1)
    return [next(by_size) for _ in range(size)][-1]


@given(seeds)
@settings(max_examples=8)
def test_a_wide_beam_holds_each_pattern_of_a_plain_search_once(seed):
    code = random_code(seed, 12, 17, 4, (2, 3))
    assert sorted(every_image(code, grown(code, 3))) == sorted(plainly_grown(code, 3))


@pytest.mark.parametrize("options", [{"q": 2}, {"q": 4}, {"q": 2, "tail_biting": True}])
def test_the_shifts_of_a_coupled_codes_patterns_are_those_of_its_plain_matrix(options):
    code = nbsc.design("cv", kappa=5, length=3, **options)
    assert sorted(every_image(code, grown(code, 3))) == sorted(plainly_grown(code, 3))


@given(seeds)
@settings(max_examples=8)
def test_a_pattern_has_the_unsatisfied_checks_and_the_mass_of_its_word(seed):
    code = replace(random_code(seed, 20, 41, 8, (2, 3, 4)), punctured=np.arange(41) < 2)
    patterns = list_patterns(code, overlaps(8), 0.01, 1)
    words = words_of(code, patterns)
    multiples = code.field.product[1:][:, words[:, 2:]]
    assert patterns.sizes.max() >= 16
    assert (np.count_nonzero(code.syndrome(words), axis=1) == patterns.unsatisfied).all()
    assert patterns.masses(code, overlaps(8)) == pytest.approx(
        overlaps(8)[multiples].prod(axis=2).sum(axis=0), rel=1e-9, abs=0
    )


@pytest.mark.parametrize("weight", [8, 11])
def test_a_planted_codeword_is_listed(weight):
    code, word = planted(nbsc.design("block", kappa=12, p=61, q=16, effort=0.002), weight, seed=0)
    patterns = list_patterns(code, np.r_[1, 0.3, np.full(14, 0.01)], 1, None)
    assert word.tobytes() in every_image(code, patterns.where(patterns.unsatisfied == 0))


def test_a_codeword_of_heavy_columns_is_listed_though_light_ones_fill_the_beam():
    mixed = nbsc.design("block", p=61, q=4, column_weights="3:8 4:8", effort=0.002)
    code, word = planted(mixed, 11, seed=0, least_degree=4)
    patterns = list_patterns(code, np.r_[1, 0.3, 0.3, 0.01], 0.5, None)
    assert word.tobytes() in every_image(code, patterns.where(patterns.unsatisfied == 0))


def cycle_words(code, longest):
    """Each codeword on one cycle of columns of weight 2, as {column: value}, by a walk from each block's first row."""
    matrix, field, steps, words = code.to_sparse().tocsc(), code.field, defaultdict(list), []
    for column in np.flatnonzero(code.degrees == 2):
        (one, other), (own, others) = matrix[:, [column]].indices, matrix[:, [column]].data
        steps[one].append((column, own, other, others))
        steps[other].append((column, others, one, own))

    def walk(checks, term, word):
        for column, weight, next_check, next_weight in steps[checks[-1]]:
            value = field.product[term, field.inverse[weight]]
            next_term = field.product[value, next_weight]
            if column not in word and next_check == checks[0] and next_term == 1:
                words.append(word | {column: value})
            elif next_check not in checks and len(checks) < longest:
                walk([*checks, next_check], next_term, word | {column: value})

    for check in range(0, code.checks, code.coupling.p):
        walk([check], 1, {})
    return words


@pytest.mark.parametrize("seed", range(3))
def test_the_likely_codewords_on_long_cycles_are_listed(seed):
    """The overlaps are those of TLC cells, on which some error values are far less likely than others."""
    p, of_tlc = 101, np.array([1, 0.069, 0.149, 1e-4, 0.27, 0.01, 0.03, 1e-4])
    graph = nbsc.design(rows=6, p=p, q=8, column_weights="2:10 3:40", effort=0.002, seed=seed)
    code = nbsc.label(graph, q=8, seed=seed, circulant_weights=True)

    def masses_by_orbit(patterns):
        orbits = [
            min(tuple(sorted(turned(np.array(members), turn, p))) for turn in range(p))
            for members, _ in patterns.pairs()
        ]
        return dict(zip(orbits, patterns.masses(code, of_tlc), strict=True))

    cycles = masses_by_orbit(Patterns.of(code, [(list(word), list(word.values())) for word in cycle_words(code, 14)]))
    patterns = list_patterns(code, of_tlc, 1, None)
    listed = masses_by_orbit(patterns.where(patterns.unsatisfied == 0))
    assert cycles.keys() & listed.keys()
    assert sum(cycles[orbit] for orbit in cycles.keys() - listed.keys()) < 0.1 * sum(listed.values())


@pytest.mark.parametrize(
    ("column_weights", "left_out"),
    [("2:4 3:26 12:4", {12}), ("3:16 4:16", set()), ("2:6 6:20", set())],
)
def test_far_heavier_columns_are_left_out_only_among_enough_light_ones(column_weights, left_out):
    code = nbsc.design(rows=6, p=61, q=4, column_weights=column_weights, effort=0.002)
    assert set(code.degrees[far_heavier_variables(code)].tolist()) == left_out


def test_far_heavier_columns_do_not_crowd_the_light_patterns_out_of_the_beam(monkeypatch):
    code = nbsc.design(rows=6, p=131, q=8, column_weights="2:6 3:34 16:6", effort=0.002, circulant_weights=True)

    def near_codewords():
        found = Patterns.joined(Growth(code, overlaps(8)).best(np.arange(46), 0.3, 1000, None))
        return np.count_nonzero(found.unsatisfied <= 1)

    without = near_codewords()
    monkeypatch.setattr("nbsc._patterns.growth.AMPLE_LIGHT", np.inf)
    assert without > 2 * near_codewords()


def test_columns_of_weight_2_do_not_crowd_the_dense_patterns_out_of_the_list(monkeypatch):
    code = nbsc.design(rows=6, p=67, q=16, column_weights="2:6 3:30", effort=0.002, circulant_weights=True)
    of_two_cells = np.outer([1, 0.14, 0.19, 0.14], [1, 0.14, 0.19, 0.14]).ravel()

    def mass_of_dense_patterns():
        found = list_patterns(code, of_two_cells, 0.5, None)
        links = np.bincount(found.owners, code.degrees[found.members] == 2)
        is_dense = (found.sizes >= 9) & (links <= 2) & (found.unsatisfied <= 4)
        return found.where(is_dense).masses(code, of_two_cells).sum()

    with_ranking = mass_of_dense_patterns()
    monkeypatch.setattr("nbsc._patterns.listing.DENSE", PLAIN)
    assert with_ranking > 3 * mass_of_dense_patterns()


def test_automorphisms_complete_an_orbit():
    """The edges of a complete graph are the variables, so all its triangles are alike."""
    edges = list(combinations(range(7), 2))
    code = nbsc.Code.from_edges((7, 21), np.ravel(edges), np.repeat(np.arange(21), 2))
    triangle = np.array([[edges.index(edge) for edge in combinations(range(3), 2)]])
    members, _ = with_images(triangle, generators_of(code, shifts_of(code)._replace(p=1)), 100)
    assert len({frozenset(row) for row in members.tolist()}) == len(members) == 35
    assert not Patterns.of(code, [(row, [1, 1, 1]) for row in members.tolist()]).unsatisfied.any()
