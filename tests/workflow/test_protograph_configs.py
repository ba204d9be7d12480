"""Protographs, puncturing, shortening and one replica's reads, in an experiment."""

from pathlib import Path

import pytest

import nbsc
from nbsc._config.resolving import load_experiment

CONFIG = """
format: 2
codes:
  lifted: {protograph: base.txt, p: 23, q: 8, circulant_weights: true, shorten: 6, effort: 0.01, decoders: whole}
  page: {rows: 4, local_rows: 3, column_weights: "3:6 4:4", p: 23, length: 3, cut_rows: 1, effort: 0.01}
  punctured: {from: page, puncture: [9], decoders: whole, simulation: false}
channel: {kind: bsc}
decoders: {whole: sum-product, sector: {read_replica: 1}}
simulation: {rber: 0.03, max_frames: 200}
"""
BASE = "3 5\ntransmitted_bits 1 3 4 5\ndense\n1 2 0 0 0\n0 3 1 1 1\n0 1 2 1 2\n"


def test_a_config_makes_and_measures_what_the_functions_do(cli):
    Path("base.txt").write_text(BASE)
    Path("shapes.yaml").write_text(CONFIG)
    status, _, errors = cli(
        "run", "shapes.yaml", "uber.csv", "config.yaml", "codes/punctured.json", "codes/lifted.json", "-o", "out"
    )
    assert status == 0, errors

    lifted = nbsc.lift(nbsc.read_protograph("base.txt"), 23, q=8, circulant_weights=True, shorten=6, effort=0.01)
    page = nbsc.design(rows=4, local_rows=3, column_weights="3:6 4:4", p=23, length=3, cut_rows=1, effort=0.01)
    assert nbsc.read_code("out/codes/lifted.json") == lifted
    assert nbsc.read_code("out/codes/punctured.json") == nbsc.match_rate(page, puncture=[9])
    alone = nbsc.simulate(page, nbsc.bsc(0.03), nbsc.Decoder(read_replica=1), max_frames=200).alone_fer
    assert nbsc.read_table("out/uber.csv").set_index("decoder").loc["sector", "alone_fer"] == alone > 0

    Path("base.txt").unlink()
    assert load_experiment(Path("out/config.yaml")).codes["lifted"].matching == {"puncture": [1], "shorten": 6}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("{protograph: [[3, 3]]}", "needs p"),
        ("{protograph: [[3, 3]], p: 5}", "needs at least 13"),
        ("{protograph: [[3, 3], [0, 0]], p: 31}", "row 1 .* is empty"),
        ("{protograph: [[3, 3]], p: 31, kappa: 2}", "does not apply"),
    ],
)
def test_a_protograph_that_cannot_be_lifted_is_refused_before_any_job(entry, cause, tmp_path):
    (tmp_path / "bad.yaml").write_text(f"codes: {{bad: {entry}}}")
    with pytest.raises(nbsc.InputError, match=cause):
        load_experiment(tmp_path / "bad.yaml")
