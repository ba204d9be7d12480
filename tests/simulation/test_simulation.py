import json
import os
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from experiments import HARSH
from oracles import brute_force_set
from samples import ADAPTIVE, WORN, agree, counts
from scipy import stats

import nbsc
from nbsc import Decoder
from nbsc._channels.frames import Link
from nbsc._codes.coupling import array_based_powers
from nbsc._decoding.contract import Details
from nbsc._simulation.engine import Engine
from nbsc._simulation.failures import classify_failure
from nbsc._simulation.montecarlo import binomial_interval

CHAIN = Decoder("flip,sum-product,rescue", rescue_tries=16)


@pytest.mark.parametrize(("errors", "frames"), [(0, 50), (3, 1000), (7, 7)])
def test_intervals_are_exact(errors, frames):
    assert binomial_interval(errors, frames) == pytest.approx(tuple(stats.binomtest(errors, frames).proportion_ci()))


@pytest.mark.parametrize(
    ("algorithm", "channel", "frames", "errors", "of"),
    [
        ("sum-product", nbsc.nlm(wear=9.5), 1500, 878, 2578),
        ("reference", nbsc.nlm(wear=9.5), 80, 878, 2578),
        ("sum-product", nbsc.nlm(wear=9), 8000, 533, 45_854),
        ("sum-product", nbsc.awgn(3.3), 1000, 360, 1985),
        ("sum-product", nbsc.awgn(3.5), 2000, 126, 3326),
    ],
)
def test_error_rates_of_independent_decoders_are_met(algorithm, channel, frames, errors, of):
    """The counts are from other flooding decoders (on AWGN, Kasai's), on this graph with other random weights."""
    partition = 1 * (np.arange(19) >= np.array([[5], [9], [14]]))
    graph = nbsc.Code.from_coupling(nbsc.Coupling(partition, array_based_powers(3, 19, 19), 19, 20))
    code = nbsc.label(replace(graph, coupling=None), q=4)
    run = nbsc.simulate(code, channel, Decoder(algorithm, schedule="flooding"), max_frames=frames, max_errors=None)
    assert agree(run.frame_errors, run.frames, errors, of)


@pytest.mark.parametrize(
    ("q", "channel", "algorithm"),
    [
        (4, WORN, "sum-product"),
        (4, WORN, "min-sum"),
        (4, nbsc.nlm(wear=10, parameters=HARSH, reads=9), "min-sum"),
        (16, WORN, "sum-product"),
        (2, nbsc.awgn(3), "min-sum"),
        (4, nbsc.awgn(2.5), "sum-product"),
    ],
)
def test_words_that_a_user_encodes_and_those_of_a_simulation_give_the_same_error_rate(small, q, channel, algorithm):
    code = replace(nbsc.label(small, q=q), punctured=np.arange(490) % 50 == 3)
    decoder = Decoder(algorithm, max_iterations=3)
    words = nbsc.encode(code, np.random.default_rng(0).integers(0, q, (4000, nbsc.Encoder(code).dimension)))
    errors = (nbsc.decode(code, nbsc.transmit(code, channel, words), decoder).words != words).any(axis=1).sum()
    run = nbsc.simulate(code, channel, decoder, max_frames=4000, max_errors=None)
    assert errors > 20
    assert agree(errors, 4000, run.frame_errors, run.frames)


@pytest.mark.parametrize(
    "channel",
    [WORN, nbsc.nlm(wear=10, parameters=HARSH, reads=6), nbsc.nlm(wear=10, parameters=HARSH, reads=12), nbsc.awgn(2)],
)
def test_fast_and_reference_decoders_agree_frame_by_frame(small, channel):
    decoders = Decoder(), Decoder(precision="double"), Decoder("reference")
    fast, double, plain = (Engine(Link(small, channel, 0), decoder).run(np.arange(450)) for decoder in decoders)
    # Rounding grows in a frame that wanders for long, so only the quick ones must agree in every detail.
    quick = plain.iterations <= 8
    assert quick.sum() > 100
    assert (double.iterations == plain.iterations)[quick].all()
    assert (double.wrong_symbols == plain.wrong_symbols)[quick].all()
    assert (fast.wrong_symbols == plain.wrong_symbols)[quick].all()
    assert (fast.iterations == plain.iterations)[quick].mean() > 0.98  # single precision may tip a near tie
    assert (fast.failed == plain.failed).mean() > 0.97


