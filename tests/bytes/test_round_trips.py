"""Bytes through a code and back."""

import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from experiments import NBSC
from hypothesis import given, settings
from hypothesis import strategies as st

import nbsc
from nbsc._bytes.layout import layout_of
from nbsc._bytes.reads import reads_for

TLC = nbsc.read_levels("tlc-retention")
FIELDS = [2**bits for bits in range(1, 9)]
STRUCTURES = {
    "block": lambda: nbsc.design("block", gamma=4, kappa=12, p=13, q=2, effort=1e-4),  # its rank is deficient
    "coupled": lambda: nbsc.design("oo-cpo", gamma=4, kappa=11, length=3, q=2, effort=1e-4),
}


@cache
def code_of(q, structure, shorten=0, puncture=()):
    labelled = nbsc.label(STRUCTURES[structure](), q=q, circulant_weights=structure == "block")
    return nbsc.match_rate(labelled, puncture=puncture, shorten=shorten)


def bits_of(data):
    return np.unpackbits(np.frombuffer(data, np.uint8))


def symbols_of(word, code):
    """Those that are sent, as the docs lay them out."""
    count, bits = int((~code.punctured).sum()), code.field.bits
    return bits_of(word)[: count * bits].reshape(count, bits) @ (1 << np.arange(bits)[::-1])


def words_of(encoded, code):
    size = layout_of(code).word_bytes
    return [encoded[start : start + size] for start in range(0, len(encoded), size)]


@pytest.mark.parametrize("q", FIELDS)
@settings(max_examples=6)
@given(
    structure=st.sampled_from(list(STRUCTURES)),
    shorten=st.sampled_from([0, 5]),
    puncture=st.sampled_from([(), (1,)]),
    data=st.binary(max_size=600),
    random=st.randoms(use_true_random=False),
)
def test_data_comes_back_through_flipped_bits(q, structure, shorten, puncture, data, random):
    code = code_of(q, structure, shorten, puncture)
    reads, sent_bits = bytearray(), int((~code.punctured).sum()) * code.field.bits
    words = words_of(nbsc.encode_bytes(code, data), code)
    for word in words:
        bits = bits_of(word)
        bits[random.randrange(sent_bits)] ^= 1
        reads += np.packbits(bits).tobytes()
    found = nbsc.decode_bytes(code, reads, nbsc.bsc(1 / sent_bits), nbsc.Decoder(precision="double"), size=len(data))
    assert found.data == data
    assert found.decoded.tolist() == [True] * len(words)
    assert found.corrected_bits.tolist() == [1] * len(words)


@pytest.mark.parametrize("q", FIELDS)
def test_words_are_systematic_and_satisfy_the_matrix_by_galois(q):
    for code in code_of(q, "block"), code_of(q, "coupled", 5), code_of(q, "coupled", 5, (1,)):
        layout, matrix = layout_of(code), code.to_galois()
        data = np.random.default_rng(q).bytes(70 * layout.data_bytes - 3)
        words = np.array([symbols_of(word, code) for word in words_of(nbsc.encode_bytes(code, data), code)])
        syndromes = matrix[:, ~code.punctured] @ type(matrix)(words.T)
        if code.punctured.any():  # some values of the punctured symbols must make up for them
            unsent = matrix[:, code.punctured]
            assert np.linalg.matrix_rank(np.hstack([unsent, syndromes])) == np.linalg.matrix_rank(unsent)
        else:
            assert not syndromes.any()
        held = words[:, np.searchsorted(layout.sent, layout.data), None] >> np.arange(code.field.bits)[::-1] & 1
        assert np.packbits(held.reshape(70, -1)[:, : 8 * layout.data_bytes]).tobytes() == data + bytes(3)


def test_dependent_checks_add_to_the_data():
    code = code_of(2, "block")
    assert layout_of(code).data_bytes == nbsc.Encoder(code).dimension // 8
    assert len(layout_of(code).data) > code.variables - code.checks


