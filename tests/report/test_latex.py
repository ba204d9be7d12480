"""Tables for a paper."""

import re
import shutil
import subprocess

import pandas as pd
import pytest

from nbsc._report.columns import TABLES
from nbsc.workflow import write_latex

COLUMN_POINTS = 252  # of an IEEE paper
ODD = r"=a_b & 5% <i>$x^$ \bad{ é γ [*"
WIDEST = {
    **{"rber": 1.23e-12, "fer": 1e-15, "uber": 1.23e-18, "fer_at_least": 1e-16, "fer_high": 1, "sector_bits": 4096},
    **dict.fromkeys(["bch_rber", "capacity_rber", "fer_before", "fer_after", "share"], 1.23e-12),
    **{"q": 256, "column_weights": "2:12 3:100 4:10 16:12", "waterfall_rber": 1.23e-12, "floor_fer": 1.23e-12},
    **{"fell_at": "removal"},
    **dict.fromkeys(["frame_errors", "count", "before", "after", "changes", "cycles6", "cycles8"], 123_456_789),
    **dict.fromkeys(["gast", "class"], "os:12,10,10,18,1"),
    **{"lower": 10, "upper": 100, "frames": 5 * 10**9, "round": 1, "bits": 147_744, "rate": 0.8889},
    **{"kind": "gast", "limited_by": "waterfall", "method": "monte-carlo", "channel": "nlm", "warning": "thin"},
}


def latex(name, rows, tmp_path):
    write_latex(name, pd.DataFrame(rows, dtype=object), tmp_path / "table.tex")
    return (tmp_path / "table.tex").read_text()


def table1_rows():
    sizes = [(7, 30), (11, 30), (13, 30), (17, 30), (19, 20)]
    cell = {"cycles6": 138_720, "status": "proved optimal"}
    return [cell | {"technique": each, "p": p, "length": length} for each in ("cv", "oo-cpo") for p, length in sizes]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_table_compiles_and_fits_one_column_of_two(tmp_path):
    tables = [latex("table1", table1_rows(), tmp_path)]
    for code in ("code4-draw_2", "a_very-long_name_oo-cpo_kappa19_length20_labelling_seed3"):
        rows = [WIDEST | {"code": code, "decoder": decoder, "thin": True} for decoder in (ODD, 3 * ODD)]
        tables += [latex(name, rows, tmp_path) for name in TABLES if name != "table1"]
    boxes = [rf"\setbox0\hbox{{{table}}}\typeout{{WIDTH \the\wd0}}\box0\par" for table in tables]
    (tmp_path / "all.tex").write_text(
        "\n".join([r"\documentclass{article}\begin{document}", *boxes, r"\end{document}"])
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-1000:]
    widths = [float(width) for width in re.findall(r"WIDTH ([\d.]+)pt", done.stdout)]
    assert len(widths) == len(tables)
    assert max(widths) <= COLUMN_POINTS


def test_table_1_names_the_techniques_as_the_paper_does(tmp_path):
    assert "SC OO-CPO with CB & 138,720" in latex("table1", table1_rows(), tmp_path)


def test_a_point_without_errors_is_a_bound(tmp_path):
    point = {"code": "a", "decoder": "bp", "channel": "nlm", "method": "monte-carlo", "rber": 0.5, "frame_errors": 0}
    row = point | {"fer": 0.0, "fer_high": 4.096e-3, "uber": 0.0, "sector_bits": 4096}
    assert r"a & 0.5 & $<$$1.00\times10^{-6}$ & 0 \\" in latex("uber", [row], tmp_path)
