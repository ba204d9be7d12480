"""nbsc's own code file: JSON that a person can type from a paper."""

import json
import re
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from nbsc._codes.code import Code, block_weights
from nbsc._codes.coupling import Coupling, check_size, integer_table
from nbsc._errors import InputError, whole_number
from nbsc._files import PathLike, read_text, write_bytes
from nbsc._formats.entries import FormatError, Hints, agreed

FORMAT = 1
COUPLED, PLAIN = ("p", "length", "partition", "powers"), ("checks", "variables", "edges")
SHARED = ("format", "q", "polynomial", "origin", "name", "comment", "description", "source", "notes")
DERIVED = ("gamma", "kappa", "memory")
_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_COMMENTS = re.compile(rf"({_STRING})|(?://|#)[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMAS = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])")


def without_comments(text: str) -> str:
    """Strict JSON with the same line numbers: no comments, and no comma before a closing bracket."""
    if '"' not in text:  # a word processor's quotes
        text = text.translate(str.maketrans("“”'", '"""'))
    text = _COMMENTS.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    return _LAST_COMMAS.sub(lambda found: found[1] or "", text)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key.strip().lower() in found:
            raise InputError(f"{key} is given twice")
        found[key.strip().lower()] = value
    return found


def read_code_file(text: str, hints: Hints) -> tuple[Code, str]:
    text = without_comments(text)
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
    if whole_number("format", content.get("format", FORMAT), 1) > FORMAT:
        raise InputError(f"format {content['format']} is from a newer nbsc; this one reads format {FORMAT}")
    plain = "edges" in content and "partition" not in content
    required, optional = (PLAIN, ("punctured",)) if plain else (COUPLED, ("weights", "seed", *DERIVED))
    known = (*required, *optional, *SHARED)
    for key in content:
        if key not in known and not key.startswith(("_", "$")):
            close = get_close_matches(key, known, 1)
            raise InputError(f"{key[:40]} is no key of a code file" + (f"; did you mean {close[0]}?" if close else ""))
    if missing := [key for key in required if key not in content]:
        raise InputError(f"the file lacks {' and '.join(missing)}")
    q = agreed("q", content.get("q"), hints.q, 0)
    field: dict[str, Any] = {
        "q": 2 if q is None else q,
        "polynomial": agreed("polynomial", content.get("polynomial"), hints.polynomial, 0),
    }
    if plain:
        shape = (whole_number("checks", content["checks"], 1), whole_number("variables", content["variables"], 1))
        check_size(shape[1], shape[0])
        edges = integer_table("edges", content["edges"], 2)
        if edges.shape[1] != 3:
            raise InputError("edges must list [check, variable, weight]")
        try:
            code = Code.from_edges(shape, *edges.T, punctured=content.get("punctured", ()), **field)
        except InputError as error:
            raise InputError(f"{error} (in the edges)") from None
    else:
        coupling = Coupling(content["partition"], content["powers"], content["p"], content["length"])
        for key in DERIVED:
            if content.get(key, getattr(coupling, key)) != getattr(coupling, key):
                raise InputError(f"{key} is {content[key]!r:.20}, but the tables have {getattr(coupling, key)}")
        code = Code.from_coupling(coupling, weights=content.get("weights"), seed=content.get("seed", 0), **field)
    how = "binary" if code.q == 2 else f"GF({code.q}), polynomial {code.polynomial}"
    if code.q > 2 and not plain and "weights" not in content:
        how += f", random weights from seed {content.get('seed', 0)}"
    origin = content.get("origin", {})
    if not isinstance(origin, dict) or not isinstance(origin.get("removal", []), list):
        raise InputError("origin must be an object as nbsc writes it; put free text under notes")
    return replace(code, origin=origin | {key: content[key] for key in SHARED[4:] if key in content}), how


def load_code(path: PathLike) -> Code:
    """Read a code file that nbsc wrote, without the other formats' readers."""
    return read_code_file(read_text(path), Hints(None, None, None))[0]


def save_code(code: Code, path: PathLike) -> None:
    write_bytes(path, write_code_file(code))


def write_code_file(code: Code) -> bytes:
    content: dict[str, Any] = {"format": FORMAT, "q": code.q, "polynomial": code.polynomial}
    if coupling := code.coupling:
        content |= {"p": coupling.p, "length": coupling.length, "partition": coupling.partition.tolist()}
        content |= {"powers": coupling.powers.tolist(), "weights": block_weights(code, coupling).tolist()}
    else:
        content |= {
            "checks": code.checks,
            "variables": code.variables,
            "punctured": np.flatnonzero(code.punctured).tolist(),
        }
        content |= {"edges": np.column_stack([code.rows, code.columns, code.weights]).tolist()}
    text = json.dumps(content | {"origin": dict(code.origin)}, indent=1)
    # One row of numbers a line. A real line end never stands inside a JSON string.
    return (re.sub(r"\[\n[-\d,\s]+\]", lambda row: json.dumps(json.loads(row[0])), text) + "\n").encode()
