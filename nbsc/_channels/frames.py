"""Batches of noisy frames: what every decoder takes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nbsc._channels.cells import Cells, cells_of, is_symmetric
from nbsc._channels.channel import AwgnChannel, Channel, check_channel, word_lines_of
from nbsc._channels.noise import DRAWN, GIVEN, STORED, Noise, Source, fetch, new_frame, padded
from nbsc._channels.normal import ziggurat_table
from nbsc._channels.readout import MAX_OUTPUT_NUMBERS, Readout, readout_for, unquantised_readout
from nbsc._channels.words import NO_TABLES, codeword_tables
from nbsc._codes.code import Code
from nbsc._codes.encoder import can_encode
from nbsc._options import SEED
from nbsc._random import stream_key

DENSE_RATE = 0.3  # where more cells than this may have a rare outcome, jumping saves nothing
SHORT_CODE, LOW_DEGREE, LOW_DEGREE_SHARE = 64, 4, 1 / 3  # see `Link.cosets_differ`
_NO_SOFT = np.zeros((0, 0, 0))
_NO_WRITTEN, _NO_OUTCOMES = np.zeros((0, 0), np.uint8), np.zeros((0, 0), np.uint16)


class Received(NamedTuple):
    """One frame: the word `sent`, of shape (N,), and the `likelihoods` of shape (N, q) that came out."""

    sent: np.ndarray
    likelihoods: np.ndarray


@dataclass(frozen=True, eq=False)
class Frames:
    """Some frames, which are made only as a decoder asks for them. `readouts` has the tables of each read."""

    source: Source
    readouts: tuple[Readout, ...]

    @classmethod
    def given(cls, code: Code, likelihoods: np.ndarray, sent: np.ndarray | None = None) -> "Frames":
        """Frames with these `likelihoods`, of shape (frames, N, q).

        Without the words `sent` they count as all zeros, so that the errors that decoding leaves are its decision.
        """
        hard = likelihoods.argmax(axis=-1).astype(np.uint8)
        ratios = np.take_along_axis(likelihoods, hard[..., None] ^ np.arange(code.q, dtype=np.uint8), axis=-1)
        written = np.zeros_like(hard) if sent is None else np.array(sent, np.uint8, order="C")
        noise, readout = _noise(code, np.uint64(0), None, 0.0), unquantised_readout(code)
        arrays = (written, hard.astype(np.uint16), np.ascontiguousarray(ratios / ratios[..., :1]))
        return cls(Source(GIVEN, noise, readout, np.zeros(1, bool), np.arange(len(hard)), *arrays), (readout,))

    @classmethod
    def of_outputs(cls, code: Code, readout: Readout, outputs: np.ndarray) -> "Frames":
        """Frames whose symbols have these `outputs` of a read. As in `given`, the words sent count as all zeros."""
        noise, written = _noise(code, np.uint64(0), None, 0.0), np.zeros(outputs.shape, np.uint8)
        arrays = np.arange(len(outputs)), written, outputs, _NO_SOFT
        return cls(Source(GIVEN, noise, readout, np.zeros(1, bool), *arrays), (readout,))

    def __len__(self) -> int:
        return len(self.source.numbers)

    @property
    def stopped(self) -> bool:
        return bool(self.source.stop[0])

    def take(self, chosen: np.ndarray | slice) -> "Frames":
        """Some of the frames."""
        rows = {name: getattr(self.source, name) for name in ("numbers", "written", "outcomes", "soft")}
        taken = {name: array[chosen] for name, array in rows.items() if array.size}
        return replace(self, source=self.source._replace(**taken))

    def reread(self, read: int) -> "Frames":
        """The same cells under another of the channel's reads."""
        return replace(self, source=self.source._replace(readout=self.readouts[read]))

    def tabulated(self) -> "Frames":
        """Given frames as those of a discrete channel, if they hold few enough distinct rows of likelihoods."""
        source = self.source
        rows = np.concatenate([source.outcomes[..., None], source.soft], axis=-1).reshape(-1, source.soft.shape[2] + 1)
        table, outputs, counts = np.unique(rows, axis=0, return_inverse=True, return_counts=True)
        if len(table) >= MAX_OUTPUT_NUMBERS:
            return self
        ratios = np.ascontiguousarray(table[:, 1:])
        readout = source.readout._replace(
            hard=table[:, 0].astype(np.uint8), ratios=ratios, chances=counts / ratios.sum(1)
        )
        outcomes = outputs.reshape(source.outcomes.shape).astype(np.uint16)
        return Frames(source._replace(readout=readout, outcomes=outcomes), (readout,))

    def received(self, index: int) -> Received:
        source, noise, readout = self.source, self.source.noise, self.source.readout
        frame, errors = new_frame(noise), np.zeros(padded(noise.variables), np.uint8)
        fetch(source, index, frame, errors)
        outputs, symbols = frame.outputs[: noise.variables], np.arange(1 << noise.bits)
        hard = readout.hard[outputs]
        sent = hard ^ errors[: noise.variables]
        if len(readout.ratios):
            table = np.take_along_axis(readout.ratios, readout.hard[:, None] ^ symbols, axis=1)
            return Received(sent, table.take(outputs, axis=0))
        bits = symbols >> np.arange(noise.bits)[:, None] & 1
        ratios = source.soft[index] if source.mode == GIVEN else np.exp(-frame.soft @ bits)
        return Received(sent, np.take_along_axis(ratios, hard[:, None] ^ symbols, axis=1))


