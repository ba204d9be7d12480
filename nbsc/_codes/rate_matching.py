"""Puncturing and shortening."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.circulants import with_any_circulants
from nbsc._codes.code import Code
from nbsc._codes.encoder import parity_last, pivot_columns
from nbsc._codes.protograph import Protograph
from nbsc._codes.tables import places_among
from nbsc._errors import InputError, whole_number
from nbsc._options import SHORTEN
from nbsc._progress import log


def match_rate(code: Code, *, puncture: ArrayLike = (), shorten: int | None = None) -> Code:
    """Puncture a code, which raises its rate, and then shorten it, which lowers the rate and the data size.

    Args:
        puncture: The columns of circulants that are not sent, from 0, in every replica. A matrix without circulants
            has single columns.
        shorten: So many data symbols are fixed at zero and not sent, so their columns leave the matrix. They are the
            first ones that are sent, in equal shares from each replica.

    >>> from nbsc import design
    >>> code = match_rate(design("block", kappa=6, p=7, effort=0.001), puncture=[5], shorten=4)
    >>> code.variables, int(code.punctured.sum())
    (38, 7)
    """
    if np.size(puncture):
        code = _punctured(code, puncture)
    if count := SHORTEN.check(shorten):
        code = _shortened(code, count)
    return code


def match_columns(protograph: Protograph, puncture: ArrayLike, shorten: int | None) -> Protograph:
    """The same for a protograph, whose symbols are its columns."""
    punctured = np.union1d(protograph.punctured, places_among("puncture", puncture, protograph.columns))
    sent = np.setdiff1d(np.arange(protograph.columns), punctured)
    count = SHORTEN.check(shorten) or 0
    if count:
        whole_number("shorten", count, 0, max(protograph.columns - protograph.rows - 1, 0))
    return protograph.changed(punctured=punctured, shortened=sent[:count])


def _punctured(code: Code, columns: ArrayLike) -> Code:
    coupling = with_any_circulants(code).coupling
    if coupling is None:
        count, column_of = code.variables, np.arange(code.variables)
    else:
        count, column_of = coupling.kappa, np.flatnonzero(coupling.is_kept) // coupling.p % coupling.kappa
    if code.coupling is None:
        log.info("a punctured column has %s", f"a circulant's {coupling.p:,} symbols" if coupling else "one symbol")
    unsent = code.punctured | np.isin(column_of, places_among("puncture", columns, count))
    if unsent.sum() > code.checks or unsent.all():
        raise InputError(
            f"{unsent.sum():,} punctured symbols are more than {code.checks:,} checks can recover; puncture less"
        )
    return replace(code, punctured=unsent)


def _shortened(code: Code, count: int) -> Code:
    is_kept = np.ones(code.variables, bool)
    is_kept[_first_data_symbols(code, count)] = False
    coupling = code.coupling
    if coupling:
        newly = np.flatnonzero(coupling.is_kept)[~is_kept]
        coupling = coupling.changed(shortened=np.r_[coupling.shortened, newly])
    edges, numbers = is_kept[code.columns], np.cumsum(is_kept) - 1
    return replace(
        code,
        variables=int(is_kept.sum()),
        rows=code.rows[edges],
        columns=numbers[code.columns[edges]],
        weights=code.weights[edges],
        punctured=code.punctured[is_kept],
        coupling=coupling,
    )


def _first_data_symbols(code: Code, count: int) -> np.ndarray:
    """Symbols that the others leave free, so that each one that is fixed costs exactly one symbol of data."""
    data = np.setdiff1d(np.arange(code.variables), pivot_columns(code, parity_last(code)))
    sent = data[~code.punctured[data]]
    most = min(len(data) - 1, len(sent))
    if count > most:
        raise InputError(
            f"the code has {len(data):,} data symbols, so shorten is at most {max(most, 0):,}, not {count:,}"
        )
    starts = code.coupling.replica_starts if code.coupling else [0]
    replicas = np.searchsorted(starts, sent, side="right")
    place_in_replica = np.arange(len(sent)) - np.searchsorted(replicas, replicas)
    return sent[np.argsort(place_in_replica, kind="stable")[:count]]
