"""Whole searches for a short code: by the function, by the command, and in a config."""

import json
import signal
import subprocess
import time

import pytest
from experiments import NBSC, table

import nbsc
from nbsc._config.resolving import load_experiment
from nbsc._search import trials
from nbsc._workflow.planning import plan_of
from nbsc.workflow import SearchTerms, choose_candidates, try_candidates

TERMS = {"q": 4, "family": "block", "uber": 1e-9}
EFFORT = 0.005


@pytest.fixture(scope="module")
def found():
    return nbsc.search(301, 500, "bsc", **TERMS, effort=EFFORT)


@pytest.mark.xdist_group("search")
def test_the_winner_has_the_size_and_beats_bch(found):
    assert nbsc.Encoder(found.code).dimension == 151
    assert found.data_bits == 302
    assert found.bits == 2 * found.code.variables <= 500
    assert found.tolerance.bch_rber < found.rber < found.tolerance.limit_rber


@pytest.mark.xdist_group("search")
def test_the_tolerance_is_a_fresh_one_of_the_winner(found):
    assert {point["matrix"] for point in found.tolerance.points} == {found.code.digest}
    assert found.rber == found.tolerance.rber != found.screened_rber
    assert found.code.origin["design"]["seed"] != found.tolerance.seed


@pytest.mark.xdist_group("search")
def test_each_other_candidate_fell_at_its_last_stage(found):
    winner, *others = found.candidates
    assert winner["fell_at"] is None
    assert "threshold" in {row["fell_at"] for row in others}
    for row in others:
        assert (row["waterfall_rber"] is None) == (row["fell_at"] == "threshold")
        assert (row["floor_fer"] is None) == (row["fell_at"] in ("threshold", "waterfall"))


@pytest.mark.xdist_group("search")
def test_a_result_is_read_back_and_drawn(found, tmp_path):
    nbsc.write_result(found, tmp_path / "result.json")
    again = nbsc.read_result(tmp_path / "result.json")
    assert again.as_dict() == found.as_dict()
    lines = nbsc.plot_search(again, tmp_path / "search.png").axes[0].lines
    (star,) = [line for line in lines if line.get_marker() == "*"]
    assert star.get_xdata() == pytest.approx([1000 * found.candidates[0]["waterfall_rber"]])


def test_a_store_spares_the_candidates_that_a_smaller_step_has_measured(tmp_path, monkeypatch):
    measured = []
    monkeypatch.setattr(trials.Thresholds, "of", lambda _, shape, seed: measured.append(shape) or 0.05)
    terms = SearchTerms(301, 500, "bsc", nbsc.Decoder(), **TERMS)
    for count in (4, 6):
        chosen = choose_candidates(terms, [], ("threshold", count, 0))
        assert len(try_candidates(terms, chosen, slice(None), jobs=1, resume=tmp_path).candidates) == count
    assert len(measured) == 6


@pytest.mark.slow
def test_the_command_resumes_after_a_kill_to_the_functions_code(found, tmp_path):
    terms = "--data-bits 301 --max-bits 500 --channel bsc --q 4 --family block --uber 1e-9 --json"
    command = [*NBSC, "search", *terms.split(), "--effort", str(EFFORT), "-o", "my code.json"]
    folder = tmp_path / "my code.search"
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as first:
        while not list(folder.glob("work/search_choose/*floor*.json")):
            assert first.poll() is None
            time.sleep(0.1)
        first.send_signal(signal.SIGKILL)
    finished = {path: path.stat().st_mtime_ns for path in folder.glob("work/search_try/*threshold*.json")}

    printed = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    assert nbsc.read_code(tmp_path / "my code.json") == found.code
    assert printed["rber"] == found.rber
    assert printed["candidates"] == found.candidates
    assert finished == {path: path.stat().st_mtime_ns for path in finished} != {}
    assert len(table(folder / "candidates.csv")) == len(found.candidates)
    assert "The candidates for best" in (folder / "report.html").read_text()


CONFIG = """
channels: {a: {kind: bsc}, b: {kind: nlm}}
decoders: {chip: min-max, ideal: sum-product}
search: {data_bits: 4096, max_bits: 4800, channel: b}
codes:
  best: {search: {decoder: chip, q: [4, 16], family: block}, tolerance: true}
"""


def planned(tmp_path, *changes):
    (tmp_path / "config.yaml").write_text(CONFIG)
    return plan_of(load_experiment(tmp_path / "config.yaml", changes))


def test_a_config_searches_for_its_named_channel_and_decoder(tmp_path):
    plan = planned(tmp_path)
    tries = plan.jobs["search_try"].values()
    assert {(job.params["channel"]["kind"], job.params["decoder"]["algorithm"]) for job in tries} == {
        ("nlm", "min-max")
    }
    assert len(plan.jobs["tolerance"]) == 4  # that of the search is not made twice
    assert {"candidates.csv", "search-best.png", "codes/best.json"} <= plan.deliveries.keys()


def test_more_effort_keeps_every_job_of_a_finished_search(tmp_path):
    usual, more = (planned(tmp_path, f"search.effort={effort}").jobs["search_try"] for effort in (1, 2))
    assert usual.keys() < more.keys()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("codes.best.kappa=5", "does not apply to a code with `search`"),
        ("codes.best.search.decoder=fast", "there is no decoder fast"),
        ("codes.best.search.max_bits=4100", "no room"),
        ("codes.best.removal=true", "make another code `from` it"),
        ("decoders.ideal={read_replica: 1}", "needs several replicas"),
    ],
)
def test_a_wrong_config_is_refused_before_any_job(tmp_path, change, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        planned(tmp_path, change)
