"""Protographs as files, and the commands that take them."""

from pathlib import Path

import pytest

import nbsc

TABLE = [[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 1, 2]]
ROWS = "1 2 0 0 0\n0 3 1 1 1\n0 1 2 1 2\n"
ENTRIES = "".join(f"{i + 1} {j + 1} {count}\n" for i, row in enumerate(TABLE) for j, count in enumerate(row) if count)


@pytest.mark.parametrize(
    ("text", "punctured"),
    [
        (ROWS, []),
        ("\ufeffAR4JA\r\n1;2;;;\r\n;3;1;1;1\r\n;1;2;1;2\r\n", []),
        ("B = [1 2 0 0 0; 0 3 1 1 1; 0 1 2 1 2];", []),
        (str(TABLE), []),
        (",v0,v1,v2,v3,v4\nc0,1,2,0,0,0\nc1,0,3,1,1,1\nc2,0,1,2,1,2\n", []),
        ("3 5\n" + ROWS, []),
        ("3 5\ntransmitted_bits 1 3 4 5\ndense\n" + ROWS, [1]),
        ("3 5\ntransmitted_bits 1 3 4 5\nsparse\n" + ENTRIES, [1]),
    ],
)
def test_one_table_in_many_layouts(text, punctured, tmp_path):
    (tmp_path / "base.txt").write_text(text, encoding="utf-8")
    read = nbsc.read_protograph(tmp_path / "base.txt")
    assert read.table.tolist() == TABLE
    assert read.punctured.tolist() == punctured


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 -1\n0 3 1\n", "line 1: expected a number of edges .* --from qc"),
        ("1 2 0\n0 3 1.5\n", "line 2"),
        ("3 6\n" + ROWS, "line 1: .* size 3 by 6"),
        ("3 5\ntransmitted_bits 0 2 3 4\ndense\n" + ROWS, "line 2: .* from 1 to 5"),
        ("3 5\nsparse\n1 1 2\n1 1 1\n", "line 4: .* repeated"),
        ("0 0 0\n", "no edge"),
    ],
)
def test_a_bad_table_gets_its_line_and_cause(text, cause, tmp_path):
    (tmp_path / "base.txt").write_text(text)
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.read_protograph(tmp_path / "base.txt")


def test_the_commands_take_a_table_from_its_threshold_to_a_code(cli):
    Path("base.txt").write_text(ROWS)
    as_table = ("base.txt", "--from", "protograph", "--puncture", 1)
    assert cli("threshold", *as_table, "--channel", "bec", "--json")[1]["rber"] == pytest.approx(0.4387, abs=2e-4)
    assert cli("info", *as_table, "--json")[1]["design_rate"] == 0.5
    assert "`nbsc lift` makes one" in cli("simulate", *as_table, "--rber", 0.01)[2]

    lifting = ("--p", 31, "--q", 8, "--circulant-weights", "--effort", 0.01, "--json")
    report = cli("lift", "base.txt", "--puncture", 1, *lifting, "-o", "code.qc")[1]
    assert (report["kind"], report["bits"], report["data_bits"], report["cycles4"]) == ("design", 372, 186, 0)
    assert cli("info", "code.qc", "--values", "integer", "--shorten", 12, "--json")[1]["rate"] == 50 / 112
    assert cli("lift", "code.qc", "--values", "integer", "--p", 37, "-o", "larger.json", "--json")[1]["rate"] == 0.5


def test_lift_never_replaces_its_table_or_loses_the_puncturing(cli):
    Path("base.txt").write_text(ROWS)
    assert cli("lift", "base.txt", "--p", 31, "-o", "base.txt")[0] == 2
    assert "puncturing" in cli("lift", "base.txt", "--p", 31, "--puncture", 1, "-o", "code.alist")[2]
    assert [path.name for path in Path().iterdir()] == ["base.txt"]
    assert Path("base.txt").read_text() == ROWS


def test_a_partition_may_have_a_title(tmp_path):
    (tmp_path / "partition.txt").write_text("Our partition\n0 1 1 -\n1 0 0 1\n")
    assert nbsc.read_partition(tmp_path / "partition.txt") == [[0, 1, 1, -1], [1, 0, 0, 1]]
