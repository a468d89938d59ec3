"""Strict JSON, and CSV in which text stays text."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

import bondline
from bondline.errors import pick
from bondline.notes import codes

FORMAT = 1
"""The version of every result that Bondline stores or prints."""


def _formats(names: Iterable[str], known: tuple[str, ...], what: str) -> list[str]:
    """Check the names of some formats. One may be given without a list around it."""
    if isinstance(names, str):
        names = [names]
    return [pick(name, known, what) for name in names]


def figure_formats(names: Iterable[str]) -> list[str]:
    return _formats(names, ("svg", "pdf", "png"), "figure format")


def table_formats(names: Iterable[str]) -> list[str]:
    return _formats(names, ("csv", "tex"), "table format")


def plain(value: Any) -> Any:
    """Lists, dictionaries and Python numbers only, with None for what is not finite.

    Every list of `warnings` gains its `warning_codes`, in the same order.
    """
    if isinstance(value, np.ndarray) and value.dtype == float:
        return np.where(np.isfinite(value), value + 0.0, np.array(None)).tolist()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        data = {key: plain(item) for key, item in value.items()}
        if isinstance(value.get("warnings"), list | tuple):
            data.setdefault("warning_codes", codes(value["warnings"]))
        return data
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value


def stamped(result: Mapping[str, Any]) -> dict[str, Any]:
    """A result as plain data, opened by the versions of its format and of Bondline."""
    return plain({"format": FORMAT, "bondline": bondline.__version__, **result})


def json_text(data: Mapping[str, Any]) -> str:
    return json.dumps(data, allow_nan=False) + "\n"


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value + 0.0:.12g}" if math.isfinite(value) else ""
    # A spreadsheet would run such text as a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value


def csv_line(row: Iterable[object]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(map(_cell, row))
    return text.getvalue()


def csv_text(columns: Mapping[str, Iterable[object]]) -> str:
    return "".join(map(csv_line, [columns, *zip(*columns.values(), strict=True)]))
