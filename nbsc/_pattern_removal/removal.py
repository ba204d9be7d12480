"""Removal of the error patterns that carry a code's floor on one channel, judged by a fresh estimate."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nbsc._channels.channel import Channel
from nbsc._codes.code import Code
from nbsc._codes.labelling import with_circulant_weights
from nbsc._decoding.settings import Decoder, DecoderLike, as_decoder
from nbsc._errors import InputError
from nbsc._estimation.estimate import Estimate, LineEstimations, listing_for
from nbsc._estimation.tilt import overlaps_of
from nbsc._estimation.work import budget_for
from nbsc._files import PathLike
from nbsc._options import SECTOR_BITS
from nbsc._pattern_removal.harm import fit_harm
from nbsc._pattern_removal.search import FloorSearch
from nbsc._patterns.filled import filled
from nbsc._progress import log
from nbsc._results import stamped

SEARCH_SHARE = 1.6  # times the seconds of an estimate, for the steps
MOSTLY_LARGE = 0.8  # with a greater share of large failures, weights can gain little


@dataclass(frozen=True, eq=False)
class PatternRemoval:
    """The relabelled `code`, with an estimate from `before` and one from `after` on a list of its own.

    Attributes:
        changes: The weights of one replica that differ.
        warning: Why the two error rates are not to be trusted, or None.
    """

    code: Code
    changes: int
    before: Estimate
    after: Estimate

    @property
    def fer_before(self) -> float:
        return self.before.fer

    @property
    def fer_after(self) -> float:
        return self.after.fer

    @property
    def warning(self) -> str | None:
        return self.before.warning or self.after.warning

    def summary(self) -> dict[str, Any]:
        """What the code's `origin` keeps."""
        point = {name: getattr(self.before, name) for name in ("rber", "channel", "decoder", "seed")}
        return {name: getattr(self, name) for name in ("changes", "fer_before", "fer_after", "warning")} | point

    def as_dict(self) -> dict[str, Any]:
        """Everything but the code."""
        estimates = {"before": self.before.as_dict(), "after": self.after.as_dict()}
        return stamped("pattern_removal", self.summary() | estimates)


def remove_patterns(
    code: Code,
    channel: Channel,
    decoder: DecoderLike = None,
    *,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
    circulant_weights: bool = False,
) -> PatternRemoval:
    """Change weights to lower the error floor at one point of a channel.

    An estimate tells which error patterns carry the floor. Weights are then changed where that removes more harm than
    it creates, and a second estimate, with a new list and new samples, judges the result. If that proves it worse, the
    code is returned as it was. A chain's weights stay periodic, and a code with one weight a circulant stays one.

    Args:
        decoder, effort, jobs, resume: As for `estimate`. It takes about as long as four estimates.
        circulant_weights: Start from one weight for each circulant, if the code has others.

    >>> from nbsc import census, design, nlm
    >>> code = design("cv", kappa=7, length=3)
    >>> result = remove_patterns(code, nlm(rber=2e-3), effort=0.1)
    >>> census(code, 4, 2).gasts, census(result.code, 4, 2).gasts
    ({'4,2,2,5,0': 4}, {})
    """
    if code.q == 2:
        raise InputError("a binary code has no weights to change: label it over GF(4) or a larger field first")
    if circulant_weights:
        code = with_circulant_weights(code)
    removal = changed_weights(code, channel, as_decoder(decoder), effort, seed, jobs, resume)
    before = removal.before
    if before.shares.get("large", 0) > MOSTLY_LARGE:
        log.warning(
            "most failures at RBER %.3g are large, and weights hardly change those: try a lower one", before.rber
        )
    if removal.warning:
        log.warning("not to be trusted: %s", removal.warning)
    return removal


def changed_weights(
    code: Code, channel: Channel, decoder: Decoder, effort: float, seed: int, jobs: int | None, resume: PathLike | None
) -> PatternRemoval:
    """The work of `remove_patterns`, without its warnings.

    Args:
        decoder, effort, seed, jobs, resume: As there.
    """
    settings = decoder, effort, seed, jobs, resume
    estimations = LineEstimations(code, channel, *settings, purpose="before removal")
    first = estimations.noisiest
    listed = first.listing.patterns
    before = estimations.result(SECTOR_BITS.default)

    recipe, _ = first.repeats([])
    noisiest = first.point.link.channel
    whole = filled(code)
    harm = fit_harm(whole.code, listed, overlaps_of(first.estimator.sites), recipe.tuning)
    search = FloorSearch(whole.code, listed, harm, np.random.default_rng(int(first.point.link.noise.key)), jobs)
    search.run(
        SEARCH_SHARE * budget_for(code, effort),
        lambda changed: listing_for(changed, noisiest, first.point.decoder, effort, jobs, None, owner=None).patterns,
    )

    changed, after = replace(code, weights=whole.weights_of_shortened(search.code)), before
    if changed != code:
        after = LineEstimations(changed, channel, *settings, purpose="after removal").result(SECTOR_BITS.default)
    if after.fer_low > before.fer_high:
        log.info("the new weights fail more often, with a FER of %.2g, so the old ones stay", after.fer)
        changed, after = code, before
    changes = int(np.count_nonzero(changed.weights != code.weights)) // code.chain.replicas
    removal = PatternRemoval(changed, changes, before, after)
    history = [*code.origin.get("pattern_removal", []), removal.summary() | {"effort": effort}]
    return replace(removal, code=replace(changed, origin={**code.origin, "pattern_removal": history}))
