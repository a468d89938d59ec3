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


def explained(function: abc.Callable[Arguments, Value]) -> abc.Callable[Arguments, Value]:
    """Looks at the arguments only after a call has failed, so it refuses nothing that works and costs nothing."""

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        try:
            return function(*args, **kwargs)
        except (TypeError, AttributeError, ValueError, LookupError) as error:
            signature = inspect.signature(function)
            given = {**dict(zip(signature.parameters, args, strict=False)), **kwargs}
            for name, parameter in () if isinstance(error, BondlineError) else signature.parameters.items():
                hint = parameter.annotation
                if name in given and hint is not parameter.empty and not _fits(given[name], hint):
                    advice = (
                        "; bondline.load_case reads a file"
                        if name == "case" and isinstance(given[name], str | os.PathLike)
                        else ""
                    )
                    problem = f"must be {_described(hint)}, not {reprlib.repr(given[name])}{advice}"
                    raise ArgumentError(problem, name, source=function.__name__) from None
            raise

    return call
