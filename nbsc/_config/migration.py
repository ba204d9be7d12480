"""Configs of format 1, as releases 1 and 2 took and wrote them."""

from typing import Any

from nbsc._config.model import Settings
from nbsc._config.text import plain_key
from nbsc._decoding.kinds import KINDS
from nbsc._errors import InputError

# A results folder's config.yaml spelled out all of these, whether they had an effect or not.
_SPELLED_OUT = {"algorithm", "schedule", "max_iterations", "precision", "bits", "window_iterations"}


def with_estimate_for_floor(raw: Any) -> Any:
    """The section `estimate` was also called `floor`. This comes before the config is checked."""
    if not isinstance(raw, dict):
        return raw
    renamed = _renamed(raw)
    for key, codes in renamed.items():
        if plain_key(key) == "codes" and isinstance(codes, dict):
            renamed[key] = {name: _renamed(code) if isinstance(code, dict) else code for name, code in codes.items()}
    return renamed


def _renamed(section: Settings) -> Settings:
    if {"estimate", "floor"} <= set(map(plain_key, section)):
        raise InputError("estimate and floor are two names of one section; give one")
    return {"estimate" if plain_key(key) == "floor" else key: value for key, value in section.items()}


def upgrade(config: Settings) -> None:
    """Make a checked config say in today's terms what it meant."""
    for decoder in [config.get("decoder", {}), *config.get("decoders", {}).values()]:
        _upgrade_decoder(decoder)
    for code in config.get("codes", {}).values():
        if code.get("memory") == 0 and "candidates" in code:  # a ring without memory is the same code
            code.pop("tail_biting", None)


def _upgrade_decoder(decoder: Settings) -> None:
    if "window" in decoder and "window_iterations" in decoder:
        decoder.setdefault("window_schedule", "fixed")
    if not decoder.keys() >= _SPELLED_OUT or not isinstance(decoder["algorithm"], str):
        return
    kinds = [KINDS[stage] for stage in decoder["algorithm"].split(",") if stage in KINDS]
    in_effect = {"algorithm", *(option.name for kind in kinds for option in kind.options)}
    if "window" not in decoder:
        in_effect -= {"window_schedule", "window_iterations"}
    elif decoder["window_schedule"] == "fixed":
        in_effect -= {"max_iterations"}
    else:
        in_effect -= {"window_iterations"}
    for name in decoder.keys() - in_effect:
        del decoder[name]
    if "bits" in decoder and "normalise" not in decoder:  # the offset was half a nat
        step = decoder.get("step") or 16 / 2 ** min(decoder["bits"], 16)
        decoder.setdefault("offset", min(round(0.5 / step), 2 ** min(decoder["bits"], 16) - 2))
