"""All shapes that meet a search's terms; or if there is none, the nearest terms that would do."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from scipy.special import ndtri

from nbsc._design.kinds import MAX_P
from nbsc._errors import InputError
from nbsc._estimation.limits import References
from nbsc._search.kinds import MOST_BITS, MOST_PARITY_BITS
from nbsc._search.shapes import Shape, shapes_of
from nbsc._search.skeletons import Skeleton, skeletons_of
from nbsc._search.terms import SearchTerms


def check_room(terms: SearchTerms) -> list[Skeleton]:
    """Refuse terms that no code meets. Returns the skeletons of those that may."""
    _check_size(terms)
    if not _has_shape(terms):
        raise InputError(_why_no_shape(terms))
    if not _is_within_limit(terms):
        bits = _least_bits(terms, _is_within_limit)
        advice = f"max_bits {bits:,} is the least within it" if bits else "take a quieter channel or a higher uber"
        raise InputError(
            f"{terms.data_bits:,} bits of data in {terms.max_bits:,} are past the limit for any code, even at the "
            f"channel's lowest RBER of {terms.channels.span[0]:.3g}; {advice}"
        )
    skeletons = [each for each in _decodable(terms) if any(_within_memory(terms, shapes_of(each)))]
    if not skeletons:
        least = min(shape.memory_bits(terms) for each in _decodable(terms) for shape in shapes_of(each))
        raise InputError(
            f"no code of this size decodes in {terms.max_memory_bits:,} bits of memory; max_memory_bits {least:,} is "
            "the least that would do with this decoder"
        )
    return skeletons


def all_shapes(terms: SearchTerms) -> list[Shape]:
    return [shape for skeleton in _decodable(terms) for shape in _within_memory(terms, shapes_of(skeleton))]


def _within_memory(terms: SearchTerms, shapes: Iterator[Shape]) -> Iterator[Shape]:
    return (shape for shape in shapes if not terms.max_memory_bits or shape.memory_bits(terms) <= terms.max_memory_bits)


def _refusal_by_decoder(terms: SearchTerms, skeleton: Skeleton) -> InputError | None:
    try:
        terms.decoder.check_code(skeleton.q, skeleton.chain if skeleton.length > 1 else None)
    except InputError as error:
        return error
    if terms.decoder.read_replica is not None and not skeleton.local_rows:
        return InputError("read_replica needs the family local")
    return None


def _decodable(terms: SearchTerms) -> list[Skeleton]:
    return [skeleton for skeleton in skeletons_of(terms) if _refusal_by_decoder(terms, skeleton) is None]


def _has_shape(terms: SearchTerms) -> bool:
    return any(any(shapes_of(skeleton)) for skeleton in _decodable(terms))


def _check_size(terms: SearchTerms) -> None:
    if terms.max_bits > MOST_BITS:
        data = terms.data_bits * MOST_BITS // terms.max_bits
        raise InputError(
            f"max_bits {terms.max_bits:,} is past the limit of {MOST_BITS:,}; at this rate, that holds "
            f"data_bits {data:,}"
        )
    if terms.max_bits - terms.data_bits > MOST_PARITY_BITS:
        raise InputError(
            f"{terms.max_bits - terms.data_bits:,} bits of parity are past the limit of {MOST_PARITY_BITS:,}; "
            f"max_bits {terms.data_bits + MOST_PARITY_BITS:,} is the most that would do"
        )


def _is_within_limit(terms: SearchTerms) -> bool:
    references = References(terms.max_bits, terms.data_bits, terms.channel)
    quietest = references.family.at(references.family.span[0])
    return references.margin(quietest) >= -ndtri(terms.target)


def _why_no_shape(terms: SearchTerms) -> str:
    skeletons = skeletons_of(terms)
    if skeletons and not _decodable(terms):
        return f"the decoder takes none of these codes: {_refusal_by_decoder(terms, skeletons[0])}"
    size = f"{terms.data_bits:,} bits of data in {terms.max_bits:,}"
    if terms.p and _has_shape(_changed(terms, p=None)):
        by_distance = sorted(range(1, MAX_P + 1), key=lambda p: abs(p - terms.p))  # type: ignore[operator]
        spelled_out = _changed(terms)
        nearest = next(p for p in by_distance if _has_shape(_changed(spelled_out, p=p)))
        return f"no code with p = {terms.p} holds {size}; p = {nearest} is the nearest that would do"
    bits = _least_bits(_changed(terms, p=None), _has_shape)
    advice = f"max_bits {bits:,} is about the least that would do" if bits else "take less data, or another family"
    if bits and terms.p:
        advice += ", with p left open"
    return f"{size} leave no room for a code without 4-cycles; {advice}"


def _changed(terms: SearchTerms, **changes: int | None) -> SearchTerms:
    """With the fields spelled out, so that no channel has to be built for them."""
    return replace(terms, q=terms.fields, **changes)  # type: ignore[arg-type]


def _least_bits(terms: SearchTerms, would_do: Callable[[SearchTerms], bool]) -> int | None:
    """A `max_bits` that would do while one less would not, or None if the limits of size allow none."""
    low, high = max(terms.max_bits, terms.data_bits), min(terms.data_bits + MOST_PARITY_BITS, MOST_BITS)
    if high <= low or not would_do(_changed(terms, max_bits=high)):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        if would_do(_changed(terms, max_bits=middle)):
            high = middle
        else:
            low = middle
    return high
