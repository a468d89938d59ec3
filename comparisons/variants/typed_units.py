"""The unit in which a key's values were typed. Figures and tables give the values back in that unit."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from bondline import InputError
from bondline.reading import units
from bondline.reading.keys import kind_of
from bondline.reading.numerals import split_fraction, split_number


def unit_in(value: Any) -> str:
    """Return the unit of a pint quantity or of text such as "30 GPa". Any other value has the unit ""."""
    if hasattr(value, "units"):
        return f"{value.units:~C}".replace("Δ", "")
    if not isinstance(value, str):
        return ""
    try:
        _, unit = split_fraction(value) or split_number(value)
    except InputError:
        return ""
    return unit


def common_unit(key: str, values: Iterable[Any]) -> str:
    """Return the one unit that these values of a key were typed in. It is "" if they have none, or several."""
    kind = kind_of(key)
    found = {unit_in(value) for value in values} - {""}
    if kind is None or len(found) != 1:
        return ""
    unit = found.pop()
    try:
        units.conversion(unit, kind)
    except InputError:  # the rows with this unit fail, and say why
        return ""
    return unit


def in_unit(key: str, value: Any, unit: str) -> Any:
    """Convert a number or an array from the case file's own unit to a unit that `common_unit` has returned."""
    kind = kind_of(key)
    if not (unit and kind):
        return value
    zero, scale = units.conversion(unit, kind)
    converted = value / scale + zero
    if zero:  # round-off would make 0 °F into 1e-13 °F
        return np.round(converted, 9) + 0.0  # adding 0 turns −0 into 0
    return converted
