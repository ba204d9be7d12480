"""The texts of an export: C, Verilog, files for $readmemh, and the page."""

import textwrap
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from nbsc._export.tables import Description, Table

ON_A_LINE = 16  # values of a list
_DIGITS = np.frombuffer(b"0123456789abcdef", np.uint8)


def bits_of(values: np.ndarray) -> int:
    """The width of a memory that holds them: 8, 16 or 32."""
    return next(bits for bits in (8, 16, 32) if int(values.max(initial=0)) < 1 << bits)


def as_hex(values: np.ndarray) -> bytes:
    """For $readmemh. A line holds the last axis of a table, or some values of a list."""
    digits = bits_of(values) // 4
    text = np.full((values.size, digits + 1), ord(" "), np.uint8)
    for place in range(digits):
        text[:, place] = _DIGITS[values.ravel() >> 4 * (digits - 1 - place) & 15]
    width = values.shape[-1] if values.ndim > 1 else ON_A_LINE
    text[width - 1 :: width, -1] = text[-1:, -1] = ord("\n")
    return text.tobytes()


def _initialiser(values: np.ndarray) -> str:
    if values.ndim == 1:
        return textwrap.fill(", ".join(map(str, values.tolist())), 116, initial_indent="    ", subsequent_indent="    ")
    return ",\n".join(f"    {{{', '.join(map(str, row))}}}" for row in values.tolist())


def _declaration(table: Table) -> str:
    sizes = "".join(f"[NBSC_{size}]" for size in table.sizes)
    start = f"static const uint{bits_of(table.values)}_t nbsc_{table.name}{sizes}"
    return f"/* {table.meaning} */\n{start} = {{\n{_initialiser(table.values)}\n}};"


def c_header(description: Description) -> str:
    constants = [f"#define NBSC_{name} {value} /* {meaning} */" for name, value, meaning in description.constants]
    parts = [
        "/* Written by nbsc export. README.md explains it. */\n#ifndef NBSC_CODE_H\n#define NBSC_CODE_H",
        "#include <stdint.h>",
        "\n".join(constants),
        *map(_declaration, description.tables),
        "#endif\n",
    ]
    return "\n\n".join(parts)


def verilog_header(description: Description) -> str:
    lines = [f"`define NBSC_{name} {value} // {meaning}" for name, value, meaning in description.constants]
    return "\n".join(["// Written by nbsc export. README.md explains it.", *lines, ""])


def page(description: Description, **values: Any) -> str:
    template = Path(__file__).with_name("page.md").read_text(encoding="utf-8")
    numbers = {constant.name: constant.value for constant in description.constants}
    compiled = jinja2.Template(template, undefined=jinja2.StrictUndefined, trim_blocks=True, keep_trailing_newline=True)
    return compiled.render(**description._asdict(), **numbers, **values, bits_of=bits_of)
