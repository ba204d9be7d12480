"""What releases 1 and 2 stored opens whole, and their work is carried on."""

import json
import shutil
from pathlib import Path

import pytest
from experiments import finish_in, table
from samples import TESTS

import nbsc

RELEASE_1, RELEASE_2 = (TESTS / "release1"), (TESTS / "release2")
HARSH = "--wear 10 --parameter e_to_b=0.14"
# The options that choose what were defaults in release 2.
FORMER_DEFAULTS = {
    "simulate": "",
    "simulate-min-sum": "--offset 1",
    "simulate-window": "--window-schedule fixed --precision single",
    "simulate-adaptive": "",
    "simulate-page": "",
    "simulate-tiny": "",
}
COUNTS = ("frames", "frame_errors", "undetected_errors", "fer", "mean_iterations", "failed_frames")


def stored(release, name):
    return json.loads((release / name).read_text())


@pytest.mark.parametrize("release", [RELEASE_1, RELEASE_2], ids=lambda path: path.name)
def test_code_files_hold_the_same_matrices_before_and_after_saving(release, tmp_path):
    for name, digest in stored(release, "codes.json").items():
        code = nbsc.read_code(release / "codes" / name, values="exponent" if name.endswith(".ubs") else None)
        assert code.digest == digest
        nbsc.write_code(code, tmp_path / "again.json")
        again = nbsc.read_code(tmp_path / "again.json")
        assert again.digest == digest
        assert again.origin == code.origin
        assert (again.coupling is None) == (code.coupling is None)


@pytest.mark.parametrize(("release", "listed"), [(RELEASE_1, "counts.json"), (RELEASE_2, "json/counts.json")])
def test_a_store_lists_all_that_it_held(release, listed):
    assert nbsc.stored_counts(release / "store") == [entry | {"current": False} for entry in stored(release, listed)]


def test_the_counts_of_release_1_serve_on_request(result):
    shutil.copytree(RELEASE_1, Path(), dirs_exist_ok=True)
    old = stored(RELEASE_1, "simulate.json")[0]
    new = result(f"simulate codes/coupled.json {HARSH} --max-frames 900 --resume store --reuse-stale")
    assert [new[name] for name in COUNTS] == [old[name] for name in COUNTS]
    assert new["new_frames"] == 0
    assert new["stale"]


@pytest.mark.parametrize("name", FORMER_DEFAULTS)
def test_the_counts_of_release_2_serve_on_request_and_not_otherwise(result, name):
    shutil.copytree(RELEASE_2, Path(), dirs_exist_ok=True)
    line = f"{stored(RELEASE_2, 'commands.json')[name]} {FORMER_DEFAULTS[name]}"
    old, new = stored(RELEASE_2, f"json/{name}.json")[0], result(f"{line} --reuse-stale")
    assert [new[name] for name in (*COUNTS, "ber")] == [old[name] for name in (*COUNTS, "ber")]
    assert new["new_frames"] == 0
    assert new["stale"]
    assert result(line)["new_frames"] >= old["frames"]


def test_a_profile_takes_the_stored_failures_that_can_be_replayed(result):
    shutil.copytree(RELEASE_2, Path(), dirs_exist_ok=True)
    new = result(f"{stored(RELEASE_2, 'commands.json')['profile']} --reuse-stale")
    assert sum(new["counts"].values()) == 12


def test_a_profile_never_counts_stored_failures_that_decode_now(result, monkeypatch):
    shutil.copytree(RELEASE_2, Path(), dirs_exist_ok=True)
    monkeypatch.setattr("nbsc._channels.frames.stream_key", lambda *_: nbsc._random.stream_key("other frames"))
    new = result(f"{stored(RELEASE_2, 'commands.json')['profile']} --reuse-stale")
    assert sum(new["counts"].values()) == 12


def test_an_estimates_store_is_kept_beside_new_work(result):
    shutil.copytree(RELEASE_2, Path(), dirs_exist_ok=True)
    before = {path: path.read_bytes() for path in Path("estimates").rglob("*.json")}
    assert result(stored(RELEASE_2, "commands.json")["estimate"])["fer"] > 0
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize("name", ["info", "distance", "gasts", "replay", "channel", "threshold", "design", "simulate"])
def test_a_commands_json_keeps_its_keys(result, name):
    shutil.copytree(RELEASE_2, Path(), dirs_exist_ok=True)
    old = stored(RELEASE_2, f"json/{name}.json")
    assert result(stored(RELEASE_2, "commands.json")[name]).keys() >= (old[0] if name == "simulate" else old).keys()


@pytest.mark.parametrize(
    "path", [RELEASE_1 / "floor.json", *(RELEASE_2 / f"json/{name}.json" for name in ("estimate", "simulate-page"))]
)
def test_results_are_drawn_as_they_were_stored(path, tmp_path):
    point = json.loads(path.read_text())[0]
    line = nbsc.plot([path], tmp_path / "rates.svg").axes[0].containers[0][0]
    assert line.get_xdata()[0] == pytest.approx(point["rber"])
    assert line.get_ydata()[0] == pytest.approx(point["uber"] or point["fer_high"] / point["sector_bits"])


def test_tolerances_tables_and_profiles_are_read(tmp_path):
    assert (
        len(nbsc.plot([RELEASE_2 / "json/tolerance.json"], tmp_path / "a.svg").axes[0].containers[0][0].get_xdata())
        == 2
    )
    for release, profile in ((RELEASE_1, "profile.json"), (RELEASE_2, "json/profile.json")):
        assert nbsc.read_profile(release / profile) == stored(release, profile)["counts"]
        assert sum(nbsc.read_profile(release / "results/profiles.csv", "clean").values()) > 0
        assert nbsc.plot([release / "results/uber.csv"], tmp_path / "b.svg").axes[0].containers


@pytest.mark.parametrize("release", [RELEASE_1, RELEASE_2], ids=lambda path: path.name)
def test_a_results_folder_carries_on_from_its_own_config_and_counts(release, tmp_path):
    shutil.copytree(release, tmp_path, dirs_exist_ok=True)
    config = (release / "results/config.yaml").read_text()
    (tmp_path / "again.yaml").write_text(config.replace("reuse_stale: false", "reuse_stale: true"))
    finish_in(tmp_path, "again.yaml", "-o", "results")

    def measured(folder):
        rows = [row for row in table(folder / "results/uber.csv") if row["method"] == "monte-carlo"]
        return [(row["code"], row["ebn0"], row["frames"], row["frame_errors"], row["mean_iterations"]) for row in rows]

    assert measured(tmp_path) == measured(release)
    assert {row["stale"] for row in table(tmp_path / "results/uber.csv") if row["method"] == "monte-carlo"} == {"True"}
    for name in ("uber.csv", "codes.csv", "profiles.csv", "removal.csv"):
        assert table(tmp_path / "results" / name)[0].keys() >= table(release / "results" / name)[0].keys()
        assert (tmp_path / "results/earlier/1" / name).read_bytes() == (release / "results" / name).read_bytes()
