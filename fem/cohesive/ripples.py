"""The steps of a debond, and its path without the ripples of the mesh.

As a crack runs from node to node, the load rises and falls about its true value, by more the longer the cells are.
The highest ripple is no peak. But the energy balance holds over each cell, and that gives a far more accurate mean.

Let a = ∫ω dx be the damaged length, which grows all along the path, and C the compliance. The energy that is released,
F²·dC/2, is the toughness times da. Here F = f + f₀ is the force that drives the crack, in units of the factor f, and f₀
is the part of the held loads. The compliance that a cell adds does not depend on the ripples. So the steady F that
would add the same compliance has 1/F² equal to the mean of 1/F² over a.
"""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

from .joint import BondState
from .specimen import Specimen

_LEAST_FORCE = 0.02
"""f₀ is an estimate. It is raised if need be, so that the lowest F is at least this share of the ripples' height."""
_AS_HIGH = 0.98
"""Ripples whose tops stay below this share of a load say nothing of its error. They are those of another crack."""
_ON_MEAN = 1e-3
"""A step whose factor is within this share of the mean lies on it."""


class Station(NamedTuple):
    """A point of the path without its ripples."""

    state: BondState
    tip: int
    """The node that leads in gaining damage."""
    ripple: float
    """How far the nearby ripples rose above the mean, as a share of it."""


def _balanced_means(damaged: Array, factors: Array, centres: Array, periods: Array, offsets: Array) -> Array:
    """Return the mean factor of a path about each centre, weighed by a triangle that reaches one period to each side.

    The path is straight from step to step. `offsets` has f₀ for each centre.
    """
    first = max(int(damaged.searchsorted((centres - periods).min())) - 1, 0)
    damaged, factors = damaged[first:], factors[first:]
    place = np.clip((damaged - centres[:, None]) / periods[:, None], -1, 1)
    weights = np.diff(place - place * np.abs(place) / 2)

    ends = np.array([factors[:-1], factors[1:]])
    lowest = np.where(weights > 0, ends.min(axis=0), np.inf).min(axis=1)
    highest = np.where(weights > 0, ends.max(axis=0), -np.inf).max(axis=1)
    offsets = np.maximum(offsets, _LEAST_FORCE * (highest - lowest) - lowest)
    forces = factors + offsets[:, None]
    # Along a straight step, the mean of 1/F² is 1/(F₁·F₂).
    compliance = np.divide(weights, forces[:, :-1] * forces[:, 1:], out=np.zeros_like(weights), where=weights > 0)
    return np.asarray(np.sqrt(weights.sum(axis=1) / compliance.sum(axis=1)) - offsets)


