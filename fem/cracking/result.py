"""The result of the cracking analysis, with its curves and fields at any step."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from bondline import Profile
from bondline.curve import Array, Curve
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

from .fields import sample
from .outcome import Outcome
from .path import Stage
from .tested import Scatter


def _constant(breaks: Array, values: Array) -> Curve:
    return Curve.through(breaks, np.column_stack([values, values]))


def _linear(breaks: Array, values: Array) -> Curve:
    return Curve.through(breaks, np.column_stack([values[:-1], values[1:]]))


@dataclass(frozen=True, eq=False)
class CrackingFailure(Failure):
    """A best estimate of how a reinforced concrete beam fails.

    Its path has only the steps that converged, and runs on past the failure until the load has clearly fallen.
    """

    analysis: ClassVar[str] = "cracking"
    has_peel: ClassVar[bool] = False
    has_cracks: ClassVar[bool] = True

    cells: int
    """The number of cells that were solved: half of the beam's, if it is symmetric."""
    scatter: tuple[Scatter, ...]
    """Of this analysis against tested beams. It stands in the place of a mesh error."""
    _outcome: Outcome = field(repr=False)
    _at_bonding: Stage = field(repr=False)

    def _moved(self, step: int) -> Array:
        return self._outcome.steps[step].u - self._at_bonding.start.u

    def profile(self, step: int) -> Profile:
        """The bond's shear, the plate's force and strain, and the deflection. The plate only slips: the peel is NaN."""
        stage, moved = self._outcome.stage, self._moved(step)
        layout, parts, stress = stage.layout, stage.structure.parts, self._outcome.response(step).stress
        deflection = _linear(
            layout.positions(layout.grid.x, on_lines=True), layout.unfolded(layout.deflection(moved), on_lines=True)
        )
        if self.case.is_control:
            span = np.array([0.0, self.case.beam.span])
            zero = _constant(span, np.zeros(1))
            return Profile(zero, _constant(span, np.array([np.nan])), zero, deflection, case=self.case)
        lines = layout.grid.x[layout.plated[0] : layout.plated[-1] + 2]
        halves = np.interp(np.arange(2 * len(lines) - 1) / 2, np.arange(len(lines)), lines)
        along, plate = layout.positions(lines, on_lines=True), layout.case.plate
        shear = stress["bond"][0] * parts["bond"].measure / (plate.width * np.diff(halves))
        return Profile(
            shear=_constant(layout.positions(halves, on_lines=True), layout.unfolded(shear, -1)),
            peel=_constant(along[[0, -1]], np.array([np.nan])),
            plate_force=_constant(along, layout.unfolded(stress["plate"][0] * plate.width * plate.thickness)),
            deflection=deflection,
            plate_strain=_constant(along, layout.unfolded(parts["plate"].strain(moved)[0])),
            case=self.case,
        )

    def fields(self, step: int) -> FieldMesh:
        """Displacement counts from bonding. Cells also have "crack_width" (mm), "crack_angle" (°) and "damage"."""
        stage, x = self._outcome.stage, self.events[-1].x
        right_end_governs = x is not None and x > self.case.plate_length / 2
        return sample(stage, self._outcome.response(step), self._moved(step), right_end_governs)
