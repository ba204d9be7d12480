"""What the header of a table of levels says of each column."""

import re
from collections import Counter
from typing import NamedTuple

from nbsc._formats.entries import FormatError

MEAN, DEVIATION, VARIANCE, AGE, LEVEL, OTHER = "mean", "deviation", "variance", "age", "level", "other"
NAMES_TAKEN = (
    "name the columns as in days, mean0, mean1, sd0, sd1: an age (days, hours, cycles, P/E), "
    "and for each level a mean (or mu) and an sd (or sigma, std, deviation, variance)"
)
_WORD = r"(?<![a-z])(?:{})s?(?![a-z])"
_QUANTITIES = {
    VARIANCE: re.compile(_WORD.format("variance|var")),
    DEVIATION: re.compile(_WORD.format(r"(?:standard|std|st)\.?[ _]?dev(?:iation)?|deviation|dev|sigma|sig|σ|std|sd")),
    MEAN: re.compile(_WORD.format("mean|mu|μ|µ|avg|average")),
}
_SQUARED = re.compile(r"\^ ?2|\*\* ?2|²|(?<![a-z])sq(?:uared?)?(?![a-z])")
_AGE = re.compile(_WORD.format(r"age|day|hour|week|month|year|time|retention|cycle|p[/_ ]?e|pec|wear"))
_LEVEL = re.compile(_WORD.format("state|level"))
_SAMPLE = re.compile(_WORD.format(r"device|chip|die|part|block|word ?line|wl|layer|page|temp|temperature"))
_VOLTS = {"v": 1.0, "volt": 1.0, "volts": 1.0, "mv": 1e-3, "uv": 1e-6, "µv": 1e-6, "μv": 1e-6}
_UNIT = re.compile(
    rf"[(\[]\s*([^\W\d][^)\]]*?)\s*[)\]]|[ _/](?:in )?((?:{'|'.join(_VOLTS)})(?:\^?2|²)?)$",
)
_FILLER = re.compile(_WORD.format("of|the|vth|voltage|state|level"))


class Column(NamedTuple):
    """A column's `name` as it was typed, the `quantity` that it holds, and the `level` and `unit` that it names."""

    name: str
    quantity: str
    level: str = ""
    unit: str = ""

    @property
    def of_voltages(self) -> bool:
        return self.quantity in _QUANTITIES

    @property
    def names_the_sample(self) -> bool:
        """Whether it says what was measured, such as the chip or the temperature."""
        return self.quantity == OTHER and bool(_SAMPLE.search(self.name.lower()))


def column_of(name: str) -> Column:
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower().strip()
    quantity = next((quantity for quantity, pattern in _QUANTITIES.items() if pattern.search(words)), None)
    if quantity is None:
        if _AGE.search(words):
            return Column(name, AGE)
        return Column(name, LEVEL if _LEVEL.fullmatch(words) else OTHER)

    words, unit = _QUANTITIES[quantity].sub(" ", words, count=1).strip(" ."), ""
    for found in list(_UNIT.finditer(words))[-1:]:
        bare = _SQUARED.sub("", found[1] or found[2]).removesuffix("2")
        rest = words[: found.start()] + words[found.end() :]
        if bare in _VOLTS or re.search(r"\w", rest):  # otherwise the brackets name the level, as in mean(ER)
            unit, words = bare, rest + ("²" if bare != (found[1] or found[2]) else "")
    if quantity == DEVIATION and _SQUARED.search(words):
        quantity = VARIANCE
    level = " ".join(re.findall(r"[^\W_]+", _FILLER.sub(" ", _SQUARED.sub(" ", words))))
    return Column(name, quantity, level, unit)


def volts_in_units(columns: list[Column], line: int) -> dict[str, float]:
    """The factor that brings each unit of these columns to a common one."""
    units = {column.unit for column in columns if column.of_voltages}
    if len(units) == 1:
        return {units.pop(): 1.0}
    if not units <= _VOLTS.keys():
        found = " and ".join(sorted(unit or "none" for unit in units))
        raise FormatError(
            line, f"the means and deviations have different units ({found}); give all in one, or in V and mV"
        )
    return _VOLTS


def check_other_columns(columns: list[Column], line: int) -> None:
    """Refuse a quantity that is given for several levels, such as a tail, since a Gaussian level has no such thing."""
    levels = {column.level for column in columns if column.of_voltages} - {""}
    stems: Counter[str] = Counter()
    for column in columns:
        words = re.findall(r"[^\W\d_]+|\d+", column.name.lower())
        if column.quantity == OTHER and levels & {*words[-1:], "".join(words[-2:])}:
            stems[words[0]] += 1
    if unknown := [stem for stem, count in stems.items() if count > 1]:
        raise FormatError(line, f"the levels are Gaussian, and have no {unknown[0]!r}; {NAMES_TAKEN}")
