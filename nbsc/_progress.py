"""Progress bars and notices on standard error."""

import logging
import os
import sys

from tqdm import tqdm

log = logging.getLogger("nbsc")
LOG_INTERVAL = 20.0


class _Lines(tqdm):
    """What a bar becomes in a log: one plain line now and then."""

    def display(self, msg: str | None = None, pos: int | None = None) -> None:
        if self.total and 0 < self.n < self.total:
            left = self.format_dict["elapsed"] * (self.total - self.n) / self.n
            log.info("%s: %.0f%%, %s left", self.desc, 100 * self.n / self.total, self.format_interval(left))


def progress(label: str, total: float) -> tqdm:
    """A bar with the time left. It shows only while the `nbsc` logger reports information."""
    hidden = not log.isEnabledFor(logging.INFO)
    if sys.stderr.isatty() and "NBSC_PLAIN_PROGRESS" not in os.environ:
        layout = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left{postfix}"
        return tqdm(desc=label, total=total, leave=False, delay=0.5, bar_format=layout, disable=hidden)
    pace = {"delay": LOG_INTERVAL, "mininterval": LOG_INTERVAL, "maxinterval": 10 * LOG_INTERVAL}
    return _Lines(desc=label, total=total, leave=False, disable=hidden, file=_Nowhere(), **pace)  # type: ignore[call-overload]


class _Nowhere:
    def write(self, text: str) -> None:
        """Swallow the carriage returns that tqdm writes by itself."""

    def flush(self) -> None:
        """Nothing is held back."""


def show_notices(*handlers: logging.Handler, prefix: str = "") -> None:
    """Send notices and progress to standard error, and to `handlers`."""
    log.handlers = [logging.StreamHandler(), *handlers]
    log.handlers[0].setFormatter(logging.Formatter(prefix.replace("%", "%%") + "%(message)s"))
    log.setLevel(logging.INFO)
    log.propagate = False
