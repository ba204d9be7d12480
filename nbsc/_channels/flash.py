"""Flash channels: the normal-Laplace mixture, and Gaussian levels."""

from collections.abc import Mapping, Sequence
from math import exp, log
from typing import Any

import numpy as np

from nbsc._channels.channel import DiscreteChannel, bit_error_rate
from nbsc._channels.levels import Cell, Law
from nbsc._channels.spec import MAX_OUTPUTS, MAX_WEAR, NlmParameters, check_rising, check_wear, nlm_parameters
from nbsc._channels.thresholds import hard_thresholds, informative_thresholds
from nbsc._errors import InputError, real_number, whole_number


def nlm(
    *, wear: float | None = None, rber: float | None = None, reads: int = 3, parameters: NlmParameters | None = None
) -> DiscreteChannel:
    """The NLM channel, at a `wear` from 0 to 10 or at the wear that gives an `rber`.

    `parameters` replaces coefficients of the model, by name.

    >>> f"{nlm(wear=9).rber:.4e}"
    '1.1066e-02'
    """
    model = nlm_parameters(parameters)
    settings: dict[str, Any] = {"kind": "nlm"}
    if parameters:
        settings["parameters"] = {name: list(map(float, model[name])) for name in parameters}
    if (wear is None) == (rber is None):
        raise InputError("the NLM channel needs either a wear or an rber")
    if wear is None:
        settings["rber"] = real_number("rber", rber, 0, 1)
        wear = _wear_for(settings["rber"], model)
    else:
        wear = settings["wear"] = check_wear(wear)
    return _read(_nlm_cell(wear, model), reads, settings, wear)


def gaussian_flash(means: Sequence[float], deviations: Sequence[float], *, reads: int | None = None) -> DiscreteChannel:
    """A cell with 2, 4, 8 or 16 Gaussian levels, in rising voltage. `reads` defaults to a hard read."""
    if len(means) not in (2, 4, 8, 16):
        raise InputError(f"means must give 2, 4, 8 or 16 levels (SLC to QLC), not {len(means)}")
    if len(deviations) != len(means):
        raise InputError(f"{len(means)} means need as many deviations, not {len(deviations)}")
    centres = [real_number("means", mean, -1e9, 1e9) for mean in means]
    sigmas = [real_number("deviations", sigma, 1e-9, 1e9) for sigma in deviations]
    check_rising("means", centres)
    cell = Cell(tuple(map(Law, centres, sigmas)), np.eye(len(means)))
    settings = {"kind": "gaussian", "means": centres, "deviations": sigmas}
    return _read(cell, len(means) - 1 if reads is None else reads, settings, None)


def _read(cell: Cell, reads: int, settings: Mapping[str, Any], wear: float | None) -> DiscreteChannel:
    reads = whole_number("reads", reads, 1, MAX_OUTPUTS - 1)
    thresholds = hard_thresholds(cell) if reads == len(cell.laws) - 1 else informative_thresholds(cell, reads)
    transition = cell.regions(thresholds)[np.argsort(cell.symbols)]
    return DiscreteChannel(transition, _hard_rber(cell), {**settings, "reads": reads}, thresholds, wear, cell)


def _hard_rber(cell: Cell) -> float:
    return bit_error_rate(cell.regions(hard_thresholds(cell)), cell.symbols, cell.symbols)


def _nlm_cell(wear: float, model: Mapping[str, tuple[float, ...]]) -> Cell:
    at = {name: terms[0] * wear ** terms[1] + terms[2] for name, terms in model.items() if len(terms) == 3}
    for name, value in at.items():
        if value <= 0 and not name.startswith("mean"):
            raise InputError(f"{name} must be positive, but is {value:g} at wear {wear:g}")
    laws = (
        Law(at["mean_e"], upper=at["upper_tail_e"]),
        Law(at["mean_a"], at["sigma_a"], at["upper_tail_a"], at["lower_tail"]),
        Law(at["mean_b"], at["sigma_b"], at["upper_tail_b"], at["lower_tail"]),
        Law(at["mean_c"], lower=at["lower_tail"]),
    )
    check_rising(f"the means at wear {wear:g}", [law.mean for law in laws])
    mixing = np.zeros((4, 4))
    for name in model.keys() - at.keys():
        mixing["eabc".index(name[0]), "eabc".index(name[-1])] = exp(min(model[name][0] * wear + model[name][1], 1))
    if mixing.sum(axis=1).max() >= 1:
        raise InputError(f"the programming errors of a level add up to 1 or more at wear {wear:g}")
    return Cell(laws, mixing + np.diag(1 - mixing.sum(axis=1)))


def _wear_for(rber: float, model: Mapping[str, tuple[float, ...]]) -> float:
    from scipy.optimize import brentq

    lowest, highest = (_hard_rber(_nlm_cell(wear, model)) for wear in (0, MAX_WEAR))
    if not lowest <= rber <= highest:
        raise InputError(f"rber must be from {lowest:.4e} to {highest:.4e}, which is wear 0 to 10, not {rber:g}")
    # Rounding keeps the last bits of the mathematical library from deciding the channel.
    return round(brentq(lambda wear: log(_hard_rber(_nlm_cell(wear, model)) / rber), 0, MAX_WEAR), 10)
