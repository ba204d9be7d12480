"""A matrix is read and written as the code that it is, or refused with the option that settles it."""

from pathlib import Path

import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

import nbsc

pytestmark = pytest.mark.usefixtures("faults")
UBS = "3 2 8\n1 2 1\n2 2\n0 1\n1 2\n3 5\n6 2\n"
KN = "3 2 8\n1 2 1\n2 2\n1 3 2 5\n2 6 3 2\n"


def dense(path, **options):
    return nbsc.read_code(path, **options).to_sparse().toarray().tolist()


def test_convert_never_replaces_its_input(refusal):
    before = Path("small.json").read_bytes()
    assert "would be lost" in refusal("convert small.json small.json --to alist")
    assert Path("small.json").read_bytes() == before


def test_new_weights_replace_a_file_only_if_its_structure_is_kept(cli, refusal):
    Path("small.alist").write_bytes(Path("small.json").read_bytes())
    assert "would be lost" in refusal("label small.alist --q 8 -o small.alist")
    assert cli("label", "small.json", "--q", 8, "-o", "small.json")[0] == 0
    assert nbsc.read_code("small.json").coupling.length == 4


def test_a_matrix_with_more_rows_than_columns_must_say_which_way_it_lies(refusal, result):
    assert "--transpose" in refusal("simulate rows_first.alist --channel bsc --rber 0.1")
    assert result("info rows_first.alist --transpose")["variables"] == 25
    assert result("info rows_first.alist --no-transpose")["variables"] == 15


@pytest.mark.parametrize(("text", "as_exponents"), [(UBS, [4, 6, 7, 2]), (KN, [3, 7, 5, 4])], ids=["ubs", "kn"])
def test_values_that_could_be_integers_or_exponents_are_never_guessed(refusal, text, as_exponents):
    Path("h.txt").write_text(text)
    assert "--values integer or --values exponent" in refusal("info h.txt")
    assert nbsc.read_code("h.txt", values="integer").weights.tolist() == [3, 5, 6, 2]
    assert nbsc.read_code("h.txt", values="exponent").weights.tolist() == as_exponents


def test_a_shift_past_the_size_is_wrapped_or_scaled_as_the_user_says(refusal):
    Path("table.txt").write_text("94 0 -1\n27 73 5\n")
    assert "--scale-from" in refusal("info table.txt --z 24")
    assert nbsc.read_code("table.txt", z=24, wrap=True).coupling.powers.tolist() == [[22, 0, -1], [3, 1, 5]]
    assert nbsc.read_code("table.txt", z=24, scale_from=96).coupling.powers.tolist() == [[23, 0, -1], [6, 18, 1]]


def test_a_polynomial_is_not_assumed_where_the_files_program_has_another(refusal):
    np.save("h.npy", [[1, 63, 0], [0, 5, 9]])
    assert "--polynomial 137" in refusal("info gf128.mat --q 128 --values integer")
    assert "--polynomial 91" in refusal("info h.npy --q 64")
    assert nbsc.read_code("gf128.mat", q=128, values="integer", polynomial=137).polynomial == 137


@pytest.mark.parametrize("ending", ["alist", "kn", "ubs", "mtx", "mat"])
def test_an_export_that_drops_the_puncturing_must_be_asked_for(cli, refusal, ending):
    assert "--lossy" in refusal(f"convert punctured.json out.{ending}")
    assert not Path(f"out.{ending}").exists()
    assert cli("convert", "punctured.json", f"out.{ending}", "--lossy")[0] == 0


def test_an_export_that_drops_the_polynomial_is_refused_before_any_work(refusal):
    assert "polynomial" in refusal("design --method cv --kappa 5 --length 2 --q 64 --polynomial 91 -o c.alist")
    with pytest.raises(nbsc.InputError, match="another code"):
        nbsc.write_code(nbsc.Code.from_matrix([[1, 63]], q=64, polynomial=91), "c.alist")


def test_zeros_that_a_sparse_matrix_stores_are_no_edges(refusal):
    Path("edges.txt").write_text("0 0 0\n0 1 2\n0 2 1\n1 0 2\n1 2 1\n")
    assert "--values" in refusal("info zeros.mtx --q 4")
    assert "--values" in refusal("info edges.txt --from edges --q 4")
    assert dense("zeros.mtx", q=4, values="integer") == [[0, 2, 1, 1], [2, 0, 2, 1]]
    assert dense("zeros.mtx", q=4, values="exponent") == [[1, 3, 2, 2], [3, 1, 3, 2]]


def test_the_exponent_zero_survives_in_a_sparse_array():
    sparse.save_npz("h.npz", sparse.coo_array(([0, 2, 1], ([0, 0, 0], [0, 1, 2]))))
    assert dense("h.npz", q=4, values="exponent") == [[1, 3, 2]]


def test_a_field_line_without_a_format_means_exponents(refusal):
    assert "--values integer" in refusal("info power.mtx")
    assert dense("power.mtx", values="integer") == [[1, 2, 3]]


def made_up_base_graph():
    """A table with the shape of 5G's second base graph, with eight sets of shifts."""
    generator = np.random.default_rng(0)
    places = {(row, row + 10) for row in range(42)} | {(0, column) for column in range(10)}
    while len(places) < 197:
        places.add((int(generator.integers(42)), int(generator.integers(14))))
    rows = [[*place, *generator.integers(0, 200, 8)] for place in sorted(places)]
    Path("bg.csv").write_text("row,column,sets\n" + "\n".join(",".join(map(str, row)) for row in rows))
    return rows


def test_in_5g_the_size_decides_the_set_and_two_columns_are_punctured(refusal):
    rows = made_up_base_graph()
    assert "belongs to --set 6" in refusal("info bg.csv --z 13 --set 0")
    assert "no circulants of size 17" in refusal("info bg.csv --z 17 --set 0")
    code = nbsc.read_code("bg.csv", z=13)
    assert code.coupling.powers[0, 0] == rows[0][2 + 6] % 13
    assert np.flatnonzero(code.punctured).tolist() == list(range(26))


def test_a_table_of_shifts_with_coefficients_is_not_taken_for_a_dense_one():
    code = nbsc.read_code("qc_with_coefficients.txt", values="integer", q=8)
    assert (code.checks, code.variables, code.coupling.p) == (44, 88, 11)


@pytest.mark.parametrize("kind", [np.uint32, np.uint64, np.uint8, np.float32])
def test_matrix_market_files_of_any_type_of_number(kind):
    scipy_io.mmwrite("h.mtx", sparse.coo_array(np.array([[1, 1, 0], [0, 1, 1]], kind)))
    assert dense("h.mtx") == [[1, 1, 0], [0, 1, 1]]


@pytest.mark.parametrize(
    "line", ["info small.json --wrap", "info rows_first.alist --transpose --set 0", "info small.json --values exponent"]
)
def test_an_option_that_does_not_apply_to_the_file_is_refused(refusal, line):
    assert line.split()[-1 if "wrap" in line else -2] in refusal(line)


def test_a_header_line_with_meaning_is_never_dropped(refusal):
    edges = "0 0\n0 1\n1 1\n1 2\n"
    Path("shortened.txt").write_text(f"nc: 3\nmc: 2\nshorten [1]: 2\n{edges}")
    Path("cut.txt").write_text(f"nc: 3\nmc: 2\nnnz: 5\n{edges}")
    assert "shortened" in refusal("info shortened.txt")
    assert "promises 5 edges" in refusal("info cut.txt")


def test_code_files_are_written_in_todays_format():
    nbsc.write_code(nbsc.read_code("small.json"), "again.json")
    assert '"format": 3' in Path("again.json").read_text()
