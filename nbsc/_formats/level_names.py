"""The names that people give a cell's levels: ER, P1, A, L2(100), state 3."""

import re

_ERASED = re.compile(r"er|eras\w*")
_NUMBERED = re.compile(r"(?:p|l|s|lv|lvl|level|state)?[ _-]?(\d{1,2})")
_STATED_BITS = re.compile(r"\s*[(\[:=]\s*([01]+)\s*[)\]]?$|\s+([01]{2,})$")


def split_bits(name: str) -> tuple[str, str | None]:
    """A level's plain name, and the bits that it states, as in L2(100)."""
    name = name.strip().lower()
    found = _STATED_BITS.search(name)
    if found is None or not found.start():
        return name, None
    return name[: found.start()], found[1] or found[2]


def voltage_order(names: list[str]) -> list[int] | None:
    """The places of these levels from the lowest voltage up, or None if their names do not tell."""
    names = [split_bits(name)[0] for name in names]
    erased = [place for place, name in enumerate(names) if _ERASED.fullmatch(name)]
    if not erased and "e" in names and (len(names) <= 4 or "a" not in names):  # in TLC, E is also the fifth letter
        erased = [names.index("e")]
    ranks = {}
    for place, name in enumerate(names):
        if place in erased[:1]:
            continue
        if numbered := _NUMBERED.fullmatch(name):
            ranks[place] = int(numbered[1])
        elif re.fullmatch("[a-p]", name):
            ranks[place] = ord(name) - ord("a") + 1
        else:
            return None
    first = min(ranks.values(), default=0)
    if first > 2 or sorted(ranks.values()) != list(range(first, first + len(ranks))):
        return None
    return erased[:1] + sorted(ranks, key=lambda place: ranks[place])
