"""The points of a folder's tables, held against its codes and its config, and replayed in part."""

from collections.abc import Iterator
from functools import cached_property
from math import isclose
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from nbsc._channels.kinds import build_channel, kind_of
from nbsc._codes.code import Code
from nbsc._config.loading import read_config
from nbsc._config.model import Settings
from nbsc._config.typed import Config
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError, Message
from nbsc._files import read_text
from nbsc._formats.codefile import read_code_file
from nbsc._formats.entries import Hints
from nbsc._formats.frames import read_table
from nbsc._hashing import digest
from nbsc._parallel import parallel_map
from nbsc._plugins import is_reference
from nbsc._progress import log, progress
from nbsc._simulation.engine import Engine
from nbsc._simulation.montecarlo import LISTED_FAILURES
from nbsc._simulation.point import Point

FAILURES, OTHERS = 6, 18  # frames of each point
TABLES = ("uber.csv", "tolerance_points.csv")


class Points:
    """Those of the codes whose files the folder has. It counts the frames that it has `replayed`."""

    def __init__(self, folder: Path, jobs: int | None) -> None:
        self._folder, self._jobs, self.replayed = folder, jobs, 0

    @cached_property
    def _config(self) -> Config:
        return read_config(self._folder / "config.yaml")

    def causes(self) -> list[Message]:
        """A line for each thing that does not agree."""
        try:
            tables = [read_table(self._folder / name) for name in TABLES if (self._folder / name).is_file()]
            by_code = list(pd.concat(tables).groupby("code", sort=False)) if tables else []
        except (InputError, KeyError) as error:
            return [Message(f"the tables cannot be read: {error}")]
        causes: list[Message] = []
        with progress("verify", len(by_code)) as bar:
            for name, rows in by_code:
                try:
                    causes += [f"{name}: {cause}" for cause in self._of_code(str(name), rows)]
                except (ValueError, KeyError, TypeError) as error:  # an edited file can be wrong in any way
                    causes.append(Message(f"{name}: its points cannot be set up: {error}"))
                bar.update()
        return causes

    def _of_code(self, name: str, rows: pd.DataFrame) -> Iterator[Message]:
        path = self._folder / "codes" / f"{name}.json"
        if name not in self._config.codes:
            yield Message("the config has no such code")
            return
        if not path.is_file():
            return
        code = read_code_file(read_text(path), Hints())[0]
        if (rows["matrix"] != code.digest).any():
            yield Message("its points are those of another matrix")
            return

        measured = rows.dropna(subset="task") if "task" in rows else rows[:0]
        replays = []
        for (decoder, channel), own in measured.groupby(["decoder", "channel"], sort=False):
            points = self._points_by_task(name, code, str(decoder), str(channel))
            if points is not None:
                replays += [(row, points.get(row["task"])) for row in own.to_dict("records")]
        for count, cause in parallel_map(lambda replay: _replayed(*replay), replays, self._jobs):
            self.replayed += count
            if cause:
                yield cause

    def _points_by_task(self, name: str, code: Code, decoder_name: str, channel_name: str) -> dict[str, Point] | None:
        """Those that the config asks for, or None if they need code of their owner's."""
        config = self._config
        decoder = Decoder(**config.decoders.get(decoder_name, config.decoder).given())
        channel: Settings = config.channels.get(channel_name, config.channel).given()
        if decoder.users_stages or is_reference(channel["kind"]):
            log.warning("%s: its points with %s on %s are not replayed", name, decoder_name, channel_name)
            return None
        section = config.codes[name].simulation
        if section is None:
            return {}
        axes = [axis.name for axis in kind_of(channel["kind"]).axes if axis.name in section.axes()]
        every = [channel | {axes[0]: at} for at in section.points_on(axes[0])] if axes else [channel]
        points = [Point(code, build_channel(settings), decoder, section.seed) for settings in every]
        return {digest(point.task): point for point in points}


def _replayed(row: dict[Any, Any], point: Point | None) -> tuple[int, Message | None]:
    """The frames that were decoded for one measured point, and what is wrong with it."""
    where = Message(f"with {row['decoder']} on {row['channel']} at RBER {row['rber']:.4g}")
    if point is None:
        return 0, Message(f"{where}, the decoder, the channel or the seed is not the config's")
    frames, errors = int(row["frames"]), int(row["frame_errors"])
    failures = np.array(row["failed_frames"].split() if pd.notna(row["failed_frames"]) else [], np.int64)
    is_listed = len(failures) == min(errors, LISTED_FAILURES) and (failures < frames).all()
    if not (frames > 0 and is_listed and isclose(row["fer"], errors / frames, rel_tol=1e-9)):
        return 0, Message(f"{where}, the counts, the FER and the list of failed frames do not agree")

    known = frames if errors == len(failures) else int(failures[-1])
    some_failures = failures[np.linspace(0, len(failures) - 1, min(FAILURES, len(failures))).astype(int)]
    numbers = np.union1d(some_failures, np.linspace(0, known - 1, OTHERS).astype(np.int64))
    differing = numbers[Engine(point.link, point.decoder).run(numbers).failed != np.isin(numbers, failures)]
    if len(differing):
        return len(numbers), Message(f"{where}, frame {differing[0]:,} does not end as it is recorded")
    return len(numbers), None
