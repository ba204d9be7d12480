"""The bits that a cell's levels hold, as users give them."""

import re
from collections.abc import Sequence

from nbsc._codes.field import gray_labels
from nbsc._errors import InputError

Labels = str | Sequence[int | str] | None


def checked_labels(labels: Labels, levels: int) -> tuple[int, ...] | None:
    """From whole numbers or strings of bits, lowest level first. None stands for the usual Gray code."""
    if labels is None:
        return None
    text = labels if isinstance(labels, str) else " ".join(map(str, labels))
    words = text.replace(",", " ").lower().split()
    if words in (["gray"], ["grey"]):
        return None
    if len(words) != levels or not all(re.fullmatch("[0-9]{1,4}", word) for word in words):
        raise InputError(f"labels must be gray, or a whole number for each of the {levels} levels, not {text!r:.60}")
    are_bits = all(re.fullmatch(f"[01]{{{levels.bit_length() - 1}}}", word) for word in words)
    numbers = [int(word, 2 if are_bits else 10) for word in words]
    if missing := sorted(set(range(levels)) - set(numbers)):
        raise InputError(f"labels must hold each of 0 to {levels - 1} once, and {missing[0]} is missing")
    return None if numbers == gray_labels(levels).tolist() else tuple(numbers)