@pytest.mark.parametrize(
    "decoder",
    [
        Decoder(),
        Decoder("min-sum", schedule="flooding"),
        Decoder(window=3, window_schedule="fixed"),
        ADAPTIVE,
        Decoder("flip"),
        CHAIN,
    ],
)
def test_a_frame_does_not_depend_on_its_lane(small, decoder):
    engine, order = Engine(Link(small, WORN, 0), decoder), np.random.default_rng(0).permutation(500)
    straight, shuffled = engine.run(np.arange(500), Details(trace=1)), engine.run(order, Details(trace=1))
    assert all((one[order] == other).all() for one, other in zip(straight, shuffled, strict=True))
    assert (straight.wrong_symbols == np.count_nonzero(straight.trace[:, 0], axis=1)).all()
    assert (straight.unsatisfied == np.count_nonzero(small.syndrome(straight.trace[:, 0]), axis=1)).all()


@pytest.mark.slow
@pytest.mark.skipif("TEST_SEED" in os.environ, reason="the other process keeps the usual random streams")
def test_counts_do_not_depend_on_the_processor(small, tmp_path):
    nbsc.write_code(small, tmp_path / "code.json")
    command = [
        sys.executable,
        "-m",
        "nbsc",
        "simulate",
        tmp_path / "code.json",
        "--wear",
        "10",
        "--parameter",
        "e_to_b=0.14",
        "--max-frames",
        "3000",
        "--precision",
        "single",
        "--json",
    ]
    output = subprocess.run(
        command, env=os.environ | {"NUMBA_CPU_NAME": "generic"}, capture_output=True, check=True
    ).stdout
    here = nbsc.simulate(small, WORN, Decoder(precision="single"), max_frames=3000, max_errors=None)
    assert counts(here) == counts(SimpleNamespace(**json.loads(output)[0]))


@pytest.mark.parametrize("decoder", [None, ADAPTIVE, CHAIN])
def test_limits_are_met_exactly_whatever_the_threads(small, decoder):
    runs = [nbsc.simulate(small, WORN, decoder, max_frames=10**6, max_errors=25, jobs=jobs) for jobs in (1, 3)]
    assert counts(runs[0]) == counts(runs[1])
    assert (runs[0].frame_errors, runs[0].frames) == (25, runs[0].failed_frames[-1] + 1)
    assert nbsc.simulate(small, WORN, max_frames=777, max_errors=None).frames == 777


def test_wrong_codewords_count_as_undetected_errors():
    run = nbsc.simulate(
        nbsc.Code.from_matrix([[1, 1, 0], [0, 1, 1]]),
        nbsc.discrete([[0.8, 0.2], [0.2, 0.8]]),
        max_frames=100_000,
        max_errors=None,
    )
    assert run.undetected_errors == run.frame_errors
    assert stats.binomtest(run.frame_errors, run.frames, 3 * 0.8 * 0.2**2 + 0.2**3).pvalue > 1e-6


@pytest.mark.parametrize(
    "channel",
    [nbsc.nlm(wear=0), nbsc.awgn(20), nbsc.discrete(np.eye(4)), nbsc.gaussian_flash([0, 1, 2, 3], [1e-3] * 4)],
)
def test_quiet_channels_give_no_errors(small, channel):
    run = nbsc.simulate(small, channel, max_frames=2000)
    assert (run.frame_errors, run.fer_high) == (0, pytest.approx(1 - 0.025 ** (1 / 2000)))


