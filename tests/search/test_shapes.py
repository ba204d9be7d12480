"""The shapes that a search may try, and the terms that it refuses."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nbsc
from nbsc._search.room import all_shapes, check_room
from nbsc._search.terms import SearchTerms
from nbsc._search.trials import _Trials

SIZE = {"data_bits": 4096, "max_bits": 4800}


def terms(channel="bsc", decoder=None, **options):
    return SearchTerms(channel=channel, decoder=decoder or nbsc.Decoder(), **SIZE | options)


@settings(max_examples=12)
@given(
    st.integers(1500, 3000),
    st.floats(0.5, 0.8),
    st.sampled_from([2, 4, 8, 32]),
    st.sampled_from(["block", "coupled", "local"]),
    st.randoms(use_true_random=False),
)
def test_a_shape_gives_a_code_of_exactly_the_data_size(data_bits, rate, q, family, random):
    asked = terms(data_bits=data_bits, max_bits=int(data_bits / rate), q=q, family=family, circulant_weights=True)
    shape = random.choice([each for each in all_shapes(asked) if each.crowding < 0.3])
    code = _Trials(asked, "floor", 0.1, None)._lifted(shape, 1e-4, 0)
    facts, bits = nbsc.info(code, cycles=False), q.bit_length() - 1
    assert 0 <= (code.variables - facts["rank"]) * bits - data_bits < bits
    assert code.variables * bits <= asked.max_bits
    assert code.has_circulant_weights
    assert 1 <= shape.memory_bits(asked) / facts["decoder_memory_bits"] < 1.15  # it counts the edges of cut rows
    assert (code.coupling.length > 1) == (family != "block")


def test_the_fields_suit_the_cell():
    tlc = {"levels": nbsc.read_levels("tlc-retention")}
    assert terms("nlm").fields == [2, 4, 16, 64]
    assert terms(tlc).fields == [2, 8, 64]
    assert terms(tlc | {"page": 2}).fields == [2, 4, 8, 16, 32, 64]


def test_a_given_circulant_size_is_the_only_one():
    shapes = all_shapes(terms(p=32))
    assert {shape.skeleton.p for shape in shapes} == {32}
    assert {shape.skeleton.family for shape in shapes} == {"block", "coupled", "local"}


def test_the_decoder_leaves_only_the_codes_that_it_takes():
    def skeletons(**decoder):
        return check_room(terms(decoder=nbsc.Decoder(**decoder)))

    assert max(each.q for each in skeletons(algorithm="min-sum")) == 16
    assert {each.family for each in skeletons(window=3)} == {"coupled"}
    assert {each.family for each in skeletons(read_replica=1)} == {"local"}


def test_a_bound_on_memory_leaves_the_small_fields():
    asked = terms(decoder=nbsc.Decoder("min-max"), max_memory_bits=150_000)
    shapes = all_shapes(asked)
    assert max(shape.memory_bits(asked) for shape in shapes) <= 150_000
    assert {shape.skeleton.q for shape in shapes} == {2, 4, 8}


@pytest.mark.parametrize(
    ("options", "cause", "key"),
    [
        ({"max_bits": 4100}, "no room for a code", "max_bits"),
        ({"max_bits": 4000}, "no room for a code", "max_bits"),
        ({"data_bits": 8, "max_bits": 12}, "no room for a code", "max_bits"),
        ({"p": 2000}, "no code with p = 2000", "p"),
        ({"max_memory_bits": 1000}, "bits of memory", "max_memory_bits"),
        ({"max_bits": 100_000}, "past the limit of 40,000", "max_bits"),
        ({"channel": {"parameters": {"e_to_b": 0.14}}, "max_bits": 4500}, "past the limit for any code", "max_bits"),
    ],
)
def test_a_refusal_names_terms_that_would_do(options, cause, key):
    with pytest.raises(nbsc.InputError, match=cause) as refusal:
        check_room(terms(**options))
    nearest = re.search(rf"; {key} =? ?([\d,]+) is", str(refusal.value))[1]
    assert check_room(terms(**options | {key: int(nearest.replace(",", ""))}))


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("--data-bits 900000 --max-bits 1e6", "that holds data_bits 270,000"),
        ("--q 6", "power of"),
        ("--family block ring", "one of block, coupled, local"),
        ("--family block --window 3", "the decoder takes none of these codes"),
        ("--uber 0.1", "below 0.5"),
        ("--rber 0.01", "--rber"),
        ("--effort 1000", "effort must be"),
        ("-o out.qc --q 2", "shortened"),
        ("--resume .", "name a file outside it"),
    ],
)
def test_bad_terms_are_refused_before_anything_is_written(refusal, tmp_path, more, cause):
    assert cause in refusal(f"search --data-bits 4096 --max-bits 4800 --channel bsc -o out.json {more}")
    assert not list(tmp_path.iterdir())
