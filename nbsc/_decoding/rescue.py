"""A last resort for frames on which no codeword was found: backtracking.

Belief propagation mostly fails around a few misread symbols that back each other up. Those symbols cannot be told for
sure, but they are among the ones whose beliefs stay weak or keep changing. So the frame is decoded again many times,
each time with the channel's word on some of those suspects taken back or overruled. Of the codewords that turn up, the
likeliest under the true likelihoods is kept. The word sent plays no part in any of that.
"""

import zlib

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._codes.code import Code
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes
from nbsc._decoding.settings import Decoder
from nbsc._decoding.vectorised import Vectorised

ITERATIONS = 40  # of each try
ROUND = 16  # tries that run side by side, on the suspects that the earlier ones have shown
ENOUGH = 3  # stop once the likeliest codeword so far has turned up this often
SOFTENED = (12, 25, 50, 100, 400)  # a try raises the likelihoods of so many suspects to random powers
MOST_TRUST = 1.2  # the highest of those powers
OVERRULED = (0, 0, 1, 2)  # a try also fixes so many suspects at one of their two likeliest values
OVERRULED_AMONG = 24  # the first suspects, from which those are drawn
CERTAIN = 1e6
BLAME = 0.02  # what a symbol's unsatisfied checks count, beside how often its decision changes
TINY = 1e-300


class Rescue:
    def __init__(self, code: Code, decoder: Decoder) -> None:
        self.code, self.tries = code, decoder.rescue_tries
        self.inner = Vectorised(code, Decoder(max_iterations=ITERATIONS), "single")

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes = Outcomes.blank(self.code, len(frames), details)
        for index in range(len(frames)):
            if frames.stopped:
                break
            sent, likelihoods = frames.received(index)
            word, outcomes.iterations[index] = self._search(likelihoods, sent)
            outcomes.record(self.code, index, word ^ sent)
            outcomes.believe(index, word ^ likelihoods.argmax(axis=1))
        return outcomes

    def _decode(self, variants: np.ndarray, coset: np.ndarray) -> Outcomes:
        """Decode versions of the likelihoods. The trace of the result holds the decisions themselves."""
        frames = Frames.given(self.code, variants, np.broadcast_to(coset, variants.shape[:2]))
        outcomes = self.inner.decode(frames, Details(trace=ITERATIONS))
        outcomes.trace[:] ^= coset
        return outcomes

    def _search(self, likelihoods: np.ndarray, coset: np.ndarray) -> tuple[np.ndarray, int]:
        """The likeliest word found that has the syndrome of `coset`, or else a plain decision; and the iterations."""
        code, everywhere = self.code, np.arange(self.code.variables)
        generator = np.random.default_rng(zlib.crc32(likelihoods.tobytes()))
        plain = self._decode(likelihoods[None], coset)
        best, iterations = plain.trace[0, -1], int(plain.iterations[0])
        if not plain.unsatisfied[0]:
            return best, iterations
        doubts = Doubts(code, likelihoods, code.syndrome(coset))
        doubts.learn(plain.patterns(0))
        best_score, times_found = -np.inf, 0
        for done in range(0, self.tries, ROUND):
            outcomes = self._decode(doubts.variants(min(ROUND, self.tries - done), generator), coset)
            iterations += int(outcomes.iterations.sum())
            for word in outcomes.trace[outcomes.unsatisfied == 0, -1]:
                score = np.log(np.maximum(likelihoods[everywhere, word], TINY)).sum()
                if score > best_score + 1e-9:
                    best, best_score, times_found = word, score, 0
                times_found += np.array_equal(word, best)
            if times_found >= ENOUGH:
                break
            for failure in np.flatnonzero(outcomes.unsatisfied)[:2]:
                doubts.learn(outcomes.patterns(failure))
        return best, iterations


class Doubts:
    """Which symbols the failed tries cast doubt on."""

    def __init__(self, code: Code, likelihoods: np.ndarray, syndrome: np.ndarray) -> None:
        self.code, self.likelihoods, self.syndrome = code, likelihoods, syndrome
        self.score = np.zeros(code.variables)

    def learn(self, decisions: np.ndarray) -> None:
        """Take in the decisions after each pass of a failed try."""
        code, late = self.code, decisions[len(decisions) // 8 :]
        changes = (late[1:] != late[:-1]).mean(axis=0) if len(late) > 1 else 0
        unsatisfied = code.syndrome(late[::3]) != self.syndrome
        weights = 1 / np.maximum(unsatisfied.sum(axis=1), 1)
        blame = np.bincount(code.columns, (weights @ unsatisfied / weights.sum())[code.rows], code.variables)
        self.score += changes + BLAME * blame**2

    def variants(self, count: int, generator: np.random.Generator) -> np.ndarray:
        """(count, N, q): the likelihoods, each time with other suspects changed."""
        suspects = np.argsort(-self.score, kind="stable")
        variants = np.repeat(self.likelihoods[None], count, axis=0)
        for variant in variants:
            chosen = suspects[: int(generator.choice(SOFTENED))]
            variant[chosen] = np.maximum(variant[chosen], TINY) ** generator.uniform(0, MOST_TRUST, (len(chosen), 1))
            for symbol in generator.choice(suspects[:OVERRULED_AMONG], generator.choice(OVERRULED)):
                variant[symbol] = np.maximum(self.likelihoods[symbol], TINY)
                variant[symbol, np.argsort(variant[symbol])[-1 - generator.integers(2)]] = (
                    CERTAIN * variant[symbol].max()
                )
        return variants
