"""nbsc's own code file: JSON that a person can type from a paper."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from nbsc._codes.circulants import CIRCULANT_SIZE, with_circulants
from nbsc._codes.code import Code, block_weights
from nbsc._codes.coupling import Coupling
from nbsc._codes.protograph import ZERO
from nbsc._codes.tables import check_size, integer_table, places_among
from nbsc._errors import InputError, whole_number
from nbsc._formats.entries import SHIFT_HINTS, FormatError, Hints, agreed
from nbsc._formats.grid import Row, read_grid, rectangular
from nbsc._formats.numbers import whole_numbers

FORMAT = 3
COUPLED, PLAIN = ("p", "length", "partition", "powers"), ("checks", "variables", "edges")
SHARED = ("format", "q", "polynomial", "origin")
FREE_TEXT = ("name", "comment", "description", "source", "notes")
STRUCTURE = ("tail_biting", "rows", "cut_rows", "shortened")  # as in `Coupling`
DERIVED = ("gamma", "kappa", "memory")
_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_COMMENTS = re.compile(rf"({_STRING})|(?://|#)[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMAS = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])")
_TABLE = re.compile(
    r'("(?:partition|powers)"\s*:\s*)("[^"]*"|\\begin.*?\\end\{[\w*]+\}|\[[^:{}]*\])', re.IGNORECASE | re.DOTALL
)


def without_comments(text: str) -> str:
    """Strict JSON with the same line numbers: no comments, and no comma before a closing bracket."""
    if '"' not in text:  # a word processor's quotes
        text = text.translate(str.maketrans("“”'", '"""'))
    text = _COMMENTS.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    return _LAST_COMMAS.sub(lambda found: found[1] or "", text)


def _as_json_table(found: re.Match[str]) -> str:
    """A table that was pasted as MATLAB or LaTeX rows, bare or in quotes, as JSON on as many lines."""
    pasted, line = found[2], found.string.count("\n", 0, found.start(2))
    with suppress(ValueError, RecursionError):
        parsed = json.loads(pasted)
        if isinstance(parsed, list) and not any(isinstance(row, str) for row in parsed):
            return found[0]
    rows = re.sub(r'"\s*,\s*"|\\n', ";", pasted.replace("\\\\begin", "\\begin").replace("\\\\end", "\\end"))
    table = pasted_table(read_grid("\n" * line + rows.replace('"', "")))
    return found[1] + json.dumps(table) + "\n" * pasted.count("\n")


def pasted_table(grid: list[Row]) -> list[list[int]]:
    """A partition or powers from rows of text. A blank or a dash is a zero circulant."""
    rows = rectangular(grid)
    return [
        whole_numbers(row.line, " ".join("-1" if cell in ("", "-") else cell for cell in row.cells)) for row in rows
    ]


def as_strict_json(text: str) -> str:
    """A code file as people type it, as JSON with the same line numbers."""
    return _TABLE.sub(_as_json_table, without_comments(text))


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key.strip().lower() in found:
            raise InputError(f"{key} is given twice")
        found[key.strip().lower()] = value
    return found


def read_code_file(text: str, hints: Hints) -> tuple[Code, str]:
    hints.refuse(["transpose", *SHIFT_HINTS], "a code file says itself what its matrix is")
    if hints.values == "exponent":
        raise FormatError(0, "a code file holds polynomial integers, but --values says exponent")
    text = as_strict_json(text)
    try:
        content = json.loads(text, object_pairs_hook=_unique, parse_constant=str)
        if not isinstance(content, dict):
            raise InputError("a code file is one JSON object")
        return _build({key: _number(value) for key, value in content.items() if value is not None}, hints)
    except json.JSONDecodeError as error:
        cause = "the file is truncated" if not text[error.pos :].strip() else f"not valid JSON: {error.msg}"
        raise FormatError(error.lineno, cause) from None
    except RecursionError:
        raise FormatError(1, "the JSON is nested too deeply") from None
    except ValueError as error:
        keys = (re.search(rf'"{word}"\s*:', text, re.IGNORECASE) for word in re.findall(r"[A-Za-z_]+", str(error))[:8])
        place = next((key.start() for key in keys if key), 0)
        raise FormatError(text.count("\n", 0, place) + 1, str(error)) from None


def _number(value: Any) -> Any:
    return int(value) if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,18}\s*", value) else value


def _build(content: dict[str, Any], hints: Hints) -> tuple[Code, str]:
    """The code, and a few words on how it was read."""
    if whole_number("format", content.get("format", FORMAT), 1) > FORMAT:
        raise InputError(f"format {content['format']} is from a newer nbsc; this one reads up to format {FORMAT}")
    is_plain = "edges" in content and "partition" not in content
    if is_plain:
        _check_keys(content, PLAIN, ("punctured",))
    else:
        _check_keys(content, COUPLED, ("weights", "seed", "punctured", *STRUCTURE, *DERIVED))
    q = agreed("q", content.get("q"), hints.q, 0)
    field = {
        "q": 2 if q is None else q,
        "polynomial": agreed("polynomial", content.get("polynomial"), hints.polynomial, 0),
    }

    notes: list[str] = []
    code = _plain_code(content, field) if is_plain else _coupled_code(content, field, hints, notes)
    origin = content.get("origin", {})
    if not isinstance(origin, dict) or not isinstance(origin.get("removal", []), list):
        raise InputError("origin must be an object as nbsc writes it; put free text under notes")
    code = replace(code, origin=origin | {key: content[key] for key in FREE_TEXT if key in content})
    if is_plain and CIRCULANT_SIZE in origin:
        code = with_circulants(code, whole_number(CIRCULANT_SIZE, origin[CIRCULANT_SIZE], 1))
    how = "binary" if code.q == 2 else f"GF({code.q}), polynomial {code.polynomial}"
    return code, ", ".join([how, *notes])


