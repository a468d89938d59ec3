"""Following a beam step by step, while a pattern of loads pushes it further."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bondline import SolveError
from bondline.beam.statics import Statics
from bondline.curve import Array

from . import gauges
from .equilibrium import Actions, Control, State, balance
from .layout import Layout
from .loading import forces, yield_displacement
from .structure import Response, Structure

STEPS_TO_YIELD = 50
_FARTHEST = 100
"""No beam is followed beyond this many times its displacement at yield."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A structure under held actions, in the state from which further loads start."""

    layout: Layout
    structure: Structure
    actions: Actions
    start: State


class Step(NamedTuple):
    """What is kept of one state."""

    u: Array
    factor: float
    converged: bool
    readings: dict[str, gauges.Reading]
    plate_stretch: float
    """The plate's force, summed along it (N·mm). It falls when the plate comes off."""
    progress: float
    """The controlled displacement, over that at which the bars are expected to yield."""


def _step(stage: Stage, state: State, factor: float, progress: float) -> Step:
    plate, stress = stage.structure.parts.get("plate"), state.response.stress
    stretch = float(plate.measure @ stress["plate"][0]) if plate else 0.0
    readings = gauges.read(stage.layout, stage.structure, state.response)
    return Step(state.u, factor, state.converged, readings, stretch, progress)


def start_of(stage: Stage) -> Step:
    return _step(stage, stage.start, 0.0, 0.0)


def pushed(stage: Stage, statics: Statics, fineness: float) -> Iterator[tuple[Step, State]]:
    """The start, and then each state as the loads of `statics` grow.

    Their mean displacement is controlled. Each step adds the share `fineness` of its value at yield, and later of the
    value that it has reached.
    """
    size, at_yield = statics.total, yield_displacement(stage.layout.case, statics)
    # A half model has half of the loads, and so half of their work.
    share = 2 if stage.layout.half else 1
    pattern = forces(stage.layout, statics) * share / size
    origin = float(pattern @ stage.start.u)
    state, progress, rate = stage.start, 0.0, np.zeros(len(pattern))
    yield start_of(stage), state
    while progress < _FARTHEST:
        advance = fineness * max(1.0, progress)
        progress, before = progress + advance, state
        control = Control(pattern, origin + progress * at_yield)
        guess, reach = before.u + advance * rate, 4 * advance * at_yield
        state = balance(stage.structure, before.response.history, stage.actions, guess, reach, control)
        rate = (state.u - before.u) / advance
        yield _step(stage, state, state.load * share / size, progress), state
    raise SolveError("the beam has not failed at a hundred times the deflection at which its bars should yield")


def reached_limit(step: Step) -> str | None:
    shares = {name: step.readings[name].share for name in gauges.LIMITS if name in step.readings}
    return max(shares, key=shares.__getitem__) if max(shares.values()) >= 1 else None


def has_lost_plate(steps: list[Step], share: float = 0.1) -> bool:
    """Whether the plate's force, summed along it, has fallen by this share from its largest value."""
    most = max(step.plate_stretch for step in steps)
    return most > 0 and steps[-1].plate_stretch < (1 - share) * most


def has_failed(steps: list[Step]) -> bool:
    """Whether the last step has reached a limit, has lost the plate, or carries far less than the highest load."""
    last, peak = steps[-1], max(steps, key=lambda step: step.factor * step.converged)
    if reached_limit(last):
        return True
    # A plate that comes off early leaves a bare beam, whose load need not fall.
    if has_lost_plate(steps, 0.1 if last.factor < 0.95 * peak.factor else 0.5):
        return True
    # An early peak may be that of the first cracks, after which bars and plate need long to take the load over.
    # After a later one, a few more steps show whether the plate is coming off.
    patience = max(0.5, 1.15 * peak.progress) if peak.progress > 0.25 else 5.0
    return last.progress > patience and last.factor < 0.8 * peak.factor


def follow(stage: Stage, fineness: float, tell: Callable[[Step], object]) -> list[Step]:
    """The steps under the case's scaled loads, up to a little past the failure."""
    steps: list[Step] = []
    for step, _ in pushed(stage, stage.layout.case.statics, fineness):
        steps.append(step)
        tell(step)
        # A step that did not converge proves nothing, so one more is tried.
        if has_failed(steps) and (step.converged or has_failed(steps[:-1])):
            break
    return steps


def response_at(stage: Stage, steps: list[Step], wanted: Step) -> Response:
    """The stresses at one of the steps. The history is built again from the displacements, which take less memory."""
    response = stage.start.response
    for step in steps:
        response = stage.structure.respond(step.u, stage.actions.free_strain, response.history)
        if step is wanted:
            break
    return response
