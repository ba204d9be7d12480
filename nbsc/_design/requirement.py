"""From what a user asks for, such as a data size and a rate, to a complete `DesignSpec`. Imports nothing heavy."""

from collections.abc import Mapping
from dataclasses import replace
from math import isqrt
from typing import Any, NamedTuple

from nbsc._codes.field import check_order
from nbsc._design.kinds import (
    BALANCE,
    COMPONENTS,
    DATA_BITS,
    GAMMA,
    GRAPH_OPTIONS,
    KAPPA,
    LENGTH,
    MAX_KAPPA,
    MAX_P,
    MEMORY,
    METHOD,
    METHODS,
    MIN_RATE,
    OBJECTIVE,
    Q,
)
from nbsc._design.spec import MAX_PATTERN_MEMORY, DesignSpec, pairs, zeros_for
from nbsc._errors import InputError
from nbsc._options import CANDIDATES, defaults

SMALL_EXCESS = 0.02  # of data; within it, the lowest rate wins
FEWEST_CHECKS = 0.75  # that is not bought with less than this share of the parity that the rate allows
LARGER_P = 12  # sizes tried beyond the smallest, since array-based powers need a suitable one


class Fit(NamedTuple):
    """A possible size, with the data and the rate that it has at the least; dependent checks only add to them."""

    spec: DesignSpec
    data_bits: int
    rate: float


def resolve_design(given: Mapping[str, Any]) -> DesignSpec:
    """The spec of a design's options. Those that are None or missing get their defaults, or follow from the others."""
    options = {
        name: value
        for name, value in given.items()
        if value is not None and not (isinstance(value, tuple) and not value)
    }
    if "components" in options:
        options.setdefault("memory", max(COMPONENTS.check(options["components"]), default=0))
    if "components" in options or MEMORY.check(options.get("memory", 0)) > MAX_PATTERN_MEMORY:
        options.setdefault("method", "joint")
    if weights := pairs("column_weights", options.get("column_weights")):
        if "zero_circulants" in options:
            raise InputError("give column_weights or zero_circulants, not both")
        implied = {"gamma": GAMMA.check(max(weights)[0]), "kappa": KAPPA.check(sum(count for _, count in weights))}
        for name, value in implied.items():
            if options.setdefault(name, value) != value:
                raise InputError(f"column_weights make {name} {value}, not {options[name]}")
        options["zero_circulants"] = zeros_for(weights)
    method = METHODS[METHOD.check(options.get("method", METHOD.default))]
    known = [option.name for option in GRAPH_OPTIONS] + ["components", "zero_circulants", "tail_biting"]
    fields: dict[str, Any] = (
        defaults(GRAPH_OPTIONS)
        | {"length": method.length, "memory": 0 if method.memory == 0 else MEMORY.default}
        | {name: options[name] for name in known if name in options}
    )
    if BALANCE.check(fields["balance"]) != BALANCE.default and OBJECTIVE.check(fields["objective"]) != "balanced":
        raise InputError("balance would have no effect: it belongs to the objective balanced")
    if fields["length"] is None:
        raise InputError("needs length, the number of replicas; for a block code, take method block")
    if "data_bits" in options or "min_rate" in options:
        if "p" in options or ("kappa" in options and "zero_circulants" not in options):
            raise InputError("data_bits and min_rate choose kappa and p, so leave those out")
        if "data_bits" not in options or "min_rate" not in options:
            raise InputError("data_bits and min_rate go together")
        bits = check_order(options.get("q", Q.default)).bit_length() - 1
        return _meet(fields, bits, DATA_BITS.check(options["data_bits"]), MIN_RATE.check(options["min_rate"]))
    size = options.get("kappa", options.get("p"))
    if size is None:
        raise InputError("needs kappa, or data_bits and min_rate")
    fields = {"kappa": size, "p": size} | fields
    return DesignSpec(**fields)


def candidate_specs(spec: DesignSpec, candidates: int) -> list[DesignSpec]:
    """So many designs that differ in their seed."""
    if CANDIDATES.check(candidates) > 1 and not spec.kind.searches:
        raise InputError(f"candidates would have no effect: method {spec.method} has only one graph")
    return [replace(spec, seed=spec.seed + index) for index in range(int(candidates))]


def _next_prime(number: int) -> int:
    while number < 2 or any(number % divisor == 0 for divisor in range(2, isqrt(number) + 1)):
        number += 1
    return number


def _with_room(p: int, gamma: int, kappa: int, memory: int) -> int:
    """The least size from `p` on at which a search gets rid of all 4-cycles.

    A full block needs more room than a search can be sure of. But with a prime p ≥ κ, the array-based powers have none.
    """
    if memory:
        return max(p, -(-kappa // (memory + 1)))
    return max(p, min(kappa * gamma // 2, _next_prime(max(p, kappa, gamma))))


def _fits(fields: Mapping[str, Any], bits: int, data_bits: int) -> list[Fit]:
    """For each κ, the smallest p that holds the data and that the method takes."""
    length, gamma, memory = LENGTH.check(fields["length"]), GAMMA.check(fields["gamma"]), MEMORY.check(fields["memory"])
    checks = gamma * (length if fields.get("tail_biting") else length + memory)
    fits = []
    refusal = None
    for kappa in [fields["kappa"]] if "kappa" in fields else range(2, MAX_KAPPA + 1):
        per_p = (length * kappa - checks) * bits
        if per_p <= 0:
            continue
        smallest = _with_room(-(-data_bits // per_p), gamma, kappa, memory)
        for p in range(smallest, min(smallest + LARGER_P, MAX_P) + 1):
            try:
                fits.append(
                    Fit(DesignSpec(**{**fields, "kappa": kappa, "p": p}), per_p * p, 1 - checks / (length * kappa))
                )
                break
            except InputError as error:
                refusal = refusal or error
    if not fits:
        raise refusal or InputError(f"no code of these parameters holds {data_bits:,} bits with p ≤ {MAX_P:,}")
    return fits


def _meet(fields: Mapping[str, Any], bits: int, data_bits: int, min_rate: float) -> DesignSpec:
    fits = _fits(fields, bits, data_bits)
    fast_enough = [fit for fit in fits if fit.rate >= min_rate - 1e-12]
    if not fast_enough:
        nearest = max(fits, key=lambda fit: fit.rate)
        raise InputError(
            f"no code of these parameters holds {data_bits:,} bits at a rate of {min_rate:g}. The nearest has kappa "
            f"{nearest.spec.kappa}, p {nearest.spec.p}, {nearest.data_bits:,} bits and rate {nearest.rate:.4f}; "
            "lower gamma, the memory or the rate, or change the length"
        )

    def data_excess(fit: Fit) -> float:
        return fit.data_bits / data_bits - 1

    def parity_share(fit: Fit) -> float:
        return (1 - fit.rate) / (1 - min_rate)

    close = [fit for fit in fast_enough if data_excess(fit) <= SMALL_EXCESS and parity_share(fit) >= FEWEST_CHECKS]
    return (close[0] if close else min(fast_enough, key=lambda fit: data_excess(fit) - parity_share(fit))).spec
