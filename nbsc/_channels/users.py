"""The channels that users' own functions return."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from nbsc._channels.channel import AwgnChannel, Channel, DiscreteChannel, discrete, with_llr_table, with_word_lines
from nbsc._channels.word_lines import WordLines
from nbsc._errors import InputError
from nbsc._hashing import digest
from nbsc._plugins import Plugin, call, name_of


def users_channel(
    function: Plugin,
    parameters: Mapping[str, Any] | None = None,
    mapping: str | None = None,
    page: int | None = None,
    llr_table: ArrayLike | None = None,
    word_lines: WordLines = None,
    **point: float,
) -> Channel:
    """The channel that a user's function returns, as such or as a transition matrix. That matrix is its identity.

    Args:
        parameters, point: The function's arguments.
        mapping, page, llr_table, word_lines: As for `nlm`.
    """
    parameters = dict(parameters or {})
    if twice := sorted(parameters.keys() & point.keys()):
        raise InputError(f"{twice[0]} sets the point of the channel, so it cannot be a parameter too")
    result = call(function, **point, **parameters)
    if isinstance(result, AwgnChannel):
        if llr_table is not None or word_lines is not None:
            raise InputError(f"{name_of(function)} gives AWGN, which takes neither llr_table nor word_lines")
        return result
    own = result if isinstance(result, DiscreteChannel) else discrete(result)
    if own.word_lines and (mapping or llr_table is not None or word_lines is not None):
        raise InputError(f"{name_of(function)} sets word lines, so it must set the mapping and llr_table as well")
    shown = {**own.point, **point, "kind": name_of(function), "parameters": parameters}
    channel = replace(own, point=shown, mapping=mapping or own.mapping, page=own.page if page is None else page)

    def worn(factor: float) -> DiscreteChannel:
        if channel.cell is not None or "rber" not in point:
            raise InputError(f"word_lines needs {name_of(function)} to give a transition matrix for an rber")
        noisier: dict[str, Any] = point | {"rber": factor * point["rber"]}
        line = users_channel(function, parameters, mapping, page, **noisier)
        if not isinstance(line, DiscreteChannel) or line.transition.shape != channel.transition.shape:
            raise InputError(f"word_lines needs {name_of(function)} to give the same outputs at every rber")
        return line

    whole = with_word_lines(with_llr_table(channel, llr_table), word_lines, worn)
    if whole.word_lines == channel.word_lines:
        return whole
    return _named_by_its_lines(whole)


def _named_by_its_lines(channel: DiscreteChannel) -> DiscreteChannel:
    """The function's matrices for the other word lines are part of the identity too."""
    named = {"word_line_matrices": digest([line.channel.transition.tolist() for line in channel.word_lines])}
    lines = [
        line._replace(channel=replace(line.channel, settings={**line.channel.settings, **named}))
        for line in channel.word_lines
    ]
    return replace(channel, word_lines=tuple(lines), settings={**channel.settings, **named})
