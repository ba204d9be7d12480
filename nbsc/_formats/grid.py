"""A table as people save or paste it: CSV in any dialect, aligned text, Markdown, or MATLAB, Python and LaTeX rows."""

import csv
import re
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from nbsc._formats.entries import FormatError

# Neither a spreadsheet's error value nor a per cent sign right after a number starts a comment.
_COMMENT = re.compile(r"#(?!DIV/0!|N/A\b|VALUE!|REF!|NAME\?|NUM!|NULL!)|//|(?<![\d.])%|(?<=\d) %(?= *[^\W\d])")
_LATEX = re.compile(
    r"\\begin\{(?:array|tabular)\}\{[^{}]*\}|\\(?:begin|end)\{[\w*]+\}|\\(?:hline|\w+rule|left|right)\b|\$"
)
_ASSIGNMENT = re.compile(r"^[^=\[\]\n]{1,80}(?:\[\w*\]\s*)*=\s*(?:[\w.]+\()?(?=\s*(?:[\[{]|\.\.\.|$))")
_CALL = re.compile(r"\b[\w.]{1,40}\((?=\s*[\[{])|,\s*(?:dtype|shape|order)\s*=(?:[^()]|\([^()]*\))*\)")
_BLOCK_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_NESTED = re.compile(r"[\[{]\s*[\[{]")
_INNER_ROW = re.compile(r"[\[{][^\[\]{};]*[\]}]")
_ELIDED = re.compile(r"\d,?[ \t]+\.\.\.?,?[ \t]+-?\d|^[ \t]*\.\.\.?(?:,|[ \t]+\.\.)|[…⋮⋯]|\\[clv]?dots", re.MULTILINE)
_ELIDED_ROWS = re.compile(r"\],?[ \t]*\n[ \t]*\.\.\.[ \t]*\n\s*\[")
_MATLAB_DISPLAY = re.compile(r"^[ \t]*Columns \d+ (?:through|and|to) \d+", re.MULTILINE)
_NOISE = re.compile(r"sep=.|[-=+|:_ ]*[-=_]{3}[-=+|:_ ]*")  # a spreadsheet's hint, or a rule between rows
_SPACED = re.compile(r"\d%?\"?[ \t]+\"?[-+.\d]|-[ \t]+[-\d]")
_NUMERIC = re.compile(r"[-+–—]|[-+]?[\d.,][\d.,' _]*(?:[eE][-+]?\d+)?%?|\d+(?:\+\d+)+")


class Row(NamedTuple):
    """The `cells` of a row, with "" for a blank one, and the `line` on which it stands."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def is_text(self) -> bool:
        """A title, a header or a note: text stands in it, other than as a label before numbers."""
        first, *others = self.filled
        return not all(map(is_numeric, set(others))) or not (others or is_numeric(first))


def is_numeric(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell))


def _refuse_printouts(text: str) -> None:
    """A program that shows a large matrix may leave entries out, or cut it into blocks."""
    if found := _ELIDED.search(text) or _ELIDED_ROWS.search(text):
        cause = "the dots stand for entries that were left out, as NumPy does when it prints a large array"
        raise FormatError(text.count("\n", 0, found.start()) + 1, f"{cause}; save it with numpy.savetxt or numpy.save")
    if found := _MATLAB_DISPLAY.search(text):
        cause = "this is MATLAB's display of a matrix in blocks of columns"
        raise FormatError(text.count("\n", 0, found.start()) + 1, f"{cause}; save it with save or writematrix")


def _only_line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _on_one_line(found: re.Match[str]) -> str:
    return found[0].replace("...", " ").replace("\n", " ") + _only_line_ends(found)


def _bare(text: str) -> str:
    """The text without comments and calls, and with each row in nested brackets on one line. No line moves."""
    if "/*" in text:
        text = _BLOCK_COMMENT.sub(_only_line_ends, text)
    if re.search("[#%/]", text):
        text = "\n".join(_COMMENT.split(line, 1)[0] for line in text.split("\n"))
    if re.search(r"\.\.|[…⋮⋯C\\]", text):
        _refuse_printouts("\n".join(line if _is_mostly_numbers(line) else "" for line in text.split("\n")))
    if "(" in text:
        text = _CALL.sub(_only_line_ends, text)
    return _INNER_ROW.sub(_on_one_line, text) if _NESTED.search(text) else text


def _is_mostly_numbers(line: str) -> bool:
    """Whether a line is no title or note, whose dots would mean nothing."""
    return not re.search(r"[^\W\d]{4}", re.sub(r"array|\\[clv]?dots|Columns|through", "", line))


def _row_texts(text: str) -> Iterator[tuple[int, str]]:
    """Each row's line and text, without comments and without what wraps the table."""
    text = _bare(text)
    bracketed, begun = bool(re.search(r"[\[{]\s*(?:\.\.\.|[-\d\[{.])", text)), ""
    for number, line in enumerate(text.split("\n"), 1):
        if _NOISE.fullmatch(line.strip()):
            continue
        if "\\" in line or "$" in line:
            line = (
                _LATEX.sub("", line).replace("\\\\", "\n").replace("\\cr", "\n").replace("\\[", "").replace("\\]", "")
            )
        line = _ASSIGNMENT.sub("", line) if "=" in line else line
        line, continued, _ = (begun + line).partition("...")
        if continued:
            begun = line + " "
            continue
        begun = ""
        if bracketed:
            line = re.sub(r"[\[{]", "", re.sub(r"[\]}][\s,)]*|;", "\n", line))
            line = "\n".join(part.strip().strip(",") for part in line.split("\n"))
        elif ";" in line and any(
            _SPACED.search(part) or part.count(",") > 1
            for part in line.split(";")
            if not re.search("[a-df-z]", part, re.I)
        ):
            line = line.replace(";", "\n")
        yield from ((number, part) for part in line.split("\n") if part.strip())


