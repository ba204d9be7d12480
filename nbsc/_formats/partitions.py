"""A user's own partition."""

import json

from nbsc._errors import InputError
from nbsc._files import MAX_TYPED_BYTES, PathLike, read_text
from nbsc._formats.codefile import as_strict_json, pasted_table
from nbsc._formats.entries import in_file
from nbsc._formats.grid import body_of, read_grid


def read_partition(path: PathLike) -> list[list[int]]:
    """A γ×κ table of components: by itself, or as the `partition` of a code file or of the JSON of `overlap`."""
    text = read_text(path, MAX_TYPED_BYTES)
    with in_file(path):
        if '"partition"' not in text.lower():
            return pasted_table(body_of(read_grid(text))[1])
        try:
            return {key.lower(): value for key, value in json.loads(as_strict_json(text)).items()}["partition"]
        except (ValueError, KeyError, AttributeError, RecursionError):
            raise InputError("expected a table of components, a code file, or the JSON of `nbsc overlap`") from None
