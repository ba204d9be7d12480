"""The store of counts."""

import errno
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from samples import WORN, counts

import nbsc
from nbsc import Decoder
from nbsc._simulation import store
from nbsc._simulation.engine import Engine
from nbsc._simulation.point import Point
from nbsc._simulation.shards import Shard, compacted, route


def test_the_store_simulates_only_what_is_missing(small, tmp_path):
    def run(frames, code=small, **options):
        return nbsc.simulate(code, WORN, max_frames=frames, max_errors=None, **{"resume": tmp_path} | options)

    assert run(1000).new_frames == 1000
    doubled = run(2000, replace(small, coupling=None, origin={}))
    assert (doubled.new_frames, counts(doubled)) == (1000, counts(run(2000, resume=None)))
    assert (run(333).new_frames, counts(run(333))) == (0, counts(run(333, resume=None)))
    assert run(100, seed=1).new_frames == run(100, decoder=Decoder(max_iterations=9)).new_frames == 100


def test_shards_merge_in_any_order_and_may_overlap(small, tmp_path):
    for start, stop in ((700, 1000), (100, 400)):
        Point(small, WORN, Decoder(), 0, tmp_path).count(start, stop, None, 1)
    overlapping = Point(small, WORN, Decoder(), 0, tmp_path)
    overlapping._simulate(Engine(overlapping.link, Decoder()), 350, 500)
    merged = nbsc.simulate(small, WORN, max_frames=1000, resume=tmp_path)
    assert (merged.new_frames, counts(merged)) == (300, counts(nbsc.simulate(small, WORN, max_frames=1000)))
    assert nbsc.stored_counts(tmp_path)[0]["frames"] == 1000


@pytest.mark.parametrize(
    "damage", [lambda text: text[:60], lambda text: "", lambda text: text.replace('"stop":', '"stop":1')]
)
def test_a_damaged_shard_is_named_and_redone(small, tmp_path, caplog, damage):
    first = nbsc.simulate(small, WORN, max_frames=600, resume=tmp_path)
    shard = min(tmp_path.glob("*/*/0*.json"))
    shard.write_text(damage(shard.read_text()))
    second = nbsc.simulate(small, WORN, max_frames=600, resume=tmp_path)
    assert shard.name in caplog.text
    assert (second.new_frames >= 88, counts(second)) == (True, counts(first))


def test_counts_of_another_simulator_stay_readable_and_are_used_only_on_request(small, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(store, "fingerprint", lambda *modules: "older")
        old = nbsc.simulate(small, WORN, max_frames=500, resume=tmp_path)
    assert [(entry["current"], entry["frame_errors"]) for entry in nbsc.stored_counts(tmp_path)] == [
        (False, old.frame_errors)
    ]
    reused = nbsc.simulate(small, WORN, max_frames=500, resume=tmp_path, reuse_stale=True)
    assert (reused.new_frames, reused.stale) == (0, True)
    fresh = nbsc.simulate(small, WORN, max_frames=500, resume=tmp_path)
    assert (fresh.new_frames, fresh.stale) == (500, False)


def test_jobs_that_merge_at_once_lose_nothing_and_leave_few_files(tmp_path):
    def save(job):
        own = store.Store(tmp_path, {"decoder": {"algorithm": "flip"}}, "version")
        for start in range(100 * job, 20_000, 400):
            own.save(Shard(start, start + 100, [start], [], [1], {1: 100}, None, 1.0))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(save, range(4)))
    assert [(entry["frames"], entry["frame_errors"]) for entry in nbsc.stored_counts(tmp_path)] == [(20_000, 200)]
    assert len(list(tmp_path.glob("*/version/*"))) <= 4


def test_a_job_opens_only_the_files_of_its_own_frames(tmp_path, monkeypatch):
    own, opened = store.Store(tmp_path, {}, "version"), []
    own.save(*(Shard(start, start + 9, [start], [], [1], {1: 9}, None, 1.0) for start in range(0, 5 << 24, 1 << 24)))
    read = Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: opened.append(path) or read(path))
    assert [shard.start for shard in own.load(3 << 24, 4 << 24, reuse_stale=False)] == [3 << 24]
    assert (own.errors_before(3 << 24)[0], len(opened)) == (3, 1)


def test_an_error_of_reading_is_no_damage(small, tmp_path, monkeypatch):
    def stale(path):
        raise OSError(errno.ESTALE, "Stale file handle")

    nbsc.simulate(small, WORN, max_frames=100, resume=tmp_path)
    with monkeypatch.context() as patch, pytest.raises(nbsc.InputError, match="Stale file handle"):
        patch.setattr(Path, "read_bytes", stale)
        nbsc.stored_counts(tmp_path)
    assert nbsc.simulate(small, WORN, max_frames=100, resume=tmp_path).new_frames == 0


@pytest.mark.parametrize("content", ["", "[]"])
def test_a_damaged_description_hides_only_its_own_counts_and_is_mended(small, tmp_path, content):
    runs = [nbsc.simulate(small, WORN, max_frames=100, resume=tmp_path, seed=seed) for seed in (0, 1)]
    (tmp_path / runs[0].task / "task.json").write_text(content)
    assert [entry["seed"] for entry in nbsc.stored_counts(tmp_path)] == [1]
    assert nbsc.simulate(small, WORN, max_frames=100, resume=tmp_path).new_frames == 0
    assert len(nbsc.stored_counts(tmp_path)) == 2


def test_a_channel_with_another_matrix_gets_counts_of_its_own(small, tmp_path):
    nbsc.simulate(small, WORN, max_frames=100, resume=tmp_path)
    clean = replace(WORN, transition=nbsc.nlm(wear=1).transition)
    run = nbsc.simulate(small, clean, max_frames=100, resume=tmp_path)
    assert (run.new_frames, run.rber) == (100, pytest.approx(nbsc.nlm(wear=1).rber))


def test_shards_are_not_joined_where_a_job_starts():
    starts = range(10**8 - 200, 10**8 + 200, 100)
    joined = compacted([Shard(start, start + 100, [], [], [], {1: 100}, None, 1.0) for start in starts])
    assert route(joined, 10**8, 10**8 + 200) == (joined[1:], [])
