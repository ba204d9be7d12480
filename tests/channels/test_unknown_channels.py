"""A drive that does not know its channel, and measured cells, against a simulation with a voltage for every cell."""

from dataclasses import dataclass

import numpy as np
import pytest
from samples import agree
from scipy import optimize, stats

import nbsc

MEANS, DEVIATIONS = np.arange(8.0), np.array([0.7, 0.36, 0.32, 0.32, 0.32, 0.36, 0.4, 0.4])
GRAY, OTHER = (7, 3, 1, 5, 4, 0, 2, 6), (7, 0, 5, 2, 6, 1, 4, 3)
DECODER, FRAMES = nbsc.Decoder(max_iterations=4, precision="single"), 2500
SOFT_LLRS = [6.0, 1.0, -0.5, -5.0]


def chances(thresholds, deviations):
    """[level, region]"""
    return np.diff(stats.norm.cdf(np.r_[-np.inf, thresholds, np.inf], MEANS[:, None], deviations[:, None]))


def crossings(deviations):
    def gap(voltage, level):
        return np.diff(stats.norm.logpdf(voltage, MEANS[level : level + 2], deviations[level : level + 2]))[0]

    return np.array([optimize.brentq(gap, level, level + 1, (level,)) for level in range(7)])


@dataclass
class Drive:
    """A TLC cell for each symbol of GF(8), or by page one for each bit of a binary code."""

    scale: float = 1.0
    reads: int = 7
    page: int | None = None
    labels: tuple = GRAY
    read_offset: float = 0.0
    llr_table: list | None = None
    word_lines: tuple = ()

    def __post_init__(self):
        self.deviations, self.symbols = self.scale * DEVIATIONS, np.array(self.labels)
        self.thresholds = self.hard = crossings(self.deviations)
        if self.reads > 7:
            self.thresholds = nbsc.gaussian_flash(MEANS, self.deviations, reads=self.reads).thresholds
        self.bits = self.symbols[:, None] >> np.arange(3) & 1

    def rber(self, stretch=1.0):
        pages = slice(None) if self.page is None else [self.page]
        wrong = (self.bits[:, None] != self.bits)[..., pages].mean(axis=2)
        return (chances(self.hard + self.read_offset, stretch * self.deviations) * wrong).sum() / 8

    def stretches(self, generator):
        lines = [*self.word_lines, (1, 1 - sum(share for _, share in self.word_lines))]
        each = [optimize.brentq(lambda by, f=f: self.rber(by) - f * self.rber(), 0.1, 10) for f, _ in lines]
        return generator.choice(each, (FRAMES, 1), p=[share for _, share in lines])

    def likelihoods(self, voltages):
        sensed = voltages - self.read_offset
        if self.llr_table and len(self.llr_table) < 8:
            turns = self.thresholds.reshape(7, -1).T
            ones = sum(self.bits[np.searchsorted(each, sensed)] for each in turns)
            llrs = np.array(self.llr_table)[ones]
        elif self.llr_table:
            llrs = np.array(self.llr_table)[np.searchsorted(self.thresholds, sensed)]
        else:
            table = chances(self.thresholds, self.deviations)[np.argsort(self.symbols)]
            if self.page is not None:
                read, written = self.bits[:, self.page], np.arange(8) >> self.page & 1
                table = np.eye(2)[written].T @ table @ (read[:, None] == read)
            return table.T[np.searchsorted(self.thresholds, sensed)]
        if self.page is not None:
            return np.exp(-llrs[..., [self.page]] * np.arange(2))
        return np.exp(-llrs @ (np.arange(8) >> np.arange(3)[:, None] & 1))

    def errors(self, code):
        generator = np.random.default_rng(1)
        stored = words = nbsc.encode(code, generator.integers(0, code.q, (FRAMES, nbsc.Encoder(code).dimension)))
        if self.page is not None:
            stored = generator.integers(0, 8, words.shape) & ~(1 << self.page) | words << self.page
        level = np.argsort(self.symbols)[stored]
        voltages = generator.normal(MEANS[level], self.stretches(generator) * self.deviations[level])
        return (nbsc.decode(code, self.likelihoods(voltages), DECODER).words != words).any(axis=1).sum()


