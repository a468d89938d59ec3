"""What the steps of a path say: the failure load, its mode, and the events on the way."""

from dataclasses import dataclass

import numpy as np

from fem.beam.failure import Event, LoadPath

from . import mechanism
from .gauges import LIMITS
from .mechanism import Mechanism
from .path import Stage, Step, has_lost_plate, reached_limit, response_at
from .structure import Response


@dataclass(frozen=True, eq=False)
class Outcome:
    """A path from its stage to a little past its failure."""

    stage: Stage
    steps: list[Step]
    factor: float
    failure_step: int
    mechanism: Mechanism

    def response(self, step: int) -> Response:
        return response_at(self.stage, self.steps, step)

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


def _crossing(steps: list[Step], name: str) -> tuple[float, int] | None:
    """The factor at which a reading first reaches 1, between two converged steps, and the second of them."""
    before = None
    for number, step in enumerate(steps):
        if not step.converged:
            continue
        if (share := step.readings[name].share) >= 1:
            if before is None:
                return step.factor, number
            return float(np.interp(1, [before.readings[name].share, share], [before.factor, step.factor])), number
        before = step
    return None


def outcome(stage: Stage, steps: list[Step]) -> Outcome:
    """The failure load is the highest of a converged step, or that at which a limit is reached."""
    factors, limit = [step.factor * step.converged for step in steps], reached_limit(steps[-1])
    if limit and (crossing := _crossing(steps, limit)):
        factors[crossing[1] :] = crossing[:1]
    peak = int(np.argmax(factors))
    at_peak, last = (response_at(stage, steps, number) for number in (peak, -1))
    if "plate" in stage.structure.parts and has_lost_plate(steps) and limit != "plate rupture":
        how = mechanism.loss_of_plate(stage.layout, at_peak, last)
    elif limit:
        how = Mechanism(limit, steps[-1].readings[limit].x)
    else:
        how = mechanism.loss_of_concrete(stage.layout, last)
    return Outcome(stage, steps, factors[peak], peak, how)
