"""Decoders on cut and shortened chains, and one replica read alone."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from strategies import seeds, structures

import nbsc
from nbsc._simulation.engine import Engine
from nbsc._simulation.point import Point

P, KAPPA, LENGTH, LOCAL = 23, 12, 3, 3


@pytest.fixture(scope="module")
def page():
    return nbsc.design(gamma=4, kappa=KAPPA, p=P, length=LENGTH, tail_biting=True, local_rows=LOCAL, effort=0.01)


@settings(max_examples=30)
@given(structures(fields=(4,), ring=False, punctured=False), seeds)
@pytest.mark.parametrize("schedule", ["adaptive", "fixed"])
def test_a_window_follows_the_reference(schedule, code, seed):
    generator = np.random.default_rng(seed)
    likelihoods = generator.random((4, code.variables, 4)) + 0.05
    likelihoods[..., 0] *= 4
    steps = {"max_iterations": 3} if schedule == "adaptive" else {"window_iterations": 2}
    options = {"window": code.coupling.memory + 1, "window_schedule": schedule, **steps}
    fast, plain = nbsc.Decoder(precision="double", **options), nbsc.Decoder("reference", **options)
    # Around a 4-cycle, beliefs can tie exactly, and rounding then decides.
    best_two = np.sort(nbsc.beliefs(code, likelihoods, fast))[..., -2:]
    untied = likelihoods[(np.diff(best_two) > 1e-12).all(axis=(1, 2))]
    assume(len(untied))
    assert np.array_equal(nbsc.decode(code, untied, fast).words, nbsc.decode(code, untied, plain).words)


@pytest.mark.parametrize("decoder", ["sum-product", "min-sum", "flip,sum-product,rescue", nbsc.Decoder(window=4)])
def test_every_decoder_corrects_a_cut_and_shortened_band(decoder):
    band = nbsc.design(rows=1, gamma=4, kappa=4, memory=3, length=8, cut_rows=1, p=31, shorten=45, effort=0.01)
    assert nbsc.simulate(band, nbsc.bsc(5e-3), decoder, max_frames=300).frame_errors == 0


def by_hand(code, likelihoods, replica, algorithm):
    """The replica's symbols after its own matrix, and after the whole one where that found no codeword."""
    symbols = slice(replica * KAPPA * P, (replica + 1) * KAPPA * P)
    own = nbsc.Code.from_matrix(code.to_sparse()[replica * 4 * P : (replica * 4 + LOCAL) * P, symbols], q=code.q)
    alone, whole = nbsc.decode(own, likelihoods[:, symbols], algorithm), nbsc.decode(code, likelihoods, algorithm)
    return symbols, alone.words, np.where(alone.converged[:, None], alone.words, whole.words[:, symbols])


@pytest.mark.parametrize(("replica", "algorithm"), [(0, "sum-product"), (1, "min-sum"), (2, "reference")])
def test_a_replica_is_read_as_by_hand(page, replica, algorithm):
    channel, decoder, count = (
        nbsc.discrete([[0.96, 0.04], [0.05, 0.95]]),
        nbsc.Decoder(algorithm, read_replica=replica),
        200,
    )
    frames = Engine(Point(page, channel, decoder, 0).link, decoder).draw(np.arange(count))
    sent, likelihoods = map(np.array, zip(*map(frames.received, range(count)), strict=True))
    symbols, alone, final = by_hand(page, likelihoods, replica, algorithm)
    failed = (final != sent[:, symbols]).any(axis=1)

    run = nbsc.simulate(page, channel, decoder, max_frames=count)
    assert 0 < run.fer < run.alone_fer < 1
    assert run.failed_frames == np.flatnonzero(failed).tolist()[:100]
    assert run.alone_fer == (alone != sent[:, symbols]).any(axis=1).mean()
    assert run.ber == np.bitwise_count(final ^ sent[:, symbols]).mean() / 2
    assert run.sector_bits == run.data_bits // LENGTH


def test_the_store_keeps_the_rate_alone_and_each_replica_apart(page, tmp_path):
    def run(replica):
        return nbsc.simulate(page, nbsc.bsc(3e-2), nbsc.Decoder(read_replica=replica), max_frames=300, resume=tmp_path)

    first, again, other, whole = run(0), run(0), run(1), run(None)
    assert (again.new_frames, other.new_frames, whole.new_frames) == (0, 300, 300)
    assert again.alone_fer == first.alone_fer > 0
    assert whole.alone_fer is None


@pytest.fixture(scope="module")
def weak_sectors():
    """A sector's own checks give each symbol only two edges, so it accepts wrong words that the page would not."""
    return nbsc.design(rows=4, gamma=4, kappa=8, p=17, length=3, tail_biting=True, local_rows=2, effort=0.01)


def test_an_estimate_finds_the_wrong_words_that_a_replica_accepts(weak_sectors):
    point = weak_sectors, nbsc.bsc(3e-4), nbsc.Decoder(read_replica=1)
    measured = nbsc.simulate(weak_sectors, nbsc.bsc(3e-3), point[2], max_frames=2_000_000, max_errors=100)
    assert measured.undetected_errors == measured.frame_errors > 20
    assert nbsc.estimate(weak_sectors, nbsc.bsc(3e-3), point[2], effort=0.02).fer == pytest.approx(
        measured.fer, rel=0.5
    )
    assert nbsc.estimate(*point, effort=0.05).undetected_fer > 1e3 * nbsc.estimate(*point[:2], effort=0.05).fer


@pytest.mark.parametrize(
    ("options", "replica", "cause"),
    [
        ({"method": "block", "p": 13}, 0, "needs several replicas"),
        ({"length": 4, "local_rows": 2, "p": 23}, 4, "from 0 to 3"),
        ({"method": "cv", "length": 4}, 1, "meets another replica"),
    ],
)
def test_a_replica_that_cannot_be_read_alone_is_refused(options, replica, cause):
    code = nbsc.design(kappa=7, effort=0.001, **options)
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.simulate(code, nbsc.bsc(0.01), nbsc.Decoder(read_replica=replica))
