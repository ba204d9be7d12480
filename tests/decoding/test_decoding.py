from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from oracles import codewords
from samples import noisy_words
from strategies import random_code, seeds

import nbsc
from nbsc import Decoder

SCHEDULES = ["layered", "flooding"]
FIXED = {"window_schedule": "fixed", "window_iterations": 3}


@pytest.mark.parametrize("algorithm", ["reference", "sum-product"])
@given(seeds)
def test_one_check_gives_the_exact_marginals(algorithm, seed):
    generator = np.random.default_rng(seed)
    code, likelihoods = nbsc.Code.from_matrix(generator.integers(1, 8, (1, 4)), q=8), generator.random((4, 8)) ** 3
    words = np.array(list(product(range(8), repeat=4)))
    words = words[~code.syndrome(words).any(axis=1)]
    odds = likelihoods[np.arange(4), words].prod(axis=1)
    decoded = nbsc.decode(code, likelihoods, Decoder(algorithm, max_iterations=1))
    best = (
        [np.bincount(column, odds).argmax() for column in words.T] if decoded.iterations else likelihoods.argmax(axis=1)
    )
    assert decoded.words.tolist() == list(best)


@pytest.mark.parametrize(
    ("q", "schedule"),
    [*product((2, 4, 8), SCHEDULES), (16, "layered"), (32, "flooding"), (64, "layered"), (256, "layered")],
)
def test_vectorised_sum_product_follows_the_reference_on_irregular_punctured_codes(q, schedule):
    code = random_code(q, 40, 90, q, (1, 2, 3, 3, 3, 7))
    code = replace(code, punctured=np.isin(np.arange(90), np.flatnonzero(np.bincount(code.columns) == 7)[:3]))
    _, likelihoods = noisy_words(code, nbsc.awgn(2.5), 70)
    fast, double, plain = (
        nbsc.decode(code, likelihoods, Decoder(schedule=schedule, max_iterations=5, **own))
        for own in ({}, {"precision": "double"}, {"algorithm": "reference"})
    )
    assert 0 < plain.converged.sum() < 70
    assert (double.words == plain.words).all()
    assert (double.iterations == plain.iterations).all()
    # Single precision bounds how sure a message is, which can cost a frame an iteration or two.
    assert (fast.words == plain.words).all(axis=1).mean() > 0.95
    assert (fast.converged == ~code.syndrome(fast.words).any(axis=1)).all()


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_a_window_follows_the_reference_and_a_wider_one_decodes_better(small, schedule):
    words, likelihoods = noisy_words(small, nbsc.awgn(2.2), 150)
    errors = []
    for window in (2, 5):
        fast, plain = (
            nbsc.decode(small, likelihoods, Decoder(algorithm, schedule=schedule, window=window, **FIXED))
            for algorithm in ("sum-product", "reference")
        )
        assert (fast.words == plain.words).all(axis=1).mean() > 0.9
        errors.append((fast.words != words).any(axis=1).sum())
    assert errors[1] < errors[0]


@pytest.mark.parametrize("algorithm", ["sum-product", "min-sum", "min-max"])
def test_a_window_over_the_whole_code_is_block_decoding(small, algorithm):
    _, likelihoods = noisy_words(small, nbsc.awgn(1), 40)
    block = nbsc.decode(small, likelihoods, Decoder(algorithm, max_iterations=3))
    window = nbsc.decode(small, likelihoods, Decoder(algorithm, window=11, **FIXED))
    assert (block.words == window.words).mean() > 0.99  # min-sum breaks its ties in another order


@pytest.mark.parametrize("algorithm", ["sum-product", "min-sum", "min-max", "reference"])
def test_likelihoods_of_exactly_zero_and_of_any_scale(small, algorithm):
    words, _ = noisy_words(small, nbsc.awgn(3), 10)
    likelihoods = np.eye(4)[words] * 10.0 ** np.random.default_rng(0).integers(-300, 300, (10, 490, 1))
    likelihoods[:, ::7] = 1  # erasures
    decoded = nbsc.decode(small, likelihoods, Decoder(algorithm))
    assert decoded.converged.all()
    assert (decoded.words == words).all()


def test_certain_but_contradictory_symbols_give_a_failure_and_spoil_no_other_frame(small):
    words, likelihoods = noisy_words(small, nbsc.awgn(5), 40)
    likelihoods[0] = np.eye(4)[words[0] ^ (np.arange(490) == 5)]
    decoded = nbsc.decode(small, likelihoods)
    assert decoded.converged.tolist() == [False] + [True] * 39
    assert (decoded.words[1:] == words[1:]).all()


@pytest.mark.parametrize(
    ("likelihoods", "cause"),
    [
        (np.ones((490, 2)), "shape"),
        (-np.ones((490, 4)), "not logarithms"),
        (np.zeros((490, 4)), "are zero"),
        (np.full((490, 4), np.nan), "finite"),
    ],
)
def test_the_likelihood_convention_is_checked(small, likelihoods, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.decode(small, likelihoods)


@pytest.mark.parametrize("algorithm", ["reference", "sum-product"])
def test_beliefs_on_a_tree_are_the_exact_marginals(algorithm):
    code, likelihoods = nbsc.Code.from_matrix([[1, 5, 3]], q=8), np.random.default_rng(1).random((3, 8)) ** 3
    likelihoods[[0, 1, 2], [1, 0, 0]] = 1  # the hard decision is no codeword, so the decoder makes its pass
    words = codewords(code)
    odds = likelihoods[np.arange(3), words].prod(axis=1)
    exact = [np.bincount(column, odds) / odds.sum() for column in words.T]
    assert nbsc.beliefs(code, likelihoods, Decoder(algorithm, max_iterations=1)) == pytest.approx(
        np.array(exact), abs=1e-5
    )
