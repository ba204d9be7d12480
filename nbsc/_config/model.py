"""The base of a config's models, and the field that an `Option` declares."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from functools import partial
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    create_model,
    model_validator,
)

from nbsc._config.text import listed, plain_key, scalar_of, unquoted
from nbsc._errors import InputError
from nbsc._options import Option

T = TypeVar("T")
Settings = dict[str, Any]  # options by name, as a function takes them and as JSON holds them


class UnknownKeyError(InputError):
    def __init__(self, key: str, known: list[str]) -> None:
        close = get_close_matches(key, known, 1)
        advice = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(known)}"
        super().__init__(f"unknown key; {advice}")
        self.key = key


class Model(BaseModel):
    """A part of a config. It remembers which of its keys were `given`."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _with_plain_keys(cls, given: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        plain = {}
        for key, value in _as_mapping(cls.spelled_out(given)).items():
            if plain_key(key) not in known:
                raise UnknownKeyError(plain_key(key), known)
            if plain_key(key) in plain:
                raise InputError(f"the key {key} is given twice")
            plain[plain_key(key)] = value
        return plain

    @classmethod
    def spelled_out(cls, given: Any) -> Any:
        """The keys that a short form stands for, in a model that has one."""
        return given

    @classmethod
    def read(cls, given: Any) -> Self:
        """The model of what was typed, or an InputError that names the first wrong key."""
        try:
            return cls.model_validate(given)
        except ValidationError as errors:
            raise InputError(_first_cause(errors)) from None

    @classmethod
    def options(cls) -> list[Option]:
        return [each for field in cls.model_fields.values() for each in field.metadata if isinstance(each, Option)]

    def given(self) -> Settings:
        return self.model_dump(exclude_unset=True, by_alias=True)

    def changed(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    def with_defaults(self) -> Self:
        """The same, in which every default counts as given."""
        return self.changed(**{name: value for name, value in self if value is not None})


def _first_cause(errors: ValidationError) -> str:
    error = errors.errors(include_url=False)[0]
    place, cause = list(error["loc"]), error.get("ctx", {}).get("error")
    if isinstance(cause, UnknownKeyError):
        place.append(cause.key)
    if cause is None:
        cause = "is missing" if error["type"] == "missing" else f"{error['msg'].lower()}, not {error['input']!r:.40}"
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
    return f"{path or 'the config'}: {cause}"


@contextmanager
def under(key: str) -> Iterator[None]:
    """Name the key in the errors of general checks."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def _as_mapping(given: Any) -> Mapping[Any, Any]:
    if isinstance(given, Mapping):
        return given
    if scalar_of(given) is None:  # a key with nothing under it
        return {}
    raise InputError(f"expected a section of keys, not {given!r:.40}")


def _by_name(given: Any) -> Mapping[str, Any]:
    entries = _as_mapping(given)
    for name in entries:
        if not isinstance(name, str):
            raise InputError(f"YAML has read a name as {name!r}; put it in quotes")
    return entries


def _on_or_off(given: Any) -> Any:
    if isinstance(given, str) and not given.strip():
        return {}
    switch = scalar_of(given)
    if switch is None or switch is False:
        return None
    return {} if switch is True else given


def _text(given: Any) -> str:
    if not isinstance(given, str):
        raise InputError(f"expected text, not {given!r:.40}")
    return unquoted(given)


ByName = Annotated[dict[str, T], BeforeValidator(_by_name), Field(default_factory=dict)]
Switchable = Annotated[T | None, BeforeValidator(_on_or_off), Field(None)]  # `true` gives the defaults, `false` None
Several = Annotated[list[T], BeforeValidator(listed), Field(min_length=1)]  # one may stand for a list
Text = Annotated[str, BeforeValidator(_text)]


def declared(option: Option, *, sweep: bool = False, nullable: bool = False) -> tuple[Any, ...]:
    """For `Annotated`: a field with an option's default, check, schema and line in the docs.

    Args:
        sweep: It takes a list of values as well.
        nullable: It takes `null`, which means something else than leaving it out.
    """
    read = partial(_value_of, option, sweep=sweep, nullable=nullable)
    accepted = _accepted_type(option, sweep=sweep)
    validator = PlainValidator(read, json_schema_input_type=accepted | None if nullable else accepted)
    return option, Field(option.default, description=option.help), validator


def model_of(name: str, options: Iterable[Option], swept: Iterable[str] = (), base: type[Model] = Model) -> Any:
    """A model with a field for each option, for those that are passed on by name."""
    fields: Settings = {
        option.name: Annotated[Any, *declared(option, sweep=option.name in swept)] for option in options
    }
    return create_model(name, __base__=base, **fields)


def _accepted_type(option: Option, *, sweep: bool) -> Any:
    if option.shape:
        return option.shape
    single: Any = option.type
    if option.choices and not option.open:
        single = Literal[option.choices]
    elif option.limits:
        single = Annotated[single, Field(ge=option.limits[0], le=option.limits[1])]
    return single | list[single] if sweep or option.many else single


def _value_of(option: Option, given: Any, *, sweep: bool, nullable: bool) -> Any:
    if option.shape:
        return _in_shape(option, given)
    if nullable and scalar_of(given) is None:
        return None
    if not (option.many or (sweep and isinstance(given, list))):
        return _single_value(option, given)
    if given == []:
        raise InputError("the list is empty")
    return [_single_value(option, item) for item in listed(given)]


def _single_value(option: Option, given: Any) -> Any:
    return option.check_one(_text(given) if option.type is str else scalar_of(given))


def _in_shape(option: Option, given: Any) -> Any:
    adapter = TypeAdapter(option.shape, config=ConfigDict(allow_inf_nan=False))
    try:
        return adapter.validate_python(unquoted(given) if isinstance(given, str) else given)
    except ValidationError:
        raise InputError(f"{given!r:.40} will not do. {option.help}") from None