def split_cells(number: int, text: str) -> list[str]:
    delimiter = next((mark for mark in "&;|" if mark in text), None)
    if delimiter is None and "\t" in text.strip(" ") and not re.search(r"\d +[-+.\d]|, *(?:\t|$)|\t *,", text):
        delimiter = "\t"
    elif delimiter is None and "," in text and not _SPACED.search(text):
        delimiter = ","
    elif delimiter is None:  # a comma without a space stays within its cell
        return [
            cell.strip("\"'")
            for cell in re.sub(r",(?=\s|$)|(?<=\s),", " ", re.sub(r"(?<=\d) ?\+ ?(?=\d)", "+", text)).split()
        ]
    try:
        cells = (
            next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            if '"' in text
            else text.split(delimiter)
        )
    except csv.Error as error:
        raise FormatError(number, f"cannot be split into cells: {error}") from None
    return [cell.strip().strip("'") for cell in cells] if re.search(r"[\s']", text) else cells


def read_grid(text: str) -> list[Row]:
    """The rows that hold anything."""
    rows = (Row(number, split_cells(number, part)) for number, part in _row_texts(text))
    return [row for row in rows if any(row.cells)]


def rectangular(rows: list[Row]) -> list[Row]:
    """The rows with one width, and without the columns that are blank throughout.

    Rows whose cells differ in number, but not their filled ones, were merely aligned by tabs or end in a delimiter.
    """
    if len({len(row.cells) for row in rows}) > 1:
        if len({len(row.filled) for row in rows}) > 1:
            odd = next(row for row in rows if len(row.cells) != len(rows[0].cells))
            raise FormatError(odd.line, f"this row has {len(odd.cells)} cells, and the first has {len(rows[0].cells)}")
        return [Row(row.line, row.filled) for row in rows]
    if all(all(row.cells) for row in rows):
        return rows
    used = [any(column) for column in zip(*(row.cells for row in rows), strict=True)]
    return [Row(row.line, [cell for cell, keep in zip(row.cells, used, strict=True) if keep]) for row in rows]


def _without_notes(rows: list[Row]) -> list[Row]:
    """The rows without a last column of remarks, if every row of numbers has one."""
    numbers = [row for row in rows if len(row.filled) > 2 and all(map(is_numeric, set(row.filled[:-1])))]
    if len(numbers) < 2 or any(is_numeric(row.filled[-1]) for row in numbers):
        return rows
    return [Row(row.line, row.cells[:-1]) if len(row.cells) == len(numbers[0].cells) else row for row in rows]


def _check_skipped(row: Row, neighbour: Row) -> None:
    """Refuse to take for a title or a note what is a row of the table with one bad cell."""
    words = [cell for cell in row.filled if not is_numeric(cell)]
    as_wide = len(row.filled) == len(neighbour.filled) > 3
    if as_wide and len(words) == 1 and not counts_up(row.filled[1:]):
        raise FormatError(row.line, f"expected a number, found {words[0][:20]!r}")


def body_of(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The text above a table, and its rows of numbers. A note may follow them, but not stand among them."""
    rows = _without_notes(rows)
    texts = [row.is_text for row in rows]
    if not rows:
        raise FormatError(1, "the file is empty")
    if all(texts):
        raise FormatError(rows[0].line, "found no table of numbers")
    first = texts.index(False)
    body = [row for row, is_text in zip(rows, texts, strict=True) if not is_text]
    _refuse_text_among(
        list(compress(rows[first:], texts[first:])), body[-1].line, rows[first - 1].cells if first else None
    )

    while len(body) > 1 and _has_label(body[0]) and not _has_label(body[-1]):
        first, body = first + 1, body[1:]  # a title that ends in a number
    while len(body) > 1 and _has_label(body[-1]) and not _has_label(body[0]):
        body = body[:-1]
    if first:
        _check_skipped(rows[first - 1], body[0])
    if after := [row for row in rows if row.line > body[-1].line]:
        _check_skipped(after[0], body[-1])
    return rows[:first], body


def _has_label(row: Row) -> bool:
    return not is_numeric(row.filled[0])


def _refuse_text_among(texts: list[Row], last_line: int, header: list[str] | None) -> None:
    """Up to a table's `last_line`, the only text allowed is its `header` once more."""
    for row in texts:
        if row.cells != header and (row.line < last_line or not _has_label(row)):
            word = next(cell for cell in row.filled[::-1] if not is_numeric(cell))
            raise FormatError(row.line, f"expected a number, found {word[:20]!r}")


def counts_up(cells: list[str]) -> bool:
    return len(cells) > 1 and any(cells == [str(first + index) for index in range(len(cells))] for first in (0, 1))


def without_labels(rows: list[Row], above: list[Row]) -> list[Row]:
    """A rectangular table without the names of its rows, and without the numbers that pandas puts around it."""
    if len(rows) > 1 and not is_numeric(rows[0].cells[0]) and counts_up(rows[0].cells[1:]):
        labels = [row.cells[0] for row in rows[1:]]
        if counts_up(labels) or not any(map(is_numeric, labels)):
            return [Row(row.line, row.cells[1:]) for row in rows[1:]]
    labels, header = [row.cells[0] for row in rows], above[-1].cells if above else []
    numbered = (
        len(header) == len(rows[0].cells) and header[0].lower() in ("", "index", "row", "sent") and counts_up(labels)
    )
    named = all(label and not is_numeric(label) for label in labels)
    return [Row(row.line, row.cells[1:]) for row in rows] if numbered or named else rows
