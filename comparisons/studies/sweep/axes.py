"""What the figures of every kind of sweep share: a varied key as an axis, and the curves of a grid."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline import InputError
from bondline.curve import Array
from bondline.errors import pick
from bondline.reading.keys import canonical, kind_of
from comparisons.drawing import style
from comparisons.variants.typed_units import in_unit
from comparisons.variants.wording import heading_of, name_of, quantity_text, value_text

from .results import FinishedSweep, inputs, valid_rows
from .rows import Row, column
from .wording import unit_of

_MOST_CURVES = 8
_MOST_MARKED = 15
"""A curve through more points has no marker on each."""
_MOST_TEXT_TICKS = 5
_LETTERS_ALONG_AN_AXIS = 64


def has_curves(sweep: FinishedSweep) -> bool:
    """Tell whether the results lie on curves: over one key, or over a grid of two."""
    return len(inputs(sweep)) == 1 or is_grid_of_two(sweep)


def is_grid_of_two(sweep: FinishedSweep) -> bool:
    return len(inputs(sweep)) == 2 and sweep.sample.is_grid


def are_numbers(key: str, rows: Sequence[Row]) -> bool:
    return bool(kind_of(key)) and all(isinstance(row.get(key), float | None) for row in rows)


def chosen_key(sweep: FinishedSweep, key: str | None) -> str:
    """Return the key for the x axis. By default it is the numeric one with the most values, or the last of those."""
    if not sweep.keys:
        raise InputError("this sweep varies no key")
    if key is not None:
        return pick(canonical(key), sweep.keys, "varied key")
    rows = valid_rows(sweep)

    def fitness(key: str) -> tuple[bool, int]:
        return are_numbers(key, rows), len({row.get(key) for row in rows})

    return max(reversed(inputs(sweep) or sweep.keys), key=fitness)


def with_minus_sign(value: str) -> str:
    """A value in a legend has the same minus sign as the numbers along an axis."""
    if value.startswith("-"):
        return f"−{value[1:]}"
    return value


def slices(sweep: FinishedSweep, key: str, rows: Sequence[Row]) -> dict[str, list[Row]]:
    """Split the rows of a grid of two keys by the key that is not on the axis. Return a few parts, by their labels."""
    other = next((each for each in inputs(sweep) if each != key), key)
    groups: dict[object, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.get(other), []).append(row)
    step = max(1, math.ceil(len(groups) / _MOST_CURVES))
    unit = unit_of(sweep, other)
    return {
        f"{name_of(other)} {with_minus_sign(quantity_text(other, value, unit))}": groups[value]
        for value in list(groups)[::step]
    }


def _looks_logarithmic(rising: Array) -> bool:
    """Tell whether the values span more than a decade, and crowd at its low end."""
    return bool(20 * rising[0] < rising[-1] and np.median(rising) < 0.2 * rising[-1])


class KeyAxis:
    """The x axis of some axes. It shows the values of one varied key, in the unit that they were typed in.

    Values that are no numbers take evenly spaced places.
    """

    def __init__(self, ax: Axes, sweep: FinishedSweep, key: str) -> None:
        self.ax = ax
        self.key = key
        self._unit = unit_of(sweep, key)
        self._is_logarithmic = key in sweep.sample.logarithmic
        rows = valid_rows(sweep)
        self._places: dict[str, float] = {}
        if not are_numbers(key, rows):
            for row in rows:
                self._places.setdefault(self._text(row), float(len(self._places)))
        self._all = self.x(rows)

    def _text(self, row: Row) -> str:
        return value_text(self.key, row.get(self.key), self._unit)

    def x(self, rows: Sequence[Row]) -> Array:
        if self._places:
            return np.array([self._places[self._text(row)] for row in rows])
        return in_unit(self.key, column(rows, self.key), self._unit)

    def line(self, rows: Sequence[Row], y: Array, look: dict[str, Any]) -> None:
        """Draw a curve through one value for each row, if there is any. The look has its label."""
        if not np.isfinite(y).any():
            return
        x = self.x(rows)
        if len(x) <= _MOST_MARKED:
            look = style.at_points(look)
        order = np.argsort(x)
        self.ax.plot(x[order], y[order], **look)

    def _name_places(self) -> None:
        texts = list(self._places)[:: math.ceil(len(self._places) / _MOST_TEXT_TICKS)]
        letters = _LETTERS_ALONG_AN_AXIS // len(texts) - 3
        self.ax.set_xticks([self._places[text] for text in texts], [text[:letters] for text in texts])
        self.ax.margins(x=0.15)

    def finish(self, y_label: str) -> Axes:
        """Label the axes. A logarithmic range gets a logarithmic axis, and so does a list that looks like one."""
        style.labelled(self.ax, heading_of(self.key, self._unit), y_label)
        known = np.unique(self._all[np.isfinite(self._all)])
        if self._places:
            self._name_places()
        elif len(known) and self._is_logarithmic and known[-1] < 0:
            self.ax.set_xscale("symlog", linthresh=-known[-1] / 10)
            self.ax.xaxis.set_major_formatter("{x:,.12g}")
        elif len(known) and known[0] > 0 and (self._is_logarithmic or _looks_logarithmic(known)):
            style.logarithmic(self.ax, "x")
        return self.ax
