"""An experiment's figures."""

import re
from typing import Any

from nbsc._channels.kinds import AXES, build_channel
from nbsc._estimation.limits import References
from nbsc._experiment.jobs import Task
from nbsc._experiment.tables import point_row
from nbsc._files import read_json
from nbsc._formats.codefile import load_code
from nbsc._formats.tables import read_csv
from nbsc._plots.curves import plot_error_rates
from nbsc._plots.gasts import draw_examples
from nbsc._plots.levels import plot_channel
from nbsc._plots.profiles import plot_profiles
from nbsc._plots.structure import plot_code
from nbsc._plots.sweeps import plot_sweep


def draw_figure(task: Task) -> None:
    params, kind = task.params, task.params["kind"]
    if kind == "structure":
        plot_code(load_code(task.input("code")), *task.outputs, title=params["title"])
    elif kind == "gasts":
        census = read_json(task.input("census"))
        draw_examples(load_code(task.input("code")), census["gasts"], census["examples"], task.outputs)
    elif kind == "channel":
        plot_channel(build_channel(params["channel"]), *task.outputs)
    elif kind == "profiles":
        rows = read_csv(task.input("table"))
        plot_profiles([row for code in params["codes"] for row in rows if row["code"] == code], *task.outputs)
    elif kind == "sweep":
        _draw_sweep(task)
    else:
        _draw_error_rates(task)


def _draw_error_rates(task: Task) -> None:
    params = task.params
    every = [row for table in task.inputs["table"] for row in read_csv(table)]
    for path, labels in zip(task.inputs["tolerances"], params["tolerance_labels"], strict=True):
        every += [point_row(point) | labels for point in read_json(path)["points"]]
    rows = [{**row, "seed": ""} for code in params["order"] for row in every if row["code"] == code]
    if params["metric"] != "ber":
        rows += [point | {"code": name} for name, points in params.get("overlays", {}).items() for point in points]
        rows += _references(task)
    look = {name: params.get(name) for name in ("metric", "title", "labels", "sector_bits")}
    plot_error_rates(rows, *task.outputs, **look)  # type: ignore[arg-type]


def _references(task: Task) -> list[dict[str, Any]]:
    """The curves of BCH and of the limit. Those that coincide on several channels are drawn once."""
    limits = task.params["limits"] or {"channels": {}, "code": None}
    shown = [row for row in read_csv(task.input("codes")) if row["code"] in task.params["order"]]
    sizes = [row for row in shown if row["code"] == limits["code"] and int(row.get("data_bits", 0))]
    sizes_differ = len({(row["bits"], row.get("data_bits")) for row in shown}) > 1
    whose = f", size of {task.params['labels'][limits['code']]}" if sizes and sizes_differ else ""
    curves: dict[tuple[str, str], tuple[list[str], list[dict[str, Any]]]] = {}
    for name, channel in limits["channels"].items() if sizes else ():
        if ":" in channel["kind"] and not _takes_rber(channel["kind"]):
            continue
        rows = References(int(sizes[0]["bits"]), int(sizes[0]["data_bits"]), channel).curves(task.params["sector_bits"])
        for curve in dict.fromkeys(row["code"] for row in rows):
            own = [row for row in rows if row["code"] == curve]
            curves.setdefault((curve, f"{own[0]['rber']:.3g}"), ([], own))[0].append(name)
    everywhere = limits.get("of")
    return [
        row | {"code": curve + whose + ("" if len(names) == everywhere else f", {' and '.join(names)}")}
        for (curve, _), (names, own) in curves.items()
        for row in own
    ]


def _takes_rber(kind: str) -> bool:
    from nbsc._channels.kinds import kind_of

    return "rber" in [axis.name for axis in kind_of(kind).axes]


def _draw_sweep(task: Task) -> None:
    """The members of a sweep over x make one curve, for each decoder, channel and point."""
    params, x = task.params, task.params["x"]
    swept = {"design_method": "method", "design_seed": "seed"}.get(x, x)
    rows = [row for row in read_csv(task.input("table")) if row["code"] in params["labels"]]
    for row in rows:
        own_value = rf"[_ ]{swept.replace('_', '[_ ]')}[\d.e-]+(?=[_ ]|$)|[_ ]{re.escape(row.get(x, '?'))}(?=[_ ]|$)"
        row["family"] = re.sub(own_value, "", params["labels"][row["code"]])
        if params["table"] == "uber" and x not in AXES:
            axis = next((axis for axis in AXES[1:] if axis in row), "rber")
            row["point"] = f"{axis} {float(row[axis]):.3g}"
    by = [
        name
        for name in ("family", "decoder", "channel", "point")
        if name != x and (name, x) != ("decoder", "held_symbols")
    ]
    default_title = {"tolerance": "The highest RBER that meets the UBER", "threshold": "Threshold"}.get(params["table"])
    plot_sweep(rows, *task.outputs, x=x, y=params["y"], by=by, title=params.get("title", default_title))
