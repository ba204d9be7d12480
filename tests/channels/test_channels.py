import numpy as np
import pytest
from scipy import optimize, special, stats

import nbsc
from nbsc._channels.frames import Link
from nbsc._channels.levels import LevelLaw


@pytest.mark.parametrize(
    ("wear", "rber"), [(0, 5.053e-5), (8, 4.713e-3), (9, 1.1066e-2), (9.5, 1.820e-2), (10, 3.145e-2)]
)
def test_nlm_has_the_independently_computed_rber(wear, rber):
    assert nbsc.nlm(wear=wear).rber == pytest.approx(rber, rel=2e-4)


def test_nlm_thresholds_and_labels():
    channel = nbsc.nlm(wear=9)
    assert channel.thresholds == pytest.approx([20.23, 154.17, 279.06], abs=0.01)
    assert channel.transition[0b11] == pytest.approx([0.97598, 0.00593, 0.01726, 0.00083], abs=1e-5)
    assert channel.transition.argmax(axis=0).tolist() == [0b11, 0b01, 0b00, 0b10]
    assert nbsc.nlm(rber=channel.rber).wear == pytest.approx(9)
    assert nbsc.nlm(wear=9, parameters={"e_to_b": 0}).transition[0b11, 2] < 1e-4


@pytest.mark.parametrize("law", [LevelLaw(3, 2, 5, 1), LevelLaw(3, upper=2), LevelLaw(3, lower=2), LevelLaw(3, 2)])
def test_laws_match_samples_of_their_definition(law):
    generator, size = np.random.default_rng(0), 50_000
    samples = (
        generator.normal(law.mean, law.sigma, size)
        + law.upper * generator.exponential(size=size)
        - law.lower * generator.exponential(size=size)
    )
    assert stats.kstest(samples, lambda voltage: law.split(voltage)[0]).pvalue > 1e-3
    voltage = np.array([-1.0, 2.0, 6.0])
    assert law.density(voltage) == pytest.approx(
        (law.split(voltage + 1e-6)[0] - law.split(voltage)[0]) / 1e-6, abs=1e-5
    )


@pytest.mark.parametrize("reads", [2, 6])
def test_no_optimiser_finds_more_informative_thresholds(reads):
    channel = nbsc.nlm(wear=9, reads=reads)

    def lost(thresholds):
        matrix = channel.cell.regions(np.sort(thresholds))
        return -special.rel_entr(matrix, matrix.mean(axis=0)).sum()

    starts = [channel.thresholds, *np.random.default_rng(0).uniform(-50, 330, (3, reads))]
    assert (
        lost(channel.thresholds)
        <= min(optimize.minimize(lost, start, method="Nelder-Mead").fun for start in starts) + 1e-7
    )
    assert channel.rber == nbsc.nlm(wear=9).rber


@pytest.mark.parametrize("levels", [2, 4, 8, 16])
def test_gaussian_levels_are_gray_labelled(levels):
    channel = nbsc.gaussian_flash(list(range(levels)), [0.15] * levels)
    assert channel.thresholds == pytest.approx(np.arange(levels - 1) + 0.5)
    assert channel.rber == pytest.approx(2 * (levels - 1) / levels * stats.norm.sf(0.5 / 0.15) / np.log2(levels))


@pytest.mark.parametrize("channel", [nbsc.nlm(wear=9.5), nbsc.nlm(wear=10, reads=11), nbsc.nlm(wear=9, reads=2)])
def test_frames_are_random_words_through_the_transition_matrix(code2, channel):
    frames = Link(code2, channel, 0).draw(np.arange(60))
    columns = channel.transition.T / channel.transition.T.max(axis=1, keepdims=True)
    seen = np.zeros_like(channel.transition)
    for frame in range(60):
        sent, likelihoods = frames.received(frame)
        distance = np.abs(likelihoods[:, None] - columns).max(axis=2)
        assert distance.min(axis=1).max() < 1e-12
        np.add.at(seen, (sent, distance.argmin(axis=1)), 1)
    expected = channel.transition / 4 * seen.sum()
    assert (np.abs(seen - expected) <= 4.5 * np.sqrt(expected) + 1).all()


def test_awgn_noise_is_normal_at_the_true_rate():
    code = nbsc.design("uncoupled", kappa=19, length=20, q=2)
    variance = 1 / (2 * (1 - 55 / 361) * 10**0.3)  # each block has two dependent rows
    frames, values = Link(code, nbsc.awgn(3), 0).draw(np.arange(150)), []
    for frame in range(150):
        sent, likelihoods = frames.received(frame)
        values.append(np.log(likelihoods[:, 0] / likelihoods[:, 1]) * (1 - 2.0 * sent) * variance / 2)
    standard = (np.concatenate(values) - 1) / np.sqrt(variance)
    assert stats.kstest(standard, "norm").pvalue > 1e-3
    assert stats.binomtest(int((np.abs(standard) > 3.7).sum()), len(standard), 2 * stats.norm.sf(3.7)).pvalue > 1e-3


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: nbsc.nlm(wear=12), "wear must be"),
        (lambda: nbsc.nlm(wear=float("nan")), "wear must be"),
        (lambda: nbsc.nlm(rber=0.2), "rber must be"),
        (lambda: nbsc.nlm(wear=1, parameters={"sigma": 3}), "unknown NLM parameter"),
        (lambda: nbsc.gaussian_flash([1, 0], [1, 1]), "must rise"),
        (lambda: nbsc.discrete([[0.5, 0.4], [0, 1]]), "row 1"),
        (lambda: nbsc.nlm(wear=1, page=2), "page must be"),
        (lambda: nbsc.levels(nbsc.read_levels("tlc-retention"), age=400), "outside the table"),
    ],
)
def test_wrong_channels_are_refused(make, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        make()
