"""Tables of shifts, dense tables, lists and arrays, as people hold them."""

import json
import os
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import DATA, QC, SAMPLES, TYPED
from scipy import io as scipy_io
from scipy import sparse
from strategies import codes, seeds

import nbsc
from nbsc._formats.level_tables import SHIPPED_LEVELS
from nbsc._formats.transitions import read_transition

FILES = DATA / "files"
CASES = json.loads((FILES / "cases.json").read_text())
ANSWERS = {"qc_one_based": ["--first", "1"], "qc_unreduced": ["--wrap"], "coupled_one_based": ["--first", "1"]}
SPELLINGS = {
    "spaces": lambda rows: "\n".join(map(" ".join, rows)),
    "csv": lambda rows: "\r\n".join(map(",".join, rows)),
    "semicolons": lambda rows: "\n".join(map(";".join, rows)),
    "tabs": lambda rows: "# a note\n" + "\n".join(map("\t".join, rows)),
    "matlab": lambda rows: "H = [" + ";\n ".join(map(" ".join, rows)) + "];",
    "python": lambda rows: "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]",
    "latex": lambda rows: "\\begin{bmatrix}\n" + " \\\\\n".join(map(" & ".join, rows)) + "\n\\end{bmatrix}",
}
spellings = st.sampled_from(list(SPELLINGS))
matrices = codes(fields=(2, 16), checks=(3, 6), variables=(7, 12), degrees=(2, 3))


def spelled(path, table, spelling):
    path.write_text(SPELLINGS[spelling]([list(map(str, row)) for row in table]))
    return path


def assert_is_right(path, case):
    code = nbsc.read_code(path)
    assert np.array_equal(code.to_sparse().toarray(), scipy_io.mmread(FILES / case["right"]).toarray())
    assert code.q == case["expected"]["q"]


@pytest.mark.parametrize("case", [case for case in CASES if "right" in case], ids=lambda case: case["kind"])
def test_each_kind_of_file_gives_its_matrix_and_an_ambiguous_one_asks_first(cli, case):
    command, answer = ["convert", FILES / case["file"], "read.npz", *case["args"]], ANSWERS.get(case["kind"], [])
    if answer:
        status, _, errors = cli(*command)
        assert status == 2
        assert answer[0] in errors
    assert cli(*command, *answer)[0] == 0
    assert_is_right("read.npz", case)


def test_a_field_past_the_limit_is_refused(cli):
    (case,) = (case for case in CASES if "right" not in case)
    status, _, errors = cli("convert", FILES / case["file"], "read.npz", *case["args"])
    assert status == 2
    assert "256" in errors


@given(seeds, st.integers(2, 40), st.sampled_from([2, 8]), spellings, st.sampled_from(["-1", "-"]))
def test_a_table_of_shifts_in_any_spelling_keeps_its_structure(tmp_path, seed, size, q, spelling, none):
    generator = np.random.default_rng(seed)
    shifts, weights = generator.integers(0, size, (3, 5)), generator.integers(1, q, (3, 5))
    shifts[generator.integers(3), generator.integers(1, 5)], weights[0, 0] = -1, q - 1
    blocks = [
        [
            np.roll(np.eye(size, dtype=int), shift, axis=1) * weight * (shift >= 0)
            for shift, weight in zip(*row, strict=True)
        ]
        for row in zip(shifts, weights, strict=True)
    ]
    table = np.where(shifts < 0, none, shifts.astype(str)).tolist() + (
        (weights * (shifts >= 0)).tolist() if q > 2 else []
    )
    code = nbsc.read_code(spelled(tmp_path / "table", table, spelling), z=size, q=q)
    assert (code, code.coupling.p) == (nbsc.Code.from_matrix(np.block(blocks), q=q), size)
    for name, options in (("shifts", {"z": size, "q": q}), ("qc", {}), ("json", {})):
        nbsc.write_code(code, tmp_path / "again", name)
        assert nbsc.read_code(tmp_path / "again", name, **options) == code


@given(matrices, spellings, st.booleans())
def test_a_dense_table_in_any_spelling(tmp_path, code, spelling, transpose):
    table = code.to_sparse().toarray()
    path = spelled(tmp_path / "table", table.T if transpose else table, spelling)
    assert nbsc.read_code(path, "dense", q=code.q, values="integer", transpose=transpose) == code


@given(matrices.filter(lambda code: len(set(code.rows)) == code.checks), spellings, st.integers(0, 1))
def test_lists_of_edges_and_rows_in_any_spelling(tmp_path, code, spelling, first):
    edges = np.transpose([code.rows + first, code.columns + first, code.weights])
    assert nbsc.read_code(spelled(tmp_path / "edges", edges, spelling), "edges", q=code.q, values="integer") == code
    rows = [code.columns[code.rows == row] + first for row in range(code.checks)]
    assert nbsc.read_code(spelled(tmp_path / "rows", rows, spelling), "rows", first=first) == nbsc.label(code, q=2)


