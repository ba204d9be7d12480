"""Flipping, rescue, the adaptive window, and chains of them."""

from dataclasses import replace

import numpy as np
import pytest
from oracles import flip
from samples import ADAPTIVE, WORN, noisy_words
from strategies import random_code

import nbsc
from nbsc import Decoder
from nbsc._channels.frames import Link
from nbsc._decoding import flip as sliced
from nbsc._decoding import rescue
from nbsc._decoding.contract import Details
from nbsc._decoding.reference import Reference
from nbsc._decoding.vectorised import Vectorised
from nbsc._simulation.engine import Engine

RULES = ["unanimous", "unopposed", "majority", "retract"]


@pytest.mark.parametrize(
    ("q", "channel"),
    [
        (2, nbsc.bsc(0.04)),
        (4, nbsc.nlm(wear=10)),
        (4, nbsc.nlm(wear=10, reads=11)),
        (8, nbsc.nlm(wear=10, mapping="page")),
        (16, nbsc.nlm(wear=10)),
        (16, nbsc.nlm(wear=10, reads=6)),
    ],
)
def test_flipping_equals_a_plain_model_frame_by_frame(q, channel):
    code = random_code(q, 45, 90, q, (1, 2, 3, 3, 3, 4, 4))
    link, sweeps = Link(code, channel, 0), [(RULES[rule % 8], rule & 8, rule & 16) for rule in sliced.rules(16)]
    frames = link.draw(np.arange(300))
    fast = Engine(link, Decoder("flip")).decode(frames, Details(trace=1))
    table = link.readouts[0]
    masks = sliced.plausible_errors(table.ratios, table.chances)
    for index in range(0, 300, 7):
        sent, likelihoods = frames.received(index)
        hard = likelihoods.argmax(axis=1).astype(np.uint8)
        ratios = np.take_along_axis(likelihoods, hard[:, None] ^ np.arange(q), axis=1)
        outputs = np.abs(ratios[:, None] - table.ratios).sum(axis=2).argmin(axis=1)
        plausible = [{change for change in range(1, q) if masks[output] >> change - 1 & 1} for output in outputs]
        word, used = flip(code, hard, code.syndrome(sent), plausible, sweeps)
        assert ((word ^ sent).tolist(), used) == (fast.trace[index, 0].tolist(), fast.iterations[index])
    assert 0.05 < fast.failed.mean() < 0.95


def test_flipping_takes_only_the_errors_that_the_channel_makes():
    table = Link(random_code(0, 3, 90, 2, (2,)), nbsc.discrete([[1, 0], [0.1, 0.9]]), 0).readouts[0]
    assert dict(
        zip(table.hard.tolist(), sliced.plausible_errors(table.ratios, table.chances).tolist(), strict=True)
    ) == {0: 1, 1: 0}


def test_a_chain_is_its_stages_one_after_the_other(small):
    _, likelihoods = noisy_words(small, nbsc.nlm(wear=10), 200)
    first, second, chain = (nbsc.decode(small, likelihoods, name) for name in ("flip", "min-sum", "flip,min-sum"))
    assert 0 < first.converged.sum() < 200
    assert (chain.words == np.where(first.converged[:, None], first.words, second.words)).all()
    assert (chain.iterations == first.iterations + second.iterations * ~first.converged).all()


def test_a_wrong_codeword_of_an_early_stage_is_final(small):
    def zeros(code, likelihoods):
        return np.zeros(likelihoods.shape[:2], int)

    run = nbsc.simulate(small, nbsc.nlm(wear=5), Decoder([zeros, "sum-product"]), max_frames=20)
    assert (run.frame_errors, run.undetected_errors, run.stage_frames) == (20, 20, [20, 0])


@pytest.fixture(scope="module")
def failures(small):
    """Real words, and the likelihoods on which sum-product found no codeword."""
    words, likelihoods = noisy_words(small, nbsc.awgn(2.8), 4000)
    failed = np.flatnonzero(~nbsc.decode(small, likelihoods).converged)[:20]
    return words[failed], likelihoods[failed]


def test_rescue_mends_most_failures_without_the_word_sent(small, failures):
    words, likelihoods = failures
    rescued = nbsc.decode(small, likelihoods, Decoder("sum-product,rescue", rescue_tries=64))
    assert (rescued.words == words).all(axis=1).sum() > len(words) / 2
    assert (rescued.converged == ~small.syndrome(rescued.words).any(axis=1)).all()


def test_rescue_finds_the_same_codewords_on_the_reference_decoder(small, failures, monkeypatch):
    """Rounding sends long tries different ways, so a frame that only a few tries mend may differ."""
    decoder = Decoder("rescue", rescue_tries=32)
    monkeypatch.setattr(rescue, "Vectorised", lambda code, settings, _: Vectorised(code, settings, "double"))
    fast = nbsc.decode(small, failures[1], decoder)
    monkeypatch.setattr(rescue, "Vectorised", lambda code, settings, _: Reference(code, settings))
    plain = nbsc.decode(small, failures[1], decoder)
    mended_alike = fast.converged & plain.converged & (fast.words == plain.words).all(axis=1)
    assert plain.converged.sum() > 5
    assert mended_alike.sum() >= plain.converged.sum() - 2


def test_the_adaptive_window_redoes_its_near_misses_in_double_precision(small):
    mixed, single, double = (
        Engine(Link(small, WORN, 0), replace(ADAPTIVE, precision=precision)).run(np.arange(8000))
        for precision in ("mixed", "single", "double")
    )
    assert mixed.trapped.any()
    assert (mixed.trapped == ((single.unsatisfied > 0) & (single.unsatisfied <= 9))).all()
    assert (mixed.iterations == np.where(mixed.trapped, double.iterations, single.iterations)).all()


def test_the_adaptive_window_follows_the_reference_and_beats_the_fixed_one(small):
    link = Link(small, WORN, 0)
    decoders = replace(ADAPTIVE, precision="double"), Decoder("reference", window=4)
    fast, plain = (Engine(link, decoder).run(np.arange(400)) for decoder in decoders)
    quick = plain.iterations <= 10
    assert quick.sum() > 100
    assert ((fast.iterations == plain.iterations) & (fast.wrong_symbols == plain.wrong_symbols))[quick].all()
    adaptive, fixed = (
        Engine(link, decoder).run(np.arange(20_000))
        for decoder in (ADAPTIVE, Decoder(window=4, window_schedule="fixed"))
    )
    assert 2 * adaptive.failed.sum() < fixed.failed.sum()