def test_batches_and_threads_change_no_word(monkeypatch):
    code, data = code_of(8, "block"), np.random.default_rng(0).bytes(9000)
    whole = nbsc.encode_bytes(code, data, jobs=1)
    monkeypatch.setattr("nbsc._bytes.encoding.BATCH", 64)
    monkeypatch.setattr("nbsc._bytes.decoding.BATCH_SYMBOLS", 1)
    assert nbsc.encode_bytes(code, np.frombuffer(data, np.uint8), jobs=2) == whole
    assert nbsc.decode_bytes(code, whole, nbsc.bsc(0.01), size=9000, jobs=2).data == data


CHANNELS = {
    "hard cells": nbsc.levels(TLC, rber=0.05),
    "soft cells": nbsc.levels(TLC, rber=0.06, reads=14),
    "hard pages": nbsc.levels(TLC, rber=0.045, mapping="page"),
    "soft page": nbsc.nlm(wear=10, reads=9, page=1),
    "table": nbsc.levels(TLC, rber=0.04, llr_table=[3, -3], read_offset=1),
    "erasures": nbsc.bec(0.22),
    "matrix": nbsc.discrete([[0.9, 0.08, 0.02], [0.03, 0.07, 0.9]]),
    "awgn": nbsc.awgn(2),
}


@pytest.mark.parametrize("name", CHANNELS)
def test_read_words_fail_as_often_as_simulated_ones(name):
    code, channel, frames = code_of(4, "block"), CHANNELS[name], 3000
    size = layout_of(code).data_bytes
    data = np.random.default_rng(0).integers(0, 256, (frames, size))
    found = nbsc.decode_bytes(code, nbsc.read_back(code, channel, nbsc.encode_bytes(code, data)), channel)
    wrong = (np.frombuffer(found.data, np.uint8).reshape(frames, size) != data).any(axis=1) | ~found.decoded
    simulated = nbsc.simulate(code, channel, max_frames=frames)
    assert 100 < simulated.frame_errors < 2500
    assert abs(wrong.sum() - simulated.frame_errors) < 4.5 * np.sqrt(2 * simulated.frame_errors)
    assert found.iterations.mean() == pytest.approx(simulated.mean_iterations, rel=0.15)


def test_a_soft_read_is_the_region_of_a_cell_from_the_lowest_voltage_up():
    code, quiet = code_of(8, "block"), nbsc.levels(TLC, rber=1e-9, reads=14)
    word = nbsc.encode_bytes(code, bytes(range(30)))
    levels = np.argsort([7, 3, 1, 5, 4, 0, 2, 6])[symbols_of(word, code)]
    regions = np.frombuffer(nbsc.read_back(code, quiet, word), np.uint8)
    for level in range(7):
        assert regions[levels == level].max() < regions[levels == level + 1].min() <= 14


def own_decoder(code, likelihoods):
    return nbsc.decode(code, likelihoods).words


@pytest.mark.parametrize(
    "decoder", ["min-sum", "min-max", "reference", "flip,sum-product,rescue", own_decoder, nbsc.Decoder(window=3)]
)
def test_any_decoder_will_do(decoder):
    code, data, channel = code_of(4, "coupled", 5), bytes(range(256)), nbsc.nlm(rber=8e-3)
    reads = nbsc.read_back(code, channel, nbsc.encode_bytes(code, data))
    found = nbsc.decode_bytes(code, reads, channel, decoder, size=256)
    assert found.data == data
    assert found.corrected_bits.sum() > 0


