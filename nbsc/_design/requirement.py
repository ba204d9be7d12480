"""From what a user asks for, such as a data size and a rate, to a complete `DesignSpec`. Imports nothing heavy."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from nbsc._codes.field import check_order
from nbsc._codes.protograph import ZERO, count_checks
from nbsc._codes.tables import check_entries, integer_table, places_among
from nbsc._design.kinds import (
    BALANCE,
    COMPONENTS,
    CUT_ROWS,
    DATA_BITS,
    GAMMA,
    GRAPH_OPTIONS,
    KAPPA,
    LENGTH,
    MAX_DESIGN_MEMORY,
    MAX_KAPPA,
    MAX_P,
    MEMORY,
    METHOD,
    METHODS,
    MIN_RATE,
    OBJECTIVE,
    ROWS,
    STRUCTURE_OPTIONS,
    WEIGHT,
    Q,
)
from nbsc._design.spec import MAX_PATTERN_MEMORY, DesignSpec, pairs, zeros_for
from nbsc._errors import InputError, whole_number
from nbsc._options import CANDIDATES, SHORTEN, defaults

SMALL_EXCESS = 0.02  # of data; within it, the lowest rate wins
FEWEST_CHECKS = 0.75  # that is not bought with less than this share of the parity that the rate allows
LARGER_P = 12  # sizes tried beyond the smallest, since array-based powers need a suitable one


class Fit(NamedTuple):
    """A possible size, with the data and the rate that it has at the least; dependent checks only add to them."""

    spec: DesignSpec
    data_bits: int
    rate: float


def spec_for_step(step: str, options: Mapping[str, Any]) -> DesignSpec:
    """The spec for one of the functions that build a graph, which take only their own methods."""
    known = [option.name for option in (*GRAPH_OPTIONS, *STRUCTURE_OPTIONS)]
    if unknown := [name for name in options if name not in known]:
        raise InputError(f"{unknown[0]} does not shape the graph; the options that do are {', '.join(known)}")
    spec = resolve_design(options)
    if spec.kind.step != step:
        methods = [name for name, method in METHODS.items() if method.step == step]
        raise InputError(f"method must be one of {', '.join(methods)} here, not {spec.method}; `design` takes all")
    return spec


def resolve_design(given: Mapping[str, Any]) -> DesignSpec:
    """The spec of a design's options. Those that are None or missing get their defaults, or follow from the others."""
    options = {name: value for name, value in given.items() if not _is_left_out(value)}
    if "partition" in options:
        _follow_partition(options)
    if "components" in options:
        options.setdefault("memory", max(COMPONENTS.check(options["components"]), default=0))
        options.setdefault("method", "joint")
    if MEMORY.check(options.get("memory", 0)) > MAX_PATTERN_MEMORY and "partition" not in options:
        options.setdefault("method", "joint")
    if options.get("column_weights"):
        _follow_column_weights(options)
    if options.get("local_rows"):
        options.setdefault("rows", options.get("gamma", GAMMA.default))
    if "rows" in options:
        options.setdefault("method", "joint" if "length" in options or options.get("local_rows") else "block")

    fields = _with_defaults(options)
    if "data_bits" in options or "min_rate" in options:
        return _from_requirement(options, fields)
    size = options.get("kappa", options.get("p"))
    if size is None:
        raise InputError("needs kappa, or data_bits and min_rate")
    return DesignSpec(**{"kappa": size, "p": size} | fields)


def _is_left_out(value: Any) -> bool:
    return value is None or (isinstance(value, tuple) and not value)


def _imply(options: dict[str, Any], cause: str, **implied: int) -> None:
    for name, value in implied.items():
        if options.setdefault(name, value) != value:
            raise InputError(f"with this {cause}, {name} is {value}, not {options[name]}")


def _follow_partition(options: dict[str, Any]) -> None:
    table = integer_table("partition", options["partition"], 2)
    check_entries("partition", table, ZERO, MAX_DESIGN_MEMORY)
    if 0 not in table:
        raise InputError("partition has no component 0; components count from 0")
    if ZERO in table:
        zeros = list(map(tuple, np.argwhere(table == ZERO).tolist()))
        options["zero_circulants"] = [*zeros, *pairs("zero_circulants", options.get("zero_circulants"))]
    options["partition"] = tuple(map(tuple, table.tolist()))
    _imply(options, "partition", gamma=table.shape[0], kappa=table.shape[1], memory=int(table.max()))


