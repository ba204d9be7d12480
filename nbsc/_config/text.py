"""YAML as people type it. Every scalar stays text until its option says what it is."""

import re
from pathlib import Path
from typing import Any

import yaml
from yaml.composer import Composer

from nbsc._errors import InputError
from nbsc._files import MAX_TYPED_BYTES, read_text

MAX_VALUES = 200_000
_NUMBER = re.compile(r"[+-]?(\d[\d_]*\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_WHOLE_NUMBER = re.compile(r"[+-]?\d{1,18}")
_CURLY_QUOTES = ("“”", "‘’")
_WORDS = {
    **dict.fromkeys(["", "~", "null", "none"]),
    **dict.fromkeys(["true", "yes", "on"], True),
    **dict.fromkeys(["false", "no", "off"], False),
}


class _Loader(Composer, yaml.CBaseLoader):
    """YAML 1.1 would read 1e-5 as text, 010 as 8 and `no` as false, so no scalar gets a type here.

    The C library parses, since that is quick. Python builds the tree, since deep nesting would overflow C's stack.
    """

    def __init__(self, text: str) -> None:
        yaml.CBaseLoader.__init__(self, text)
        Composer.__init__(self)

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, value = key_node.value, self.construct_object(value_node, True)
            if not isinstance(key, str):
                raise yaml.MarkedYAMLError(problem="a key must be a name", problem_mark=key_node.start_mark)
            if key in own:
                problem = f"the key {key:.100} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key_node.start_mark)
            if key != "<<":
                own[key] = value
                continue
            for part in reversed(listed(value)):
                merged |= part if isinstance(part, dict) else {key: part}
        return merged | own


def listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def read_yaml(path: Path) -> Any:
    return parse_yaml(read_text(path, MAX_TYPED_BYTES), str(path))


def parse_yaml(text: str, name: str) -> Any:
    """The one document of a text, which errors call by this `name`."""
    try:
        documents = [document for document in yaml.load_all(_without_tabs(text), _Loader) if document]
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{name}{line}: not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None
    if len(documents) != 1:
        raise InputError(f"{name}: expected one YAML document, found {len(documents)}")
    return documents[0]


def _without_tabs(text: str) -> str:
    """YAML forbids tabs. One that indents stands for the file's smallest indentation in spaces."""
    width = min(map(len, re.findall(r"^( +)[^\s#]", text, re.MULTILINE)), default=2)
    text = re.sub(r"^[ \t]+", lambda indent: indent[0].replace("\t", " " * width), text, flags=re.MULTILINE)
    return text.replace("\t", " ")


def check_size(document: Any) -> None:
    """Aliases can make a short file stand for billions of values."""
    waiting, count = [document], 0
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict | list):
            count += len(value)
            waiting.extend(value.values() if isinstance(value, dict) else value)
        if count > MAX_VALUES:
            raise InputError(f"the config has more than {MAX_VALUES:,} values")


def unquoted(text: str) -> str:
    """A text without the spaces, and a word processor's quotes, around it."""
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] + text[-1] in _CURLY_QUOTES else text


def scalar_of(given: Any) -> Any:
    """The number, truth value or None that a text spells. Anything else is returned as it is."""
    if not isinstance(given, str):
        return given
    word = unquoted(given)
    if _NUMBER.fullmatch(word):
        digits = word.replace("_", "")
        return int(digits) if _WHOLE_NUMBER.fullmatch(digits) else float(digits)
    return _WORDS.get(word.lower(), word)


def plain_key(key: object) -> str:
    """Keys may come in any case, and with - for _."""
    return str(key).strip().lower().replace("-", "_")
