"""nbsc replaces and deletes only what it made, or what was named as an output."""

import errno
import json
import subprocess
from pathlib import Path

import pytest
from experiments import NBSC, Experiment

import nbsc
from nbsc._workflow.locking import hold_folder
from nbsc._workflow.publishing import copy_results
from nbsc.workflow import deliver, publish


def contents(folder):
    return {
        path: path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and not {"work", "logs", ".snakemake"} & set(path.parts)
    }


@pytest.mark.parametrize(
    ("config", "code", "other"),
    [("config.yaml", "a.json", "x"), ("e.yaml", "codes/mine.json", "x"), ("e.yaml", "a.json", "codes.csv")],
)
def test_a_run_refuses_to_replace_a_users_file(tmp_path, small, config, code, other):
    nbsc.write_code(small, tmp_path / code)
    (tmp_path / config).write_text(f"codes: {{mine: {{file: {code}}}}} # precious")
    (tmp_path / other).write_text("precious")
    before = contents(tmp_path)
    done = subprocess.run([*NBSC, "run", config, "-o", "."], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "choose another folder" in done.stderr, contents(tmp_path)) == (2, True, before)


def test_an_earlier_result_that_became_an_input_or_was_edited_stays(tmp_path, small):
    tiny = Experiment(tmp_path, small)
    tiny.config["codes"]["edited"] = tiny.config["codes"]["gone"] = tiny.config["codes"]["mine"]
    tiny.run("codes/mine.json", "codes/edited.json", "codes/gone.json")
    (tiny.results / "codes/edited.json").write_text("my notes")
    tiny.config["codes"] = {"new": {"file": str(tiny.results / "codes/mine.json")}}
    tiny.run()
    assert sorted(path.stem for path in tiny.results.glob("codes/*.json")) == ["edited", "mine", "new"]


@pytest.mark.parametrize(
    ("name", "place", "kept"),
    [("paper", "", {"best.json", "best.alist"}), ("drive", "drive", {"best.json", "again.json", "loser.json"})],
)
def test_a_shipped_experiment_publishes_only_some_files_of_its_codes(tmp_path, name, place, kept):
    files = {"codes/best.json": "1", "codes/again.json": "1", "codes/loser.json": "2", "codes/best.alist": "3"}
    files["config.yaml"] = "plots: {codes: [best, again]}"
    files["provenance.json"] = json.dumps({"files": [*files, "provenance.json"], "checksums": files})
    files["work/tenant.json"] = json.dumps({"config": f"shipped:{name}.yaml"})
    for file, text in files.items():
        (tmp_path / name / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name / file).write_text(text)
    publish(tmp_path / name)
    published = tmp_path / "published" / place
    assert {path.name for path in published.glob("codes/*")} == kept
    listed = json.loads((published / "provenance.json").read_text())["checksums"]
    assert set(listed) == {"config.yaml", *(f"codes/{file}" for file in kept)}


def test_publishing_touches_only_what_it_published(tmp_path):
    def publish_files(**files):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        copy_results(tmp_path, {name: tmp_path / name for name in files}, tmp_path / "published")
        return {path.name: path.read_text() for path in tmp_path.glob("published/[!.]*")}

    publish_files(old="1", both="1")
    (tmp_path / "published/NOTES.txt").write_text("mine")
    assert publish_files(both="2") == {"NOTES.txt": "mine", "both": "2"}
    with pytest.raises(nbsc.InputError, match="was not published by nbsc"):
        publish_files(**{"NOTES.txt": "theirs"})


def test_a_delivery_that_was_killed_carries_on_but_never_takes_an_edit_for_its_own(tmp_path, monkeypatch):
    def deliver_text(text):
        (tmp_path / "work/built").write_text(text)
        deliver(tmp_path / "work/built", tmp_path, "a.csv", None)

    def killed_delivery(text):
        with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
            patch.setattr("nbsc._workflow.delivery.write_bytes", lambda *_: 1 / 0)
            deliver_text(text)

    (tmp_path / "work").mkdir()
    deliver_text("first")
    killed_delivery("second")
    deliver_text("third")
    assert (tmp_path / "a.csv").read_text() == "third"

    killed_delivery("fourth")
    (tmp_path / "a.csv").write_text("mine")
    with pytest.raises(nbsc.InputError, match="was edited"):
        deliver_text("fourth")
    assert (tmp_path / "a.csv").read_text() == "mine"


def test_a_result_that_is_edited_during_a_run_survives(tmp_path, small):
    tiny = Experiment(tmp_path, small)
    tiny.run("codes.tex")
    tiny.config["codes"] = {"renamed": tiny.config["codes"]["mine"]}
    with subprocess.Popen(tiny.command("codes.tex"), stderr=subprocess.PIPE, text=True) as run:
        assert any("Running" in line for line in run.stderr)
        edited = (tiny.results / "codes.tex").read_text() + "% my remark\n"
        (tiny.results / "codes.tex").write_text(edited)
        assert "codes.tex was edited" in run.stderr.read()
    assert run.returncode == 1
    assert (tiny.results / "codes.tex").read_text() == edited

    (tiny.results / "codes.tex").rename(tmp_path / "mine.tex")
    assert tiny.run("codes.tex") == ["deliver"]
    assert "renamed" in (tiny.results / "codes.tex").read_text()


@pytest.mark.parametrize(
    "line",
    [
        "gasts s.json --instances s.json",
        "gasts s.json --instances link.json",
        "gasts s.json --instances a.png --draw a.png",
        "remove-gasts s.json --profile p.json -o p.json",
        "channel --transition t.png -o t.png",
        "plot t.png -o t.png",
    ],
)
def test_no_output_replaces_an_input_of_another_kind(cli, small, tmp_path, line):
    nbsc.write_code(small, "s.json")
    Path("link.json").symlink_to("s.json")
    Path("p.json").write_text('{"counts": {"4,2,2,5,0": 1}}')
    Path("t.png").write_text("1 0\n0 1")
    before = contents(tmp_path)
    status, _, errors = cli(*line.split())
    assert (status, "would be lost" in errors, contents(tmp_path)) == (2, True, before)


def test_a_replaced_file_keeps_its_mode(small, tmp_path):
    (tmp_path / "code.json").touch(0o600)
    nbsc.write_code(small, tmp_path / "code.json")
    assert (tmp_path / "code.json").stat().st_mode & 0o777 == 0o600


def test_outputs_are_checked_before_the_search(cli, monkeypatch):
    monkeypatch.setattr("nbsc._design.methods.design", lambda **_: pytest.fail("it searched"))
    assert "would lose the weights" in cli("design", "--kappa", 7, "--length", 3, "-o", "x.qc")[2]


def test_a_file_system_without_locks_is_named(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    with pytest.raises(nbsc.InputError, match="has no file locks"):
        hold_folder(tmp_path)
