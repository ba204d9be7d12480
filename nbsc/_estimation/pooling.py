"""One estimate from those of a channel's kinds of word line."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import hypot, sqrt
from typing import TYPE_CHECKING

import numpy as np

from nbsc._channels.channel import WordLine
from nbsc._errors import Message

if TYPE_CHECKING:
    from nbsc._estimation.estimate import Estimate

_MEANS = ("fer", "fer_low", "fer_at_least", "undetected_fer", "uber", "ber", "fer_before_last_resort")


def pooled(lines: Sequence[WordLine], estimates: Sequence["Estimate"]) -> "Estimate":
    """The mean by the lines' shares. The ends of the intervals are added up likewise, which errs on the wide side.

    It is thin if the thin lines could hide more than the others have shown.
    """
    shares = np.array([line.share for line in lines])
    means = {name: float(shares @ [getattr(each, name) for each in estimates]) for name in _MEANS}
    parts = shares * [each.fer for each in estimates]
    # A better word line fails no more often than a worse one.
    highs = shares * np.minimum.accumulate([each.fer_high for each in estimates][::-1])[::-1]
    highs = np.maximum(highs, parts)
    are_thin = np.array([each.thin for each in estimates])
    thin = bool(highs[are_thin].sum() > parts[~are_thin].sum())

    deciding = int(np.argmax(highs * are_thin if thin else parts * ~are_thin))
    warning = estimates[deciding].warning
    if warning:
        warning = Message(f"on the word lines with {lines[deciding].factor:g} times the RBER, {warning}")
    errors = [part / sqrt(each.effective_samples) for part, each in zip(parts, estimates, strict=True) if part]
    count = sum(len(each.repeats) for each in estimates)
    repeats = [
        line.share * value * count / len(each.repeats)
        for line, each in zip(lines, estimates, strict=True)
        for value in each.repeats
    ]
    return replace(
        estimates[deciding],
        **means,  # type: ignore[arg-type]
        fer_high=min(float(highs.sum()), 1.0),
        thin=thin,
        warning=warning,
        effective_samples=(means["fer"] / hypot(*errors)) ** 2 if errors else 0.0,
        shares=_mixed(parts, estimates, lambda each: each.shares),
        methods=_mixed(parts, estimates, lambda each: each.methods),
        repeats=repeats,
        frames=sum(each.frames for each in estimates),
        frame_errors=sum(each.frame_errors for each in estimates),
        listed_sets=max(each.listed_sets for each in estimates),
    )


def _mixed(
    parts: np.ndarray, estimates: Sequence["Estimate"], shares_of: Callable[["Estimate"], dict[str, float]]
) -> dict[str, float]:
    mixed: dict[str, float] = defaultdict(float)
    for part, each in zip(parts, estimates, strict=True):
        if not part:
            continue
        for name, share in shares_of(each).items():
            mixed[name] += float(share * part / parts.sum())
    return dict(sorted(mixed.items(), key=lambda item: -item[1]))
