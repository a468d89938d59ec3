"""Replacing values in a case's tables by dotted key."""

import copy
import re
import tomllib
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from bondline.errors import InputError

from .schema import Table, folded

_LISTS = {"ends": ("pinned", "pinned"), "layup": (0,)}
"""What an absent list holds, if anything."""


def parse_value(text: str) -> Any:
    """A value typed on a command line: TOML where it is TOML, else text such as 30 GPa or [0/90]s."""
    try:
        parsed = tomllib.loads(f"value = {text}")
    except (ValueError, RecursionError):
        return text.strip()
    return parsed["value"] if len(parsed) == 1 else text.strip()


def split_assignment(text: str, option: str, example: str = "plate.thickness=6") -> tuple[str, str]:
    """The two sides of KEY=VALUE."""
    key, equals, value = text.partition("=")
    if not (equals and key.strip() and value.strip()):
        raise InputError(f"must be KEY=VALUE, such as {example}", option, text)
    return key.strip(), value.strip()


def key_parts(key: str) -> list[str]:
    """loads.points[0].force and loads.points.0.force are the same key."""
    return re.sub(r"\[(\d+)\]", r".\1", key.strip()).split(".")


def _slot(node: Any, part: str, key: str) -> str | int:
    if isinstance(node, dict):
        return str(next((name for name in node if folded(name) == folded(part)), part))
    if not isinstance(node, list):
        raise InputError(f'cannot be set: what stands before "{part}" is a single value', key)
    if not (part.isdecimal() and len(part) < 6 and int(part) <= len(node)):
        raise InputError(f'cannot be set: the list has {len(node)} items, counted from 0, and no item "{part}"', key)
    if int(part) == len(node):
        node.append({})
    return int(part)


def overridden(data: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `data` with each dotted key set, or removed where the value is None.

    The next free number of a list adds an item to it.
    """
    result = copy.deepcopy(dict(data))
    for key, value in values.items():
        parts = key_parts(key)
        node: Any = result
        for part, following in pairwise(parts):
            slot = _slot(node, part, key)
            absent = list(_LISTS.get(folded(part), ())) if following.isdecimal() else {}
            node = node.setdefault(slot, absent) if isinstance(node, dict) else node[slot]
        slot = _slot(node, parts[-1], key)
        node[slot] = value.to_dict() if isinstance(value, Table) else copy.deepcopy(value)
        if value is None:
            del node[slot]
    return result
