"""What the steps of a path say: the failure load, its mode, and the events on the way."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.beam.failure import Event, LoadPath

from . import mechanism
from .gauges import LIMITS
from .mechanism import Mechanism
from .path import Stage, Step, has_lost_plate, reached_limit, response_at
from .structure import Response

_WELL_YIELDED = 1.5
"""In multiples of the displacement at which the bars are expected to yield."""


@dataclass(frozen=True, eq=False)
class Outcome:
    """A path from its stage to a little past its failure."""

    stage: Stage
    tried: list[Step]
    """With the steps that did not converge. Those are no results, but their cracks stay."""
    factor: float
    failure_step: int
    mechanism: Mechanism

    @cached_property
    def steps(self) -> list[Step]:
        return _converged(self.tried)

    def response(self, step: int) -> Response:
        return response_at(self.stage, self.tried, self.steps[step])

    @property
    def events(self) -> tuple[Event, ...]:
        """In order, and the failure last."""
        layout, found = self.stage.layout, []
        for name in (name for name in self.steps[0].readings if name not in LIMITS):
            if crossing := _crossing(self.steps[: self.failure_step + 1], name):
                factor, step = crossing
                x = layout.position(self.steps[step].readings[name].x)
                found.append(Event(name, min(factor, self.factor), step, x))
        found.sort(key=lambda event: (event.step, event.factor))
        return *found, Event(self.mechanism.mode, self.factor, self.failure_step, layout.position(self.mechanism.x))

    def load_path(self, at_bonding: Stage) -> LoadPath:
        layout, case = self.stage.layout, self.stage.layout.case
        x = 0.0 if "fixed" in case.beam.ends else case.beam.span / 2
        moved = (layout.deflection(step.u - at_bonding.start.u) for step in self.steps)
        deflection = np.array([np.interp(x, layout.grid.x, each) for each in moved])
        slip = np.zeros(len(self.steps))
        if bond := self.stage.structure.parts.get("bond"):
            column = np.abs(layout.middles[0][layout.plated] - self.mechanism.x).argmin()
            at_start = self.stage.actions.free_strain["bond"]
            slip = np.array([mechanism.slips(bond.strain(step.u) - at_start)[column] for step in self.steps])
        return LoadPath(np.array([step.factor for step in self.steps]), deflection, slip)


def _converged(tried: list[Step]) -> list[Step]:
    return [tried[0], *(step for step in tried[1:] if step.converged)]


def _crossing(steps: list[Step], name: str) -> tuple[float, int] | None:
    """The factor at which a reading first reaches 1, between two steps, and the number of the second."""
    for number, step in enumerate(steps):
        if step.readings[name].share >= 1:
            pair = steps[max(number - 1, 0)], step
            shares, factors = [each.readings[name].share for each in pair], [each.factor for each in pair]
            return float(np.interp(1, shares, factors)), number
    return None


def outcome(stage: Stage, tried: list[Step]) -> Outcome:
    """The failure load is the highest of a converged step, or that at which a limit is reached.

    A bare beam with light bars has a brief peak as they yield, while its narrow cracks still carry tension. If it
    yields on to a limit, its strength is what it keeps after that peak.
    """
    steps, limit = _converged(tried), reached_limit(tried[-1])
    factors = [step.factor for step in steps]
    if limit and (crossing := _crossing(steps, limit)):
        factors[crossing[1] :] = [crossing[0]]
    first = 0
    if limit and "plate" not in stage.structure.parts and steps[len(factors) - 1].progress > _WELL_YIELDED:
        first = sum(step.progress <= _WELL_YIELDED for step in steps) - 1
    peak = first + int(np.argmax(factors[first:]))
    last = response_at(stage, tried, tried[-1])
    has_fallen = len(tried) > 2 and tried[-2].factor < 0.8 * factors[peak]
    if limit != "plate rupture" and (has_lost_plate(tried) or mechanism.is_mostly_detached(stage.layout, last)):
        how = mechanism.loss_of_plate(stage.layout, response_at(stage, tried, steps[peak]), last)
    elif limit and (limit == "plate rupture" or not has_fallen):
        how = Mechanism(limit, tried[-1].readings[limit].x)
    else:
        how = mechanism.loss_of_concrete(stage.layout, last)
    return Outcome(stage, tried, max(factors[peak], 0.0), peak, how)
