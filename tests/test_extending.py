"""Users' own decoders, channels and objectives: the examples of docs/extending.md."""

import csv
import json
import subprocess

import numpy as np
import pytest
from experiments import NBSC
from samples import blocks

import nbsc

PAGE = "docs/extending.md"


def test_the_examples_run_in_commands_and_in_an_experiment_and_an_edit_stales_their_counts(tmp_path):
    def run(line):
        return subprocess.run(
            [*NBSC, *line.split()[1:]], cwd=tmp_path, check=True, capture_output=True, text=True
        ).stdout

    def new_frames():
        return json.loads(run(f"{simulating} --resume results/e/store --json"))[0]["new_frames"]

    module, (designing, simulating) = "\n\n".join(blocks(PAGE, "python")), blocks(PAGE, "sh")[0].splitlines()
    assert max(len(block.splitlines()) for block in blocks(PAGE, "python")) <= 30
    (tmp_path / "mine.py").write_text(module)
    (tmp_path / "e.yaml").write_text(blocks(PAGE, "yaml")[0])
    run(designing)
    run("nbsc run e.yaml uber.png")
    (row,) = csv.DictReader((tmp_path / "results/e/uber.csv").read_text().splitlines())
    assert (row["decoder"], row["channel"], 0 < float(row["fer"]) < 0.5) == ("mine:cautious", "mine:leaky", True)
    (tmp_path / "mine.py").write_text(f"# a comment\n{module}")
    assert new_frames() == 0
    (tmp_path / "mine.py").write_text(module.replace("** 0.8", "** 0.75"))
    assert new_frames() == 500


@pytest.mark.parametrize("measure", [nbsc.simulate, lambda *point: nbsc.estimate(*point, effort=1e-4)])
def test_a_decoder_that_answers_zeros_fails(small, measure):
    assert measure(small, nbsc.nlm(wear=5), lambda code, likelihoods: np.zeros(likelihoods.shape[:2], int)).fer == 1


def test_a_users_decoder_is_counted_as_ours_is(small):
    def own(code, likelihoods):
        return nbsc.decode(code, likelihoods).words

    theirs, ours = (
        nbsc.simulate(small, nbsc.awgn(2), decoder, max_frames=400, max_errors=None) for decoder in (own, None)
    )
    assert ours.fer_low < theirs.fer < ours.fer_high < 0.9


def test_a_users_objective_decides_the_design():
    def cycles8(code):
        return nbsc.count_cycles(code).cycles8

    fewest, most = (
        nbsc.design("joint", kappa=9, length=4, effort=0.002, objective=objective)
        for objective in (cycles8, lambda code: -cycles8(code))
    )
    assert cycles8(fewest) < cycles8(most)


def test_a_wrong_answer_names_the_function(small):
    with pytest.raises(nbsc.InputError, match=r"lambda.* must have the shape"):
        nbsc.simulate(small, nbsc.awgn(2), lambda code, likelihoods: likelihoods)