class Link:
    """A code on a channel: the source of frames. A frame depends only on the seed, the purpose and its number.

    Frames of different purposes are independent, so a code is never measured on the frames that shaped it.
    """

    def __init__(self, code: Code, channel: Channel, seed: int, purpose: str = "simulation") -> None:
        self.code, self.channel = code, check_channel(channel)
        key = stream_key(purpose, SEED.check(seed), dict(channel.settings))
        self.cells: Cells | None = None
        if isinstance(channel, AwgnChannel):
            self.readouts: tuple[Readout, ...] = (unquantised_readout(code),)
        else:
            self.cells = cells_of(channel, code.field.bits)
            self.readouts = tuple(readout_for(code, self.cells, read) for read in range(len(self.cells.told)))
        noise = _noise(code, key, self.cells, channel.sigma(code) if isinstance(channel, AwgnChannel) else 0.0)
        self.noise = noise._replace(line_sums=np.cumsum([line.share for line in word_lines_of(channel)])[:-1])

    @cached_property
    def cosets_are_exact(self) -> bool:
        """Whether a random word, which lies in a random coset of the code, decodes just as a codeword does.

        That needs a symmetric channel, and hard decisions that never tie, as those of erased or punctured symbols do.
        """
        if self.code.punctured.any():
            return False
        if self.cells is None:
            return True
        ties = any(np.isclose(read.ratios[read.chances > 0, 1:], 1).any() for read in self.readouts)
        return is_symmetric(self.cells) and not ties

    @cached_property
    def cosets_differ(self) -> bool:
        """Whether random words would miss the code's error rate by more than a few per cent.

        They do where whole checks lie within a failure: in a very short code, or one with many checks of low degree.
        """
        check_degrees = np.diff(self.code.graph.check_start)[self.code.rows]
        tied = self.code.variables <= SHORT_CODE or (check_degrees <= LOW_DEGREE).mean() > LOW_DEGREE_SHARE
        return bool(tied and not self.cosets_are_exact)

    @property
    def needs_codewords(self) -> bool:
        """Whether Monte Carlo sends real codewords. A matrix that is too large to encode does without, if it can."""
        return self.cosets_differ or (can_encode(self.code) and not self.cosets_are_exact)

    @cached_property
    def _noise_on_codewords(self) -> Noise:
        return self.noise._replace(codewords=codeword_tables(self.code, self.noise.cell_bits, ~self.noise.key))

    def draw(self, numbers: np.ndarray, *, codewords: bool = False) -> Frames:
        """The frames with these `numbers`: random words, or with `codewords` random words of the code."""
        numbers = np.ascontiguousarray(numbers, np.int64)
        noise = self._noise_on_codewords if codewords else self.noise
        return self._frames(DRAWN, noise, numbers, _NO_WRITTEN, _NO_OUTCOMES, _NO_SOFT)

    def stored(self, written: np.ndarray, outcomes: np.ndarray, received: np.ndarray) -> Frames:
        """Frames whose cells are known: (frames, cells) arrays, and on AWGN `received` as (frames, N, bits)."""
        return self._frames(STORED, self.noise, np.arange(len(written)), written, outcomes, received)

    def _frames(self, mode: int, noise: Noise, *arrays: np.ndarray) -> Frames:
        return Frames(Source(mode, noise, self.readouts[0], np.zeros(1, bool), *arrays), self.readouts)


def _noise(code: Code, key: np.uint64, cells: Cells | None, sigma: float) -> Noise:
    bits = code.field.bits
    cells = cells or Cells(np.eye(code.q)[None], np.zeros(0))
    transitions, cell_bits = np.array(cells.word_lines or [cells.transition]), cells.bits
    rare = np.cumsum(transitions * (1 - np.eye(*transitions.shape[2:])), axis=3)
    rare_rate = max(float(rare.max()), 1e-300)
    rare_rate = 1.0 if rare_rate > DENSE_RATE else rare_rate
    count = -(-code.variables * bits // cell_bits)
    drawing = rare_rate, rare / rare_rate, np.zeros(0), NO_TABLES
    return Noise(key, code.variables, bits, count, cell_bits, sigma, ziggurat_table(), *drawing)
