"""Results say their kind and their format, and come back as they were written."""

import json

import pandas as pd
import pytest

import nbsc

CODE = nbsc.Code.from_matrix([[1, 1, 0], [0, 1, 1]])
RESULTS = {
    "measurement": lambda: nbsc.simulate(CODE, nbsc.bsc(0.1), max_frames=200),
    "profile": lambda: nbsc.error_profile(CODE, nbsc.bsc(0.1), max_errors=3),
    "estimate": lambda: nbsc.estimate(CODE, nbsc.bsc(1e-4), effort=0.005),
    "tolerance": lambda: nbsc.tolerance(CODE, "awgn", waterfall=True, uber=1e-3, effort=0.01),
    "distance": lambda: nbsc.distance(CODE, effort=0.01),
    "census": lambda: nbsc.census(CODE, 3),
    "overlap": lambda: nbsc.optimal_overlap(5, 3),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_comes_back_as_it_was_written(kind, tmp_path):
    result = RESULTS[kind]()
    nbsc.write_result(result, tmp_path / "result.json")
    stored, again = json.loads((tmp_path / "result.json").read_text()), nbsc.read_result(tmp_path / "result.json")
    assert stored["kind"] == kind
    assert stored["format"] == 2
    assert type(again) is type(result)
    assert again.as_dict() == result.as_dict()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 3}, "newer nbsc"),
        ({"kind": "poem"}, "`kind` is one of"),
        ({"frames": "many"}, "frames: Input should"),
    ],
)
def test_a_wrong_result_is_refused(change, cause, tmp_path):
    (tmp_path / "result.json").write_text(json.dumps(RESULTS["measurement"]().as_dict() | change))
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.read_result(tmp_path / "result.json")


def test_a_table_keeps_its_names_and_every_digit(tmp_path):
    table = pd.DataFrame({"code": ["010", "NA", "=1+1", "1.10"], "fer": [0.1 + 0.2, 1e-300, 0.0, None]})
    nbsc.write_table(table, tmp_path / "table.csv")
    assert "'=1+1" in (tmp_path / "table.csv").read_text()
    pd.testing.assert_frame_equal(nbsc.read_table(tmp_path / "table.csv"), table, check_exact=True)
