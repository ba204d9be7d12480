"""Min-sum and min-max against their plain twins, and what they cost."""

from itertools import product

import numpy as np
import pytest
from fixed_point_twins import Twin, min_max_check
from hypothesis import given, settings
from samples import ADAPTIVE, counts, noisy_words
from strategies import random_code, seeds

import nbsc
from nbsc import Decoder
from nbsc._channels.frames import Link
from nbsc._decoding import layout
from nbsc._decoding.contract import Details
from nbsc._simulation.engine import Engine

SCHEDULES = ["layered", "flooding"]


@pytest.mark.parametrize(
    ("q", "schedule", "arithmetic"),
    [
        *product((2, 4), SCHEDULES, [{"bits": 4, "offset": 1}, {"bits": 7, "offset": 0}, {}]),
        *product((2, 4), ["layered"], [{"normalise": 0.7, "offset": 1}, {"bits": 8, "normalise": 0.9}]),
        (8, "layered", {"bits": 4}),
        (16, "layered", {"bits": 4, "offset": 1}),
    ],
)
@given(seeds)
@settings(max_examples=6)
def test_min_sum_equals_its_twin_bit_for_bit(q, schedule, arithmetic, seed):
    code = random_code(1, 12 if q < 8 else 20, 14, q, (1, 2, 3))
    likelihoods = np.exp(np.random.default_rng(seed).normal(0, 5, (14, q)))
    decoder = Decoder("min-sum", schedule=schedule, max_iterations=4, **arithmetic)
    decoded, (word, iterations) = nbsc.decode(code, likelihoods, decoder), Twin(code, likelihoods, decoder).decode()
    assert (decoded.words.tolist(), decoded.iterations) == (word.tolist(), iterations)


@pytest.mark.parametrize(
    ("q", "options"),
    [
        *product((2, 4, 8, 16, 32, 64), [{}]),
        (4, {"schedule": "flooding", "bits": 4, "offset": 1}),
        (8, {"bits": 6, "step": 0.1, "normalise": 0.9}),  # sums reach 127
        pytest.param(256, {}, marks=pytest.mark.slow),
    ],
)
@given(seeds)
@settings(max_examples=4)
def test_min_max_equals_its_twin_bit_for_bit(q, options, seed):
    code = random_code(1, 9, 20, q, (1, 2, 3, 3, 8))
    likelihoods = np.exp(np.random.default_rng(seed).normal(0, 6, (20, q)))
    decoder = Decoder("min-max", max_iterations=4, **options)
    twin = Twin(code, likelihoods, decoder)
    decoded, (word, iterations) = nbsc.decode(code, likelihoods, decoder), twin.decode()
    assert (decoded.words.tolist(), decoded.iterations) == (word.tolist(), iterations)
    costs = np.array(
        [twin.belief(variable, twin.messages)[np.arange(q) ^ twin.hard[variable]] for variable in range(20)]
    )
    beliefs = nbsc.beliefs(code, likelihoods, decoder)
    units = np.log(beliefs.max(axis=1, keepdims=True) / beliefs) / decoder.nats_per_unit
    assert units.round().tolist() == (costs - costs.min(axis=1, keepdims=True)).tolist()


@pytest.mark.parametrize(("q", "channel"), [(16, nbsc.nlm(wear=10)), (8, nbsc.nlm(wear=10)), (4, nbsc.awgn(3))])
def test_min_max_equals_its_twin_on_drawn_frames_with_many_ties_and_refilled_lanes(q, channel):
    code, decoder = random_code(2, 14, 60, q, (2, 3, 3, 4)), Decoder("min-max", max_iterations=5)
    link = Link(code, channel, 0)
    frames = link.draw(np.arange(200), codewords=True)
    fast = Engine(link, decoder).decode(frames, Details(trace=1))
    assert 0 < fast.failed.sum() < 200
    for index in range(0, 200, 5):
        sent, likelihoods = frames.received(index)
        word, iterations = Twin(code, likelihoods, decoder).decode()
        assert ((word ^ sent).tolist(), iterations) == (fast.trace[index, 0].tolist(), fast.iterations[index])


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_min_max_in_a_fixed_window_equals_its_twin(schedule):
    code = nbsc.design("cv", kappa=5, length=4, q=8)
    decoder = Decoder("min-max", schedule=schedule, window=3, window_schedule="fixed", window_iterations=2)
    _, likelihoods = noisy_words(code, nbsc.awgn(1), 4)
    expected = [Twin(code, frame, decoder).decode_in_fixed_window().tolist() for frame in likelihoods]
    assert nbsc.decode(code, likelihoods, decoder).words.tolist() == expected


