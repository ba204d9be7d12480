"""Histograms and tables of LLRs, as users save them."""

from pathlib import Path

import pytest

import nbsc

COUNTS = [[-1.5, 90, 0], [-0.5, 10, 2], [0.5, 0, 0], [1.5, 0, 98]]
WIDE = "voltage,L0,L1\n-1.5,90,0\n-0.5,10,2\n0.5,0,0\n1.5,0,98\n"
LONG = "cycles,Vth (V),State,Count\n1e3,-1.5,ER,90\n1e3,-0.5,ER,10\n1e3,-0.5,P1,2\n1e3,1.5,P1,98\n"
LATER = "3000,-1.5,ER,50\n3000,1.5,P1,50\n"


def saved(tmp_path, text):
    (tmp_path / "table.csv").write_text(text)
    return tmp_path / "table.csv"


@pytest.mark.parametrize(
    ("text", "at"),
    [
        (WIDE, None),
        (WIDE.split("\n", 1)[1], None),
        ("Chip 7, read twice\n" + WIDE + "Total,100,100\n", None),
        (WIDE.replace(",", ";").replace(".", ","), None),
        ("P1,voltage,ER\n98,1.5,\n,-1.5,90\n2,-0.5,10\n,0.5,\n", None),
        (",v_low,v_high,count_0,count_1\n0,-2,-1,90,0\n1,-1,0,10,2\n2,0,1,0,0\n3,1,2,0,98\n", None),
        (LONG.replace("1e3,1.5", "1e3,0.5,P1,0\n1e3,1.5") + LATER, ["Cycles=1000"]),
    ],
)
def test_layouts_of_histograms_give_the_same_table(tmp_path, text, at):
    assert nbsc.read_histograms(saved(tmp_path, text), at) == COUNTS


def test_bins_that_are_left_out_are_empty(tmp_path):
    table = nbsc.read_histograms(saved(tmp_path, "v,L0,L1\n0,5,0\n1,5,0\n2,1,0\n5,0,4\n6,0,5\n"))
    assert [row[0] for row in table] == list(range(7))
    assert table[3] == [3, 0, 0]


@pytest.mark.parametrize(
    ("text", "at", "cause"),
    [
        (WIDE.replace("10,2", "10,x"), None, "line 3: expected a number"),
        (WIDE.replace("0,98", "0,n/a"), None, "line 5: expected a number"),
        (WIDE.replace("90,0", "9o,o"), None, "line 2: expected a number"),
        (WIDE.replace("10,2", "-10,2"), None, "line 3: '-10' .* no count"),
        (WIDE.replace("10,2", "10"), None, "line 3: this row has 2 cells"),
        (WIDE.replace("\n0.5", "\n-0.5"), None, "line 4: .* counted before, in line 3"),
        (WIDE.replace("L0,L1", "L1,L0"), None, "line 1: the levels are out of order"),
        (WIDE.replace("voltage", "thing"), None, "line 1: no column holds the voltage"),
        ("v,L0,L1,L2\n0,1,0,0\n1,0,1,0\n2,0,0,1\n", None, "found were 3"),
        ("v,00,01,11,10\n0,1,0,0,0\n1,0,1,0,0\n2,0,0,1,0\n3,0,0,0,1\n", None, "give the labels 0 1 3 2"),
        (LONG + LATER, None, "pick one with at cycles=VALUE, out of 1e3, 3000"),
        (LONG + LATER, "cycles=2000", "no row has cycles=2000; it has 1e3, 3000"),
        (LONG + LATER, "days=1", "no column 'days'"),
    ],
)
def test_wrong_histograms_get_their_line_and_cause(tmp_path, text, at, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.read_histograms(saved(tmp_path, text), at)


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("5\n-4.5\n", [[5], [-4.5]]),
        ("5, -4.5", [[5], [-4.5]]),
        ("llr\n5\n-4.5\n", [[5], [-4.5]]),
        ("llr,read\n-4.5,1.0\n5,0.0\n", [[5], [-4.5]]),
        ("0 5\n1 -4.5\n", [[5], [-4.5]]),
        ("read value;LLR\n1;-4,5\n0;5\n", [[5], [-4.5]]),
        (",read,llr\n0,0,5\n1,1,-4.5\n", [[5], [-4.5]]),
        ("read,page1,page0\n0,3,5\n1,-3,-5\n", [[5, 3], [-5, -3]]),
        (",0,1\n0,5,3\n1,-5,-3\n", [[5, 3], [-5, -3]]),
        ("read,llr\n0,4\n1,-4\n0,6\n1,0\n2,-6\n", [[4], [-4], [6], [0], [-6]]),
        ("level,llr0,llr1\nP1,-4,4\nER,-6,-4\nP2,4,4\nP3,6,-4\n", [[-6, -4], [-4, 4], [4, 4], [6, -4]]),
    ],
)
def test_layouts_of_llr_tables(tmp_path, text, table):
    assert nbsc.read_llr_table(saved(tmp_path, text)) == table


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("read,llr\n0,5\n1,x\n2,-5\n", "line 3: expected a number"),
        ("read,llr\n0,inf\n1,1\n2,-5\n", "line 2: expected a number"),
        ("read,llr\n0,5\n1,-5\n2,oops\n", "line 4: expected a number"),
        ("read,llr\n0,5\n2,-5\n", "line 2: the read values must be numbered"),
        ("read,page0,page1\n0,5,\n1,-5,\n", "line 1: .* holds no numbers"),
        ("read,page0\n0,5\n1,-5\n", "line 1: a column is missing"),
        ("read,MSB,LSB\n0,5,5\n1,-5,-5\n", "line 1: the columns .* must be numbered"),
        ("read,page0,page1\n0,5,5\n1,-5\n", "line 3: this row has 2 cells"),
    ],
)
def test_wrong_llr_tables_get_their_line_and_cause(tmp_path, text, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.read_llr_table(saved(tmp_path, text))


CONFIG = """
format: 2
codes: {small: {method: cv, kappa: 7, length: 3, q: 8}}
channel:
  histograms: made-up-tlc
  at: {cycles: 3000}
  labels: [7, 6, 4, 0, 2, 3, 1, 5]
  read_offset: -4
  llr_table: llrs.csv
  word_lines: [0.8:0.5, 2:0.1]
decoder: min-max
simulation: {rber: 0.06, max_frames: 300}
profile: {rber: 0.06, max_frames: 100}
"""
OPTIONS = (
    "--histograms made-up-tlc --at cycles=3000 --labels 7 6 4 0 2 3 1 5 --read-offset -4 --llr-table llrs.csv "
    "--word-lines 0.8:0.5 2:10% --rber 0.06 --decoder min-max"
)


def test_a_config_and_the_command_line_give_the_same_counts(cli, result):
    Path("llrs.csv").write_text("read,llr\n0,4\n1,-4\n")
    Path("drive.yaml").write_text(CONFIG)
    status, _, errors = cli("run", "drive.yaml", "-o", "out")
    assert status == 0, errors
    row = nbsc.read_table("out/uber.csv").iloc[0]
    run = result(f"simulate out/codes/small.json {OPTIONS} --max-frames 300")
    assert row["frame_errors"] == run["frame_errors"] > 0
    assert row["rber"] == pytest.approx(run["rber"])
    assert run["rber"] > 0.061
    assert result(f"profile out/codes/small.json {OPTIONS} --max-frames 100")["counts"]