def _follow_column_weights(options: dict[str, Any]) -> None:
    if "zero_circulants" in options:
        raise InputError("give column_weights or zero_circulants, not both")
    weights = pairs("column_weights", options["column_weights"])
    gamma, kappa = WEIGHT.check(max(weights)[0]), KAPPA.check(sum(count for _, count in weights))
    _imply(options, "column_weights", gamma=gamma, kappa=kappa)
    if "rows" in options or options.get("local_rows"):
        options["column_weights"] = tuple(sorted(weights))
    else:
        options["zero_circulants"] = zeros_for(weights)
        del options["column_weights"]


def _with_defaults(options: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a spec, but for κ and p where those are not given."""
    method = METHODS[METHOD.check(options.get("method", METHOD.default))]
    fields = defaults(GRAPH_OPTIONS) | {"length": method.length}
    if method.memory is not None:
        fields["memory"] = method.memory
    fields |= {each.name: options[each.name] for each in dataclasses.fields(DesignSpec) if each.name in options}
    if BALANCE.check(fields["balance"]) != BALANCE.default and OBJECTIVE.check(fields["objective"]) != "balanced":
        raise InputError("balance would have no effect: it belongs to the objective balanced")
    if fields["length"] is None:
        raise InputError("needs length, the number of replicas; for a block code, take method block")
    return fields


def _from_requirement(options: Mapping[str, Any], fields: Mapping[str, Any]) -> DesignSpec:
    has_fixed_columns = options.keys() & {"zero_circulants", "partition", "column_weights"}
    if options.get("puncture") or options.get("shorten"):
        raise InputError(
            "puncture and shorten would change the size that data_bits and min_rate choose; give kappa and p"
        )
    if "p" in options or ("kappa" in options and not has_fixed_columns):
        raise InputError("data_bits and min_rate choose kappa and p, so leave those out")
    if "data_bits" not in options or "min_rate" not in options:
        raise InputError("data_bits and min_rate go together")
    bits = check_order(options.get("q", Q.default)).bit_length() - 1
    return _meet(fields, bits, DATA_BITS.check(options["data_bits"]), MIN_RATE.check(options["min_rate"]))


def check_matching(spec: DesignSpec, puncture: Sequence[int], shorten: int | None) -> None:
    """Refuse before the search what `match_rate` would refuse after it."""
    punctured = places_among("puncture", puncture, spec.kappa)
    if spec.length * len(punctured) > spec.check_rows:
        raise InputError(f"the checks can recover at most {spec.check_rows // spec.length} punctured columns")
    if count := SHORTEN.check(shorten):
        whole_number("shorten", count, 0, max((spec.length * spec.kappa - spec.check_rows) * spec.p - 1, 0))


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
    length, gamma, memory = (
        LENGTH.check(fields["length"]),
        WEIGHT.check(fields["gamma"]),
        MEMORY.check(fields["memory"]),
    )
    rows, cut_rows = ROWS.check(fields.get("rows")), CUT_ROWS.check(fields.get("cut_rows", 0))
    checks = count_checks(rows or gamma, memory, length, cut_rows, tail_biting=bool(fields.get("tail_biting")))
    fits = []
    refusal = None
    kappas = [fields["kappa"]] if "kappa" in fields else range(2, MAX_KAPPA + 1)
    for kappa in kappas:
        per_p = (length * kappa - checks) * bits
        if per_p <= 0:
            continue
        holding = -(-data_bits // per_p)
        smallest = max(holding, kappa * gamma) if rows else _with_room(holding, gamma, kappa, memory)
        for p in range(smallest, min(smallest + LARGER_P, MAX_P) + 1):
            try:
                fits.append(
                    Fit(DesignSpec(**{**fields, "kappa": kappa, "p": p}), per_p * p, 1 - checks / (length * kappa))
                )
                break
            except InputError as error:
                refusal = refusal or error
    if not fits and refusal:
        raise refusal
    if not fits:
        raise InputError(f"no code of these parameters holds {data_bits:,} bits with p ≤ {MAX_P:,}")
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
