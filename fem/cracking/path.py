"""Following a beam step by step, while a pattern of loads pushes it further."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bondline import SolveError
from bondline.beam.statics import Statics
from bondline.curve import Array

from . import thresholds
from .cells import is_large
from .damage import PlateCondition, WebCrack, plate_condition, widest_web_crack
from .equilibrium import Actions, Control, Equilibrium, solve_equilibrium
from .layout import Layout
from .loading import forces, yield_displacement
from .structure import Response, Structure

STEPS_TO_YIELD = 50
"""The usual number of steps up to the yield of the bars. A peak is then missed by 2% at most."""
WELL_YIELDED = 1.5
"""The progress at which the bars of a bare beam have surely yielded."""
PLATEAU_STRIDE = 4
"""From there on a bare beam's steps are this many times as long, since its load hardly changes up to its limit."""
DEBOND_STRIDE = 4
"""A large beam's steps are this many times as long while its plate comes off below an earlier peak. Such steps take
most of its time, and they need only show whether the load recovers."""
_FARTHEST = 100
"""No beam is followed beyond this progress. Its bars break long before."""
_REACH = 4
"""No iteration moves a point by more than this many steps, so that it cannot leap over the nearest equilibrium."""


@dataclass(frozen=True, eq=False)
class Stage:
    """A structure under held actions, in the state from which further loads start."""

    layout: Layout
    structure: Structure
    actions: Actions
    start: Equilibrium


class Step(NamedTuple):
    """What is kept of one state. Its stresses would take too much memory; `response_at` computes them again."""

    u: Array
    factor: float
    converged: bool
    progress: float
    """The controlled displacement, over that at which the bars are expected to yield."""
    readings: dict[str, thresholds.Reading]
    plate: PlateCondition | None
    web_crack: WebCrack


def _recorded(stage: Stage, state: Equilibrium, factor: float, progress: float) -> Step:
    layout, response = stage.layout, state.response
    plate = plate_condition(layout, stage.structure, response)
    readings = thresholds.read(layout, stage.structure, response, plate)
    return Step(state.u, factor, state.converged, progress, readings, plate, widest_web_crack(layout, response))


def start_of(stage: Stage) -> Step:
    """Return the step before any further load."""
    return _recorded(stage, stage.start, 0.0, 0.0)


def _advance(layout: Layout, last: Step, highest_factor: float, fineness: float) -> float:
    """Return the length of the next step: a share of the displacement at yield, and later of the one reached."""
    advance = fineness * max(1.0, last.progress)
    if not last.plate:
        is_on_plateau = last.progress > WELL_YIELDED
        return PLATEAU_STRIDE * advance if is_on_plateau else advance
    is_coming_off = last.readings[thresholds.PARTIAL_DEBONDING].share >= 1 and last.factor < highest_factor
    return DEBOND_STRIDE * advance if is_coming_off and is_large(layout.case) else advance


def load_steps(stage: Stage, statics: Statics, fineness: float) -> Iterator[tuple[Step, Equilibrium]]:
    """Yield the start, and then each state as the loads of `statics` grow.

    Their mean displacement is controlled, so the path can pass a peak. `fineness` is the progress of each early step.
    """
    at_yield = yield_displacement(stage.layout.case, statics)
    # The pattern has a total of 1. A half model has half of the loads.
    modelled_load = statics.total / 2 if stage.layout.half else statics.total
    pattern = forces(stage.layout, statics) / modelled_load
    origin = float(pattern @ stage.start.u)

    step, state = start_of(stage), stage.start
    rate = np.zeros(len(pattern))
    highest_factor = 0.0
    yield step, state
    while step.progress < _FARTHEST:
        advance = _advance(stage.layout, step, highest_factor, fineness)
        progress = step.progress + advance
        before = state
        state = solve_equilibrium(
            stage.structure,
            before.response.history,
            stage.actions,
            guess=before.u + advance * rate,
            reach=_REACH * advance * at_yield,
            control=Control(pattern, origin + progress * at_yield),
        )
        rate = (state.u - before.u) / advance
        step = _recorded(stage, state, state.load / modelled_load, progress)
        if step.converged:
            highest_factor = max(highest_factor, step.factor)
        yield step, state
    raise SolveError("the beam has not failed at a hundred times the deflection at which its bars should yield")


def response_at(stage: Stage, steps: list[Step], wanted: Step) -> Response:
    """Return the stresses at one of the steps, by building the history again from the displacements."""
    response = stage.start.response
    for step in steps:
        response = stage.structure.respond(step.u, stage.actions.free_strain, response.history)
        if step is wanted:
            break
    return response
