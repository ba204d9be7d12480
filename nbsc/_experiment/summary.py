"""The codes of a finished experiment in order of merit, from its tables. The console and the report both show it."""

from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from nbsc._formats.tables import is_thin, read_csv

TRUSTED_ERRORS = 10  # a measurement with fewer gives way to an estimate of the same point
OVERLAP = "A range of ranks means that intervals overlap: these results do not decide the order within it."
Row = dict[str, Any]


class Ranking(NamedTuple):
    """A table of text, the best first, and a `note` to stand under it."""

    title: str
    header: list[str]
    rows: list[list[str]]
    note: str


def _rate(row: Row, name: str) -> str:
    return f"{float(row[name]):.2e}" if name in row else "-"


def _fer(row: Row) -> str:
    if not float(row["fer"]):
        return f"< {_rate(row, 'fer_high')}"
    if is_thin(row):
        return f"> {_rate(row, 'fer_at_least')}"
    return _rate(row, "fer")


def _ranks(intervals: list[tuple[float, float]]) -> list[str]:
    """Each row's rank, or the range of those that its interval allows. Lower values are better."""
    ranks = []
    for low, high in intervals:
        best = 1 + sum(other_high < low for _, other_high in intervals)
        worst = len(intervals) - sum(other_low > high for other_low, _ in intervals)
        ranks.append(str(best) if best == worst else f"{best}-{worst}")
    return ranks


def _ranked(
    title: str, rows: list[Row], columns: dict[str, Any], intervals: list[tuple[float, float]] | None = None
) -> Ranking:
    """The columns, after the rank and whichever of code, decoder and channel tell the rows apart."""
    names = ["code", *(name for name in ("decoder", "channel") if len({row.get(name) for row in rows}) > 1)]
    ranks = _ranks(intervals) if intervals else [str(rank) for rank in range(1, len(rows) + 1)]
    cells = [
        [rank, *(row[name] for name in names), *(text(row) for text in columns.values())]
        for rank, row in zip(ranks, rows, strict=True)
    ]
    note = OVERLAP if any("-" in rank for rank in ranks) else ""
    return Ranking(title, ["rank", *names, *columns], cells, note)


def _how(row: Row) -> str:
    if "warning" in row:
        return "NOT TO BE TRUSTED"
    if row["method"] == "waterfall":
        return "waterfall only"
    errors = f", errors: {int(row['frame_errors']):,}" if "frame_errors" in row else ""
    return "estimated" if row["method"] == "estimate" else f"measured{errors}"


def _by_tolerance(rows: list[Row]) -> Ranking:
    columns = {
        "RBER": lambda row: _rate(row, "rber"),
        "95% interval": lambda row: f"{_rate(row, 'rber_low')} to {_rate(row, 'rber_high')}",
    }
    columns |= {"limited by": lambda row: row.get("limited_by", "-")}
    columns |= {"BCH": lambda row: _rate(row, "bch_rber"), "limit": lambda row: _rate(row, "limit_rber"), "how": _how}
    targets = dict.fromkeys(f"{float(row['uber']):g}" for row in rows)
    title = f"The highest RBER at which each code meets UBER {' or '.join(targets)}"
    rows = sorted(rows, key=lambda row: -float(row.get("rber", 0)))
    intervals = [(-float(row.get("rber_high") or row.get("rber") or 0), -float(row.get("rber_low", 0))) for row in rows]
    return _ranked(title, rows, columns, intervals)


def _by_error_rate(rows: list[Row], channel: str) -> Ranking:
    """At the quietest of the points that most curves share, as long as half of them have errors there."""
    axis = "ebn0" if "ebn0" in rows[0] else "rber"
    best: dict[tuple[float, str, str], Row] = {}
    for row in sorted(
        rows, key=lambda row: (row["method"] != "estimate") == (int(row["frame_errors"]) >= TRUSTED_ERRORS)
    ):
        key = float(f"{float(row[axis]):.6g}"), row["code"], row.get("decoder", "")
        if key not in best or row["method"] == "estimate" or int(row["frame_errors"]) >= TRUSTED_ERRORS:
            best[key] = row
    curves = Counter(key[0] for key in best)
    failing = Counter(key[0] for key, row in best.items() if float(row["fer"]))
    at = max(curves, key=lambda at: (curves[at], 2 * failing[at] > curves[at], at if axis == "ebn0" else -at))
    chosen = sorted(
        (row for key, row in best.items() if key[0] == at), key=lambda row: (float(row["fer"]), float(row["fer_high"]))
    )
    columns = {
        "FER": _fer,
        "95% interval": lambda row: f"{_rate(row, 'fer_low')} to {_rate(row, 'fer_high')}",
        "how": _how,
    }
    place = f"Eb/N0 {at:g} dB" if axis == "ebn0" else f"RBER {at:.3g}"
    intervals = [(float(row["fer_low"]), float(row["fer_high"])) for row in chosen]
    return _ranked(f"Frame error rates at {place}{channel}", chosen, columns, intervals)


def ranking(folder: Path) -> list[Ranking]:
    """By tolerance if there is one; else by error rate, for each channel; else by threshold, or by short cycles."""
    tolerance, uber, threshold, codes = (
        read_csv(path)
        if (path := folder / f"{name}.csv").exists() and (folder / "work/made" / path.name).exists()
        else []
        for name in ("tolerance", "uber", "threshold", "codes")
    )
    if tolerance:
        return [_by_tolerance(tolerance)]
    if uber:
        channels = dict.fromkeys(row["channel"] for row in uber)
        return [
            _by_error_rate([row for row in uber if row["channel"] == name], f" on {name}" if len(channels) > 1 else "")
            for name in channels
        ]
    if threshold:
        rows = sorted(threshold, key=lambda row: -float(row.get("rber", 0)))
        return [_ranked("Thresholds of belief propagation", rows, {"RBER": lambda row: _rate(row, "rber")})]
    counts = {
        name: lambda row, name=name: f"{int(row[name]):,}" if name in row else "-"
        for name in ("variables", "cycles4", "cycles6", "cycles8")
    }
    rows = sorted(codes, key=lambda row: [int(row.get(f"cycles{length}", 10**18)) for length in (4, 6, 8)])
    return [_ranked("Short cycles", rows, counts)] if rows else []
