"""Flash channels: the normal-Laplace mixture, and Gaussian levels."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import exp, log
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.channel import DiscreteChannel
from nbsc._channels.labels import Labels, checked_labels
from nbsc._channels.levels import Cell, LevelLaw, check_rising
from nbsc._channels.nlm_parameters import MAX_WEAR, NlmParameters, check_wear, nlm_parameters
from nbsc._channels.reading import DIGITS, Reading, Wearing, by_stretching, hard_rber, read_cell, scale_for
from nbsc._channels.word_lines import WordLines
from nbsc._errors import InputError, Message, real_number


def nlm(
    *,
    wear: float | None = None,
    rber: float | None = None,
    reads: int = 3,
    parameters: NlmParameters | None = None,
    mapping: str | None = None,
    page: int | None = None,
    retry: Sequence[int] = (),
    labels: Labels = None,
    read_offset: float | None = None,
    llr_table: ArrayLike | None = None,
    word_lines: WordLines = None,
) -> DiscreteChannel:
    """The normal-Laplace mixture (NLM) model of an MLC cell.

    A level's voltage is μ + σW + Z1/α − Z2/β, for W standard normal and Z1, Z2 standard exponential. A cell meant for
    one level may be programmed to a higher one.

    Args:
        wear: P/E cycles over the rated endurance, from 0 to 10.
        rber: Instead of `wear`: take the wear that gives this raw bit error rate, on `page` if that is given.
        reads: The number of read thresholds.
        parameters: Coefficients of the model to replace, by name.
        mapping, page: How a word's bits lie in cells; see `DiscreteChannel`.
        retry: The numbers of thresholds of further reads, each made only if decoding has found no codeword.
        labels: The bits of each level as whole numbers, lowest level first. By default they are a Gray code.
        read_offset: Every threshold is misplaced by this voltage, and the decoder does not know it. The argument
            `rber` is then that of the right thresholds, and the result's is the true one.
        llr_table: What the decoder is told for each read value; see `read_llr_table`.
        word_lines: Pairs (F, share): that share of the frames has F times the RBER, and the decoder does not know it.

    >>> f"{nlm(wear=9).rber:.4e}"
    '1.1066e-02'
    """
    model = nlm_parameters(parameters)
    settings: dict[str, Any] = {"kind": "nlm"}
    if parameters:
        settings["parameters"] = {name: list(map(float, model[name])) for name in parameters}
    if (wear is None) == (rber is None):
        raise InputError("the NLM channel needs either a wear or an rber")
    cell_at, point = partial(_nlm_cell, model=model, labels=labels), {}
    if wear is None:
        point["rber"] = real_number("rber", rber, 0, 1)
        wear = _wear_for(point["rber"], cell_at, page)
        settings |= point if page is None else {"wear": wear}  # in a store, an rber is the mean over all pages
    else:
        wear = settings["wear"] = check_wear(wear)
    reading = Reading(reads, mapping, page, retry, read_offset, llr_table, word_lines)
    return read_cell(cell_at(wear), Wearing(cell_at, wear, 0, MAX_WEAR), reading, settings, wear=wear, point=point)


def gaussian_flash(
    means: Sequence[float],
    deviations: Sequence[float],
    *,
    reads: int | None = None,
    scale: float | None = None,
    mapping: str | None = None,
    page: int | None = None,
    retry: Sequence[int] = (),
    labels: Labels = None,
    read_offset: float | None = None,
    llr_table: ArrayLike | None = None,
    word_lines: WordLines = None,
) -> DiscreteChannel:
    """A cell with 2, 4, 8 or 16 Gaussian levels.

    Args:
        means, deviations: Those of each level, in rising voltage.
        reads: The number of read thresholds; a hard read by default.
        scale: A factor on the deviations.
        mapping, page, retry, labels, read_offset, llr_table, word_lines: As for `nlm`.

    >>> f"{gaussian_flash([-1, 1], [0.5, 0.5]).rber:.4f}"
    '0.0228'
    """
    factor = 1.0 if scale is None else real_number("scale", scale, 1e-6, 1e6)
    point = {} if scale is None else {"scale": factor}
    cell = gaussian_cell(means, deviations, labels).stretched(factor)
    return _read_gaussian(cell, Reading(reads, mapping, page, retry, read_offset, llr_table, word_lines), point)


def levels(
    levels: ArrayLike,
    *,
    age: float | None = None,
    rber: float | None = None,
    reads: int | None = None,
    mapping: str | None = None,
    page: int | None = None,
    retry: Sequence[int] = (),
    labels: Labels = None,
    read_offset: float | None = None,
    llr_table: ArrayLike | None = None,
    word_lines: WordLines = None,
) -> DiscreteChannel:
    """A cell with Gaussian levels that were measured at several ages.

    Args:
        levels: A row for each age, rising: the age, the levels' means, and their deviations. See `read_levels`.
        age: A retention time or P/E count within the table. Means and deviations are linear between its rows.
        rber: Instead of `age`: scale the deviations of the last row to this raw bit error rate.
        reads, mapping, page, retry, labels, read_offset, llr_table, word_lines: As for `gaussian_flash`.

    >>> f"{levels([[0, -1, 1, 0.4, 0.4], [10, -1, 1, 0.6, 0.6]], age=5).rber:.4f}"
    '0.0228'
    """
    table = level_table(levels)
    if (age is None) == (rber is None):
        raise InputError("a table of levels needs either an age or an rber")
    if age is None:
        oldest = _aged_cell(table, table[-1, 0], labels)
        point = {"rber": real_number("rber", rber, 0, 1)}
        point["scale"] = scale_for(oldest, point["rber"], page)
        cell = oldest.stretched(point["scale"])
    else:
        point = {"age": real_number("age", age, -1e18, 1e18)}
        if not table[0, 0] <= point["age"] <= table[-1, 0]:
            raise InputError(f"age {age:g} is outside the table, which runs from {table[0, 0]:g} to {table[-1, 0]:g}")
        cell = _aged_cell(table, point["age"], labels)
    shown = {"kind": "levels", "levels": table.tolist(), **point}
    return _read_gaussian(cell, Reading(reads, mapping, page, retry, read_offset, llr_table, word_lines), shown)


def level_table(levels: ArrayLike) -> np.ndarray:
    """The table that `levels` takes, checked."""
    try:
        table = np.array(levels, float)
    except (TypeError, ValueError):
        raise InputError("levels must be a table of numbers; read a file with nbsc.read_levels") from None
    if table.ndim != 2 or table.shape[1] not in (5, 9, 17, 33) or not np.isfinite(table).all():
        raise InputError("each row of levels must hold an age, then 2, 4, 8 or 16 means, then as many deviations")
    if (np.diff(table[:, 0]) <= 0).any():
        raise InputError("the ages of levels must rise from row to row")
    return table


def _aged_cell(table: np.ndarray, age: float, labels: Labels) -> Cell:
    means, deviations = np.split(np.array([np.interp(age, table[:, 0], column) for column in table.T[1:]]), 2)
    return gaussian_cell(means, deviations, labels)


def age_for(levels: ArrayLike, labels: Labels, rber: float, page: int | None) -> float | None:
    """The first age at which a table's cell reaches `rber`, or None if that lies outside the table."""
    from scipy.optimize import brentq

    table = level_table(levels)

    def excess(age: float) -> float:
        return hard_rber(_aged_cell(table, age, labels), page) - rber

    reached = [age for age in table[:, 0] if excess(age) >= 0]
    if not reached or reached[0] == table[0, 0]:
        return None
    return float(brentq(excess, table[0, 0], reached[0]))


