"""Lists as people type them on a command line."""

import re
from collections.abc import Iterable
from typing import cast

from bondline.errors import InputError

from . import units
from .numerals import split_number
from .textfiles import as_typed


def split_list(text: str) -> list[str]:
    """Split at semicolons if there are any, else at commas; never inside brackets or quotes."""
    separator = ";" if ";" in text else ","
    depth, quoted = 0, False
    items = [""]
    for character in text:
        if character == '"':
            quoted = not quoted
        elif character in "[({" and not quoted:
            depth += 1
        elif character in "])}" and not quoted:
            depth -= 1
        if character == separator and not depth and not quoted:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items if item.strip()]


def sharing_unit(items: list[str]) -> list[str]:
    """A unit that only the last number has, as in 2,4,6 GPa, belongs to them all."""
    try:
        *others, last = [split_number(item)[1] for item in items] or [""]
    except InputError:
        return items
    if not last or any(others):
        return items
    return [f"{item} {last}" for item in items[:-1]] + items[-1:]


def listed_quantities(text: str, key: str) -> list[str]:
    """Return the quantities in a list, each with its unit if it has one."""
    text = as_typed(text)
    if re.fullmatch(r"[+-]?\d+,\d+\s*[^\d\s,.;eE][^,;]*", text.strip()):
        raise InputError("is ambiguous: one value with a decimal comma, or two? Give each its unit", key, text)
    if re.search(r"\d,0\d\d(?![\d.])", text) and ";" not in text:
        raise InputError("is ambiguous: commas separate the values, so write 30000 for 30,000", key, text)
    return sharing_unit(split_list(text))


def several(given: Iterable[float | str] | float, key: str) -> list[float | str]:
    """Return the quantities of a sequence or a typed list, or one alone as a list."""
    if isinstance(given, str):
        return list(listed_quantities(given, key))
    if isinstance(given, Iterable) and getattr(given, "ndim", 1) != 0:  # a pint scalar claims to be iterable
        return units.items(given)
    return [cast(float, given)]


def lengths(given: Iterable[float | str] | float, key: str) -> list[float]:
    """Return `several` lengths, in mm."""
    return [units.named_quantity(item, units.LENGTH, key) for item in several(given, key)]
