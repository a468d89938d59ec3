"""Which cases a sweep has, in their fixed order: a grid, a Sobol sample, or given rows."""

import hashlib
import json
import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, Literal, cast

import numpy as np

from bondline import InputError, limits
from bondline.reading.keys import canonical
from bondline.reading.overrides import split_assignment
from comparisons.tables.case_rows import read_case_rows
from comparisons.tables.sources import TableLike, is_columns

from .distributions import Distribution
from .typed_units import common_unit
from .values import Axis, Range, as_plain_data, read_axis

_MOST_DRAWN, _FEW_DRAWN = 12, 6
"""Of a sweep with more cases than the first number, the second number of them get their curves drawn."""
Values = dict[str, Any]
Vary = Mapping[str, str | Iterable[Any]]
Rows = TableLike | Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class Plan:
    """The cases of a sweep. `values(i)` gives the keys that case i changes, in the case file's own units."""

    kind: Literal["grid", "sobol", "rows"]
    keys: tuple[str, ...]
    count: int
    values: Callable[[int], Values]
    fingerprint: str
    """It is the same only for the same cases."""
    units: Mapping[str, str] = field(default_factory=dict)
    """The unit in which each key was typed, or ""."""
    logarithmic: tuple[str, ...] = ()
    """The keys with a logarithmic range."""
    distributions: Mapping[str, Distribution] = field(default_factory=dict)
    """The keys that scatter."""
    labels: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """A table's other columns, such as the specimens' names."""
    reading: tuple[str, ...] = ()
    """What was read from a table."""
    notes: tuple[str, ...] = ()
    """The doubts about that table."""

    def digest(self, index: int) -> str:
        """Return a text that is the same for two cases with the same values, whichever plans they are in."""
        return _fingerprint([sorted(self.values(index).items())])[:24]

    def spread(self, most: int) -> list[int]:
        """Return the numbers of at most so many cases, from the first to the last."""
        evenly = np.linspace(0, self.count - 1, most).round()
        return [int(number) for number in np.unique(evenly)]

    @property
    def drawn(self) -> frozenset[int]:
        """The cases whose stresses the report draws: with one key, all or a few from all over its range."""
        if len(self.keys) != 1:
            return frozenset()
        if self.count <= _MOST_DRAWN:
            return frozenset(range(self.count))
        if self.kind == "sobol":  # its first points lie all over the range
            return frozenset(range(_FEW_DRAWN))
        return frozenset(self.spread(_FEW_DRAWN))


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
    """Make the `vary` argument from the KEY=VALUES of each --vary on a command line."""
    pairs = [split_assignment(text, "--vary") for text in options or ()]
    unique_keys(key for key, _ in pairs)
    return dict(pairs)


def _units(axes: Mapping[str, Axis]) -> dict[str, str]:
    return {key: axis.unit for key, axis in axes.items()}


def _logarithmic(axes: Mapping[str, Axis]) -> tuple[str, ...]:
    return tuple(key for key, axis in axes.items() if isinstance(axis.values, Range) and axis.values.log)


def _size_in_grid(key: str, axis: Axis) -> int:
    if isinstance(axis.values, list):
        return len(axis.values)
    if isinstance(axis.values, Distribution):
        raise InputError("a distribution needs a sweep with --samples N, the number of draws", key)
    if axis.values.count is None:
        raise InputError("a range needs a count, as in 2:8:4, unless --samples is given", key)
    return axis.values.count


def _grid(axes: Mapping[str, Axis]) -> Plan:
    shape = [_size_in_grid(key, axis) for key, axis in axes.items()]
    count = _checked(math.prod(shape))
    lists = []
    for axis, size in zip(axes.values(), shape, strict=True):
        if isinstance(axis.values, list):
            lists.append(axis.values)
        else:
            lists.append([axis.values.at(share) for share in np.linspace(0, 1, size)])

    def values(index: int) -> Values:
        places = np.unravel_index(index, shape)
        return {key: items[place] for key, items, place in zip(axes, lists, places, strict=True)}

    return Plan("grid", tuple(axes), count, values, _fingerprint(lists), _units(axes), _logarithmic(axes))


def sobol_points(dimensions: int, count: int, seed: int) -> np.ndarray[Any, np.dtype[np.float64]]:
    from scipy.stats import qmc

    if seed < 0:
        raise InputError("must be 0 or more", "seed", seed)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # any count will do, not only powers of 2
        return np.asarray(qmc.Sobol(dimensions, rng=seed).random(count))


def _draw(axis: Axis, probability: float) -> Any:
    if isinstance(axis.values, list):
        return axis.values[int(probability * len(axis.values))]
    return axis.values.at(probability)


def _sobol(axes: Mapping[str, Axis], count: int, seed: int) -> Plan:
    points = sobol_points(len(axes), _checked(count), seed)

    def values(index: int) -> Values:
        return {key: _draw(axes[key], probability) for key, probability in zip(axes, points[index], strict=True)}

    given = {key: axis.values for key, axis in axes.items()}
    fingerprint = _fingerprint([repr(given), count, seed, points[:64].tolist()])
    distributions = {key: each for key, each in given.items() if isinstance(each, Distribution)}
    return Plan("sobol", tuple(axes), count, values, fingerprint, _units(axes), _logarithmic(axes), distributions)


def _of_rows(keys: tuple[str, ...], typed: Sequence[Values]) -> Plan:
    rows = [{key: as_plain_data(key, value) for key, value in row.items()} for row in typed]
    units = {key: common_unit(key, (row.get(key) for row in typed)) for key in keys}
    return Plan("rows", keys, _checked(len(rows)), rows.__getitem__, _fingerprint(rows), units)


def _table(table: TableLike, sheet: str | int | None) -> Plan:
    read = read_case_rows(table, sheet)
    return replace(_of_rows(read.keys, read.rows), labels=read.labels, reading=read.reading, notes=read.notes)


def _dictionaries(given: Iterable[Mapping[str, Any]]) -> Plan:
    rows = []
    for row in islice(given, limits.SWEEP_CASES + 1):
        if not isinstance(row, Mapping):
            raise InputError("must be a file, or dictionaries of case keys and values", "rows", row)
        rows.append(dict(zip(unique_keys(row), row.values(), strict=True)))
    keys = tuple(dict.fromkeys(key for row in rows for key in row))
    return _of_rows(keys, rows)


def plan(
    vary: Vary | None,
    samples: int | None = None,
    seed: int = 0,
    rows: Rows | None = None,
    sheet: str | int | None = None,
) -> Plan:
    """Plan the grid of `vary`, in which the last key changes fastest; or a Sobol sample of it; or the given rows."""
    if rows is not None and (vary or samples is not None):
        raise InputError("--rows gives every case; leave out --vary and --samples")
    if isinstance(rows, str | os.PathLike) or is_columns(rows):
        return _table(cast(TableLike, rows), sheet)
    if sheet is not None:
        raise InputError("chooses a sheet of the workbook given as --rows", "sheet", sheet)
    if rows is not None:
        return _dictionaries(cast(Iterable[Mapping[str, Any]], rows))
    if not vary:
        raise InputError("nothing is varied; give --vary KEY=VALUES, such as plate.thickness=2,4,6, or --rows FILE")
    axes = {key: read_axis(key, given) for key, given in zip(unique_keys(vary), vary.values(), strict=True)}
    if samples is None:
        return _grid(axes)
    return _sobol(axes, samples, seed)