def test_a_table_alone_decodes_soft_bits():
    code, data = code_of(4, "block"), b"soft"
    bits = bits_of(nbsc.encode_bytes(code, data))[: 2 * code.variables]
    reads = 3 * bits
    reads[::9] = 2 - bits[::9]  # every ninth bit is wrong, but unsure
    assert nbsc.decode_bytes(code, reads, llr_table=[6, 0.3, -0.3, -6], size=4).data == data
    assert not nbsc.decode_bytes(code, np.packbits(reads // 2), llr_table=[3, -3]).decoded[0]


def test_a_word_that_is_wholly_erased_is_not_taken_for_zeros():
    code = code_of(4, "block")
    bits = 2 * code.variables
    assert nbsc.decode_bytes(code, [2] * bits + [0] * bits, nbsc.bec(0.1)).decoded.tolist() == [False, True]
    assert nbsc.decode_bytes(code, np.r_[np.zeros(bits), np.ones(bits)], nbsc.awgn(3)).decoded.tolist() == [False, True]


@pytest.fixture
def files(cli):
    code = code_of(4, "block")
    nbsc.write_code(code, "code.json")
    Path("data").write_bytes(np.random.default_rng(0).bytes(20 * layout_of(code).data_bytes - 4))
    nbsc.encode_file(code, "data", "words")
    Path("soft.csv").write_text("read,llr\n0,6\n1,1\n2,-1\n3,-6\n")
    Path("hard.csv").write_text("read,llr\n0,4\n1,-4\n")
    return layout_of(code)


def test_a_word_that_is_not_decoded_sets_the_status_and_spoils_no_other(files, cli, result):
    sizes = result("encode code.json data -o words")
    assert (sizes["words"], sizes["data_bytes"], sizes["word_bytes"]) == (20, files.data_bytes, 39)
    reads = bytearray(Path("words").read_bytes())
    reads[39:78] = np.random.default_rng(1).bytes(39)
    reads[80] ^= 3
    Path("reads").write_bytes(reads)
    status, words, errors = cli(*["decode", "code.json", "reads", "--llr-table", "hard.csv", "-o", "back", "--json"])
    assert status == 1
    assert "1 of 20 words were not decoded" in errors
    assert [word["decoded"] for word in words] == [True, False] + [True] * 18
    assert words[2]["corrected_bits"] == 2
    data, back = Path("data").read_bytes(), Path("back").read_bytes()
    assert back[: files.data_bytes] == data[: files.data_bytes]
    assert back[2 * files.data_bytes :] == data[2 * files.data_bytes :] + bytes(4)


def test_pipes_and_empty_files_will_do(files, result):
    piped = subprocess.run(
        [*NBSC, *["encode", "code.json", "/dev/stdin", "-o", "piped"]], input=Path("data").read_bytes()
    )
    assert (piped.returncode, Path("piped").read_bytes()) == (0, Path("words").read_bytes())
    Path("empty").touch()
    assert result("encode code.json empty -o none")["words"] == 0
    assert result("decode code.json none --rber 1e-2 -o nothing") == []
    assert Path("nothing").read_bytes() == b""


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("decode code.json data --rber 1e-2", "a word takes 39 as a hard read"),
        ("decode code.json words --llr-table soft.csv", "a byte for each bit, from 0 to 3"),
        ("decode code.json eight --llr-table soft.csv", "the reads hold the value 255"),
        ("decode code.json unpacked --llr-table hard.csv", "seem to have a byte for each bit"),
        ("decode code.json words --levels tlc-retention --llr-table soft.csv", "llr_table has 4 rows of 1"),
        ("decode code.json words", "needs a channel with one point"),
        ("decode code.json words --rber 1e-2 --retry 9", "one read of each word"),
        ("decode code.json words --rber 1e-2 --size 9", "takes 1 words, but the reads have 20"),
        ("decode code.json missing --rber 1e-2", "missing: cannot be read"),
        ("encode code.json missing", "missing: cannot be read"),
    ],
)
def test_what_does_not_fit_is_refused_and_the_output_stays(files, refusal, line, cause):
    Path("eight").write_bytes(Path("words").read_bytes()[: 8 * 39] + b"\xff" * 8 * 39)
    Path("unpacked").write_bytes(bits_of(Path("words").read_bytes()).tobytes())
    Path("out").write_text("earlier")
    assert cause in refusal(f"{line} -o out")
    assert Path("out").read_text() == "earlier"
    assert not list(Path().glob(".*.part"))


def test_an_input_is_never_the_output(files, refusal):
    assert "also an input" in refusal("encode code.json data -o data")
    assert "also an input" in refusal("encode code.json data -o code.json")
    assert "also an input" in refusal("decode code.json words --llr-table hard.csv -o hard.csv")


def test_a_table_of_the_other_sign_and_a_code_of_no_byte_are_refused():
    with pytest.raises(nbsc.InputError, match="surest 0"):
        reads_for(code_of(4, "block"), None, [-4, 4])
    with pytest.raises(nbsc.InputError, match="less than a byte"):
        nbsc.encode_bytes(nbsc.Code.from_matrix([[1, 1, 1]]), b"x")
