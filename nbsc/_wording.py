"""Numbers and settings in words, for tables, legends and reports."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from nbsc._channels.kinds import AXES
from nbsc._decoding.kinds import OPTIONS
from nbsc._hashing import digest

_CELLS = {2: "SLC", 4: "MLC", 8: "TLC", 16: "QLC"}


class Bound(NamedTuple):
    """A rate of which only a bound is known. The `sign` is < or >."""

    sign: str
    value: float


def with_bounds(row: Mapping[str, Any]) -> Mapping[str, Any]:
    """A point for people to read. One that met no error has an upper bound, and a thin estimate a lower one."""
    if row.get("fer") == 0 and "fer_high" in row:
        bound = Bound("<", row["fer_high"])
    elif row.get("thin"):
        bound = Bound(">", row["fer_at_least"])
    else:
        return row
    bounds = {"fer": bound, "ber": None, "undetected_fer": None}
    if "sector_bits" in row:
        bounds["uber"] = Bound(bound.sign, bound.value / row["sector_bits"])
    return {**row, **bounds}


def cell_text(value: object) -> str:
    if isinstance(value, Bound):
        return f"{value.sign} {cell_text(value.value)}"
    if isinstance(value, float):
        return f"{value:.3e}" if 0 < abs(value) < 0.1 else f"{value:.4g}"
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "-"}[value]
    if isinstance(value, list | tuple):
        return " ".join(":".join(map(str, item)) if isinstance(item, list) else cell_text(item) for item in value)
    return f"{value:,}" if isinstance(value, int) else str(value)


def setting_text(name: str, value: Any) -> str:
    """One setting of a decoder or channel. A table is known by a few digits of its hash."""
    if name in ("algorithm", "kind"):
        return str(value)
    if name in ("transition", "levels", "means", "deviations", "sweeps", "histograms", "llr_table"):
        return f"{name} #{digest(value)[:4]}"
    if isinstance(value, Mapping):
        return ", ".join(setting_text(*item) for item in value.items())
    return f"{name.replace('_', ' ')} {f'{value:g}' if isinstance(value, float) else cell_text(value)}"


def decoder_in_words(settings: Mapping[str, Any]) -> str:
    """The stages, the iterations, and whatever else differs from the defaults."""
    usual = {option.name: option.default for option in OPTIONS if option.name != "max_iterations"}
    usual |= {"normalise": 1.0, "offset": 0}
    others = [
        setting_text(name, value)
        for name, value in settings.items()
        if name != "algorithm" and value != usual.get(name)
    ]
    return " then ".join(settings["algorithm"].split(",")) + (f" ({', '.join(others)})" if others else "")


def channel_in_words(settings: Mapping[str, Any]) -> str:
    """A channel without its point."""
    kind = settings["kind"]
    levels = len(settings["levels"][0]) // 2 if "levels" in settings else len(settings.get("means", ()))
    names = {"nlm": "NLM model of an MLC cell", "awgn": "BPSK over AWGN", "matrix": "given transition matrix"}
    names |= {"bsc": "binary symmetric channel", "bec": "binary erasure channel"}
    parts = [f"{_CELLS.get(levels, 'a')} cell with Gaussian levels" if levels else names.get(kind, kind)]
    if "histograms" in settings:
        parts = [f"{_CELLS.get(len(settings['histograms'][0]) - 1, 'a')} cell with measured levels"]
    if kind in ("nlm", "histograms") or levels:
        parts.append(f"{settings['reads']} read thresholds" if "reads" in settings else "hard read")
    hidden = ("kind", "reads", "means", "deviations", "levels", "transition", *AXES)
    return ", ".join(
        parts + [setting_text(name, value) for name, value in settings.items() if name not in hidden and value != {}]
    )