def gaussian_cell(means: Any, deviations: Any, labels: Labels) -> Cell:
    if len(means) not in (2, 4, 8, 16):
        raise InputError(f"means must give 2, 4, 8 or 16 levels (SLC to QLC), not {len(means)}")
    if len(deviations) != len(means):
        raise InputError(f"{len(means)} means need as many deviations, not {len(deviations)}")
    centres = [real_number("means", mean, -1e9, 1e9) for mean in means]
    sigmas = [real_number("deviations", sigma, 1e-9, 1e9) for sigma in deviations]
    check_rising("means", centres)
    return Cell(tuple(map(LevelLaw, centres, sigmas)), np.eye(len(means)), checked_labels(labels, len(means)))


def _read_gaussian(cell: Cell, reading: Reading, point: Mapping[str, Any]) -> DiscreteChannel:
    laws = [law for law in cell.laws if isinstance(law, LevelLaw)]
    settings = {"kind": "gaussian", "means": [law.mean for law in laws], "deviations": [law.sigma for law in laws]}
    return read_cell(cell, by_stretching(cell), reading, settings, point=point)


def _nlm_cell(wear: float, model: Mapping[str, tuple[float, ...]], labels: Labels) -> Cell:
    at = {name: terms[0] * wear ** terms[1] + terms[2] for name, terms in model.items() if len(terms) == 3}
    for name, value in at.items():
        if value <= 0 and not name.startswith("mean"):
            raise InputError(f"{name} must be positive, but is {value:g} at wear {wear:g}")
    laws = (
        LevelLaw(at["mean_e"], upper=at["upper_tail_e"]),
        LevelLaw(at["mean_a"], at["sigma_a"], at["upper_tail_a"], at["lower_tail"]),
        LevelLaw(at["mean_b"], at["sigma_b"], at["upper_tail_b"], at["lower_tail"]),
        LevelLaw(at["mean_c"], lower=at["lower_tail"]),
    )
    check_rising(Message(f"the means at wear {wear:g}"), [law.mean for law in laws])
    mixing = np.zeros((4, 4))
    for name in model.keys() - at.keys():
        mixing["eabc".index(name[0]), "eabc".index(name[-1])] = exp(min(model[name][0] * wear + model[name][1], 1))
    if mixing.sum(axis=1).max() >= 1:
        raise InputError(f"the programming errors of a level add up to 1 or more at wear {wear:g}")
    return Cell(laws, mixing + np.diag(1 - mixing.sum(axis=1)), checked_labels(labels, len(laws)))


def _wear_for(rber: float, cell_at: Callable[[float], Cell], page: int | None) -> float:
    from scipy.optimize import brentq

    lowest, highest = (hard_rber(cell_at(wear), page) for wear in (0, MAX_WEAR))
    if not lowest <= rber <= highest:
        raise InputError(f"rber must be from {lowest:.4e} to {highest:.4e}, which is wear 0 to 10, not {rber:g}")
    return round(brentq(lambda wear: log(hard_rber(cell_at(wear), page) / rber), 0, MAX_WEAR), DIGITS)
