"""Tables for a paper: LaTeX that needs no package, and fits one column of two."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from pylatexenc.latexencode import unicode_to_latex

from nbsc._files import PathLike, write_text
from nbsc._report.columns import TABLES
from nbsc._report.ranking import best_known
from nbsc._wording import Bound, cell_text, with_bounds

MAX_ROWS = 1500  # TeX holds a whole tabular in memory
# A longer name of a code, and a longer line across the table, are broken at these widths.
LONGEST_NAME, NAME_WIDTH = 12, "50pt"
LONGEST_LINE, LINE_WIDTH = 40, "230pt"
SIZES_ACROSS = 4  # of Table I
TECHNIQUES = {
    "uncoupled": "Uncoupled with AB",
    "cv": "SC CV with AB",
    "mo": "SC MO with AB",
    "best-ab": "SC best with AB",
    "oo": "SC OO with AB",
    "oo-cpo": "SC OO-CPO with CB",
    "joint": "SC joint with CB",
    "block": "Block with CB",
}


def write_latex(name: str, table: pd.DataFrame, path: PathLike, codes: Sequence[str] | None = None) -> None:
    """Write the main columns of one of an experiment's tables, to `\\input` into a document.

    Args:
        name: Such as `uber`.
        codes: Those to show, or None for all.
    """
    if codes is not None:
        table = table[table["code"].isin(codes)]
    write_text(path, _table1(table) if name == "table1" else _by_code(name, table))


def _by_code(name: str, table: pd.DataFrame) -> str:
    """Rows of different decoders or channels stand under a line that names those."""
    headings = dict(TABLES[name].paper)
    if name == "uber":
        table = best_known(table)
        table["frame_errors"] = table["frame_errors"].astype(object).where(table["method"] != "estimate", "estimate")
        if "ebn0" in table and table["ebn0"].notna().all():
            headings = {"ebn0": "$E_b/N_0$ (dB)"} | {key: text for key, text in headings.items() if key != "rber"}
    if name == "census":
        table = table[table["kind"] == "gast"]
    if name == "candidates":
        table = table[table["floor_fer"].notna()].assign(code=table["column_weights"])
    varying = [column for column in ("search", "decoder", "channel") if column in table and table[column].nunique() > 1]
    width, shown = 1 + len(headings), table[:MAX_ROWS]

    lines = []
    groups = shown.groupby(varying, sort=False) if varying else [((), shown)]
    for setup, rows in groups:
        if setup:
            lines.append(_across(width, ", ".join(setup), r"\itshape "))
        lines += [_line(row.dropna().to_dict(), list(headings)) for _, row in rows.iterrows()]
    notes = []
    if "warning" in shown and shown["warning"].notna().any():
        notes.append(_across(width, " not to be trusted", r"$^\dagger$"))
    if len(table) > MAX_ROWS:
        notes.append(_across(width, f"The CSV file has {len(table) - MAX_ROWS:,} more rows."))
    first = "l" if max(map(len, shown["code"]), default=0) <= LONGEST_NAME else f"p{{{NAME_WIDTH}}}"
    return _tabular(first + "r" * len(headings), [[" & ".join(["Code", *headings.values()])], lines], notes)


def _line(row: Mapping[str, Any], columns: list[str]) -> str:
    name = "\\allowbreak{}".join(map(_escaped, _pieces(row["code"])))
    if len(row["code"]) > LONGEST_NAME:
        name = rf"\raggedright {name}"
    dagger = r"$^\dagger$" if row.get("warning") else ""
    return " & ".join([name + dagger, *(_cell(with_bounds(row).get(column)) for column in columns)])


def _pieces(name: str) -> list[str]:
    """A line may break between these."""
    return [name] if len(name) <= LONGEST_NAME else re.findall(r"[^_]{0,8}_|[^_]{1,8}", name)


def _across(columns: int, text: str, start: str = "") -> str:
    layout = "l" if len(text) <= LONGEST_LINE else f"p{{{LINE_WIDTH}}}"
    return rf"\multicolumn{{{columns}}}{{{layout}}}{{{start}{_escaped(text)}}}"


def _escaped(text: str) -> str:
    return unicode_to_latex(text, unknown_char_policy="unihex", unknown_char_warning=False)


def _cell(value: Any) -> str:
    if isinstance(value, Bound):
        return f"${value.sign}${_cell(value.value)}"
    if isinstance(value, float) and 0 < abs(value) < 0.1:
        digits, exponent = f"{value:.2e}".split("e")
        return rf"${digits}\times10^{{{int(exponent)}}}$"
    return "" if value is None else _escaped(cell_text(value))


def _table1(table: pd.DataFrame) -> str:
    """As the paper lays it out: a row for each technique, and a column for each size."""
    table = table.drop_duplicates(["technique", "p", "length"])
    stars = table["status"].map({"proved optimal": "$^*$", "best found": r"\phantom{$^*$}"})
    cells = table.assign(cell=table["cycles6"].map("{:,}".format) + stars).set_index(["technique", "p", "length"])[
        "cell"
    ]
    sizes = list(dict.fromkeys(zip(table["p"], table["length"], strict=True)))
    blocks = []
    for first in range(0, len(sizes), SIZES_ACROSS):
        own = sizes[first : first + SIZES_ACROSS]
        heading = [
            " & ".join([r"$\kappa = p$", *(str(p) for p, _ in own)]),
            " & ".join(["$L$", *(str(length) for _, length in own)]),
        ]
        rows = [[TECHNIQUES[each], *(cells[each, *size] for size in own)] for each in table["technique"].unique()]
        blocks += [heading, list(map(" & ".join, rows))]
    width = min(len(sizes), SIZES_ACROSS)
    return _tabular("l" + "r" * width, blocks, [_across(width + 1, " proved to be the least", "$^*$")])


def _tabular(layout: str, blocks: Sequence[Sequence[str]], notes: Sequence[str]) -> str:
    """Rules stand around each of the `blocks` of lines."""
    lines = [r"{\footnotesize\setlength{\tabcolsep}{2.5pt}%", rf"\begin{{tabular}}{{{layout}}}", r"\hline"]
    for block in blocks:
        lines += [rf"{line} \\" for line in block] + [r"\hline"]
    return "\n".join([*lines, *(rf"{note} \\" for note in notes), r"\end{tabular}}", ""])