def code_for(options):
    return nbsc.design("cv", kappa=7, length=4, q=2 if "page" in options else 8)


def histograms_of(deviations, cells, width, seed=0):
    edges, generator = np.arange(-5, 11, width), np.random.default_rng(seed)
    counts = [np.histogram(generator.normal(*law, cells), edges)[0] for law in zip(MEANS, deviations, strict=True)]
    return np.c_[edges[:-1] + width / 2, np.transpose(counts)]


BY_REGION = [
    [(1 - 2 * (label >> page & 1)) * (1.0 + page + level % 2) for page in range(3)] for level, label in enumerate(GRAY)
]


@pytest.mark.parametrize(
    "options",
    [
        {"labels": OTHER, "scale": 1.15},
        {"labels": OTHER, "page": 0, "scale": 0.65},
        {"read_offset": 0.22, "scale": 0.9},
        {"read_offset": -0.15, "reads": 21, "scale": 1.28},
        {"read_offset": 0.15, "page": 1, "scale": 0.85},
        {"llr_table": [3, -3], "scale": 1.0},
        {"llr_table": [5, -1], "page": 2, "scale": 0.65},
        {"llr_table": SOFT_LLRS, "reads": 21, "scale": 1.15},
        {"llr_table": BY_REGION, "scale": 0.9},
        {"word_lines": [(0.5, 0.5), (2, 0.2)], "scale": 0.95},
        {"word_lines": [(2.5, 0.3)], "page": 1, "read_offset": 0.1, "llr_table": [4, -4], "scale": 0.7},
    ],
    ids=lambda options: "+".join(options),
)
def test_each_option_agrees_with_a_simulation_of_voltages(options):
    code, drive = code_for(options), Drive(**options)
    channel, errors = nbsc.gaussian_flash(MEANS, DEVIATIONS, **options), drive.errors(code)
    run = nbsc.simulate(code, channel, DECODER, max_frames=10_000)
    assert run.rber == pytest.approx(drive.rber(), rel=1e-6)
    assert 80 < errors < FRAMES - 80
    assert agree(errors, FRAMES, run.frame_errors, run.frames)

    words = nbsc.encode(code, np.random.default_rng(2).integers(0, code.q, (FRAMES, nbsc.Encoder(code).dimension)))
    decoded = nbsc.decode(code, nbsc.transmit(code, channel, words), DECODER)
    assert agree(errors, FRAMES, (decoded.words != words).any(axis=1).sum(), FRAMES)


@pytest.mark.parametrize("options", [{"scale": 1.15}, {"read_offset": 0.2}, {"reads": 21, "scale": 1.4}])
def test_histograms_agree_with_a_simulation_of_the_voltages_that_they_were_drawn_from(options):
    code = code_for(options)
    channel = nbsc.histograms(histograms_of(DEVIATIONS, 400_000, 0.1), **options)
    errors, run = Drive(**options).errors(code), nbsc.simulate(code, channel, DECODER, max_frames=10_000)
    assert 80 < errors < FRAMES - 80
    assert agree(errors, FRAMES, run.frame_errors, run.frames)


@pytest.mark.parametrize(("scale", "width"), [(1, 0.02), (0.6, 0.02), (0.6, 0.13), (0.5, 0.07)])
def test_a_histogram_of_gaussian_levels_has_their_rber(scale, width):
    measured = nbsc.histograms(histograms_of(scale * DEVIATIONS, 1_000_000, width))
    assert measured.rber == pytest.approx(Drive(scale).rber(), rel=0.02)


def test_empty_bins_make_no_read_certain_and_a_gap_is_read_in_its_middle():
    table = np.c_[np.arange(20), np.zeros((20, 2))]
    table[2:5, 1], table[13:16, 2] = [100, 800, 100], [100, 800, 100]
    channel = nbsc.histograms(table)
    assert channel.thresholds == pytest.approx([8.5], abs=0.1)
    assert channel.rber == pytest.approx(0.25 / 1000, rel=0.01)
    assert (nbsc.histograms(table, reads=5).transition > 0).all()


