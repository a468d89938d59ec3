"""The base of the case classes: frozen, strict about keys, with short errors."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, model_validator

from bondline import limits
from bondline.errors import InputError, choices, pick

from . import units

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


def translated(error: ValidationError) -> InputError:
    """The first of pydantic's complaints, as a message with the dotted key and the value."""
    first = error.errors()[0]
    path = [str(part) for part in first["loc"]]
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, InputError) and cause.key:
        return InputError(cause.problem, ".".join([*path, cause.key]), cause.value)
    key = ".".join(path)
    if first["type"] == "missing":
        return InputError("is missing", key)
    problem = cause.problem if isinstance(cause, InputError) else first["msg"].replace("Input should", "must")
    if isinstance(first["input"], Mapping):
        return InputError(problem, key)
    return InputError(problem, key, first["input"])


class _ShortErrors(ModelMetaclass):
    def __call__(cls, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().__call__(*args, **kwargs)
        except ValidationError as error:
            raise translated(error) from None


class Table(BaseModel, metaclass=_ShortErrors):
    """One table of a case file. Keys may come in any letter case."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    unwritten_defaults: ClassVar[tuple[str, ...]] = ()
    """Keys that are left out at their default, so that a case without them is stored as it was before they came."""

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, cls):
            return data
        if not isinstance(data, Mapping):
            raise InputError(f"must be a table with keys from: {', '.join(cls.model_fields)}")
        names = {name.casefold(): name for name in cls.model_fields}
        known: dict[str, Any] = {}
        for key, value in data.items():
            name = names.get(folded(key))
            if name is None:
                raise InputError(f"unknown key; {choices(str(key), cls.model_fields)}", str(key)[:60])
            if name in known:
                raise InputError("is given twice", name)
            known[name] = value
        return known

    def to_dict(self) -> dict[str, Any]:
        """The table as plain data in N, mm, MPa, °C and degrees, as a case file would hold it."""
        defaults = {name: type(self).model_fields[name].default for name in self.unwritten_defaults}
        return {name: _plain(value) for name, value in self if value is not None and value != defaults.get(name)}


def _plain(value: Any) -> Any:
    if isinstance(value, Table):
        return value.to_dict()
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def folded(key: object) -> str:
    """A key or name with letter case and surrounding space removed."""
    return str(key).strip().casefold()


def measured(kind: units.Kind, allowed: Callable[[float], bool] | None = None, rule: str = "") -> PlainValidator:
    """A validator for a quantity of this kind; `rule` says in words what `allowed` accepts."""

    def convert(value: object) -> float:
        number = units.quantity(value, kind)
        if allowed and not allowed(number):
            raise InputError(f"must be {rule}")
        return number

    return PlainValidator(convert)


def positive(kind: units.Kind) -> PlainValidator:
    """A validator for a quantity above zero."""
    return measured(kind, lambda number: number >= limits.SMALLEST, "greater than 0")


def one_of(what: str, *allowed: str) -> PlainValidator:
    """A validator for one of a few names, in any letter case."""
    return PlainValidator(lambda name: pick(str(name), allowed, what))


def distance(value: object) -> float:
    """A length of 0 or more. What round-off has left of 0, as in 4020 − 4.02 * 1000, is 0."""
    number = units.quantity(value, units.LENGTH)
    if number < -limits.ROUND_OFF:
        raise InputError("must be 0 or more")
    return number if number > limits.ROUND_OFF else 0.0


def as_list(value: object, most: int, what: str) -> tuple[Any, ...]:
    """The items of a list, refused before any is read if there are too many."""
    if isinstance(value, Iterable) and getattr(value, "ndim", 0) > 0:
        value = units.items(value)
    if not isinstance(value, list | tuple):
        raise InputError(f"must be a list of {what}")
    if len(value) > most:
        raise InputError(f"has {len(value)} {what}; the limit is {most}")
    return tuple(value)


Size = Annotated[float, positive(units.LENGTH)]
Distance = Annotated[float, PlainValidator(distance)]
Modulus = Annotated[float, positive(units.STRESS)]
Force = Annotated[float, measured(units.FORCE)]
Ratio = Annotated[float, measured(units.RATIO)]
Expansion = Annotated[float, measured(units.EXPANSION)]
Temperature = Annotated[float, measured(units.TEMPERATURE, lambda t: t > -273.15, "above absolute zero")]
Damage = Annotated[float, measured(units.RATIO, lambda d: 0 <= d < 1, "at least 0 and below 1")]
