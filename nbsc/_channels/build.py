"""A channel from plain settings, as the command line and the config give them."""

from collections.abc import Mapping
from typing import Any

from nbsc._channels.channel import Channel, awgn, discrete
from nbsc._channels.flash import gaussian_flash, nlm
from nbsc._channels.spec import check_settings
from nbsc._errors import real_number


def build_channel(settings: Mapping[str, Any]) -> Channel:
    """`settings` has the `kind`, that kind's options, and one value of its axis (see `KINDS`)."""
    options = dict(settings)
    kind = options.pop("kind")
    check_settings(kind, options)
    if kind == "gaussian":
        scale = real_number("scale", options.pop("scale", 1), 1e-6, 1e6)
        options["deviations"] = [scale * deviation for deviation in options["deviations"]]
        return gaussian_flash(**options)
    if kind == "matrix":
        return discrete(options["transition"])
    return nlm(**options) if kind == "nlm" else awgn(**options)
