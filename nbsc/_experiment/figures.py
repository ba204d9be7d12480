"""An experiment's figures."""

from nbsc._channels.build import build_channel
from nbsc._experiment.jobs import Task
from nbsc._files import read_json
from nbsc._formats.codefile import load_code
from nbsc._formats.tables import read_rows
from nbsc._plots.curves import plot_error_rates
from nbsc._plots.gasts import draw_examples
from nbsc._plots.levels import plot_channel
from nbsc._plots.profiles import plot_profiles
from nbsc._plots.structure import plot_code


def draw_figure(task: Task) -> None:
    params, kind = task.params, task.params["kind"]
    if kind == "structure":
        plot_code(load_code(task.input("code")), *task.outputs, title=params["title"])
    elif kind == "gasts":
        census = read_json(task.input("census"))
        draw_examples(load_code(task.input("code")), census["gasts"], census["examples"], task.outputs)
    elif kind == "channel":
        plot_channel(build_channel(params["channel"]), *task.outputs)
    else:
        every = read_rows(task.input("table"))
        rows = [row for code in params["codes"] for row in every if row["code"] == code]
        if kind == "profiles":
            plot_profiles(rows, *task.outputs)
        else:
            plot_error_rates(
                rows, *task.outputs, metric=params["metric"], title=params.get("title"), labels=params["labels"]
            )