class Steps:
    """The steps so far under one rising load.

    Attributes:
        states: The state of each step.
        tips: For each step, the node that led in gaining damage.
        factors: The factor of each step.
        damaged: The damaged length (mm) at each step, without what leaps have added.
    """

    def __init__(self, specimen: Specimen, start: BondState, is_held: bool) -> None:
        self._specimen = specimen
        self._is_held = is_held
        self.states = [start]
        self.tips = [0]
        self.factors = np.array([start.factor])
        self.damaged = np.array([specimen.length(start.damage)])
        self._periods = np.zeros(1)  # The length of a ripple is that of a cell at the tip. Before a crack it is 0.
        self._leaps: list[int] = []  # The steps from which the crack leapt.
        self._final_means = np.zeros(0)  # Later steps cannot change these.

    def add(self, state: BondState, is_leap: bool = False) -> None:
        """Record the next step. A leap starts and ends anywhere in a ripple, so it has no weight in a mean."""
        gained = 0.0
        if is_leap:
            self._leaps.append(len(self.states) - 1)
        else:
            gained = self._specimen.length(state.damage - self.states[-1].damage)
        tip = int(np.argmax((state.damage - self.states[-1].damage) * state.damage))
        period = self._specimen.plane.cell_lengths[tip] if state.damage.max() >= 1 else 0.0
        if is_leap:
            period = self._periods[-1]
        self.states.append(state)
        self.tips.append(tip)
        self.factors = np.append(self.factors, state.factor)
        self.damaged = np.append(self.damaged, self.damaged[-1] + gained)
        self._periods = np.append(self._periods, period)
        if period:
            self._close_the_ripple(period)

    def _close_the_ripple(self, period: float) -> None:
        """Give the newest step's period to the steps within its ripple in which another crack led.

        The top of a ripple can move a crack on shorter cells for a moment. Those steps belong to the ripple, and their
        load is no peak.
        """
        first = int(self.damaged.searchsorted(self.damaged[-1] - period))
        is_alike = self._periods[first:] >= period / 2
        first += int(is_alike.argmax())
        shorter = first + np.flatnonzero(self._periods[first:] < period / 2)
        if len(shorter):
            self._periods[shorter] = period
            self._final_means = self._final_means[: shorter[0]]

    def is_past(self) -> NDArray[np.bool_]:
        """Tell for each step whether a crack has gone on by a whole cell since, so that a ripple would have shown."""
        return self.damaged + self._periods <= self.damaged[-1]

    @cached_property
    def _offsets(self) -> Array:
        """f₀ at each node: the bonded plate's force under the held loads, over that under the scaled loads."""
        specimen = self._specimen
        if self._is_held or not specimen.joint.held.any():
            return np.zeros_like(specimen.plane.x)
        clear = min(specimen.lengths.take_up, specimen.case.plate_length / 2)
        x = np.clip(specimen.plane.x, clear, specimen.case.plate_length - clear)
        held, raised = specimen.bonded.held_force(x), specimen.bonded.raised_force(x)
        if specimen.case.loads.pull:  # The pull has not reached the bonded plate, but it acts on the loose one.
            return -held / specimen.case.total_load
        return np.divide(held, raised, out=np.zeros_like(x), where=raised != 0)

    def _dips(self) -> Array:
        """Return the damaged length at each step whose factor is lower than those before and after."""
        factors = self.factors
        return self.damaged[1:-1][(factors[1:-1] < factors[:-2]) & (factors[1:-1] < factors[2:])]

    def roughness(self) -> float:
        """Return the height of the ripples over the last cell as a share of their top, or 0 if there are none."""
        start = self.damaged[-1] - self._periods[-1]
        if not self._periods[-1] or np.count_nonzero(self._dips() > start) < 2:
            return 0.0
        factors = self.factors[self.damaged > start]
        return min(float(np.ptp(factors) / np.abs(factors).max()), 1.0)

    def means(self) -> Array:
        """Return each step's factor, or its mean where the factor dips within a cell; NaN if it is too soon to tell."""
        factors, damaged = self.factors, self.damaged
        recent = slice(len(self._final_means), None)
        centres, periods = damaged[recent], self._periods[recent]
        dips = self._dips()
        is_rippling = dips.searchsorted(centres - periods) < dips.searchsorted(centres + periods)
        recent_means = np.where(is_rippling, np.nan, factors[recent])

        chosen = is_rippling & self.is_past()[recent]
        if chosen.any():
            offsets = self._offsets[np.array(self.tips[recent])[chosen]]
            recent_means[chosen] = _balanced_means(damaged, factors, centres[chosen], periods[chosen], offsets)
        means = np.append(self._final_means, recent_means)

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
        is_crossing[self._leaps] = False
        stations = []
        for step in np.flatnonzero(is_on_mean | is_crossing):
            state = self.states[step]
            if not is_on_mean[step]:
                state = state.towards(self.states[step + 1], above[step] / (above[step] - above[step + 1]))
            is_near = np.abs(self.damaged - self.damaged[step]) <= 2 * self._periods
            is_as_high = self.factors >= _AS_HIGH * state.factor
            ripple = excess[is_near & is_as_high & (excess > 0)].max(initial=0.0)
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
