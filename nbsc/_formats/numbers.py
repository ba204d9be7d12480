"""A text of whole numbers, read line by line."""

import re

from nbsc._formats.entries import FormatError

_COMMENT = re.compile(r"#|%|//")
_SEPARATORS = str.maketrans(",;", "  ")
_NUMBER = re.compile(r"[+-]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[+-]?[0-9]{1,18}(\.[0-9]*)?([eE][+-]?[0-9]{1,2})?")
Line = tuple[int, list[int]]


def whole_numbers(line: int, text: str) -> list[int]:
    """The numbers of one line. MATLAB's 3.0000000e+00 counts as whole."""
    words = text.translate(_SEPARATORS).split()
    if all(map(_NUMBER.fullmatch, set(words))):
        return list(map(int, words))
    for word in words:
        if not _DECIMAL.fullmatch(word) or not float(word).is_integer() or abs(float(word)) > 1e18:
            raise FormatError(line, f"expected a whole number, found {word[:20]!r}")
    return [int(float(word)) for word in words]


def number_lines(text: str) -> list[Line]:
    """The lines that hold numbers, without comments, each with its 1-based number."""
    lines = (
        (number, whole_numbers(number, _COMMENT.split(line, 1)[0])) for number, line in enumerate(text.split("\n"), 1)
    )
    return [line for line in lines if line[1]]


class Cursor:
    def __init__(self, lines: list[Line]) -> None:
        self.lines, self.index = lines, 0

    @property
    def line(self) -> int:
        """The number of the line read last."""
        return self.lines[max(self.index - 1, 0)][0] if self.lines else 1

    def peek(self) -> list[int]:
        return self.lines[self.index][1] if self.index < len(self.lines) else []

    def take(self, what: str) -> list[int]:
        numbers = self.peek()
        if not numbers:
            raise FormatError(self.line, f"the file is truncated: it ends before {what}")
        self.index += 1
        return numbers

    def exactly(self, count: int, what: str) -> list[int]:
        numbers = self.take(what)
        return self._counted(numbers, count, what)

    def wrapped(self, count: int, what: str) -> list[int]:
        """A list that may run over several lines."""
        numbers: list[int] = []
        while len(numbers) < count and (self.peek() or not numbers):
            numbers += self.take(what)
        return self._counted(numbers, count, what)

    def _counted(self, numbers: list[int], count: int, what: str) -> list[int]:
        if len(numbers) != count:
            cut = "the file is truncated: " if len(numbers) < count and not self.peek() else ""
            raise FormatError(self.line, f"{cut}{what} should be {count} numbers, found {len(numbers)}")
        return numbers

    def expect_end(self) -> None:
        if self.peek():
            raise FormatError(self.lines[self.index][0], "more numbers follow after the end of the matrix")


def join_lines(lines: list[list[int]] | list[list[str]]) -> bytes:
    return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()
