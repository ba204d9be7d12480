"""Tables as LaTeX `tabular`s, to `\\input` into any document. They need no package."""

import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from nbsc._wording import Bound, cell_text, with_bounds

MAX_ROWS = 1500  # TeX holds a whole tabular in memory
_COMMANDS = {
    "\\": "textbackslash",
    "~": "textasciitilde",
    "^": "textasciicircum",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
}
_SYMBOLS = {"≤": "leq", "≥": "geq", "×": "times", "±": "pm", "→": "rightarrow", "·": "cdot", "µ": "mu", "λ": "lambda"}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u0327\u030c", ["`", "'", "^", "~", '"', "c ", "v "], strict=True))
_SKIPPED = ("warning", "thin", "fer_at_least", "stale", "seed", "sector_bits")


def _character(character: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", character))
    name = unicodedata.name(character, "").lower().split()
    if character in _COMMANDS:
        return f"\\{_COMMANDS[character]}{{}}"
    if character in "#$%&_{}":
        return f"\\{character}"
    if character in "[]*":  # after a line's end they would be read as its options
        return f"{{{character}}}"
    if character.isascii():
        return character if character.isprintable() else " "
    if character in _SYMBOLS or (name[:3] == ["greek", "small", "letter"] and len(name) == 4 and name[3] != "omicron"):
        return f"$\\{_SYMBOLS.get(character) or name[3]}$"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"{{\\{_ACCENTS[marks[0]]}{base}}}"
    return {"ß": "{\\ss}", "–": "--", "—": "---", "−": "$-$"}.get(character, f"{{[}}U+{ord(character):04X}]")


def escaped(text: str) -> str:
    """Text that LaTeX sets as it stands. A character that its fonts lack shows as its code point."""
    return "".join(map(_character, text))


def _cell(value: Any) -> str:
    if isinstance(value, Bound):
        return f"${value.sign}${_cell(value.value)}"
    if isinstance(value, float) and 0 < abs(value) < 0.1:
        digits, exponent = f"{value:.2e}".split("e")
        return f"${digits}\\times10^{{{int(exponent)}}}$"
    return "" if value is None else escaped(cell_text(value))


def _tabular(header: Sequence[str], rows: Sequence[Sequence[str]], notes: Sequence[str] = ()) -> str:
    lines = [" & ".join(cells) + r" \\" for cells in (header, *rows)]
    footer = [rf"\multicolumn{{{len(header)}}}{{l}}{{{note}}} \\" for note in notes]
    body = [r"\hline", lines[0], r"\hline", *lines[1:], r"\hline", *footer]
    return "\n".join([rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}", *body, r"\end{tabular}", ""])


def latex_table(columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> str:
    """The columns that hold anything. A row with a warning is marked."""
    used = [
        name
        for name in columns
        if name not in _SKIPPED and (not rows or any(row.get(name) not in (None, "") for row in rows))
    ]
    cells = [[_cell(row.get(name)) for name in used] for row in map(with_bounds, rows[:MAX_ROWS])]
    for own in (own for own, row in zip(cells, rows, strict=False) if row.get("warning")):
        own[0] += r"$^\dagger$"
    notes = [r"$^\dagger$ an estimate that is not to be trusted"] if any(row.get("warning") for row in rows) else []
    notes += [f"The CSV file has {len(rows) - MAX_ROWS:,} more rows."] if rows[MAX_ROWS:] else []
    return _tabular([escaped(name.replace("_", " ")) for name in used], cells, notes)


def latex_grid(rows: Sequence[Mapping[str, Any]]) -> str:
    """Table I as the paper lays it out: a row for each technique, and a column for each size."""
    counts = {
        (row["technique"], row["p"], row["length"]): f"{row['cycles6']:,}" + ("$^*$" if row["proved_optimal"] else "")
        for row in rows
    }
    sizes = dict.fromkeys(key[1:] for key in counts)
    techniques = dict.fromkeys(key[0] for key in counts)
    grid = [[escaped(technique), *(counts[technique, *size] for size in sizes)] for technique in techniques]
    return _tabular(
        ["technique", *(f"$p = {p}$, $L = {length}$" for p, length in sizes)], grid, ["$^*$ proved to be the least"]
    )
