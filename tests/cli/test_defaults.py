"""Defaults give right results, and are the same on the command line, in Python and in a config."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest
from oracles import codewords
from scipy import sparse
from snakemake.cli import get_argument_parser

import nbsc
from nbsc import Decoder
from nbsc._config.resolving import load_experiment
from nbsc._workflow.launch import snakemake_arguments

pytestmark = pytest.mark.usefixtures("faults")
HAMMING = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]
CODE = "codes: {a: {method: cv, kappa: 5, length: 3%s}}\n"


def resolved(text):
    Path("e.yaml").write_text(text)
    return load_experiment(Path("e.yaml"))


def assert_agrees(run, exact):
    """Within 4.5 standard errors, which one seed in 150,000 misses."""
    assert abs(run.fer - exact) < 4.5 * np.sqrt(exact * (1 - exact) / run.frames)


def test_a_window_is_adaptive_and_of_mixed_precision(result):
    decoder = result("simulate small.json --wear 9 --window 3 --max-frames 10")["decoder"]
    assert decoder["window_schedule"] == "adaptive"
    assert decoder["precision"] == "mixed"
    assert Decoder(window=3, window_schedule="fixed").precision == "mixed"
    assert resolved(CODE % "" + "decoder: {window: 3}").decoder.window_schedule == "adaptive"


@pytest.mark.parametrize("bits", [4, 5])
def test_min_sum_does_not_collapse_on_hard_reads(bits):
    code = nbsc.design("block", gamma=4, kappa=36, p=257, q=2, effort=0.002)
    assert nbsc.simulate(code, nbsc.bsc(4e-3), Decoder("min-sum", bits=bits), max_frames=200).frame_errors <= 2


def test_with_a_scaling_the_offset_is_zero_and_with_an_offset_there_is_no_scaling(result):
    line = "simulate small.json --wear 9 --max-frames 10 --decoder min-sum"
    assert result(f"{line} --normalise 0.5")["decoder"].items() >= {"normalise": 0.5, "offset": 0}.items()
    assert result(f"{line} --offset 2")["decoder"].items() >= {"normalise": 1, "offset": 2}.items()


def test_a_sector_holds_no_more_than_the_words_data(small):
    data_bits = 2 * nbsc.Encoder(small).dimension
    run = nbsc.simulate(small, nbsc.bsc(0.1), max_frames=100)
    assert run.sector_bits == data_bits < 4096
    assert run.uber == pytest.approx(run.fer / data_bits)
    assert nbsc.simulate(small, nbsc.bsc(0.1), max_frames=100, sector_bits=64).sector_bits == 64
    assert nbsc.estimate(small, nbsc.bsc(0.1), effort=0.001).sector_bits == data_bits
    assert nbsc.tolerance(small, "bsc", uber=1e-4, effort=0.005).sector_bits == data_bits
    assert nbsc.limits(400, 288) == nbsc.limits(400, 288, sector_bits=288)
    drawn = nbsc.plot_error_rates([run.as_dict()], "a.svg", sector_bits=32768).axes[0].containers[0][0]
    assert drawn.get_ydata()[0] == pytest.approx(run.uber)


@pytest.mark.parametrize("word", ["none", "None", "null", "~", "false", "off"])
def test_a_section_that_says_none_is_off(word):
    config = resolved(CODE % f", removal: {word}" + f"census: {word}\nreproduction: {word}\ntable1: {word}")
    assert config.codes["a"].stages.sections() == {}
    assert config.reproduction is None
    assert config.table1 is None


@pytest.mark.parametrize(
    ("matrix", "copies", "transition"),
    [
        ([[1, 1, 0], [0, 1, 1]], 1, [[0.5, 0, 0.5], [0, 0.5, 0.5]]),
        (HAMMING, 10, [[1, 0], [0.05, 0.95]]),
        (HAMMING, 40, [[0.9, 0, 0.1], [0, 0.9, 0.1]]),
        ([[1] * 6], 30, [[0.97, 0, 0.03], [0, 0.97, 0.03]]),
    ],
)
def test_monte_carlo_gives_the_error_rate_of_real_codewords(matrix, copies, transition):
    """One iteration treats the copies apart, and every read of every codeword of one can be tried."""
    block, transition = nbsc.Code.from_matrix(matrix), np.array(transition)
    decoder = Decoder(max_iterations=1, precision="double")
    reads = np.array(list(product(range(transition.shape[1]), repeat=block.variables)))
    possible = reads[transition.T[reads].any(axis=2).all(axis=1)]
    # A further block that is no codeword keeps the decoder from stopping before its iteration, as other copies do.
    padded = nbsc.Code.from_matrix(sparse.block_diag([np.array(matrix), np.ones((1, 2), int)]))
    likelihoods = np.concatenate([transition.T[possible], np.tile([[1, 0.5], [0.5, 1]], (len(possible), 1, 1))], axis=1)
    decided = nbsc.decode(padded, likelihoods, decoder).words[:, :-2]
    right = np.mean(
        [transition[word, possible[(decided == word).all(axis=1)]].prod(axis=1).sum() for word in codewords(block)]
    )

    code = nbsc.Code.from_matrix(sparse.block_diag([np.array(matrix)] * copies))
    run = nbsc.simulate(code, nbsc.discrete(transition), decoder, max_frames=100_000, max_errors=None)
    assert_agrees(run, 1 - right**copies)


def test_ties_on_erasures(result):
    line = "simulate rep3.json --channel bec --rber 0.5 --max-frames 40000"
    assert result(line)["fer"] == pytest.approx(0.0625, abs=4.5 * np.sqrt(0.0625 / 40000))


@pytest.mark.parametrize(("q", "channel"), [(4, nbsc.nlm(wear=9)), (8, nbsc.nlm(wear=9, page=0)), (32, nbsc.bec(0.1))])
def test_every_frame_holds_another_codeword(q, channel):
    code = nbsc.design("uncoupled", kappa=7, length=10, q=q)
    words = np.array([nbsc.replay(code, channel, frame).sent for frame in range(40)])
    assert not code.syndrome(words).any()
    assert len(np.unique(words, axis=0)) == 40
    assert np.bincount(words.ravel()) == pytest.approx(words.size / q, rel=0.2)


@pytest.mark.parametrize(("given", "frames", "errors"), [({}, 100_000, 100), ({"max_frames": 900}, 900, None)])
def test_one_budget_everywhere(result, given, frames, errors):
    flags = "".join(f" --max-frames {value}" for value in given.values())
    by_command = result(f"simulate rep3.json --channel bsc --rber 0.3{flags}")
    by_function = nbsc.simulate(nbsc.read_code("rep3.json"), nbsc.bsc(0.3), **given)
    in_config = resolved(CODE % "" + f"simulation: {given | {'wear': 9}}").codes["a"].stages.simulation.arguments()
    assert by_command["frames"] == by_function.frames
    assert (by_function.frame_errors == errors) if errors else (by_function.frames == frames)
    assert (in_config["max_frames"], in_config["max_errors"]) == (frames, errors)


def test_a_configs_census_and_removal_have_no_bound_of_their_own():
    stages = resolved(CODE % ", removal: true" + "census: {}").codes["a"].stages
    assert stages.census.max_unsatisfied is None
    assert stages.removal.max_unsatisfied is None


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ("--window 3 --window-schedule fixed --max-iterations 9", "max_iterations"),
        ("--decoder flip --max-iterations 50", "max_iterations"),
        ("--decoder flip --schedule flooding", "schedule"),
        ("--window 3 --window-schedule adaptive --window-iterations 9", "window_iterations"),
        ("--window-iterations 9", "window_iterations"),
        ("--window-schedule fixed", "window_schedule"),
        ("--decoder min-sum --precision double", "precision"),
        ("--decoder reference --precision single", "precision"),
        ("--decoder leaky:plain --max-iterations 9", "max_iterations"),
        ("--bits 5", "bits"),
        ("--reuse-stale", "reuse_stale"),
    ],
)
def test_an_option_of_a_simulation_that_has_no_effect_is_refused(refusal, options, idle):
    assert idle in refusal(f"simulate small.json --wear 9 --max-frames 10 {options}")


@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("design --method block --kappa 6 --p 13 --memory 2 --effort 0.001 -o c.json", "memory"),
        ("design --method block --kappa 6 --p 13 --tail-biting --effort 0.001 -o c.json", "tail_biting"),
        ("design --method uncoupled --kappa 5 --length 2 --memory 1 -o c.json", "memory"),
        ("design --method cv --kappa 5 --length 2 --balance 9 -o c.json", "balance"),
        ("design --method cv --kappa 5 --length 2 --candidates 3 -o c.json", "candidates"),
        ("gasts small.json --with-ugasts", "--with-ugasts"),
        ("remove-gasts small.json --profile-code a --effort 0.001 -o c.json", "--profile-code"),
    ],
)
def test_other_options_that_have_no_effect_are_refused(refusal, line, idle):
    assert idle in refusal(line)


def test_a_shared_default_yields_to_a_method_and_an_entrys_own_key_is_refused():
    block = "codes: {a: {method: block, kappa: 6, p: 13%s}}\ndefaults: {memory: 2, length: 5, tail_biting: true}"
    assert resolved(block % "").codes["a"].source.spec.memory == 0
    with pytest.raises(nbsc.InputError, match="memory must be 0"):
        resolved(block % ", memory: 2")


def test_an_explicit_value_is_never_taken_for_a_default():
    with pytest.raises(nbsc.InputError, match="gamma is 4, not 3"):
        nbsc.design("block", gamma=3, column_weights={3: 4, 4: 4}, p=13, effort=0.001)


@pytest.mark.parametrize("arguments", [["--jobs", "1"], ["-j1"], ["--cores=1"], ["--profile", "local", "-j", "1"]])
def test_a_run_takes_no_more_cores_than_it_is_given(arguments):
    passed = snakemake_arguments(arguments, Path())
    profile = Path(passed[passed.index("--profile") + 1]) / "config.yaml"
    assert "all" not in passed
    assert "cores" not in profile.read_text()


@pytest.mark.parametrize(("seconds", "span"), [(60, 1), (3000, 6), (1e6, 15)])
def test_a_long_run_wakes_the_scheduler_less_often_and_starts_as_many_jobs(seconds, span):
    rate = get_argument_parser().parse_args(snakemake_arguments([], Path(), seconds)).max_jobs_per_timespan
    assert rate.timespan == span
    assert rate.max_jobs == 100 * span


def test_the_rber_of_one_page_is_that_pages(result):
    pages = result("channel --wear 9")["page_rbers"]
    assert result("simulate small.json --wear 9 --page 0 --max-frames 10")["rber"] == pytest.approx(pages[0])
    for options in ("--page 1", "--levels tlc-retention --page 2"):
        facts = result(f"channel --rber 5e-3 {options}")
        assert facts["page_rbers"][int(options[-1])] == pytest.approx(5e-3)
        assert facts["rber"] == pytest.approx(5e-3)


def test_the_iterations_of_a_users_decoder_are_unknown(result):
    run = result("simulate small.json --wear 9 --decoder leaky:plain --max-frames 10")
    assert run["mean_iterations"] is None
    assert run["iteration_percentiles"] == {}


def test_floor_is_no_second_name(cli):
    assert cli("floor", "--help")[0] == 2
    assert not hasattr(nbsc, "estimate_floor")
