"""The experiment `paper`, and the page that compares it with the paper."""

import re

import pandas as pd
import pytest
from experiments import finish_in
from paper import claims, page
from paper.comparisons import trusted_points

# Every job costs a few seconds whatever its budget, so the lists are shortened too.
FEWER_JOBS = [
    *(f"codes.code{number}-draw.seed=[2]" for number in range(1, 5)),
    *(f"codes.code{number}-draw.estimate.rber=[4e-3]" for number in range(1, 7)),
    *(f"codes.code{number}.simulation.rber=[1.3e-2]" for number in (1, 2, 5, 6)),
    *("simulation.rber=[1.3e-2]", "estimate.rber=[4e-3]", "table1.p=[7]", "plots.codes=[code2, code6]"),
    *("reproduction.choices=5", "reproduction.optimised_choices=2"),
]


@pytest.mark.slow
def test_the_paper_runs_to_its_end_on_a_small_budget(tmp_path):
    finish_in(tmp_path, "paper", "--budget", "0.001", "--config", *FEWER_JOBS)
    text = (tmp_path / "results/paper/reproduction.md").read_text()
    assert "| Example 1: F\\* | 1,170 | 1,170 |" in text
    assert "| Code 2 | 55,366 | 55,366 | 2,002,353 | 2,002,353 |" in text
    assert re.search(r"\d+ estimates have a warning", text)
    assert not re.search(r"\bnan\b", text)
    assert (tmp_path / "results/paper/uber.pdf").exists()


def test_a_gain_is_the_median_of_the_draws_that_can_be_trusted():
    draws = {code: {seed: f"{code}_{seed}" for seed in ("first", "b", "c", "d")} for code in ("code2", "code3")}
    rates = {"first": (1e-5, 1e-6), "b": (1e-5, 1e-7), "c": (1e-5, 1e-10), "d": (1e-5, 1e-20)}
    rows = [
        {"code": f"{code}_{seed}", "fer": fer, "fer_low": fer / 2, "fer_high": 2 * fer}
        for seed, pair in rates.items()
        for code, fer in zip(draws, pair, strict=True)
    ]
    uber = pd.DataFrame(rows).assign(rber=1e-3, method="estimate", decoder="bp", channel="nlm", frame_errors=99)
    points = trusted_points(uber.assign(warning=uber["code"].map({"code3_d": "thin"})))
    curves = {name: points[points["code"] == name] for name in uber["code"]}

    (gain,) = page._stage_gains(curves, draws, claims.STAGES[0])
    assert gain.draws == 3
    assert gain.over_draws == pytest.approx((2, 1, 5))
    assert gain.first == pytest.approx((1, 1 - 0.4257, 1 + 0.4257), abs=1e-3)