def _check_keys(content: dict[str, Any], required: tuple[str, ...], optional: tuple[str, ...]) -> None:
    known = (*required, *optional, *SHARED, *FREE_TEXT)
    for key in content:
        if key not in known and not key.startswith(("_", "$")):
            close = get_close_matches(key, known, 1)
            raise InputError(f"{key[:40]} is no key of a code file" + (f"; did you mean {close[0]}?" if close else ""))
    if missing := [key for key in required if key not in content]:
        raise InputError(f"the file lacks {' and '.join(missing)}")


def _plain_code(content: dict[str, Any], field: dict[str, Any]) -> Code:
    checks, variables = whole_number("checks", content["checks"], 1), whole_number("variables", content["variables"], 1)
    check_size(variables, checks)
    edges = integer_table("edges", content["edges"], 2)
    if edges.shape[1] != 3:
        raise InputError("edges must list [check, variable, weight]")
    try:
        return Code.from_edges((checks, variables), *edges.T, punctured=content.get("punctured", ()), **field)
    except InputError as error:
        raise InputError(f"{error} (in the edges)") from None


def _coupled_code(content: dict[str, Any], field: dict[str, Any], hints: Hints, notes: list[str]) -> Code:
    """What is assumed is added to the `notes`."""
    coupling, seed = _coupling(content, hints, notes), content.get("seed", 0)
    for key in DERIVED:
        if content.get(key, getattr(coupling, key)) != getattr(coupling, key):
            raise InputError(f"{key} is {content[key]!r:.20}, but the tables have {getattr(coupling, key)}")
    code = Code.from_coupling(coupling, weights=_spelled_out(content.get("weights"), coupling.p), seed=seed, **field)
    unsent = np.zeros(code.variables, bool)
    unsent[places_among("punctured", content.get("punctured", ()), code.variables)] = True
    if unsent.all():
        raise InputError("every symbol is punctured")
    if code.q > 2 and "weights" not in content:
        notes.insert(0, f"random weights from seed {seed}")
    return replace(code, punctured=unsent)


def _spelled_out(weights: Any, p: int) -> Any:
    """A single number stands for all p weights of its circulant."""
    if not (isinstance(weights, list) and all(isinstance(row, list) for row in weights)):
        return weights
    if not any(isinstance(cell, list) for row in weights for cell in row):
        return weights
    return [[cell if isinstance(cell, list) else [cell] * p for cell in row] for row in weights]


def _coupling(content: dict[str, Any], hints: Hints, notes: list[str]) -> Coupling:
    partition, powers = (integer_table(name, content[name], 2) for name in ("partition", "powers"))
    p = whole_number("p", content["p"], 1)
    lowest = partition[partition != ZERO].min(initial=2)
    if lowest == 1 and hints.first is None and not {"format", "memory"} & content.keys():
        raise InputError(
            "partition has no component 0: its components either count from 1 (pass --first 1), "
            'or leave the first one empty (pass --first 0, or add "format": 1)'
        )
    one_based = hints.first or (lowest == 1 and content.get("memory") == partition.max() - 1)
    if one_based:
        notes.append("components from 1")
        partition = np.where(partition >= 0, partition - 1, partition)
    if (powers >= p).any():
        notes.append(f"powers taken mod {p}")
    structure = {key: content[key] for key in STRUCTURE if key in content}
    return Coupling(partition, np.where(powers >= 0, powers % p, powers), p, content["length"], **structure)


def _plain_number(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise InputError(f"the code's origin holds {value!r:.40}, which a code file cannot store")


def _tables_of(code: Code, coupling: Coupling) -> dict[str, Any]:
    """The keys of a code with circulants, without the structures that it does not use."""
    structure = {
        "tail_biting": coupling.tail_biting,
        "rows": coupling.gamma if coupling.has_double_edges else None,
        "cut_rows": coupling.cut_rows,
        "shortened": coupling.shortened.tolist(),
    }
    weights = [[_as_one_if_alike(cell) for cell in row] for row in block_weights(code, coupling).tolist()]
    tables = {"partition": coupling.partition.tolist(), "powers": coupling.powers.tolist(), "weights": weights}
    return {"p": coupling.p, "length": coupling.length, **{key: it for key, it in structure.items() if it}, **tables}


def _as_one_if_alike(weights: list[int]) -> list[int] | int:
    """Those of one circulant. A 0 stands where no edge is."""
    return max(weights) if len(set(weights) - {0}) < 2 else weights


def write_code_file(code: Code) -> bytes:
    content: dict[str, Any] = {"format": FORMAT, "q": code.q, "polynomial": code.polynomial}
    punctured = np.flatnonzero(code.punctured).tolist()
    if code.coupling:
        content |= _tables_of(code, code.coupling)
        content |= {"punctured": punctured} if punctured else {}
    else:
        content |= {"checks": code.checks, "variables": code.variables, "punctured": punctured}
        content |= {"edges": np.column_stack([code.rows, code.columns, code.weights]).tolist()}
    text = json.dumps(content | {"origin": dict(code.origin)}, indent=1, default=_plain_number)
    # One row of numbers a line. A real line end never stands inside a JSON string.
    return (re.sub(r"\[\n[-\d,\s]+\]", lambda row: json.dumps(json.loads(row[0])), text) + "\n").encode()
