"""What the analysis with a bond law returns."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from bondline import Profile
from bondline.curve import Array
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

from . import readings
from .joint import BondState, runs
from .specimen import Specimen


@dataclass(frozen=True, eq=False)
class CohesiveFailure(Failure):
    """The path of a debond between elastic parts.

    If the held loads alone take the plate off, the path has one step: the highest share of them that the bond bears.
    """

    analysis: ClassVar[str] = "cohesive"

    _specimen: Specimen = field(repr=False)
    _states: tuple[BondState, ...] = field(repr=False)
    _right_end_governs: bool = field(repr=False)

    @property
    def unknowns(self) -> int:
        """Those of the elastic body on the last mesh."""
        return self._specimen.plane.factor.unknowns

    def _loads(self, step: int) -> Array:
        return np.array([self.held_share, self.path.factor[step]])

    def profile(self, step: int) -> Profile:
        return readings.profile(self._specimen, self._loads(step), self._states[step])

    def fields(self, step: int) -> FieldMesh:
        return readings.fields(self._specimen, self._loads(step), self._states[step], self._right_end_governs)

    def damage(self, step: int) -> tuple[Array, Array]:
        """Return x along the bond (mm), and its damage at one step: 0 where it is sound, and 1 where it is apart.

        The damage is the share of its toughness that the bond has dissipated.
        """
        return readings.damage(self._specimen, self._states[step])

    def debonded(self, step: int) -> list[tuple[float, float]]:
        x, damage = self.damage(step)
        return [(start, end) for start, end in x[runs(damage >= 1)].tolist() if end > start]