def test_word_lines_are_a_mixture_under_one_decoder(small):
    table = [np.log(0.98 / 0.02), -np.log(0.98 / 0.02)]
    usual, worse = (nbsc.simulate(small, nbsc.bsc(rber, llr_table=table), max_frames=4000).fer for rber in (0.02, 0.07))
    mixed = nbsc.simulate(small, nbsc.bsc(0.02, word_lines="3.5:0.25"), max_frames=8000)
    assert mixed.rber == 0.02
    assert mixed.fer == pytest.approx(0.75 * usual + 0.25 * worse, rel=0.15)


def test_a_word_line_of_the_nlm_cell_has_its_factor_at_the_same_thresholds():
    channel = nbsc.nlm(wear=9, read_offset=0.5, retry=[6], word_lines={0.5: 0.3, 1.5: 0.1})
    assert [line.share for line in channel.word_lines] == [0.3, 0.6, 0.1]
    for line in channel.word_lines:
        assert line.channel.rber == pytest.approx(line.factor * channel.rber)
        assert line.channel.thresholds.tolist() == channel.thresholds.tolist()


def test_a_table_for_each_read_of_a_retry_is_the_table_of_that_read_alone(small):
    def run(**options):
        channel = nbsc.gaussian_flash(MEANS, DEVIATIONS, scale=1.15, **options)
        return nbsc.simulate(small, channel, max_frames=1500)

    retried, soft = run(retry=[21], llr_table=[3, -3, *SOFT_LLRS]), run(reads=21, llr_table=SOFT_LLRS)
    hard = run(llr_table=[3, -3])
    assert agree(round(retried.retry_rate * 1500), 1500, hard.frame_errors, 1500)
    assert retried.frame_errors < soft.frame_errors or agree(retried.frame_errors, 1500, soft.frame_errors, 1500)
    assert 1.5 * retried.frame_errors < hard.frame_errors


def test_each_option_is_part_of_the_identity_in_a_store(small, tmp_path):
    variants = [{}, {"labels": [0, 1, 2, 3]}, {"read_offset": 1}, {"llr_table": [4, -4]}, {"word_lines": "1.1:0.5"}]
    for expected_new in (50, 0):
        runs = [nbsc.simulate(small, nbsc.nlm(wear=9, **each), max_frames=50, resume=tmp_path) for each in variants]
        assert [run.new_frames for run in runs] == [expected_new] * 5
    idle = nbsc.nlm(wear=9, labels="gray", read_offset=0, word_lines="1:1")
    assert idle.settings == nbsc.nlm(wear=9).settings


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--wear 9 --labels 0 1 2", "each of the 4 levels"),
        ("--wear 9 --labels 0 1 1 3", "2 is missing"),
        ("--wear 9 --word-lines 1:90 2:10", "a share of word_lines"),
        ("--wear 9 --word-lines 1:0.9 2:0.2", "add up to 1.1"),
        ("--wear 9 --word-lines 2", "a factor and a share"),
        ("--wear 9 --word-lines 30:0.1", "no word line of this cell has 30 times"),
        ("--channel bsc --rber 0.2 --word-lines 3:0.1", "would pass 0.5"),
        ("--channel bsc --rber 0.2 --read-offset 1", "does not apply"),
        ("--wear 9 --llr-table three.csv", "has 3 rows of 1, but this channel needs 2 rows"),
        ("--wear 9 --llr-table reversed.csv", "gets most bits of page 0 wrong"),
        ("--wear 9 --page 0 --llr-table regions.csv", "a read of page 0 cannot"),
        ("--wear 9 --at cycles=1", "does not apply"),
    ],
)
def test_bad_options_are_refused_with_their_cause(refusal, tmp_path, line, cause):
    (tmp_path / "three.csv").write_text("4\n0\n-4\n")
    (tmp_path / "reversed.csv").write_text("-4\n4\n")
    (tmp_path / "regions.csv").write_text("-6,-4\n-4,4\n4,4\n6,-4\n")
    assert cause in refusal(f"channel {line}")
