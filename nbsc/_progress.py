"""Progress bars and notices on standard error."""

import logging
import os
import sys
import time

from tqdm import tqdm

log = logging.getLogger("nbsc")
LOG_INTERVAL = 20.0
PLAIN_PROGRESS = "NBSC_PLAIN_PROGRESS"  # in the environment: lines in place of a bar, even on a terminal


class _Bar(tqdm):
    """Its first step plays no part in the time left, since that may include compiling."""

    def update(self, n: float | None = 1) -> None:
        if self.disable or self.n or not n:
            super().update(n)
            return
        self.n = self.initial = self.last_print_n = n
        self.start_t = self.last_print_t = time.time()


class _Lines(_Bar):
    """What a bar becomes in a log: one plain line now and then."""

    def display(self, msg: str | None = None, pos: int | None = None) -> None:
        if self.total and self.initial < self.n < self.total:
            left = self.format_dict["elapsed"] * (self.total - self.n) / (self.n - self.initial)
            state = f", {self.postfix}" if self.postfix else ""
            log.info("%s: %.0f%%, %s left%s", self.desc, 100 * self.n / self.total, self.format_interval(left), state)


def progress(label: str, total: float) -> tqdm:
    """A bar with the time left. It shows only while the `nbsc` logger reports information."""
    hidden = not log.isEnabledFor(logging.INFO)
    if sys.stderr.isatty() and PLAIN_PROGRESS not in os.environ:
        layout = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left{postfix}"
        return _Bar(desc=label, total=total, leave=False, delay=0.5, bar_format=layout, disable=hidden)
    pace = {"delay": LOG_INTERVAL, "mininterval": LOG_INTERVAL, "maxinterval": 10 * LOG_INTERVAL}
    return _Lines(desc=label, total=total, leave=False, disable=hidden, file=_Nowhere(), **pace)  # type: ignore[call-overload]


class _Nowhere:
    def write(self, text: str) -> None:
        """Swallow the carriage returns that tqdm writes by itself."""

    def flush(self) -> None:
        """Nothing is held back."""


def show_notices() -> None:
    """Send notices and progress to standard error."""
    log.handlers, log.propagate = [logging.StreamHandler()], False
    log.setLevel(logging.INFO)
