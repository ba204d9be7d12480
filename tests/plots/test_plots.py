"""Figures."""

import json
from pathlib import Path

import matplotlib
import pytest
from matplotlib.figure import Figure

import nbsc

POINT = {"code": "a", "rber": 0.01, "fer": 1e-3, "fer_low": 5e-4, "fer_high": 2e-3}


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_unlike_runs_of_one_code_are_never_joined(cli, small):
    nbsc.write_code(small, "code.json")
    for name, options in (("a", []), ("b", ["--decoder", "min-sum"]), ("c", ["--reads", 6])):
        Path(name).write_text(
            json.dumps(cli("simulate", "code.json", "--wear", 9.9, 10, "--max-frames", 99, *options, "--json")[1])
        )
    names = ["code, sum-product, reads 3", "code, min-sum, reads 3", "code, sum-product, reads 6"]
    assert legend(nbsc.plot(list("abc"), "rates.svg"))[:3] == names


@pytest.mark.parametrize(
    ("text", "uber"),
    [("rber,uber\n0.01,1e-9", 1e-9), ("RBER;FER\n0,01;0,4096", 1e-4), ("rber,fer,uber\n0.01,1e-3,1e-8", 1e-8)],
)
def test_a_published_curve_is_drawn_with_its_own_uber(tmp_path, text, uber):
    (tmp_path / "theirs.csv").write_text(text)
    (curve,) = nbsc.plot([tmp_path / "theirs.csv"], tmp_path / "rates.svg").axes[0].containers
    assert curve[0].get_ydata()[0] == pytest.approx(uber, abs=0)


def test_an_estimate_that_is_not_to_be_trusted_looks_different(tmp_path):
    rows = [POINT | {"method": "estimate"}, POINT | {"method": "estimate", "rber": 0.02, "warning": "thin"}]
    figure = nbsc.plot_error_rates(rows, tmp_path / "rates.svg")
    trusted, doubtful = (curve[0].get_marker() for curve in figure.axes[0].containers)
    assert trusted != doubtful == "x"
    assert "estimated, not to be trusted" in legend(figure)


def test_many_curves_have_looks_of_their_own(tmp_path):
    rows = [POINT | {"code": f"code {index}", "fer": 0, "fer_low": 0} for index in range(14)]
    figure = nbsc.plot_error_rates(rows, tmp_path / "rates.svg", title="long words " * 20)
    assert len({(line.get_color(), line.get_marker()) for line in figure.legends[0].legend_handles[:14]}) == 14
    assert figure.axes[0].title.get_window_extent().width < figure.bbox.width


def test_every_figure_goes_onto_the_users_axes(small):
    draws = [
        lambda ax: nbsc.plot_error_rates([POINT], ax=ax),
        lambda ax: nbsc.plot_sweep([POINT], x="rber", y="fer", ax=ax),
        lambda ax: nbsc.plot_code(small, ax=ax),
        lambda ax: nbsc.plot_channel(nbsc.nlm(wear=9), ax=ax),
        lambda ax: nbsc.plot_profiles([{"code": "a", "gast": "large", "count": 3}], ax=ax),
        lambda ax: nbsc.plot_gasts(small, nbsc.census(small, 4), ax=ax),
    ]
    for draw in draws:
        figure = Figure()
        used, spare = figure.subplots(2)
        assert draw(used) is figure
        assert (any(axes.has_data() for axes in figure.axes), spare.has_data()) == (True, False)


def test_the_users_style_is_kept(tmp_path):
    style = {"font.size": 21, "axes.prop_cycle": matplotlib.cycler(color=["#123456"])}
    with matplotlib.rc_context(style):
        before = dict(matplotlib.rcParams)
        axes = nbsc.plot_error_rates([POINT], tmp_path / "rates.svg").axes[0]
        assert dict(matplotlib.rcParams) == before
    assert (axes.xaxis.label.get_size(), axes.containers[0][0].get_color()) == (21, "#123456")


def test_a_code_keeps_its_colour_from_figure_to_figure():
    def colours(*codes):
        rows = [{"code": code, "rber": 0.01, "fer": 0.1} for code in codes]
        containers = nbsc.plot_error_rates(rows).axes[0].containers
        return {code: each[0].get_color() for code, each in zip(codes, containers, strict=True)}

    many, few = colours("code1", "code2", "code4", "code6", "best"), colours("best", "code6", "code4")
    assert few.items() <= many.items()
    assert len(set(many.values())) == len(many)


def test_a_sparse_profile_keeps_its_labels_within_the_figure():
    rows = [{"code": "a_long_name_of_a_code", "gast": "large", "count": 1}, {"code": "b", "gast": "large", "count": 0}]
    figure = nbsc.plot_profiles(rows)
    figure.canvas.draw()
    drawn, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.01)
    assert page.contains(*drawn.p0)
    assert page.contains(*drawn.p1)


def test_a_profile_without_failures_keeps_its_column():
    rows = [{"code": "a", "gast": "large", "count": 3}, {"code": "b", "gast": "large", "count": 0}]
    assert [text.get_text() for text in nbsc.plot_profiles(rows).axes[0].get_xticklabels()] == ["a", "b: none"]
