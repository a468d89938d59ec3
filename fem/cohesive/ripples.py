"""The steps of a debond, and its path without the ripples of the mesh.

As a crack runs from node to node, the load rises and falls about its true value, by more the longer the cells are.
The highest ripple is no peak. The energy balance holds over each cell, so the mean over a cell is far more accurate.
Means are taken over the damaged length ∫ω dx, which grows all along the path.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .joint import BondState
from .specimen import Specimen

# A mean weighs the path with a triangle that reaches one cell to each side.
_OFFSETS = np.linspace(-1, 1, 65)
_WEIGHTS = (1 - np.abs(_OFFSETS)) / (1 - np.abs(_OFFSETS)).sum()
_ON_MEAN = 1e-3
"""A step whose factor is within this share of the mean lies on it."""


class Station(NamedTuple):
    """A point of the path without its ripples."""

    state: BondState
    tip: int
    """The node that leads in gaining damage."""
    ripple: float
    """How far the nearby ripples rose above the mean, as a share of it."""


class Steps:
    """The steps so far under one rising load.

    Attributes:
        states: The state of each step.
        tips: For each step, the node that led in gaining damage.
        factors: The factor of each step.
        damaged: The damaged length (mm) at each step.
    """

    def __init__(self, specimen: Specimen, start: BondState) -> None:
        self._specimen = specimen
        self.states = [start]
        self.tips = [0]
        self.factors = np.array([start.factor])
        self.damaged = np.array([specimen.length(start.damage)])
        self._periods = np.zeros(1)  # The length of a ripple is that of a cell at the tip. Before a crack it is 0.
        self._final_means = np.zeros(0)  # Later steps cannot change these.

    def add(self, state: BondState) -> None:
        """Record the next step."""
        tip = int(np.argmax((state.damage - self.states[-1].damage) * state.damage))
        period = self._specimen.plane.cell_lengths[tip] if state.damage.max() >= 1 else 0.0
        self.states.append(state)
        self.tips.append(tip)
        self.factors = np.append(self.factors, state.factor)
        self.damaged = np.append(self.damaged, self._specimen.length(state.damage))
        self._periods = np.append(self._periods, period)

    def is_past(self) -> NDArray[np.bool_]:
        """Tell for each step whether a crack has gone on by a whole cell since, so that a ripple would have shown."""
        return self.damaged + self._periods <= self.damaged[-1]

    def means(self) -> Array:
        """Return each step's factor, or its mean where the factor dips within a cell; NaN if it is too soon to tell."""
        factors, damaged = self.factors, self.damaged
        dips = damaged[1:-1][(factors[1:-1] < factors[:-2]) & (factors[1:-1] < factors[2:])]
        recent = slice(len(self._final_means), None)
        centres, periods = damaged[recent], self._periods[recent]

        is_rippling = dips.searchsorted(centres - periods) < dips.searchsorted(centres + periods)
        averaged = np.interp(centres[:, None] + periods[:, None] * _OFFSETS, damaged, factors) @ _WEIGHTS
        averaged[~self.is_past()[recent]] = np.nan
        means = np.append(self._final_means, np.where(is_rippling, averaged, factors[recent]))

        is_final = np.logical_and.accumulate(centres + periods < damaged[-1])
        self._final_means = means[: len(self._final_means) + np.count_nonzero(is_final)]
        return means

    def course(self) -> list[Station]:
        """Return the steps that lie on the mean, and the points between two steps where the path crosses it."""
        means = self.means()
        above = self.factors - means
        excess = above / np.maximum(np.abs(means), 1e-300)
        is_on_mean = np.abs(excess) <= _ON_MEAN
        is_crossing = np.append((excess[:-1] * excess[1:] < 0) & ~is_on_mean[1:], False)
        stations = []
        for step in np.flatnonzero(is_on_mean | is_crossing):
            state = self.states[step]
            if not is_on_mean[step]:
                state = state.towards(self.states[step + 1], above[step] / (above[step] - above[step + 1]))
            is_near = np.abs(self.damaged - self.damaged[step]) <= 2 * self._periods
            ripple = excess[is_near & (excess > 0)].max(initial=0.0)
            stations.append(Station(state, self.tips[step], float(ripple)))
        return _without_reversed_loads(stations)


def _without_reversed_loads(stations: list[Station]) -> list[Station]:
    """Cut the path where its factor is negative.

    The held loads alone drive the crack there, and only a reversed load would hold it still. A real crack jumps that
    length. So the path goes straight from where its load falls to zero to where it rises again.
    """
    kept = stations[:1]
    for before, after in pairwise(stations):
        first, second = before.state.factor, after.state.factor
        if first * second < 0:
            unloaded = before.state.towards(after.state, first / (first - second))
            kept.append(after._replace(state=unloaded._replace(factor=0.0)))
        if second >= 0:
            kept.append(after)
    return kept
