import gzip
import io
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import DATA, MATRIX, QC, SAMPLES, TYPED
from scipy import io as scipy_io
from strategies import codes, couplings

import nbsc
from nbsc._formats.transitions import read_transition

FAULTS = DATA / "faults"
SAVINGS = {
    "clean": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "tabs and blank lines": lambda text: ("\n" + text.replace(" ", "\t").replace("\n", " \n\n")).encode(),
    "comments": lambda text: (text + "# café\n").encode("cp1252"),
    "gzip without a last newline": lambda text: gzip.compress(text.rstrip().encode()),
}


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        path = tmp_path / "un código"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return nbsc.read_code(path, **options)

    return run


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_dialect_gives_one_matrix_however_it_was_saved(read, sample, saving):
    assert read(SAVINGS[saving](SAMPLES[sample]), q=8, values="exponent" if sample == "ubs" else None) == MATRIX


def test_qc_shifts_and_puncturing(read):
    code = read(QC)
    shift = [np.roll(np.eye(3, dtype=int), count, axis=1) for count in range(3)]
    assert (
        code.to_sparse().toarray() == np.block([[shift[0], 0 * shift[0], shift[0]], [shift[1], shift[2], shift[0]]])
    ).all()
    assert np.flatnonzero(code.punctured).tolist() == [6, 7, 8]


def test_a_typed_code_file_is_binary_or_labelled_from_its_seed(read):
    binary = read(TYPED)
    assert binary.q == 2
    assert read("// from a paper\n" + TYPED.replace("]]\n", "]], /* done */\n").replace('"p"', '"P"')) == binary
    assert (
        read(TYPED.replace('"p"', '"q": 16, "seed": 3, "p"')) == nbsc.label(binary, q=16, seed=3) != read(TYPED, q=16)
    )


def test_a_matlab_file_needs_its_field(read):
    file = io.BytesIO()
    scipy_io.savemat(file, {"anything": MATRIX.to_sparse().toarray(), "n": 4})
    assert read(file.getvalue(), q=8) == MATRIX
    with pytest.raises(nbsc.InputError, match="pass --q"):
        read(file.getvalue())
    with pytest.raises(nbsc.InputError, match="truncated or damaged"):
        read(file.getvalue()[:170])


def test_an_ambiguous_alist_asks_for_the_option(read):
    ambiguous = SAMPLES["alist"].replace("1 7 2 3", "1 6 2 3").replace("2 7 4", "2 6 4")
    with pytest.raises(nbsc.InputError, match="--values"):
        read(ambiguous)
    assert read(ambiguous, values="integer") != read(ambiguous, values="exponent")


@pytest.mark.parametrize("name", ["json", "alist", "kn", "ubs", "mtx", "mat", "qc", "npz"])
@given(codes(), couplings(), st.booleans())
def test_writing_and_reading_back_keeps_the_matrix(tmp_path, name, code, coupling, coupled):
    code = nbsc.Code.from_coupling(coupling, q=code.q) if coupled else code
    code = nbsc.label(code, q=2) if name == "qc" else code
    path = tmp_path / f"code.{name}"
    dropped = nbsc.write_code(code, path)
    options = dict(re.findall(r"--(values) (\w+)", " ".join(dropped)))
    options |= {"transpose": False} if "--no-transpose" in " ".join(dropped) else {}
    assert nbsc.read_code(path, name, **options) == code
    if min(code.checks, code.variables) > 2 and code.edges > code.variables:  # tiny files can fit two formats
        assert nbsc.read_code(path, **options) == code


