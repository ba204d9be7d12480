"""What `nbsc info` reports."""

from typing import Any

from nbsc._codes.code import Code
from nbsc._codes.summary import cycle_facts, size_and_rank
from nbsc._decoding.cost import decoder_cost
from nbsc._decoding.settings import DecoderLike, as_decoder


def info(code: Code, decoder: DecoderLike = None, *, cycles: bool = True, jobs: int | None = None) -> dict[str, Any]:
    """Size, rank, rate, girth, cycle counts and a decoder's cost. A figure past its limit is None, with a warning.

    Args:
        decoder: That of `decoder_memory_bits` and `operations_per_iteration`; sum-product by default.
        cycles: Whether to count the 4-, 6- and 8-cycles, which can take a minute on a dense matrix.
        jobs: Threads; all cores by default.

    >>> facts = info(Code.from_matrix([[1, 1, 0], [0, 1, 1], [1, 0, 1]]), "min-sum")
    >>> facts["rank"], facts["girth"], facts["cycles6"], facts["decoder_memory_bits"]
    (2, 6, 1, 63)
    """
    cost = decoder_cost(code, as_decoder(decoder))
    return size_and_rank(code) | cycle_facts(code, cycles, jobs) | cost._asdict()
