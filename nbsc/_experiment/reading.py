"""Reading a config as people type it, and checking it against the schema."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError
from yaml.composer import Composer

from nbsc._errors import InputError
from nbsc._experiment.migration import upgrade, with_estimate_for_floor
from nbsc._experiment.sections import FORMAT, schema
from nbsc._files import MAX_TYPED_BYTES, read_text

MAX_CONFIG_VALUES = 200_000
_NUMBER = re.compile(r"[+-]?(\d[\d_]*\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_QUOTES = ("''", '""', "“”", "‘’")
_TYPES = {
    "integer": "a whole number",
    "number": "a number",
    "string": "text",
    "array": "a list",
    "object": "a section of keys",
    "boolean": "true or false",
    "null": "null",
}


class _Loader(Composer, yaml.CBaseLoader):
    """Leaves every scalar as text, for the schema to type: YAML 1.1 reads 1e-5 as text, 010 as 8 and `no` as false.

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
            if not isinstance(key, str) or key in own:  # aliases can make any other key too large to print
                problem = f"the key {key:.100} is given twice" if isinstance(key, str) else "a key must be a name"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key_node.start_mark)
            if key == "<<":
                for part in reversed(value if isinstance(value, list) else [value]):
                    merged |= part if isinstance(part, dict) else {key: part}
            else:
                own[key] = value
        return merged | own


class _Unread:
    """A value in a place that takes none. It prints as it was typed."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return self.text


def read_yaml(path: Path) -> Any:
    return parse_yaml(read_text(path, MAX_TYPED_BYTES), str(path))


def parse_yaml(text: str, path: str) -> Any:
    """The one document of a text, with every scalar as text. `path` names it in errors."""
    # YAML forbids tabs. One that indents stands for the file's smallest indentation in spaces.
    width = min(map(len, re.findall(r"^( +)[^\s#]", text, re.MULTILINE)), default=2)
    text = re.sub(r"^[ \t]+", lambda indent: indent[0].replace("\t", " " * width), text, flags=re.MULTILINE).replace(
        "\t", " "
    )
    try:
        documents = [document for document in yaml.load_all(text, _Loader) if document]
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from None
    if len(documents) != 1:
        raise InputError(f"{path}: expected one YAML document, found {len(documents)}")
    return documents[0]


def _typed(value: Any, rules: Mapping[str, Any], budget: list[int]) -> Any:
    """Give text the type that the schema wants. Keys and choices may come in any case, with - or _."""
    budget[0] -= 1
    if budget[0] < 0:
        raise InputError(f"the config has more than {MAX_CONFIG_VALUES:,} values")
    types = rules.get("type", [])
    if not types:  # the schema will refuse it; aliases can make what lies deeper too large to follow
        return _Unread(value if isinstance(value, str) else "...")
    if isinstance(value, Mapping):
        known = rules.get("properties", {})
        others = rules.get("additionalProperties") or {}
        typed = {}
        for given, item in value.items():
            key = str(given) if others else str(given).strip().lower().replace("-", "_")
            if key in typed:
                raise InputError(f"{given}: the key is given twice")
            typed[key] = _typed(item, known.get(key, others), budget)
        return typed
    if isinstance(value, list | tuple):
        return [_typed(item, rules.get("items", {}), budget) for item in value]
    if isinstance(value, str) and not value.strip() and "object" in types:  # a section with nothing under it
        return {}
    if isinstance(value, str):
        value = _from_text(value, rules)
    if value is None and "object" in types:
        return False if "boolean" in types else {}
    whole = isinstance(value, float) and value.is_integer() and "integer" in types
    return int(value) if whole else float(value) if type(value) is int and "number" in types else value


def _from_text(text: str, rules: Mapping[str, Any]) -> Any:
    word = text.strip()
    word = word[1:-1] if len(word) > 1 and word[0] + word[-1] in _QUOTES[2:] else word
    if "enum" in rules:
        return word.lower().replace("_", "-")
    if "string" in rules["type"]:
        return word
    if _NUMBER.fullmatch(word):
        plain = word.replace("_", "")
        return int(plain) if re.fullmatch(r"[+-]?\d{1,18}", plain) else float(plain)
    words = {
        "": None,
        "~": None,
        "null": None,
        "none": None,
        "true": True,
        "yes": True,
        "on": True,
        "false": False,
        "no": False,
        "off": False,
    }
    return words.get(word.lower(), word)


def _explain(error: ValidationError) -> str:
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in error.absolute_path).lstrip(".")
    rules: Any = error.schema
    if error.validator == "additionalProperties":
        section: Any = error.instance
        key = next(key for key in section if key not in rules["properties"])
        close = get_close_matches(key, rules["properties"], 1)
        advice = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(rules['properties'])}"
        return f"{path}.{key}: unknown key; {advice}".lstrip(".")
    if error.validator == "type":
        wanted = [_TYPES[name] for name in ([rules["type"]] if isinstance(rules["type"], str) else rules["type"])]
        return f"{path or 'the config'}: expected {' or '.join(wanted)}, not {error.instance!r:.40}"
    return f"{path}: {error.message[:200]}"


def typed(raw: Any) -> Any:
    """A config, or a part of one, with the keys and the types of the schema."""
    return _typed(raw, schema(), [MAX_CONFIG_VALUES])


def checked(raw: Any) -> dict[str, Any]:
    """The config with its types and in today's format, or an error that names the first wrong key."""
    stated = typed({key: raw[key] for key in raw if str(key).lower() == "format"}) if isinstance(raw, dict) else {}
    format_ = stated.get("format", 1)
    if isinstance(format_, int) and format_ > FORMAT:
        raise InputError(f"format {format_} is from a newer nbsc; this one reads up to format {FORMAT}")
    config = typed(with_estimate_for_floor(raw) if format_ == 1 else raw)
    for error in Draft202012Validator(schema()).iter_errors(config):
        raise InputError(_explain(error))
    if format_ == 1:
        upgrade(config)
    return config | {"format": FORMAT}