def test_formats_say_what_they_drop_or_refuse(read, tmp_path, small):
    punctured, other_field = read(QC), replace(MATRIX, polynomial=13)
    assert nbsc.write_code(punctured, tmp_path / "a.alist", lossy=True) == ["the puncturing"]
    assert "--polynomial 13" in nbsc.write_code(other_field, tmp_path / "a.kn", lossy=True)[0]
    for code, name in ((punctured, "a.qc.gz"), (punctured, "a.json"), (other_field, "a.mtx"), (other_field, "a.mat")):
        assert (nbsc.write_code(code, tmp_path / name), nbsc.read_code(tmp_path / name)) == ([], code)
    with pytest.raises(nbsc.InputError, match="lose the weights"):
        nbsc.write_code(small, tmp_path / "b.qc")
    assert not (tmp_path / "b.qc").exists()


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (SAMPLES["alist"][:-12], 10, "truncated"),
        (SAMPLES["alist"].replace("2 3 3 4 0 0", "1 3 3 4 0 0"), 10, "contradict"),
        (SAMPLES["alist"].replace("2 3 3 4 0 0", "2 3 3 5 0 0"), 10, "contradict"),
        (SAMPLES["alist"].replace("2 4 0 0", "9 4 0 0"), 7, "index 9 is out of range"),
        (SAMPLES["alist"].replace("1 1 3 5", "1 1 1 5"), 5, "repeated"),
        (SAMPLES["kn"].replace("2 5", "2 9"), 4, "weight 9 is out of range"),
        (SAMPLES["kn"].replace("2 5", "2 x"), 4, "expected a number"),
        (SAMPLES["mtx"].replace("x^3+x+1", "x^3+1"), 2, "reducible"),
        (SAMPLES["mtx"].replace("2 3 2", "2 2 2"), 8, "repeated"),
        (SAMPLES["mtx"].replace("2 3 2", "2 5 2"), 8, "out of range"),
        (SAMPLES["mtx"].replace("3 4 7", "3 1000000000000 7"), 3, "limit"),
        ("1000000000000 5\n3 4\n", 1, "limit"),
        (QC.replace("-1", "-2"), 3, "shift -2"),
        (TYPED[:-12], 5, "truncated"),
        (TYPED.replace("length", "lenght"), 3, "did you mean length"),
        (TYPED.replace("[1, 2]", "[1, -2]"), 5, r"powers\[1\]\[1\] is -2"),
        (TYPED.replace("2,\n", "1000000000000,\n"), 3, "length must be"),
        (TYPED.replace('"p"', '"format": 4, "p"'), 2, "newer nbsc"),
        (TYPED.replace('"p"', '"q": 4, "polynomial": 5, "p"'), 2, "reducible"),
    ],
)
def test_faults_name_the_file_the_line_and_the_cause(read, content, line, cause):
    with pytest.raises(nbsc.InputError, match=f"un código, line {line}: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    "text",
    [
        "0.9 0.1\n0.25 0.75",
        "read 0,read 1\n0.9,0.1\n0.25,0.75\n",
        "0,9;0,1\r\n0,25;0,75\r\n",
        '"0,9","0,1"\n25%,75%',
        "[[0.9, 0.1],\n [0.25, 0.75]]",
        "[[0.9, 0.1], [0.25, 0.75]]",
        "sent,r0,r1\nE,0.9,0.1\nA,0.25,0.75",
        ",0,1\n0,0.9,0.1\n1,0.25,0.75",
    ],
)
def test_transition_matrices_as_people_save_them(tmp_path, text):
    (tmp_path / "t").write_text(text)
    assert read_transition(tmp_path / "t") == [[0.9, 0.1], [0.25, 0.75]]


def test_profiles_come_from_a_spreadsheet_too(tmp_path):
    (tmp_path / "p.csv").write_text(
        "My run\n\nCode;RBER;GAST;Count\na;0,01;(4, 2, 2, 5, 0);7\na;0,02;4,2,2,5,0;1\nb;0,01;large;2\n"
    )
    assert nbsc.read_profile(tmp_path / "p.csv", "a") == {"4,2,2,5,0": 8}
    with pytest.raises(nbsc.InputError, match="profiles of a, b"):
        nbsc.read_profile(tmp_path / "p.csv")


def test_a_blank_cell_of_a_transition_matrix_is_a_zero():
    assert read_transition(FAULTS / "erasure_blank.csv") == [[0.8, 0.2, 0], [0, 0.2, 0.8]]


def test_qdistrnds_files_hold_exponents_unless_they_say_otherwise(tmp_path):
    assert nbsc.read_code(FAULTS / "exponents.mtx").to_sparse().toarray().tolist() == [[1, 2, 2, 0], [0, 1, 2, 2]]
    for name, values in (("qdistrnd", "PowerInt"), ("mtx", "VectorInt")):
        nbsc.write_code(MATRIX, tmp_path / "code.mtx", name)
        _, field, skipped, *_ = (tmp_path / "code.mtx").read_text().splitlines()
        assert (values in field, skipped[0], nbsc.read_code(tmp_path / "code.mtx")) == (True, "%", MATRIX)


def test_a_coupled_code_whose_replicas_differ_is_written_whole(small, tmp_path):
    for changed in (
        replace(small, weights=np.r_[small.weights[0] % 3 + 1, small.weights[1:]].astype(np.uint8)),
        replace(small, punctured=np.arange(490) == 3),
    ):
        assert nbsc.write_code(changed, tmp_path / "code.json") == []
        assert nbsc.read_code(tmp_path / "code.json").coupling.length == 10
        assert nbsc.read_code(tmp_path / "code.json") == changed


def test_one_full_row_does_not_blow_an_alist_up(tmp_path):
    columns = np.arange(20_000)
    code = nbsc.Code.from_edges((10_001, 20_000), np.r_[0 * columns, 1 + columns // 2], np.r_[columns, columns])
    nbsc.write_code(code, tmp_path / "code.alist")
    assert (tmp_path / "code.alist").stat().st_size < 1e6
    assert nbsc.read_code(tmp_path / "code.alist") == code
    with pytest.raises(nbsc.InputError, match="checks of degree up to"):
        nbsc.census(code)
