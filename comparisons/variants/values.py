"""The values of one varied key: a list, or a linear or logarithmic range."""

import json
import numbers
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from bondline import Case, InputError, limits
from bondline.curve import Array
from bondline.reading import units
from bondline.reading.keys import kind_of
from bondline.reading.lists import listed_quantities, sharing_unit, split_list
from bondline.reading.overrides import parse_value
from bondline.reading.schema import Table

_FORMS = "write a list (2,4,6), a range (2:8:4), a logarithmic range (1:100:5:log), or with --samples just 2:8"


@dataclass(frozen=True)
class Range:
    """From `low` to `high`, both included. A Sobol sample needs no `count`."""

    low: float
    high: float
    count: int | None
    log: bool

    def at(self, unit: Array) -> Array:
        values = self.low * (self.high / self.low) ** unit if self.log else self.low + (self.high - self.low) * unit
        return np.array(
            [float(f"{value:.12g}") for value in np.where(np.abs(values) < 1e-13 * abs(self.low), 0, values)]
        )


def normal(key: str, value: Any, inner: bool = False) -> Any:
    """Plain data, with a quantity in the case file's own unit. What is not finite stays text, to fail in its row.

    Text that is `inner`, inside a list or a table, is left for the case to read.
    """
    if isinstance(value, Table):
        return value.to_dict()
    if isinstance(value, Mapping):
        return {name: normal(f"{key}.{name}", item, inner=True) for name, item in value.items()}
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
        return [normal(key, item, inner=True) for item in value]
    if kind is not None and not inner:
        with suppress(InputError):
            return units.quantity(value, kind)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return float(value) if abs(float(value)) <= limits.LARGEST else str(value)
    return value if value is None or isinstance(value, bool) else str(value)


def value_in(case: Case, key: str) -> Any:
    """What the case itself has for a key, as plain data; None if it has nothing."""
    node: Any = case
    for part in key.split("."):
        is_item = part.isdecimal() and isinstance(node, tuple) and int(part) < len(node)
        node = node[int(part)] if is_item else getattr(node, part, None)
    return normal(key, node[0] if key == "plate.layup" and len(node) == 1 else node, inner=True)


def shown(value: Any) -> Any:
    """A value for one cell of a table."""
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _range(key: str, text: str) -> Range:
    parts = [part.strip() for part in text.split(":")]
    log = parts[-1].casefold() == "log"
    parts = parts[:-1] if log else parts
    kind = kind_of(key)
    if kind is None:
        raise InputError("is not a number, so it takes a list and no range", key, text)
    if len(parts) not in (2, 3) or not all(re.fullmatch(r"[0-9]{1,18}", part) and int(part) > 1 for part in parts[2:]):
        raise InputError(f"a range is START:STOP:COUNT, with a whole count of 2 or more; {_FORMS}", key, text)
    low, high = (units.named_quantity(part, kind, key) for part in sharing_unit(parts[:2]))
    if log and low * high <= 0:
        raise InputError("a logarithmic range cannot reach or cross 0", key, text)
    return Range(low, high, int(parts[2]) if parts[2:] else None, log)


def _items(given: Iterable[Any]) -> list[Any]:
    """The items of an array keep its unit. An endless sequence is cut off just past the limit."""
    return units.items(given) if hasattr(given, "shape") else list(islice(given, limits.SWEEP_CASES + 1))


def parse_values(key: str, given: str | Iterable[Any]) -> Range | list[Any]:
    """What `--vary KEY=...` means; from Python, any sequence is a list."""
    if not isinstance(given, str):
        if not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
            raise InputError(f"needs several values; {_FORMS}", key, given)
        values = [normal(key, value) for value in _items(given)]
    elif ":" in given and key != "title":
        return _range(key, given)
    else:
        values = [
            normal(key, parse_value(item))
            for item in (listed_quantities(given, key) if kind_of(key) else split_list(given))
        ]
    if not values:
        raise InputError(f"has no values; {_FORMS}", key)
    kind = kind_of(key)
    for value in values:  # a value out of range costs its row; one that cannot be read is a slip in the command
        if kind and kind is not units.ANGLE and isinstance(value, str) and value not in ("nan", "inf", "-inf"):
            units.named_quantity(value, kind, key)
    return values
