"""Any field on any cell, tables of levels, and read retry."""

from pathlib import Path

import numpy as np
import pytest
from samples import agree
from scipy import stats

import nbsc
from nbsc._formats.level_tables import SHIPPED_LEVELS

TLC = nbsc.read_levels("tlc-retention")
MEANS, DEVIATIONS = np.arange(8.0), np.array([0.9, 0.45, 0.4, 0.4, 0.4, 0.45, 0.5, 0.5])
GRAY = np.array([0b111, 0b011, 0b001, 0b101, 0b100, 0b000, 0b010, 0b110])
TABLE = SHIPPED_LEVELS["tlc-retention"].read_text()


def test_the_example_has_the_independently_computed_rates():
    day, year = (nbsc.channel_info(nbsc.levels(TLC, age=age)) for age in (1, 365))
    assert (day["rber"], year["rber"]) == pytest.approx((3.87e-4, 3.78e-3), rel=2e-3)
    assert year["page_rbers"] == pytest.approx([1.5e-3, 3.9e-3, 5.9e-3], abs=5e-5)
    assert nbsc.levels(TLC, rber=year["rber"]).point["scale"] == pytest.approx(1)
    assert day["rber"] < nbsc.levels(TLC, age=4).rber < nbsc.levels(TLC, age=7).rber


def plain_simulation(code, options, scale, frames):
    """The errors and the retries among so many real codewords, with a voltage for every cell."""
    generator, bits, deviations = np.random.default_rng(1), code.q.bit_length() - 1, scale * DEVIATIONS
    words = nbsc.encode(code, generator.integers(0, code.q, (frames, nbsc.Encoder(code).dimension)))
    index = np.arange(code.variables * bits)
    by_page = options.get("mapping") == "page" or "page" in options
    cell, page = (index, 0 * index + options.get("page", index % 3)) if by_page else (index // 3, 2 - index % 3)
    stored = generator.integers(0, 2, (frames, cell.max() + 1, 3))
    stored[:, cell, page] = (words[..., None] >> np.arange(bits)[::-1] & 1).reshape(frames, -1)
    level = np.argsort(GRAY)[stored @ [1, 2, 4]]
    voltages, decided, waiting, retries = (
        generator.normal(MEANS[level], deviations[level]),
        0 * words,
        np.arange(frames),
        0,
    )
    for reads in (7, *options.get("retry", ())):
        thresholds = nbsc.gaussian_flash(MEANS, deviations, reads=reads).thresholds
        chances = np.diff(stats.norm.cdf(np.r_[-np.inf, thresholds, np.inf], MEANS[:, None], deviations[:, None]))
        regions = np.searchsorted(thresholds, voltages[waiting])
        likelihoods = np.ones((len(waiting), code.variables, code.q))
        for symbol in range(code.variables):
            own = index[symbol * bits : (symbol + 1) * bits]
            for place in np.unique(cell[own]):
                inside = own[cell[own] == place]
                fits = (np.arange(code.q)[:, None, None] >> (own[-1] - inside) & 1) == (
                    GRAY[:, None] >> page[inside] & 1
                )
                table = fits.all(axis=2) @ chances
                if by_page:  # a hard read of a page tells only that page's bit
                    sensed = GRAY >> page[inside[0]] & 1
                    table = table @ (sensed[:, None] == sensed)
                likelihoods[:, symbol] *= table.T[regions[:, place]]
        decoded = nbsc.decode(code, likelihoods, nbsc.Decoder("reference", max_iterations=4))
        decided[waiting], retries = decoded.words, len(waiting) if reads != 7 else 0
        waiting = waiting[~decoded.converged]
    return (decided != words).any(axis=1).sum(), retries


@pytest.mark.parametrize(
    ("q", "options", "scale"),
    [
        (8, {}, 0.88),
        (2, {}, 0.8),
        (4, {}, 0.85),
        (2, {"mapping": "page"}, 0.75),
        (4, {"mapping": "page"}, 0.75),
        (2, {"page": 2}, 0.6),
        (8, {"retry": [14]}, 1.0),
    ],
)
def test_every_mapping_and_retry_agree_with_a_simulation_of_voltages(q, options, scale):
    code, frames = nbsc.design("cv", kappa=7, length=4, q=q), 1200
    errors, retries = plain_simulation(code, options, scale, frames)
    channel = nbsc.gaussian_flash(MEANS, DEVIATIONS, scale=scale, **options)
    run = nbsc.simulate(
        code, channel, nbsc.Decoder(max_iterations=4, precision="single"), max_frames=5000, max_errors=None
    )
    assert 40 < errors < frames - 40
    assert agree(errors, frames, run.frame_errors, run.frames)
    assert agree(retries, frames, round(run.retry_rate * run.frames), run.frames)


@pytest.mark.parametrize("mapping", ["cell", "page"])
def test_retry_is_as_good_as_its_last_read_alone(small, mapping):
    hard, retried, soft = (
        nbsc.simulate(
            small, nbsc.gaussian_flash(MEANS, DEVIATIONS, mapping=mapping, **reads), max_frames=1500, max_errors=None
        )
        for reads in ({}, {"retry": [21]}, {"reads": 21})
    )
    assert retried.frame_errors < soft.frame_errors or agree(retried.frame_errors, 1500, soft.frame_errors, 1500)
    assert 2 * retried.frame_errors < hard.frame_errors
    assert retried.mean_reads == 1 + retried.retry_rate > 1


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace(",", ";").replace(".", ",").encode("cp1252"),
        lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        lambda text: "\n".join(",".join(line.split(",")[::-1]) for line in text.splitlines()[3:]).encode("utf-8-sig"),
    ],
)
def test_a_table_as_spreadsheets_save_it(tmp_path, save):
    (tmp_path / "levels.csv").write_bytes(save(TABLE))
    assert nbsc.read_levels(tmp_path / "levels.csv") == TLC


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("67.5,128.1", "128.1,67.5", "line 6: the means are out of order"),
        (",deviation7", "", "line 4: a column is missing"),
        ("68.6", "", "line 7: the cell in column mean1 is blank"),
        ("365,", "100,", "age 200 is outside the table, which runs from 1 to 100"),
    ],
)
def test_a_wrong_table_gets_its_line_and_cause(cli, old, new, cause):
    Path("levels.csv").write_text(TABLE.replace(old, new))
    status, _, errors = cli("channel", "--levels", "levels.csv", "--age", 200)
    assert (status, cause in errors) == (2, True)