@given(matrices, st.sampled_from([np.uint8, np.int64, float]), st.sampled_from([sparse.csr_array, sparse.coo_matrix]))
@settings(max_examples=15)
def test_numpy_and_scipy_files(tmp_path, code, kind, layout):
    table = code.to_sparse().toarray().astype(kind)
    np.save(tmp_path / "h.npy", table)
    sparse.save_npz(tmp_path / "h.npz", layout(table))
    assert [nbsc.read_code(tmp_path / name, q=code.q, values="integer") for name in ("h.npy", "h.npz")] == [code] * 2


def test_nothing_is_ever_unpickled(tmp_path):
    np.save(tmp_path / "h.npy", np.array([[{}, 1]], object))
    with pytest.raises(nbsc.InputError, match=r"h\.npy"):
        nbsc.read_code(tmp_path / "h.npy")


def test_a_table_of_shifts_without_its_size_is_not_taken_for_a_small_code(cli):
    for name in ("shift_table_mat.mat", "shift_table_plain.txt"):
        status, _, errors = cli("info", FILES / name)
        assert (status, "--z" in errors) == (2, True)


def test_the_table_of_info_skips_slow_counts(cli):
    _, table, notice = cli("info", FILES / "info_slow.alist")
    assert ("rank" in table, "cycles8" in table, "--cycles" in notice) == (True, False, True)


WORDS = [
    b"",
    b"0",
    b"-1",
    b"1",
    b"2",
    b"8",
    b"1e9",
    b"9" * 30,
    b"0.5",
    b"x",
    b"\n",
    b"[",
    b"]",
    b"{}",
    b"[]",
    b'"',
    b"null",
]
WORDS += [b"true", b"NaN", b"\0", "٣".encode(), b",", b";", b"-", b"\xff\xff\xff\x7f", b"\t", b"&"]
OPTIONS = [{}, {}, {"z": 13}, {"z": 13, "set": 0}, {"q": 16}, {"q": 16, "z": 3}, {"first": 1}, {"transpose": True}]
OPTIONS += [{"format": name} for name in ("dense", "rows", "edges", "qc", "alist")]


def test_fuzzed_files_give_a_result_or_a_message(tmp_path):
    """FUZZ_CASES=1000000 makes it a long run."""
    generator, path = np.random.default_rng(0), tmp_path / "un código"
    own = [
        FILES / case["file"]
        for case in CASES
        if not case["kind"].startswith(("mat", "info")) and "_mat" not in case["kind"]
    ]
    samples = [text.encode() for text in (*SAMPLES.values(), TYPED, QC)] + [each.read_bytes() for each in own]
    cases = [(sample, None) for sample in samples]
    cases += [
        (SHIPPED_LEVELS["tlc-retention"].read_bytes(), nbsc.read_levels),
        (b",a,b\n0,0.9,0.1\n1,,1\n", read_transition),
    ]
    for _ in range(int(os.environ.get("FUZZ_CASES", 3000))):
        sample, reader = cases[generator.integers(len(cases))]
        words = re.findall(rb"\w+|\W", sample)
        for _ in range(generator.integers(4)):
            words[generator.integers(min(len(words), generator.choice([12, 10**6])))] = WORDS[
                generator.integers(len(WORDS))
            ]
        path.write_bytes(b"".join(words[: generator.integers(3 * len(words))]))
        try:
            assert reader(path) if reader else nbsc.read_code(path, **generator.choice(OPTIONS)).edges > 0
        except nbsc.InputError as error:
            assert "un código" in str(error)


@pytest.mark.parametrize("word", ["NaN", "n/a", "#DIV/0!"])
@pytest.mark.parametrize("place", [(0, 0), (0, 2), (1, 4), (2, 0)])
def test_a_bad_cell_is_named_and_never_drops_its_row(tmp_path, word, place):
    table = np.arange(15).reshape(3, 5).astype(object) * 3 % 13
    table[place] = word
    with pytest.raises(nbsc.InputError, match=f"line {place[0] + 1}: expected a"):
        nbsc.read_code(spelled(tmp_path / "table", table, "csv"), z=13)


def test_a_column_of_remarks_is_left_out(tmp_path):
    path = spelled(tmp_path / "table", [[1, 1, 0, 1, "first"], [0, 1, 1, 0, "second"]], "csv")
    assert nbsc.read_code(path).to_sparse().toarray().tolist() == [[1, 1, 0, 1], [0, 1, 1, 0]]
