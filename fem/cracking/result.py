"""The result of the cracking analysis, with its curves and fields at any step."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from bondline import Profile
from bondline.curve import Array, Curve
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

from .damage import loose_lengths
from .experience import Scatter
from .fields import sample
from .outcome import Outcome
from .parts import spring_edges


def _constant(breaks: Array, values: Array) -> Curve:
    return Curve.through(breaks, np.column_stack([values, values]))


def _linear(breaks: Array, values: Array) -> Curve:
    return Curve.through(breaks, np.column_stack([values[:-1], values[1:]]))


@dataclass(frozen=True, eq=False)
class CrackingFailure(Failure):
    """A best estimate of how a reinforced concrete beam fails.

    Its path has only the steps that converged, and runs on past the highest load until the beam has really failed.
    """

    analysis: ClassVar[str] = "cracking"
    has_peel: ClassVar[bool] = False
    has_cracks: ClassVar[bool] = True

    cells: int
    """The number of cells that were solved: half of the beam's, if it is symmetric."""
    scatter: tuple[Scatter, ...] = field(repr=False)
    """The scatter of this analysis against tested beams. It stands in the place of a mesh error."""
    _outcome: Outcome = field(repr=False)

    def profile(self, step: int) -> Profile:
        """Return the bond's shear, the plate's force and strain, and the deflection. The peel is NaN: it only slips."""
        stage, moved = self._outcome.stage, self._outcome.moved(step)
        layout, plate = stage.layout, self._outcome.steps[step].plate
        deflection = _linear(
            layout.positions(layout.grid.x, on_lines=True), layout.unfolded(layout.deflection(moved), on_lines=True)
        )
        whole_plate = np.array([0.0, self.case.plate_length])
        if not plate:
            zero = _constant(whole_plate, np.zeros(1))
            return Profile(zero, _constant(whole_plate, np.array([np.nan])), zero, deflection, case=self.case)

        parts, edges = stage.structure.parts, spring_edges(layout)
        spring_forces = self._outcome.response(step).stress["bond"][0] * parts["bond"].measure
        shear = spring_forces / (self.case.plate.width * np.diff(edges))
        lines = layout.positions(layout.grid.x[layout.plated_lines], on_lines=True)
        return Profile(
            shear=_constant(layout.positions(edges, on_lines=True), layout.unfolded(shear, -1)),
            peel=_constant(lines[[0, -1]], np.array([np.nan])),
            plate_force=_constant(lines, layout.unfolded(plate.force)),
            deflection=deflection,
            plate_strain=_constant(lines, layout.unfolded(parts["plate"].strain(moved)[0])),
            case=self.case,
        )

    def debonded(self, step: int) -> list[tuple[float, float]]:
        """Return from x to x each length over which the bond has gone, or the cover has split off, at one step."""
        layout, plate = self._outcome.stage.layout, self._outcome.steps[step].plate
        if not plate:
            return []
        lines = layout.positions(layout.grid.x[layout.plated_lines], on_lines=True)
        return loose_lengths(lines, layout.unfolded(plate.loose.astype(int)) > 0)

    def fields(self, step: int) -> FieldMesh:
        """Return the fields since bonding. Cells also have "crack_width" (mm), "crack_angle" (°) and "damage"."""
        outcome, x = self._outcome, self.events[-1].x
        right_end_governs = x is not None and x > self.case.plate_length / 2
        return sample(outcome.stage, outcome.response(step), outcome.moved(step), right_end_governs)
