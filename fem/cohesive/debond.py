"""One debond on one mesh: the held loads go on, and then the scaled loads rise until the plate is off."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from bondline import SolveError

from .ending import Ending
from .joint import BondState
from .path import PathFollower, Stepping
from .plateaus import plateaus_of
from .ripples import Station, Steps
from .specimen import Specimen

MOST_STEPS = 4000
"""The longest path of the seeded sample has a fifth of this."""
_HALVINGS = 10
"""They find the point of a step at which the plate is off to a thousandth of that step."""
_OF_A_RIPPLE = 0.1
"""A ripple's top is no peak of the beam, so it is found only to this share of the ripple's height."""
_WHOLE = 1 - 1e-9
"""The held loads are all on at this share."""

OnStep = Callable[[], object]


class Outcome(Enum):
    """How the path under one rising load ended."""

    PEAKED = auto()
    """The load passed its highest value."""
    GRADUAL = auto()
    """The plate came off while the load was still rising."""
    BORNE = auto()
    """The bond bears the whole of the held loads."""
    LOST = auto()
    """No further step was found."""


@dataclass(frozen=True, eq=False)
class Debond:
    """The way in which the plate comes off.

    Attributes:
        specimen: The case on its mesh.
        course: The path without its ripples.
        is_held: Whether the factor is that on the held loads, which alone take the plate off.
        outcome: How the path ended.
    """

    specimen: Specimen
    course: list[Station]
    is_held: bool
    outcome: Outcome

    @cached_property
    def states(self) -> list[BondState]:
        return [station.state for station in self.course]

    @cached_property
    def peak_step(self) -> int:
        """The step of the highest load."""
        return int(np.argmax([state.factor for state in self.states]))

    @property
    def peak(self) -> Station:
        return self.course[self.peak_step]

    @property
    def factor(self) -> float:
        """The highest factor."""
        return self.peak.state.factor

    @property
    def start(self) -> BondState:
        """The highest load until the bond first comes apart somewhere. It is the peak, unless that debond stops."""
        highest = self.states[0]
        for state in self.states:
            if state.factor > highest.factor:
                highest = state
            if state.damage.max() >= 1:
                break
        return highest

    def as_error(self) -> SolveError:
        """Return the error that says how far a lost path got."""
        last = self.states[-1]
        apart = f"with {self.specimen.length_apart(last):.0f} mm of the bond apart"
        if self.is_held:
            return SolveError(f"the debond could not be followed beyond {last.factor:.0%} of the held loads, {apart}")
        return SolveError(
            f"the debond could not be followed beyond a load factor of {last.factor:.4g}, {apart}; the highest factor"
            f" until then, {self.factor:.4g}, is no failure load"
        )


class _Loading:
    """Raises one load: the held loads up to their whole, or else the scaled loads without a limit."""

    def __init__(self, specimen: Specimen, start: BondState, is_held: bool, stepping: Stepping) -> None:
        joint = specimen.joint
        if is_held:
            joint = replace(joint, held=np.zeros_like(joint.held), raised=joint.held)
        self._specimen = specimen
        self._is_held = is_held
        self._limit = 1.0 if is_held else np.inf
        self._precision = stepping.precision
        self._plateaus = plateaus_of(specimen.case, specimen.lengths.zone)
        self._ending = Ending(specimen, is_held)
        self._follower = PathFollower(joint, start, stepping)
        self.steps = Steps(specimen, start, is_held)

    def run(self, on_step: OnStep) -> Debond:
        """Take steps until the path ends."""
        for _ in range(MOST_STEPS):
            leap = self._leap()
            state = leap or self._follower.advance(self._limit, _OF_A_RIPPLE * self.steps.roughness())
            if state is None:
                break
            on_step()
            if self._ending.is_off(state):
                self.steps.add(self._where_it_came_off(self.steps.states[-1], state))
                return self._came_off()
            self.steps.add(state, is_leap=leap is not None)
            if self._ending.is_decided(self.steps):
                return self._debond(Outcome.PEAKED)
            if self._is_held and state.factor >= _WHOLE:
                return self._debond(Outcome.BORNE)
        return self._debond(Outcome.LOST)

    def _leap(self) -> BondState | None:
        """Leap if the crack has reached a plateau. If that fails, an ordinary step follows, and then another try."""
        for plateau in self._plateaus:
            damage = plateau.leap(self._specimen.plane.x, self._follower.state.damage)
            if damage is not None:
                return self._follower.impose(damage, self._limit)
        return None

    def _where_it_came_off(self, before: BondState, after: BondState) -> BondState:
        """Return the point between two states at which the plate is off.

        While the load rises, that point gives the failure load. So the step is first taken again in shorter parts.
        """
        for _ in range(_HALVINGS):
            if after.factor - before.factor <= self._precision * abs(after.factor):
                break
            self._follower.restart(before)
            middle = self._follower.advance(limit=(before.factor + after.factor) / 2)
            if middle is None or middle.factor <= before.factor:
                break
            before, after = self._half_with_the_end(before, middle, after)
        for _ in range(_HALVINGS):
            before, after = self._half_with_the_end(before, before.towards(after, 0.5), after)
        return after

    def _half_with_the_end(self, before: BondState, middle: BondState, after: BondState) -> tuple[BondState, BondState]:
        if self._ending.is_off(middle):
            return before, middle
        return middle, after

    def _came_off(self) -> Debond:
        debond = self._debond(Outcome.GRADUAL)
        if debond.states[-1].factor < (1 - self._precision) * debond.factor:
            return replace(debond, outcome=Outcome.PEAKED)
        return debond

    def _debond(self, outcome: Outcome) -> Debond:
        return Debond(self._specimen, self.steps.course(), self._is_held, outcome)


def follow_debond(specimen: Specimen, stepping: Stepping, on_step: OnStep) -> Debond:
    """Put the held loads on, and then raise the scaled loads until the plate is off or the path is lost."""
    start = BondState.unloaded(len(specimen.plane.x))
    if specimen.joint.held.any():
        holding = _Loading(specimen, start, True, stepping)
        under_held_loads = holding.run(on_step)
        if under_held_loads.outcome != Outcome.BORNE:
            return under_held_loads
        start = holding.steps.states[-1]._replace(factor=0.0)
    return _Loading(specimen, start, False, stepping).run(on_step)
