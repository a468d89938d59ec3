"""The values of one varied key: a list, a linear or logarithmic range, or a distribution."""

import json
import numbers
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from bondline import Case, InputError, limits
from bondline.reading import units
from bondline.reading.keys import kind_of
from bondline.reading.lists import listed_quantities, sharing_unit, split_list
from bondline.reading.overrides import parse_value
from bondline.reading.schema import Table

from .distributions import Distribution, is_distribution, read_distribution, typed_arguments
from .typed_units import common_unit

_FORMS = (
    "write a list (2,4,6), a range (2:8:4), a logarithmic range (1:100:5:log), or with --samples just 2:8 or"
    " normal(5, 1)"
)
_ROUND_OFF = 1e-13
"""A value of a range that is smaller than this share of its start is meant to be 0."""


@dataclass(frozen=True)
class Range:
    """The values from `low` to `high`, both included. A Sobol sample needs no `count`."""

    low: float
    high: float
    count: int | None
    log: bool

    def at(self, share: float) -> float:
        """Return the value that lies this share of the way through the range."""
        if self.log:
            value = self.low * (self.high / self.low) ** share
        else:
            value = self.low + (self.high - self.low) * share
        if abs(value) < _ROUND_OFF * abs(self.low):
            return 0.0
        return float(f"{value:.12g}")


class Axis(NamedTuple):
    """The values of one key in the case file's own unit, and the unit in which they were typed, if any."""

    values: list[Any] | Range | Distribution
    unit: str


def as_plain_data(key: str, value: Any, inner: bool = False) -> Any:
    """Convert a value to plain data in the case file's own unit. What is not finite stays text, to fail in its row.

    Text that is `inner`, inside a list or a table, is left for the case to read.
    """
    if isinstance(value, Table):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {name: as_plain_data(f"{key}.{name}", item, inner=True) for name, item in value.items()}
    if np.ma.is_masked(value):
        raise InputError("has a masked value; leave it out", key)
    kind = kind_of(key)
    if hasattr(value, "units") or hasattr(value, "unit"):
        if kind is None:
            raise InputError("takes no value with a unit", key, str(value))
        value = units.quantities(value, kind, key)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [as_plain_data(key, item, inner=True) for item in value]
    if kind is not None and not inner:
        with suppress(InputError):
            return units.quantity(value, kind)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Real) and abs(float(value)) <= limits.LARGEST:
        return float(value)
    return str(value)


def value_in(case: Case, key: str) -> Any:
    """Return what the case itself has for a key, as plain data. It is None if the case has nothing."""
    if key.partition(".")[0] in ("plate", "adhesive") and case.is_control and "plate" not in case.to_dict():
        return None  # a control beam has only a placeholder
    node: Any = case
    for part in key.split("."):
        if part.isdecimal() and isinstance(node, tuple) and int(part) < len(node):
            node = node[int(part)]
        else:
            node = getattr(node, part, None)
    if key == "plate.layup" and node and len(node) == 1:
        node = node[0]
    return as_plain_data(key, node, inner=True)


def as_cell(value: Any) -> Any:
    """Return a value as it stands in one cell of a table, where a list or a table is JSON."""
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False)
    return value


def _is_count(text: str) -> bool:
    return re.fullmatch(r"[0-9]{1,18}", text) is not None and int(text) > 1


def _range(key: str, text: str) -> Axis:
    kind = kind_of(key)
    if kind is None:
        raise InputError("is not a number, so it takes a list and no range", key, text)
    parts = [part.strip() for part in text.split(":")]
    log = parts[-1].casefold() == "log"
    if log:
        parts.pop()
    count = None
    if len(parts) == 3 and _is_count(parts[-1]):
        count = int(parts.pop())
    if len(parts) != 2:
        raise InputError(f"a range is START:STOP:COUNT, with a whole count of 2 or more; {_FORMS}", key, text)
    ends = sharing_unit(parts)
    low, high = (units.named_quantity(end, kind, key) for end in ends)
    if log and low * high <= 0:
        raise InputError("a logarithmic range cannot reach or cross 0", key, text)
    return Axis(Range(low, high, count, log), common_unit(key, ends))


def _items(key: str, given: str | Iterable[Any]) -> list[Any]:
    """Return the items of a list as they were given. An endless sequence is cut off just past the limit."""
    if isinstance(given, str) and kind_of(key):
        return [parse_value(item) for item in listed_quantities(given, key)]
    if isinstance(given, str):
        return [parse_value(item) for item in split_list(given)]
    if not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise InputError(f"needs several values; {_FORMS}", key, given)
    if hasattr(given, "shape"):  # the items of an array must keep its unit
        return units.items(given)
    return list(islice(given, limits.SWEEP_CASES + 1))


def _list(key: str, given: str | Iterable[Any]) -> Axis:
    items = _items(key, given)
    if not items:
        raise InputError(f"has no values; {_FORMS}", key)
    values = [as_plain_data(key, item) for item in items]
    # A value out of range costs only its row. One that cannot be read is a slip in the command, and is refused.
    kind = kind_of(key)
    if kind and kind is not units.ANGLE:
        for value in values:
            if isinstance(value, str) and value not in ("nan", "inf", "-inf"):
                units.named_quantity(value, kind, key)
    return Axis(values, common_unit(key, items))


def read_axis(key: str, given: str | Iterable[Any]) -> Axis:
    """Read what follows `--vary KEY=`. From Python, any sequence is a list."""
    if isinstance(given, str) and is_distribution(key, given):
        return Axis(read_distribution(key, given), common_unit(key, typed_arguments(key, given)[:1]))
    if isinstance(given, str) and ":" in given and key != "title":
        return _range(key, given)
    return _list(key, given)
