"""Lists of absorbing sets, and the names of their classes."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import Chain

OSCILLATING_PREFIX = "os:"
Instance = tuple[str, str | None, list[int], list[int]]


class WithTies(Code):
    """A code whose searches also take oscillating sets for GASTs. `dataclasses.replace` keeps that."""

    @staticmethod
    def tolerance_of(degrees: np.ndarray) -> np.ndarray:
        """A variable of an oscillating set has at least as many satisfied checks as unsatisfied ones."""
        return degrees // 2


def allowing_ties(code: Code, allowed: bool = True) -> Code:
    """The same code, as `WithTies` or as a plain one."""
    kind = WithTies if allowed else Code
    return code if type(code) is kind else kind(*(getattr(code, each.name) for each in fields(code)))


class Sets(NamedTuple):
    """Sets that start in the first replica, one in each row. Each stands for `copies` sets, a replica apart.

    `members` is padded with −1 and `shape` is (a, d1, d2, d3). `b` is −1 for a UGAST that is no GAST within the
    limits; for a GAST, `values` are members' values that leave just b checks unsatisfied.
    """

    members: np.ndarray
    shape: np.ndarray
    copies: np.ndarray
    b: np.ndarray
    values: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence["Sets"]) -> "Sets":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def sizes(self) -> np.ndarray:
        return self.shape[:, 0]

    def take(self, chosen: np.ndarray | slice) -> "Sets":
        return Sets(*(column[chosen] for column in self))

    def gasts(self) -> "Sets":
        return self.take(self.b >= 0)

    def classes(self) -> np.ndarray:
        """Rows (a, b, d1, d2, d3)."""
        return np.insert(self.shape, 1, self.b, axis=1)

    def instances(self, chain: Chain) -> Iterator[Instance]:
        """Every copy of every set: its UGAST class, its GAST class or None, its sorted variables and their values."""
        for members, shape, copies, b, values in zip(*self, strict=True):
            size, numbers = shape[0], shape.tolist()
            gast = class_name([size, b, *numbers[1:]]) if b >= 0 else None
            moved = chain.moved(members[:size], np.arange(copies)[:, None])
            order = np.argsort(moved, axis=1)
            for variables, own in zip(np.sort(moved).tolist(), values[order].tolist(), strict=True):
                yield class_name(numbers), gast, variables, own if gast else []

    def one_gast_of_each_class(self) -> "Sets":
        gasts = self.gasts()
        return gasts.take(np.unique(group_rows(gasts.classes())[1], return_index=True)[1])

    def count_gasts(self) -> Counter[str]:
        gasts = self.gasts()
        return count_classes(gasts.classes(), gasts.copies)


def class_name(numbers: list[int]) -> str:
    return ",".join(map(str, numbers))


def class_numbers(name: str) -> list[int]:
    return [int(number) for number in name.removeprefix(OSCILLATING_PREFIX).split(",")]


def group_rows(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows of small numbers, and each row's place among them."""
    keys = (rows.astype(np.int64) + 1) @ (4096 ** np.arange(rows.shape[1] - 1, -1, -1))
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return rows[first], which


def count_classes(rows: np.ndarray, copies: np.ndarray) -> Counter[str]:
    distinct, which = group_rows(rows)
    return Counter(dict(zip(map(class_name, distinct.tolist()), map(int, np.bincount(which, copies)), strict=True)))


def in_order(counts: Mapping[str, int]) -> dict[str, int]:
    return {name: counts[name] for name in sorted(counts, key=class_numbers)}
