"""Piecewise polynomials along the beam."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Self

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike, NDArray

from .reading.units import positions

Array = NDArray[np.float64]


@cache
def unit_nodes(count: int) -> Array:
    """Chebyshev-Lobatto points on [0, 1]."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


@cache
def _fitting(count: int) -> Array:
    return np.asarray(np.linalg.inv(chebyshev.chebvander(2 * unit_nodes(count) - 1, count - 1)).T, dtype=float)


@cache
def _even(count: int, terms: int) -> tuple[Array, Array]:
    unit = np.linspace(0, 1, count)
    return unit, chebyshev.chebvander(2 * unit - 1, terms - 1).astype(float)


def magnitude(values: Array) -> Array:
    """For ranking peaks. Of two that differ only in sign and round-off, as beside a load, the positive one leads."""
    return np.abs(values) + 1e-8 * values


def spread(breaks: Array, unit: Array) -> Array:
    """The points `unit` of [0, 1] laid into each piece, one row per piece."""
    return breaks[:-1, None] * (1 - unit) + breaks[1:, None] * unit


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """A function of x (mm) that is NaN outside its ends and at its singular points."""

    breaks: Array
    coefficients: Array
    """Chebyshev coefficients, one row per piece."""
    singular: tuple[float, ...] = ()

    def __repr__(self) -> str:
        return f"Curve(x from {self.breaks[0]:g} to {self.breaks[-1]:g} mm, {len(self.coefficients)} pieces)"

    @classmethod
    def through(cls, breaks: Array, values: Array, singular: tuple[float, ...] = ()) -> Self:
        """The curve through values at the `unit_nodes` of each piece."""
        return cls(breaks, values @ _fitting(values.shape[1]), singular)

    @classmethod
    def sampling(cls, function: Callable[[Array], Array], breaks: Array, count: int) -> Self:
        return cls.through(breaks, function(spread(breaks, unit_nodes(count))))

    def __call__(self, x: ArrayLike) -> Array:
        """The values at x: plain numbers in mm, text such as "2 cm" or pint quantities. A masked x gives NaN."""
        x, breaks = positions(x), self.breaks
        slack = 1e-12 * (breaks[-1] - breaks[0])
        defined = (x >= breaks[0] - slack) & (x <= breaks[-1] + slack)
        for point in self.singular:
            defined &= np.abs(x - point) > slack
        inside = np.clip(x, breaks[0], breaks[-1])
        piece = np.minimum(np.searchsorted(breaks, inside, side="right"), len(breaks) - 1) - 1
        local = 2 * (inside - breaks[piece]) / (breaks[piece + 1] - breaks[piece]) - 1
        values = chebyshev.chebval(local, np.moveaxis(self.coefficients[piece], -1, 0), tensor=False)
        return np.where(defined, values, np.nan)[()]

    def dense(self, count: int) -> tuple[Array, Array]:
        """x and value at `count` points of every piece, one row per piece."""
        unit, powers = _even(count, self.coefficients.shape[1])
        return spread(self.breaks, unit), self.coefficients @ powers.T

    def integral(self) -> "Curve":
        """The integral from the first break."""
        pieces = chebyshev.chebint(self.coefficients, lbnd=-1, axis=1) * np.diff(self.breaks)[:, None] / 2
        totals = pieces.sum(axis=1)
        pieces[:, 0] += np.cumsum(totals) - totals
        return Curve(self.breaks, np.asarray(pieces, dtype=float))

    def derivative(self) -> "Curve":
        return Curve(self.breaks, chebyshev.chebder(self.coefficients, axis=1) * 2 / np.diff(self.breaks)[:, None])

    def mirrored(self, sign: float) -> "Curve":
        """The curve continued past its last break by its mirror image times `sign`."""
        twice = 2 * self.breaks[-1]
        flips = sign * (-1.0) ** np.arange(self.coefficients.shape[1])
        return Curve(
            np.concatenate([self.breaks, twice - self.breaks[-2::-1]]),
            np.concatenate([self.coefficients, self.coefficients[::-1] * flips]),
            (*self.singular, *(float(twice - point) for point in self.singular)),
        )

    def extreme(self, start: float, end: float, size: Callable[[Array], Array] = magnitude) -> tuple[float, float]:
        """The value of largest `size` between two positions, and its x."""
        x, values = self._samples
        start, end = positions((start, end)).tolist()
        inside = slice(np.searchsorted(x, start, "right"), np.searchsorted(x, end))
        x = np.concatenate([[start], x[inside], [end]])
        first, last = self([start, end])
        values = np.concatenate([[first], values[inside], [last]])
        best = int(np.argmax(size(values)))
        for _ in range(2):
            x = np.linspace(x[max(best - 1, 0)], x[min(best + 1, len(x) - 1)], 257)
            values = self(x)
            best = int(np.argmax(size(values)))
            if x[best] in (start, end):  # as most formulas' peaks are
                break
        return float(values[best]), float(x[best])

    @cached_property
    def _samples(self) -> tuple[Array, Array]:
        x, values = self.dense(24)
        return np.append(x[:, :-1], x[-1, -1]), np.append(values[:, :-1], values[-1, -1])

    def turning_points(self, least: float = 0.01) -> Array:
        """x of every local maximum and minimum of at least this share of the largest value."""
        x, values = self._samples
        steps = np.diff(values)
        is_turn = steps[:-1] * steps[1:] < 0
        is_large = np.abs(values[1:-1]) > least * np.abs(values).max()
        turns = 1 + np.flatnonzero(is_turn & is_large)
        close = np.linspace(x[turns - 1], x[turns + 1], 65, axis=1)
        upward = self(close) * np.sign(steps[turns - 1])[:, None]  # a minimum becomes a maximum
        best = np.nan_to_num(upward, nan=-np.inf).argmax(axis=1)
        return close[np.arange(len(turns)), best]
