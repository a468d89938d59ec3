"""A beam followed to its failure: its steps, its failure load and mode, and the events on the way."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bondline import SolveError
from bondline.curve import Array
from fem.beam.failure import Event, LoadPath

from . import rules, stages
from .path import Stage, Step, load_steps, response_at, start_of
from .structure import Response
from .thresholds import PARTIAL_DEBONDING


@dataclass(frozen=True, eq=False)
class Outcome:
    """A path from its stage to a little past its failure."""

    stage: Stage
    at_bonding: Array
    """The displacement from which deflections count."""
    tried: list[Step]
    """All steps, with those that did not converge. Those are no results, but their cracks stay."""
    factor: float
    failure_step: int
    mechanism: rules.Mechanism

    @cached_property
    def steps(self) -> list[Step]:
        """The steps that are results."""
        return _converged(self.tried)

    def response(self, step: int) -> Response:
        """Return the stresses at one of the `steps`."""
        return response_at(self.stage, self.tried, self.steps[step])

    def moved(self, step: int) -> Array:
        """Return the displacement since bonding at one of the `steps`."""
        return self.steps[step].u - self.at_bonding

    @property
    def events(self) -> tuple[Event, ...]:
        """What happens up to the failure, in order, and the failure last."""
        layout, steps = self.stage.layout, self.steps[: self.failure_step + 1]
        found = []
        for name in steps[0].readings:
            crossing = rules.crossing(steps, name)
            if not crossing or name in rules.LIMITS:
                continue
            factor, step = crossing
            if name == PARTIAL_DEBONDING:
                # The load may drop as the plate comes off. The debond needed the load from before that.
                factor = max(factor, steps[max(step - 1, 0)].factor)
            found.append(Event(name, min(factor, self.factor), step, layout.position(steps[step].readings[name].x)))
        found.sort(key=lambda event: (event.step, event.factor))
        return *found, Event(self.mechanism.mode, self.factor, self.failure_step, layout.position(self.mechanism.x))

    def load_path(self) -> LoadPath:
        """Return the load, the deflection, and the plate's slip where the failure starts."""
        layout = self.stage.layout
        beam = layout.case.beam
        x = 0.0 if "fixed" in beam.ends else beam.span / 2
        deflections = [layout.deflection(self.moved(step)) for step in range(len(self.steps))]
        slip = np.zeros(len(self.steps))
        if not layout.case.is_control:
            column = np.abs(layout.column_x[layout.plated] - self.mechanism.x).argmin()
            slip = np.array([step.plate.slip[column] for step in self.steps if step.plate])
        return LoadPath(
            factor=np.array([step.factor for step in self.steps]),
            deflection=np.array([np.interp(x, layout.grid.x, along) for along in deflections]),
            slip=slip,
        )


def _converged(tried: list[Step]) -> list[Step]:
    return [tried[0], *(step for step in tried[1:] if step.converged)]


def follow_to_failure(repaired: Stage, fineness: float, on_step: Callable[[], object]) -> Outcome:
    """Apply the free strains, which may already break the beam, and then raise the scaled loads."""
    layout, at_bonding = repaired.layout, repaired.start.u
    stage, held = repaired, [start_of(repaired)]
    for stage in stages.exposed(repaired):
        held.append(start_of(stage))
        if rules.reached_limit(held[-1]) or rules.has_lost_plate(held):
            return Outcome(stage, at_bonding, held[-1:], 0.0, 0, rules.mechanism(layout, held, held[-1]))
    if not stage.start.converged:
        raise SolveError("the beam finds no equilibrium under its prestress, temperature and other free strains")

    tried: list[Step] = []
    for step, _ in load_steps(stage, layout.case.statics, fineness):
        tried.append(step)
        on_step()
        if rules.path_ends(tried):
            break
    steps = _converged(tried)
    factor, peak = rules.strength(steps, rules.reached_limit(tried[-1]))
    return Outcome(stage, at_bonding, tried, factor, peak, rules.mechanism(layout, tried, steps[peak]))
