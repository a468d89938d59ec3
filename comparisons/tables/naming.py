"""The columns that a user names in --overlay-columns, such as "Jack1+Jack2", "(Front+Back)/2" or "SG1@20 (µε)"."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from bondline import InputError

from .cells import Stored
from .headers import Column
from .headings import heading, name_and_unit
from .numeric import Table

_NUMBER = r"(\d*\.?\d+)"
_FACTOR_FIRST = re.compile(rf"{_NUMBER}\s*\*(.+)")
_FACTOR_LAST = re.compile(rf"(.+)([*/])\s*{_NUMBER}")
_MEAN = re.compile(r"(?:mean|average)\s*\((.+)\)", re.IGNORECASE)
_MOST_SIGNS = 200


def rivals(role: str, columns: list[Column]) -> InputError:
    """Return the error for several columns that could each have one role."""
    names = " and ".join(f'"{column.name}"' if column.name else str(column) for column in columns[:4])
    first, second = columns[0].place + 1, columns[1].place + 1
    cure = f"name one by its heading or number, as in --overlay-columns {role}={first}"
    if role == "load":
        cure += f", or add them up with load={first}+{second}"
    elif role in ("deflection", "slip"):
        cure += f', or take the mean of two sensors in a log with "{role}=0.5*{first}+0.5*{second}"'
    return InputError(f"is ambiguous: {names} could each be {role}; {cure}")


def _called(table: Table, wanted: str) -> list[Column]:
    """Find columns by number; else by their own heading, as typed or in any letter case; else by one over them."""
    if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(table.columns):
        return [table.columns[int(wanted) - 1]]

    def answers(name: str, fold: Callable[[str], str]) -> bool:
        forms = (name, name_and_unit(name)[0], heading(name).name)
        return fold(wanted).replace(" ", "") in [fold(form).replace(" ", "") for form in forms]

    for depth, fold in ((1, str.strip), (1, str.casefold), (None, str.casefold)):
        found = [column for column in table.columns if any(answers(name, fold) for name in column.names[:depth])]
        if found:
            return found
    return []


def split_off_unit(wanted: str) -> tuple[str, str]:
    """Return what the user typed before a unit in brackets, and that unit. The brackets of a sum hold no unit."""
    name, unit = name_and_unit(wanted)
    is_mean = name.casefold() in ("mean", "average") and "," in unit
    if is_mean or name.rstrip().endswith(("*", "+", "-")) or "+" in unit:
        return wanted, ""
    return name, unit


def in_unit(column: Column, wanted: str) -> Column:
    """Return the column with the unit that ends what the user typed, if there is one."""
    unit = split_off_unit(wanted)[1]
    return replace(column, units=(*column.units, unit)) if unit else column


def _typed_position(at: str) -> str:
    """In an option, a point is decimal, whatever the file's mark."""
    return at if re.search("[,/]", at) else Stored(at)


def _scaled(columns: list[Column], factor: float) -> list[Column]:
    return [replace(column, times=column.times * factor) for column in columns]


def _terms(table: Table, role: str, expression: str) -> list[Column]:
    """Read an expression as columns with their factors, or as none if a name is unknown.

    A heading may itself hold a sign, as "LVDT-1" does. So a text is first looked up whole, and only then divided.
    """

    @cache
    def read(text: str) -> list[Column]:
        text = text.strip()
        if not text:
            return []
        whole = _called(table, text)
        if len(whole) > 1 and role in ("load", "deflection", "slip"):
            raise rivals(role, whole)
        return whole or as_sum(text) or as_multiple(text) or in_brackets(text) or at_a_position(text)

    def as_sum(text: str) -> list[Column]:
        for sign in reversed(list(re.finditer("[-+]", text))):
            left, right = text[: sign.start()], read(text[sign.end() :])
            if right and (not left or read(left)):
                return read(left) + _scaled(right, -1 if sign[0] == "-" else 1)
        return []

    def as_multiple(text: str) -> list[Column]:
        first, last = _FACTOR_FIRST.fullmatch(text), _FACTOR_LAST.fullmatch(text)
        if first and read(first[2]):
            return _scaled(read(first[2]), float(first[1]))
        if last and float(last[3]):
            return _scaled(read(last[1]), float(last[3]) if last[2] == "*" else 1 / float(last[3]))
        return []

    def in_brackets(text: str) -> list[Column]:
        mean = _MEAN.fullmatch(text)
        if mean:
            parts = read(mean[1].replace(",", "+"))
            return _scaled(parts, 1 / max(len(parts), 1))
        return read(text[1:-1]) if text.startswith("(") and text.endswith(")") else []

    def at_a_position(text: str) -> list[Column]:
        name, _, at = text.rpartition("@")
        if not at.strip() or "+" in at:
            return []
        return [replace(column, at=_typed_position(at.strip())) for column in read(name)]

    if expression.count("+") + expression.count("-") > _MOST_SIGNS:
        raise InputError(f"has more than {_MOST_SIGNS} terms for {role}, the limit", "--overlay-columns")
    return read(expression)


def named_columns(table: Table, role: str, wanted: str) -> list[Column]:
    """Return the columns that `wanted` names for a role, each with its factor, its position and its unit."""
    found = _called(table, wanted)
    if not found:
        found = [in_unit(column, wanted) for column in _terms(table, role, split_off_unit(wanted)[0])]
    elif role == "load" and len(found) > 1:
        raise rivals(role, found)
    if role not in ("load", "deflection", "slip") and any(column.times != 1 for column in found):
        raise InputError(f"takes a factor only for a load, a deflection or a slip, not for {role}", "--overlay-columns")
    return found
