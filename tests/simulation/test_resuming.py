"""A store serves only the results of the very same work."""

import argparse
import functools
import os
import subprocess
import sys
import types
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nbsc

pytestmark = pytest.mark.usefixtures("faults")


class Slotted:
    __slots__ = ("value",)

    def __init__(self, value):
        self.value = value


def decode_with(iterations, code, likelihoods):
    return nbsc.decode(code, likelihoods, nbsc.Decoder(max_iterations=int(iterations))).words


def capturing(holder, read):
    return lambda code, likelihoods: decode_with(read(holder), code, likelihoods)


def from_file(iterations):
    Path("setting.txt").write_text(str(iterations))
    return capturing(Path("setting.txt"), lambda path: path.read_text())


def from_module(iterations):
    settings = types.ModuleType("my_settings")
    settings.iterations = iterations
    return lambda code, likelihoods: decode_with(settings.iterations, code, likelihoods)


def from_environment(iterations):
    os.environ["MY_ITERATIONS"] = str(iterations)
    return lambda code, likelihoods: decode_with(os.environ["MY_ITERATIONS"], code, likelihoods)


def decorated(iterations):
    @functools.wraps(decode_with)
    def wrapper(code, likelihoods):
        return decode_with(iterations, code, likelihoods)

    return wrapper


DECODERS = {
    "namespace": lambda n: capturing(argparse.Namespace(n=n), lambda held: held.n),
    "path": lambda n: capturing(Path(str(n)), lambda held: held.name),
    "data frame": lambda n: capturing(pd.DataFrame({"n": [n]}), lambda held: held.n[0]),
    "sparse matrix": lambda n: capturing(sparse.csr_array([[n]]), lambda held: held.data[0]),
    "array of objects": lambda n: capturing(np.array([{"n": n}]), lambda held: held[0]["n"]),
    "slots": lambda n: capturing(Slotted(n), lambda held: held.value),
    "file": from_file,
    "module": from_module,
    "environment": from_environment,
    "decorator": decorated,
}


def simulate(decoder):
    return nbsc.simulate(nbsc.read_code("small.json"), nbsc.bsc(0.03), decoder, max_frames=64, jobs=1, resume="store")


@pytest.mark.parametrize("holder", DECODERS)
def test_a_decoder_whose_captured_setting_differs_gets_counts_of_its_own(holder):
    brief, patient = simulate(DECODERS[holder](1)), simulate(DECODERS[holder](50))
    assert patient.new_frames == 64
    assert patient.frame_errors < brief.frame_errors
    assert simulate(DECODERS[holder](1)).new_frames == 0


def test_a_script_with_the_same_arguments_resumes_and_with_others_does_not():
    def versions_after(iterations):
        line = [sys.executable, "sweep_namespace.py", "--iterations", str(iterations), "--resume", "s"]
        subprocess.run(line, check=True, capture_output=True)
        return len(nbsc.stored_counts("s"))

    assert [versions_after(iterations) for iterations in (1, 50, 1)] == [1, 2, 2]


def test_a_decoder_whose_state_cannot_be_read_runs_but_is_not_stored():
    decoder = capturing((50 for _ in range(9)), lambda _: 50)
    assert nbsc.simulate(nbsc.read_code("small.json"), nbsc.bsc(0.03), decoder, max_frames=8).frames == 8
    with pytest.raises(nbsc.InputError, match="cannot be stored or resumed"):
        simulate(decoder)


def test_an_estimate_is_the_same_whatever_its_store_has_seen(monkeypatch):
    """A tolerance's rough points have a share of its effort, but its longer list of patterns."""
    code, points = nbsc.read_code("array_gf4.json"), []

    def stop_after_the_first_point(_, rber, *__):
        points.append(rber)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("nbsc._estimation.tolerance.log", types.SimpleNamespace(info=stop_after_the_first_point))
        nbsc.tolerance(code, "bsc", effort=0.1, resume="store")
    with_store, without = (
        nbsc.estimate(code, nbsc.bsc(points[0]), effort=0.12 * 0.1, resume=store) for store in ("store", None)
    )
    assert with_store == without
