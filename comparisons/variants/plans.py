"""Which cases a sweep has, in their fixed order: a grid, a Sobol sample, or given rows."""

import hashlib
import json
import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal, cast

import numpy as np

from bondline import InputError, limits
from bondline.reading.keys import canonical
from bondline.reading.overrides import split_assignment
from comparisons.tables.case_rows import read_case_rows
from comparisons.tables.sources import TableLike, is_columns

from .values import Range, normal, parse_values

_MOST_DRAWN = 12
Values = dict[str, Any]
Vary = Mapping[str, str | Iterable[Any]]
Rows = TableLike | Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class Plan:
    """`values(i)` gives the keys that case i changes. `fingerprint` is the same only for the same cases."""

    kind: Literal["grid", "sobol", "rows"]
    keys: tuple[str, ...]
    count: int
    values: Callable[[int], Values]
    fingerprint: str
    notes: tuple[str, ...] = ()
    logarithmic: tuple[str, ...] = ()
    """The keys with a logarithmic range."""
    labels: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """A table's other columns, such as the specimens' names."""
    reading: tuple[str, ...] = ()

    def digest(self, index: int) -> str:
        """The same for two cases with the same values, whichever plans they are in."""
        return _fingerprint([sorted(self.values(index).items())])[:24]

    @property
    def drawn(self) -> frozenset[int]:
        """The cases whose stresses the report draws: with one key, all or a few from all over its range."""
        if len(self.keys) != 1 or self.count <= _MOST_DRAWN:
            return frozenset(range(self.count * (len(self.keys) == 1)))
        return frozenset(range(6) if self.kind == "sobol" else np.linspace(0, self.count - 1, 6).round().astype(int))


def _logarithmic(axes: dict[str, Range | list[Any]]) -> tuple[str, ...]:
    return tuple(key for key, axis in axes.items() if isinstance(axis, Range) and axis.log)


def _fingerprint(parts: Iterable[Any]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(json.dumps(part).encode())
    return digest.hexdigest()


def _checked(count: int) -> int:
    if not 1 <= count <= limits.SWEEP_CASES:
        raise InputError(f"the sweep has {count:,} cases; it must have from 1 to {limits.SWEEP_CASES:,}, the limit")
    return count


def unique_keys(keys: Iterable[str]) -> tuple[str, ...]:
    names = [canonical(key) for key in keys]
    for name in names:
        if names.count(name) > 1:
            raise InputError("is varied twice", name)
    return tuple(names)


def read_vary(options: Iterable[str] | None) -> dict[str, str]:
    """The `vary` argument, from the KEY=VALUES of each --vary on a command line."""
    pairs = [split_assignment(text, "--vary") for text in options or ()]
    unique_keys(key for key, _ in pairs)
    return dict(pairs)


def _grid(axes: dict[str, Range | list[Any]]) -> Plan:
    for key, axis in axes.items():
        if isinstance(axis, Range) and axis.count is None:
            raise InputError("a range needs a count, as in 2:8:4, unless --samples is given", key)
    shape = [len(axis) if isinstance(axis, list) else axis.count or 0 for axis in axes.values()]
    count = _checked(math.prod(shape))
    lists = [
        axis if isinstance(axis, list) else axis.at(np.linspace(0, 1, size)).tolist()
        for axis, size in zip(axes.values(), shape, strict=True)
    ]

    def values(index: int) -> Values:
        return {key: items[k] for key, items, k in zip(axes, lists, np.unravel_index(index, shape), strict=True)}

    return Plan("grid", tuple(axes), count, values, _fingerprint(lists), logarithmic=_logarithmic(axes))


def sobol_points(dimensions: int, count: int, seed: int) -> np.ndarray[Any, np.dtype[np.float64]]:
    from scipy.stats import qmc

    if seed < 0:
        raise InputError("must be 0 or more", "seed", seed)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # any count will do, not only powers of 2
        return np.asarray(qmc.Sobol(dimensions, rng=seed).random(count))


def _sobol(axes: dict[str, Range | list[Any]], count: int, seed: int) -> Plan:
    points = sobol_points(len(axes), _checked(count), seed)

    def values(index: int) -> Values:
        return {
            key: axis[int(unit * len(axis))] if isinstance(axis, list) else float(axis.at(np.array([unit]))[0])
            for (key, axis), unit in zip(axes.items(), points[index], strict=True)
        }

    fingerprint = _fingerprint([repr(axes), count, seed, points[:64].tolist()])
    return Plan("sobol", tuple(axes), count, values, fingerprint, logarithmic=_logarithmic(axes))


def _table(table: TableLike, sheet: str | int | None) -> Plan:
    read = read_case_rows(table, sheet)
    rows = [{key: normal(key, value) for key, value in row.items()} for row in read.rows]
    count, fingerprint = _checked(len(rows)), _fingerprint(rows)
    return Plan("rows", read.keys, count, rows.__getitem__, fingerprint, read.notes, (), read.labels, read.reading)


def _rows(given: Iterable[Mapping[str, Any]]) -> Plan:
    rows = []
    for row in islice(given, limits.SWEEP_CASES + 1):
        if not isinstance(row, Mapping):
            raise InputError("must be a file, or dictionaries of case keys and values", "rows", row)
        rows.append({key: normal(key, value) for key, value in zip(unique_keys(row), row.values(), strict=True)})
    keys = tuple(dict.fromkeys(key for row in rows for key in row))
    return Plan("rows", keys, _checked(len(rows)), rows.__getitem__, _fingerprint(rows))


def plan(
    vary: Vary | None,
    samples: int | None = None,
    seed: int = 0,
    rows: Rows | None = None,
    sheet: str | int | None = None,
) -> Plan:
    """The grid of `vary`, in which the last key changes fastest; a Sobol sample of it; or the given rows."""
    if rows is not None and (vary or samples is not None):
        raise InputError("--rows gives every case; leave out --vary and --samples")
    if isinstance(rows, str | os.PathLike) or is_columns(rows):
        return _table(cast(TableLike, rows), sheet)
    if sheet is not None:
        raise InputError("chooses a sheet of the workbook given as --rows", "sheet", sheet)
    if rows is not None:
        return _rows(cast(Iterable[Mapping[str, Any]], rows))
    if not vary:
        raise InputError("nothing is varied; give --vary KEY=VALUES, such as plate.thickness=2,4,6, or --rows FILE")
    keys: Sequence[str] = unique_keys(vary)
    axes = {key: parse_values(key, given) for key, given in zip(keys, vary.values(), strict=True)}
    return _grid(axes) if samples is None else _sobol(axes, samples, seed)
