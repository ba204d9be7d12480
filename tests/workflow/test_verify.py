"""`nbsc verify` on a published folder, as it is and with changes."""

import json
import os
import shutil
import subprocess

import pytest
from experiments import NBSC, Experiment

import nbsc
from nbsc._hashing import sha256_of

pytestmark = pytest.mark.xdist_group("verify")


@pytest.fixture(scope="module")
def published(tmp_path_factory, small):
    config = {
        "decoders": {"ideal": "sum-product", "chip": "min-max"},
        "channel": {"kind": "bsc"},
        "simulation": {"rber": [0.06, 0.14], "max_frames": 3000, "max_errors": 40},
    }
    tiny = Experiment(tmp_path_factory.mktemp("run"), small, **config)
    tiny.run("publish")
    return tiny.results.parent / "published" / tiny.results.name


@pytest.fixture
def folder(published, tmp_path):
    return shutil.copytree(published, tmp_path / "copy")


def edit(folder, name, old, new, *, cover_up=False):
    """To cover it up, the records get the new checksum."""
    text = (folder / name).read_text()
    assert old in text
    (folder / name).write_text(text.replace(old, new, 1))
    if cover_up:
        provenance = json.loads((folder / "provenance.json").read_text())
        provenance["checksums"][name] = sha256_of(folder / name)
        (folder / "provenance.json").write_text(json.dumps(provenance))
        (folder / ".published.json").unlink()


def changes(folder):
    row = nbsc.read_table(folder / "uber.csv").query("frame_errors == 40").iloc[0]
    first, second = row["failed_frames"].split()[:2]
    edge = json.dumps(json.loads((folder / "codes/mine.json").read_text())["edges"][0])
    other_weight = json.dumps([*json.loads(edge)[:2], json.loads(edge)[2] % 3 + 1])
    passing = min(set(range(3000)) - set(map(int, row["failed_frames"].split())))
    return {
        "count": ("uber.csv", f",{row['frames']},40,", f",{row['frames']},39,", "do not agree"),
        "failure": ("uber.csv", f",{first} {second} ", f",{passing} {second} ", "does not end as it is recorded"),
        "code": ("codes/mine.json", edge, other_weight, "another matrix"),
        "decoder": ("config.yaml", "min-max, schedule: layered", "min-max, schedule: flooding", "not the config's"),
    }


def test_a_published_folder_passes(published, result):
    found = result(f"verify {shutil.copytree(published, 'copy')}")
    assert found["current"]
    assert found["mismatches"] == 0
    assert found["files"] == len([path for path in published.rglob("[!.]*") if path.is_file()])
    assert 4 * 15 < found["replayed"] <= 4 * 24


@pytest.mark.parametrize("what", ["count", "failure", "code", "decoder"])
def test_a_change_fails_by_its_checksum_and_also_without_that(folder, published, what, tmp_path, cli):
    name, old, new, cause = changes(folder)[what]
    edit(folder, name, old, new)
    status, output, _ = cli("verify", folder)
    assert status == 1
    assert f"{name} does not have its checksum" in output

    covered = shutil.copytree(published, tmp_path / "covered")
    edit(covered, name, old, new, cover_up=True)
    causes = nbsc.verify(covered).causes
    assert causes
    assert all(cause in each for each in causes)


def test_a_missing_file_and_a_damaged_one_are_mismatches(folder):
    (folder / "report.html").unlink()
    (folder / "codes/mine.json").write_text("{")
    causes = "\n".join(nbsc.verify(folder).causes)
    assert "report.html is missing" in causes
    assert "mine: its points cannot be set up" in causes


def test_an_edit_to_the_installed_decoder_is_not_current(folder, monkeypatch):
    from nbsc import _sources
    from nbsc._workflow.keys import source_of

    read = _sources._own_module

    def edited(name, with_wording):
        module = read(name, with_wording)
        return module._replace(meaning="another") if name == "nbsc._decoding.algebra" else module

    monkeypatch.setattr(_sources, "_own_module", edited)
    monkeypatch.setattr("nbsc._verifying.verify.source_of", source_of.__wrapped__)
    found = nbsc.verify(folder)
    assert "simulate" in found.changed_rules
    assert "import_code" not in found.changed_rules
    assert not found.passed


@pytest.mark.slow
def test_the_frames_replay_on_a_processor_without_vectors(published):
    plain = {"NUMBA_CPU_NAME": "generic", "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4"}
    done = subprocess.run([*NBSC, "verify", published], env=os.environ | plain, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_what_is_no_folder_of_this_release_is_refused(refusal, tmp_path):
    assert "no provenance.json" in refusal("verify .")
    (tmp_path / "provenance.json").write_text('{"format": 1, "files": []}')
    assert "records no checksums" in refusal("verify .")
