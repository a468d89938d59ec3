"""One debond on one mesh: the held loads go on, and then the scaled loads rise until the plate is off."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from bondline import SolveError

from .ending import Ending
from .path import State, Stepping, follow
from .ripples import Course, Steps
from .specimen import Specimen

_MOST_STEPS = 4000
Listener = Callable[[], object]
"""Is called after each step."""


@dataclass(frozen=True, eq=False)
class Debond:
    """The course in which the plate comes off."""

    specimen: Specimen
    course: Course
    is_held: bool
    """Whether the held loads alone take it off. The course's factor is then their share."""
    is_gradual: bool
    """Whether the load had not yet passed a peak when the plate was off."""

    @property
    def peak(self) -> State:
        return self.course.states[self.course.peak]

    @property
    def start(self) -> State:
        """The highest load until the bond first comes apart somewhere. It is the peak, unless that debond stops."""
        states = self.course.states
        last = next((step for step, state in enumerate(states) if state.damage.max() >= 1), len(states))
        return max(states[: last + 1], key=lambda state: state.factor)


def _lost_path(specimen: Specimen, steps: Steps, is_held: bool) -> SolveError:
    last, apart = steps.factors[-1], specimen.length(steps.states[-1].damage >= 1)
    load = f"{last:.0%} of the held loads" if is_held else f"a load factor of {last:.4g}"
    highest = "" if is_held else f"; the highest factor until then, {steps.factors.max():.4g}, is no failure load"
    return SolveError(f"the debond could not be followed beyond {load}, with {apart:.0f} mm of the bond apart{highest}")


def _followed(specimen: Specimen, start: State, is_held: bool, stepping: Stepping, tell: Listener) -> Debond | State:
    """The debond under one rising load; or the state under the whole of the held loads, if the plate stays on."""
    joint, steps, ending = specimen.joint, Steps(specimen, start), Ending(specimen, is_held)
    if is_held:
        joint = replace(joint, held=np.zeros_like(joint.held), raised=joint.held)
    for state in islice(follow(joint, start, stepping, 1.0 if is_held else np.inf), _MOST_STEPS):
        within = ending.within(steps.states[-1], state)
        steps.add(within or state)
        tell()
        if within or ending.is_reached(steps):
            course = steps.course()
            has_fallen = course.states[-1].factor < (1 - stepping.precision) * course.states[course.peak].factor
            return Debond(specimen, course, is_held, is_gradual=bool(within) and not has_fallen)
        if is_held and state.factor > 1 - 1e-9:
            return state
    raise _lost_path(specimen, steps, is_held)


def debond(specimen: Specimen, stepping: Stepping, tell: Listener) -> Debond:
    found = _followed(specimen, State.unloaded(len(specimen.plane.x)), True, stepping, tell)
    if isinstance(found, State):
        found = _followed(specimen, found._replace(factor=0.0), False, stepping, tell)
    assert isinstance(found, Debond)
    return found