def test_a_failing_frame_replays_and_decodes_the_same_from_its_likelihoods(small):
    frame = nbsc.simulate(small, WORN, max_errors=1, seed=5).failed_frames[0]
    again = nbsc.replay(small, WORN, frame, seed=5)
    assert again.kind
    assert nbsc.replay(small, WORN, frame - 1, seed=5).kind is None
    shifted = np.take_along_axis(again.likelihoods, again.sent[:, None] ^ np.arange(4), axis=1)
    assert (nbsc.decode(small, shifted).words == again.errors[-1]).all()


def test_failures_are_named_after_their_gast_even_when_they_oscillate(small):
    name, (variables, values) = next(iter(nbsc.census(small, 4, 4).examples.items()))
    assert brute_force_set(small, variables)[1] == int(name.split(",")[1])
    gast, half, single = np.zeros((3, 490), np.uint8)
    gast[variables], half[variables[:1]], single[7] = values, values[0], 1
    assert classify_failure(small, np.array([gast] * 5))[::3] == (name, False)
    assert classify_failure(small, np.array([half, gast ^ half] * 5))[::3] == (name, True)
    assert classify_failure(small, np.array([single] * 5)).kind == "trapping"
    assert classify_failure(small, np.array([single, 2 * single] * 5)).kind == "oscillating"
    assert classify_failure(small, np.ones((5, 490), np.uint8)).kind == "large"


def test_a_profile_accounts_for_every_failure_on_frames_of_its_own(small):
    profile = nbsc.error_profile(small, WORN, max_errors=30)
    assert sum(profile.counts.values()) == 30
    assert profile.frames != nbsc.simulate(small, WORN, max_errors=30).frames


def test_a_tiny_code_on_an_asymmetric_channel_gets_real_codewords():
    """Only the word 111 can be misread on a Z channel, and it fails only if all three bits are."""
    code, channel = nbsc.Code.from_matrix([[1, 1, 0], [0, 1, 1]]), nbsc.discrete([[1, 0], [0.3, 0.7]])
    run = nbsc.simulate(code, channel, max_frames=100_000, max_errors=None)
    assert stats.binomtest(run.frame_errors, run.frames, 0.5 * 0.3**3).pvalue > 1e-6
    assert run.ber == run.fer


def test_mixed_precision_decodes_trapped_frames_anew_in_double(small):
    mixed, single, double = (
        Engine(Link(small, WORN, 0), Decoder(precision=name)).run(np.arange(30_000))
        for name in ("mixed", "single", "double")
    )
    trapped = mixed.trapped > 0
    assert (mixed.iterations == np.where(trapped, double.iterations, single.iterations)).all()
    assert (single.iterations != double.iterations)[trapped].any()


def test_latency_and_the_bit_error_rate_follow_from_the_frames(small):
    run = nbsc.simulate(small, WORN, CHAIN, max_frames=20_000, max_errors=None, sector_bits=100)
    each = Engine(Link(small, WORN, 0), CHAIN).run(np.arange(20_000), Details(trace=1))
    assert run.stage_frames == [(each.stage >= stage).sum() for stage in range(3)]
    assert run.stage_frames[0] > run.stage_frames[1] > run.stage_frames[2] > 0
    assert run.iteration_percentiles["99"] == np.percentile(each.iterations, 99, method="inverted_cdf")
    assert (run.ber, run.uber) == (np.bitwise_count(each.trace).sum() / (20_000 * 980), run.fer / 100)


def test_a_forked_worker_can_simulate(small, tmp_path):
    nbsc.write_code(small, tmp_path / "code.json")
    script = f"""
import multiprocessing, nbsc
simulate, code = nbsc.simulate, nbsc.read_code({str(tmp_path / "code.json")!r})
def work(frames): return simulate(code, nbsc.nlm(wear=9), max_frames=frames).frames
with multiprocessing.get_context("fork").Pool(1) as pool: print(pool.map(work, [50]))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=300) == "[50]\n"