def test_min_max_decodes_in_an_adaptive_window_and_in_a_chain(small):
    decoders = Decoder("min-max"), Decoder("min-max", window=ADAPTIVE.window), Decoder("min-max,sum-product")
    whole, window, chain = (nbsc.simulate(small, nbsc.awgn(2.2), each, max_frames=2000).fer for each in decoders)
    assert 0.02 < whole < 0.5
    assert window < 2 * whole
    assert chain < whole


@given(seeds)
def test_the_twins_answer_to_a_certain_edge_lies_between_true_min_max_and_single_deviations(seed):
    inputs = np.random.default_rng(seed).integers(1, 60, (4, 8))
    inputs[0], inputs[:, 0] = 63, 0  # the first edge is certain, so it lies on no path
    exact = np.full(8, 63)
    for symbols in product(range(8), repeat=3):
        if 0 in symbols:
            total = symbols[0] ^ symbols[1] ^ symbols[2]
            exact[total] = min(exact[total], inputs[[1, 2, 3], symbols].max())
    answers = min_max_check(inputs, 63, 0)[0]
    assert (exact <= answers).all()
    assert (answers <= inputs[1:].min(axis=0)).all()


@pytest.mark.parametrize(("algorithm", "q"), [("sum-product", 16), ("min-max", 16), ("min-sum", 4)])
def test_vectors_as_wide_as_those_of_avx512_give_the_same_results(algorithm, q, monkeypatch):
    code, runs = nbsc.design("cv", kappa=7, length=3, q=q), []
    for width in (32, 64):
        monkeypatch.setattr(layout, "vector_bytes", lambda _, width=width: width)
        runs.append(counts(nbsc.simulate(code, nbsc.bsc(0.09), algorithm, max_frames=300)))
    assert runs[0] == runs[1]
    assert runs[0][1] > 0


def test_what_min_max_cannot_take_is_refused():
    with pytest.raises(nbsc.InputError, match="at most 6"):
        Decoder("min-max", bits=7)
    with pytest.raises(nbsc.InputError, match="degree up to 255"):
        nbsc.simulate(nbsc.Code.from_matrix(np.ones((1, 256), int)), nbsc.bsc(0.01), "min-max")


def test_info_counts_a_decoders_memory_and_operations(small, result):
    def cost(options):
        found = result(f"info code.json {options}")
        return found["decoder_memory_bits"], found["operations_per_iteration"]

    nbsc.write_code(small, "code.json")
    variables, checks, edges = 490, 231, 1470  # the largest check has 7 edges
    assert cost("--precision single") == ((variables + edges) * 3 * 32, edges * 4 * 11)
    memory = variables * 4 * 7 + checks * 3 * 2 * (5 + 3) + edges * 2
    assert cost("--decoder min-max") == (memory, edges * 8 * 4 + checks * 3 * 3)
    assert cost("--decoder min-max --window 5")[0] == memory // 2
    assert cost("--decoder min-max --schedule flooding")[0] == memory + variables * 4 * 7
    assert cost("--decoder flip,min-max")[0] == memory + cost("--decoder flip")[0]
    assert nbsc.info(small, lambda code, likelihoods: None)["decoder_memory_bits"] is None


def test_a_few_heavy_columns_lower_the_default_scaling():
    def scaling(column_weights):
        code = nbsc.design(rows=9, column_weights=column_weights, p=61, q=8, effort=1e-4)
        return nbsc.simulate(code, nbsc.bsc(0), "min-max", max_frames=1).decoder["normalise"]

    assert scaling("5:20") == 10 / 16
    assert scaling("3:17 16:3") == 9 / 16
