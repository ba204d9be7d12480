"""Checks of channel parameters that need nothing heavy, so that a config can be checked before any job runs."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from math import log

from nbsc._errors import InputError, real_number

MAX_OUTPUTS = 256
MAX_WEAR = 10.0
# For each kind: the axes that can set a point, the settings that it needs, and those that it may have.
KINDS: dict[str, tuple[tuple[str, ...], ...]] = {
    "nlm": (("rber", "wear"), (), ("reads", "parameters")),
    "awgn": (("ebn0",), (), ()),
    "gaussian": (("scale",), ("means", "deviations"), ("reads",)),
    "matrix": ((), ("transition",), ()),
}
AXES = ("rber", "wear", "ebn0", "scale")

# Parnell, Papandreou, Mittelholzer and Pozidis, GLOBECOM 2014, Table I, at wear x. A triple (a, b, c) stands for
# a·x^b + c. A pair (c1, c0) is the probability exp(c1·x + c0) that a cell meant for one level lands in another.
NLM_DEFAULTS: dict[str, tuple[float, ...]] = {
    "mean_e": (1.52, 1, -150.81),
    "mean_a": (12.96, 0.17, 61.12),
    "mean_b": (11.69, 0.26, 186.86),
    "mean_c": (6.83, 0.39, 319.38),
    "sigma_a": (0, 1, 14.95),
    "sigma_b": (0, 1, 11.62),
    "upper_tail_e": (1.84, 1, 14.28),
    "upper_tail_a": (0.65, 1, 6.36),
    "upper_tail_b": (0.53, 1, 6.48),
    "lower_tail": (0.37, 1, 5.13),
    "e_to_b": (0.87, -11.89),
    "e_to_c": (1.41, -19.82),
    "a_to_b": (1.63, -19.22),
    "a_to_c": (0.73, -11.67),
    "b_to_c": (1.50, -17.69),
}
NlmParameters = Mapping[str, float | Sequence[float]]


def check_wear(wear: object) -> float:
    try:
        return real_number("wear", wear, 0, MAX_WEAR) + 0.0
    except InputError as error:
        raise InputError(f"{error}: the NLM model is fitted only there") from None


def nlm_parameters(changes: NlmParameters | None) -> dict[str, tuple[float, ...]]:
    """The defaults with `changes`. A single number stands for a value that does not depend on the wear."""
    parameters = dict(NLM_DEFAULTS)
    for name, given in (changes or {}).items():
        if name not in parameters:
            raise InputError(f"unknown NLM parameter {name!r}; the parameters are {', '.join(parameters)}")
        size = len(parameters[name])
        if isinstance(given, Sequence) and len(given) == size:
            parameters[name] = tuple(real_number(name, value, -1e6, 1e6) for value in given)
        elif isinstance(given, Sequence):
            raise InputError(f"{name} must be one number or {size} coefficients, not {given!r}")
        elif size == 3:
            parameters[name] = (0, 1, real_number(name, given, -1e6, 1e6))
        else:
            parameters[name] = (0, log(max(real_number(name, given, 0, 1), 1e-300)))
        if size == 3 and not 0 <= parameters[name][1] <= 10:
            raise InputError(f"the exponent of {name} must be from 0 to 10, not {parameters[name][1]:g}")
    return parameters


def check_rising(name: str, means: Sequence[float]) -> None:
    if any(low >= high for low, high in pairwise(means)):
        raise InputError(f"{name} must rise from level to level, not {[round(mean, 6) for mean in means]}")


def cells_per_symbol(q: int, levels: int) -> int:
    """A symbol fills one cell or a whole number of them."""
    cells, rest = divmod(q.bit_length() - 1, levels.bit_length() - 1)
    if rest:
        fitting = ", ".join(str(levels**count) for count in range(1, 9) if levels**count <= 256)
        raise InputError(
            f"a GF({q}) symbol does not fill whole cells of {levels} levels: this channel takes q = {fitting}; "
            "the awgn channel takes any q"
        )
    return cells


def check_settings(kind: str, names: Collection[str]) -> None:
    """Refuse the settings that a kind of channel lacks, or has no use for."""
    axes, required, optional = KINDS[kind]
    if foreign := [name for name in names if name not in (*axes, *required, *optional)]:
        raise InputError(
            f"{foreign[0]} does not apply to the {kind} channel, which takes {', '.join((*axes, *required, *optional))}"
        )
    if missing := [name for name in required if name not in names]:
        raise InputError(f"the {kind} channel needs {' and '.join(missing)}")
    if kind in ("nlm", "awgn") and sum(axis in names for axis in axes) != 1:
        raise InputError(f"the {kind} channel needs {'either ' * (len(axes) > 1)}{' or '.join(axes)}")
