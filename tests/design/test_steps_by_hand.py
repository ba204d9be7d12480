"""The paper's steps one by one, each from the result of the last."""

import json
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nbsc

EXAMPLE_1 = [3, 4, 3, 0, 1, 2, 0]
SIZE = "--kappa 7 --length 30"


def test_the_steps_make_the_code_that_design_makes(tmp_path):
    nbsc.write_result(nbsc.optimal_overlap(7, 4), tmp_path / "overlap.json")
    graph = nbsc.optimise_powers(nbsc.read_result(tmp_path / "overlap.json"), length=4, effort=0.001, seed=3)
    assert nbsc.label(graph, q=4, seed=3) == nbsc.design("oo-cpo", kappa=7, length=4, effort=0.001, seed=3)


def test_the_command_gives_the_numbers_of_example_1(result):
    found = result(f"overlap {SIZE}")
    assert found["cycles6"] == 1170
    assert found["choices"] == 7560
    assert len(found["vectors"]) == 12
    assert EXAMPLE_1 in found["vectors"]


def test_ones_own_vector_goes_into_the_cpo_and_into_the_origin(result):
    found = result(f"design {SIZE} --overlap 3 4 3 0 1 2 0 --effort 0.005 -o code.json")
    single, double = found["active_cycles"]
    assert found["protograph_cycles6"] == 1170
    assert (30 * single + 29 * double) * 7 == found["cycles6"]
    assert nbsc.read_code("code.json").origin["design"]["overlap"] == EXAMPLE_1


def test_the_progress_falls_from_the_array_based_start():
    size = {"kappa": 11, "length": 10, "seed": 1}
    report = nbsc.optimise_powers(effort=0.005, **size).origin["design"]
    steps, cycles = np.transpose(report["progress"])
    assert steps[0] == 0
    assert cycles[0] == nbsc.design("oo", **size).origin["design"]["cycles6"]
    assert (np.diff(cycles) < 0).all()
    assert cycles[-1] <= report["cycles6"] <= 1.02 * cycles[-1]


@pytest.mark.parametrize(
    "text",
    [
        "0 1 1 0 1\n1 0 1 0 0\n0 0 1 1 1\n",
        "\ufeff0,1,1,0,1\r\n1,0,1,0,0\r\n0,0,1,1,1",
        "[0 1 1 0 1; 1 0 1 0 0; 0 0 1 1 1]",
        json.dumps({"kind": "overlap", "partition": [[0, 1, 1, 0, 1], [1, 0, 1, 0, 0], [0, 0, 1, 1, 1]]}),
    ],
)
def test_ones_own_partition_is_kept_as_it_is(result, text):
    Path("partition").write_text(text)
    result("design --partition partition --length 4 --effort 0.001 -o code.json")
    assert nbsc.read_code("code.json").coupling.partition.tolist() == [
        [0, 1, 1, 0, 1],
        [1, 0, 1, 0, 0],
        [0, 0, 1, 1, 1],
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kappa": 7, "overlap": [7, 7, 7, 0, 0, 0, 0]}, "no partition of 7 columns"),
        ({"kappa": 7, "overlap": [3, 4]}, "7 entries"),
        ({"kappa": 7, "overlap": [7] * 7}, "leave a component empty"),
        ({"kappa": 7, "overlap": EXAMPLE_1, "method": "cv"}, "chooses its own partition"),
        ({"kappa": 7, "overlap": EXAMPLE_1, "gamma": 4}, "gamma 3 and memory 1"),
        ({"kappa": 7, "partition": [[0, 1], [1, 0], [0, 0]]}, "kappa is 2, not 7"),
        ({"partition": [[1, 2], [2, 1], [1, 1]]}, "count from 0"),
    ],
)
def test_a_wrong_start_is_refused(options, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.design(length=4, **options)


def test_a_step_refuses_the_option_of_another():
    with pytest.raises(nbsc.InputError, match="q does not shape the graph"):
        nbsc.optimise_powers(kappa=7, length=4, q=4)


@given(st.integers(1, 3), st.integers(0, 1000))
def test_the_active_cycles_are_those_whose_powers_cancel(memory, seed):
    partition = np.random.default_rng(seed).integers(0, memory + 1, (3, 5))
    partition[0, :2] = 0, memory
    code = nbsc.array_based_graph(method="oo", partition=partition, length=6)
    powers, by_span = code.coupling.powers, [0] * (memory + 1)
    for columns in combinations(range(5), 3):
        for rows in permutations(range(3)):
            entries, exits = (rows, columns), (np.roll(rows, -1), columns)
            replicas = np.cumsum(partition[exits] - np.roll(partition[entries], -1))
            if replicas[-1] == 0 and (powers[entries] - powers[exits]).sum() % 5 == 0:
                by_span[np.ptp(replicas)] += 1
    assert code.origin["design"]["active_cycles"] == by_span


def test_the_wcms_and_the_candidates_of_a_gast(result, small):
    nbsc.write_code(small, "code.json")
    found = result("wcms code.json --gast 4,2,2,5,0")
    assert found == result(f"wcms code.json --variables {' '.join(map(str, found['variables']))}")
    (wcm,) = found["wcms"]
    assert not nbsc.Code.from_matrix(wcm["matrix"], q=4).syndrome(wcm["null_vector"]).any()
    assert found["candidate_count"] == len(found["candidates"]) == 16
    for candidate in found["candidates"]:
        matrix = small.to_sparse().toarray()
        for check, variable, weight in candidate["changes"]:
            matrix[check, variable] = weight
        changed = nbsc.AbsorbingSet(nbsc.Code.from_matrix(matrix, q=4), found["variables"])
        assert candidate["removes"] == (not changed.is_gast)
