"""The steps of a debond, and its path without the ripples of the mesh.

As a crack runs from node to node, the load rises and falls about its true value, by more the longer the cells are.
The highest ripple is no peak. The energy balance holds over each cell, so the mean over a cell is far more accurate.
Means are taken over the damaged length ∫λ dx, which grows all along the path.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .path import State
from .specimen import Specimen

# A mean weighs the path with a triangle that reaches one cell to each side.
_OFFSETS = np.linspace(-1, 1, 65)
_WEIGHTS = (1 - np.abs(_OFFSETS)) / (1 - np.abs(_OFFSETS)).sum()
_ON_MEAN = 1e-3


class Course(NamedTuple):
    """The states of a path that lie on its mean. The arrays have a value for each."""

    states: list[State]
    tips: Array
    """x of the node that leads in gaining damage."""
    ripples: Array
    """How far the nearby ripples rose above the mean, as a share of it."""

    @property
    def peak(self) -> int:
        """The step of the highest load."""
        return int(np.argmax([state.factor for state in self.states]))


class Steps:
    """The steps so far under one rising load. The arrays have a value for each."""

    def __init__(self, specimen: Specimen, start: State) -> None:
        self._specimen, self.states = specimen, [start]
        self.factors, self.damaged = np.array([start.factor]), np.array([specimen.length(start.damage)])
        self.tips, self._periods = specimen.plane.x[:1], np.zeros(1)

    def add(self, state: State) -> None:
        plane = self._specimen.plane
        leader = np.argmax((state.damage - self.states[-1].damage) * state.damage)
        self.states.append(state)
        self.factors = np.append(self.factors, state.factor)
        self.damaged = np.append(self.damaged, self._specimen.length(state.damage))
        self.tips = np.append(self.tips, plane.x[leader])
        self._periods = np.append(self._periods, plane.cell_lengths[leader] * (state.damage.max() >= 1))

    def is_past(self) -> NDArray[np.bool_]:
        """Whether a running crack has gone on by a whole cell since the step, so that a ripple would have shown."""
        return self.damaged + self._periods <= self.damaged[-1]

    def means(self) -> Array:
        """The factor, or its mean where it dips within a cell of a running crack; NaN where it is too soon to tell."""
        factors, damaged, periods = self.factors, self.damaged, self._periods
        dips = damaged[1:-1][(factors[1:-1] < factors[:-2]) & (factors[1:-1] < factors[2:])]
        is_rippling = dips.searchsorted(damaged - periods) < dips.searchsorted(damaged + periods)
        means = np.interp(damaged[:, None] + periods[:, None] * _OFFSETS, damaged, factors) @ _WEIGHTS
        return np.where(is_rippling, np.where(self.is_past(), means, np.nan), factors)

    def course(self) -> Course:
        """The steps that lie on the mean, and the points between two steps where the path crosses it."""
        means = self.means()
        excess = (self.factors - means) / np.maximum(np.abs(means), 1e-300)
        kept: dict[int, State] = {}
        for step, (now, then) in enumerate(zip(excess, np.append(excess[1:], np.nan), strict=True)):
            if abs(now) <= _ON_MEAN:
                kept[step] = self.states[step]
            elif now * then < 0 and abs(then) > _ON_MEAN:
                above, below = (self.factors - means)[step : step + 2]
                kept[step] = self.states[step].towards(self.states[step + 1], above / (above - below))
        steps = list(kept)
        is_near = np.abs(self.damaged - self.damaged[steps, None]) <= 2 * self._periods
        return Course(list(kept.values()), self.tips[steps], np.where(is_near & (excess > 0), excess, 0).max(axis=1))
