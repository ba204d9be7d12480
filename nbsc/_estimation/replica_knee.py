"""Where a replica that is read alone stops decoding.

Below that point it may accept a wrong word of its own few checks. Above it, the whole code decides nearly every frame.
So the error rate can have a peak there, far below the whole code's waterfall, and a tolerance must not pass over it.
"""

import numpy as np

from nbsc._channels.family import Family
from nbsc._channels.frames import Link
from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._simulation.engine import Engine

FRAMES, HALVINGS, WIDEST_RATIO = 32, 7, 300


def replica_knee(code: Code, family: Family, decoder: Decoder, highest: float, seed: int) -> float | None:
    """The RBER at which it fails alone in half of the frames. None if that is past `highest`, or no replica is read.

    Args:
        family, decoder, seed: Those of the tolerance.
    """

    def mostly_fails(rber: float) -> bool:
        link = Link(code, family.at(family.rounded(rber)), seed, "knee")
        return Engine(link, decoder, last_resorts=False).run(np.arange(FRAMES)).failed_alone.mean() > 0.5

    if decoder.read_replica is None or not mostly_fails(highest):
        return None
    low, high = max(family.span[0], highest / WIDEST_RATIO), highest
    for _ in range(HALVINGS):
        middle = (low * high) ** 0.5
        if mostly_fails(middle):
            high = middle
        else:
            low = middle
    return family.rounded(low)
