"""Numbers as spreadsheets save them: with decimal commas, per cent signs, or grouped digits."""

import re
from collections.abc import Iterable

from nbsc._formats.entries import FormatError

_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # one and a bit, or a thousand times that
_DECIMAL = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:[.,]\d{3})+)([.,])\d+(?:[eE][-+]?\d+)?%?")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[^{mark}\d]\d*)?") for mark in ".,"}


def _compact(cell: object) -> str:
    return re.sub(r"[\s'_]", "", str(cell))


class Decimals:
    """Reads the numbers of one table. Those `cells` that can be read in only one way show what its decimal mark is.

    If none does, it is the point, unless the table has `semicolons` as those with decimal commas do.
    """

    def __init__(self, cells: Iterable[object] = (), *, semicolons: bool = False) -> None:
        self.semicolons = semicolons
        self.marks: set[str] = set()
        for word in map(_compact, cells):
            found = _DECIMAL.fullmatch(word)
            if found and not _EITHER.fullmatch(word) and word.count(found[1]) == 1:
                self.marks.add(found[1])

    def number(self, cell: object, line: int = 0) -> float:
        if isinstance(cell, float):
            return cell
        word = _compact(cell)
        if _EITHER.fullmatch(word):
            word = self._settled(word, line)
        elif _GROUPED[","].fullmatch(word):
            word = word.replace(",", "")
        elif _GROUPED["."].fullmatch(word):
            word = word.replace(".", "")
        try:
            return float(word.replace(",", ".").removesuffix("%")) / (100 if word.endswith("%") else 1)
        except ValueError:
            raise FormatError(line, f"expected a number, found {str(cell)[:20]!r}") from None

    def _settled(self, word: str, line: int) -> str:
        mark = word[-4]
        if self.marks == {mark} or (mark == "." and not self.marks and not self.semicolons):
            return word
        if len(self.marks) == 1:
            return word.replace(mark, "")
        raise FormatError(line, f"{word!r} could have a decimal mark or grouped digits; write it in another way")
