"""Tables of levels and of transitions, whose own headers decide what they hold."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nbsc

pytestmark = pytest.mark.usefixtures("faults")
TWO_LEVELS = [[0, -1, 1, 0.3, 0.2], [1000, -0.9, 0.8, 0.5, 0.4]]
BY_LEVEL = np.array([[0.9, 0.1, 0, 0], [0.01, 0.97, 0.02, 0], [0, 0.03, 0.93, 0.04], [0, 0, 0.05, 0.95]])


def levels_of(text):
    Path("levels.txt").write_text(text)
    return np.array(nbsc.read_levels("levels.txt"))


@pytest.mark.parametrize(
    "text",
    [
        "0,-1,1,0.3,0.2\n1000,-0.9,0.8,0.5,0.4",
        "cycles;mean0;mean1;dev0;dev1\n0;-1;1;0,3;0,2\n1.000;-0,9;0,8;0,5;0,4",
        'cycles,mean0,mean1,sd0,sd1\n0,-1,1,0.3,0.2\n"1,000",-0.9,0.8,0.5,0.4',
        "% PE mu_0 sigma_0 mu_1 sigma_1\n0 -1 0.3 1 0.2\n1000 -0.9 0.5 0.8 0.4",
        "# cycles mean0 (V) sd0 (mV) mean1 (V) sd1 (mV)\n0 -1 300 1 200\n1000 -0.9 500 0.8 400",
        "days,mean0,mean1,sd0,sd1\n,V,V,mV,mV\n0,-1,1,300,200\n1000,-0.9,0.8,500,400",
        "days,mean0_V,mean1_V,var0_mV2,var1_mV2\n0,-1,1,90000,40000\n1000,-0.9,0.8,250000,160000",
        "days,μ0,μ1,σ0²,σ1²\n0,-1,1,0.09,0.04\n1000,-0.9,0.8,0.25,0.16",
        "days,P1 mean,P1 std,ER mean,ER std\n0,1,0.2,-1,0.3\n1000,0.8,0.4,-0.9,0.5",
        "days,mean(ER),mean(A),sd(A),sd(ER)\n0,-1,1,0.2,0.3\n1000,-0.9,0.8,0.4,0.5",
        "days,mean,sd,mean,sd\n0,-1,0.3,1,0.2\n1000,-0.9,0.5,0.8,0.4",
        ",Mean,,Std. dev.,\nP/E,ER,P1,ER,P1\n0,-1,1,0.3,0.2\n1000,-0.9,0.8,0.5,0.4",
        "P/E,ER,,P1,\n,mean,sd,mean,sd\n0,-1,0.3,1,0.2\n1000,-0.9,0.5,0.8,0.4",
        "cycles,level,mean,variance\n0,1,1,0.04\n,0,-1,0.09\n1000,0,-0.9,0.25\n,1,0.8,0.16",
        "days,cycles,mean0,mean1,sd0,sd1,note\n7,0,-1,1,0.3,0.2,fresh\n7,1000,-0.9,0.8,0.5,0.4,worn",
        "Deviation\nP/E,ER,P1\n0,0.3,0.2\n1000,0.5,0.4\nMean\nP/E,P1,ER\n1000,0.8,-0.9\n0,1,-1",
    ],
)
def test_one_table_of_levels_in_many_layouts(text):
    assert levels_of(text) == pytest.approx(np.array(TWO_LEVELS))


@given(st.permutations(range(9)))
def test_named_columns_may_come_in_any_order(order):
    names = ["days", *(f"{quantity}_{level}" for quantity in ("mean", "sd") for level in ("ER", "A", "B", "C"))]
    row = [5, 0, 1, 2, 3, 0.4, 0.1, 0.2, 0.3]
    text = "\n".join(",".join(str(cells[place]) for place in order) for cells in (names, row))
    assert levels_of(text).tolist() == [row]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t,a,b,c,d\n0,-1,1,0.3,0.2", "name the columns as in"),
        ("# days a b c d\n0 -1 1 0.3 0.2", "name the columns as in"),
        ("days,mean0,mean1,sd0,sd1,tail0,tail1\n0,-1,1,0.3,0.2,5,5", "have no 'tail'"),
        ("days,mean0 (V),mean1 (V),sd0 (steps),sd1 (steps)\n0,-1,1,3,2", "different units"),
        ("days,mean0,mean1,sd1,sd2\n0,-1,1,0.3,0.2", "no deviation of that name"),
        ("chip,days,mean0,mean1,sd0,sd1\nA,0,-1,1,0.3,0.2\nB,9,-1,1,0.3,0.2", "differ in their chip"),
        ("days,mean0,mean1,sd0,sd1\n0,-1,1,0.3,0.2\n9,n/a,n/a,n/a,n/a\n20,-1,1,0.4,0.3", "line 3"),
        ("days,mean0,mean1,sd0,sd1\n0,-1,1,0.3,0.2\n9,,,,", "line 3"),
        ("days;mean0;mean1;sd0;sd1\n1.000;-90;60;38;9", "decimal mark or grouped digits"),
        ("cycles,state,mean,sd\n0,ER,-1,0.3\n0,P1,1,0.2\n9,ER,-1,0.4", "not every level"),
    ],
)
def test_a_table_of_levels_that_leaves_doubt_is_refused(text, cause):
    with pytest.raises(nbsc.InputError, match=cause):
        levels_of(text)


def test_grouped_digits_in_a_table_with_decimal_commas(result):
    assert result("channel --levels grouped_ages.csv --age 10")["rber"] == pytest.approx(4.5e-4, rel=0.02)


def by_level(names, corner="written", numbers=BY_LEVEL):
    rows = [",".join([name, *map(str, row)]) for name, row in zip(names, numbers, strict=True)]
    Path("t.csv").write_text("\n".join([f"{corner},o0,o1,o2,o3", *rows]))


@pytest.mark.parametrize(
    ("names", "corner", "symbols"),
    [
        (["ER", "P1", "P2", "P3"], "written", [3, 1, 0, 2]),
        (["E", "A", "B", "C"], "", [3, 1, 0, 2]),
        (["P3", "P2", "P1", "ER"], "", [2, 0, 1, 3]),
        (["0", "1", "2", "3"], "level", [3, 1, 0, 2]),
        (["L0(11)", "L1(10)", "L2(00)", "L3(01)"], "", [3, 2, 0, 1]),
        (["11", "10", "00", "01"], "bits", [3, 2, 0, 1]),
        (["1", "0", "3", "2"], "symbol", [1, 0, 3, 2]),
        (["x=0", "x=1", "x=2", "x=3"], "", [0, 1, 2, 3]),
    ],
)
def test_the_names_of_a_transition_matrixs_rows_decide_their_symbols(result, names, corner, symbols):
    by_level(names, corner)
    assert np.array(result("channel --transition t.csv")["transition"])[symbols] == pytest.approx(BY_LEVEL)


@pytest.mark.parametrize("factor", [100, 5000])
def test_per_cents_and_counts_are_probabilities(result, factor):
    by_level("0123", "symbol", np.round(BY_LEVEL * factor))
    assert np.array(result("channel --transition t.csv")["transition"]) == pytest.approx(BY_LEVEL)


def test_counts_with_totals_and_with_what_was_written_in_the_columns(result):
    Path("t.csv").write_text(",wrote 0,wrote 1,total\nread 0,90,40,130\nread 1,10,160,170\ntotal,100,200,300")
    assert np.array(result("channel --transition t.csv")["transition"]) == pytest.approx(
        np.array([[0.9, 0.1], [0.2, 0.8]])
    )


def test_rows_with_unknown_names_are_refused(refusal):
    by_level(["low", "mid", "upper", "top"])
    assert "do not say which bits" in refusal("channel --transition t.csv")


def test_a_blank_cell_is_blamed_on_its_own_line(refusal):
    assert "line 2: this row of the transition matrix sums to 0.03" in refusal(
        "channel --transition transition_blank_cell.csv"
    )


@pytest.mark.parametrize("word", ["NaN", "n/a", "#DIV/0!", "about 0.9"])
def test_a_bad_cell_never_drops_the_first_row(refusal, word):
    by_level(["ER", "P1", "P2", "P3"])
    Path("t.csv").write_text(Path("t.csv").read_text().replace("ER,0.9", f"ER,{word}"))
    assert "line 2" in refusal("channel --transition t.csv")


def test_the_names_of_the_rows_may_stand_last(result):
    rows = [",".join([*map(str, row), name]) for row, name in zip(BY_LEVEL, ["ER", "P1", "P2", "P3"], strict=True)]
    Path("t.csv").write_text("\n".join(["o0,o1,o2,o3,written", *rows]))
    assert np.array(result("channel --transition t.csv")["transition"])[[3, 1, 0, 2]] == pytest.approx(BY_LEVEL)
