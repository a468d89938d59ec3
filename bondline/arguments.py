"""Naming the argument of a public function that is of the wrong type."""

import inspect
import numbers
import os
import reprlib
from collections import abc
from functools import wraps
from types import NoneType, UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin

from .errors import BondlineError, InputError

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
_WORDS = {
    float: "a number",
    int: "a whole number",
    str: "text",
    bool: "True or False",
    os.PathLike: "a path",
    abc.Callable: "a function",
    abc.Mapping: "a dictionary",
    NoneType: "None",
}


class ArgumentError(InputError, TypeError):
    """An argument of the wrong type."""


def _options(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _fits(value: object, hint: Any) -> bool:
    """Text passes for a number, as it may hold one with its unit; and one item passes for a list."""
    kind, inner = get_origin(hint) or hint, get_args(hint)
    options = _options(hint)
    if len(options) > 1:
        return any(_fits(value, option) for option in options)
    if kind in (float, int):
        return isinstance(value, numbers.Real | str if kind is float else numbers.Integral)
    if kind is abc.Mapping and isinstance(value, abc.Mapping):
        return all(_fits(key, inner[0]) and _fits(item, inner[1]) for key, item in value.items())
    if kind is abc.Iterable and isinstance(value, list | tuple):
        return all(_fits(item, inner[0]) for item in value)
    if kind is Literal:
        return isinstance(value, str)
    return kind is Any or not isinstance(kind, type) or isinstance(value, kind)


def _described(hint: Any) -> str:
    def word(option: Any) -> str:
        kind = get_origin(option) or option
        if kind is abc.Iterable:
            return f"a list ({_described(get_args(option)[0])} in each place)"
        name = getattr(kind, "__name__", str(kind)).replace("Result", "Comparison")
        return _WORDS.get(kind) or f"{'an' if name[0] in 'AEIOU' else 'a'} {name}"

    return " or ".join(dict.fromkeys(map(word, _options(hint))))


def _misfit(function: abc.Callable[..., object], args: tuple[Any, ...], kwargs: dict[str, Any]) -> ArgumentError | None:
    """Return the error for the first argument that does not fit its annotation, if there is one."""
    parameters = inspect.signature(function).parameters
    given = dict(zip(parameters, args, strict=False)) | kwargs
    for name, parameter in parameters.items():
        hint = parameter.annotation
        if name not in given or hint is parameter.empty or _fits(given[name], hint):
            continue
        problem = f"must be {_described(hint)}, not {reprlib.repr(given[name])}"
        if name == "case" and isinstance(given[name], str | os.PathLike):
            problem += "; bondline.load_case reads a file"
        return ArgumentError(problem, name, source=function.__name__)
    return None


def explained(function: abc.Callable[Arguments, Value]) -> abc.Callable[Arguments, Value]:
    """Make a function name an argument of the wrong type.

    It looks at the arguments only after a call has failed, so it refuses nothing that works and costs nothing.
    """

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        try:
            return function(*args, **kwargs)
        except (TypeError, AttributeError, ValueError, LookupError) as error:
            if isinstance(error, BondlineError):
                raise
            misfit = _misfit(function, args, kwargs)
            if misfit:
                raise misfit from None
            raise

    return call
