"""What the analysis with a bond law returns."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from bondline import Profile
from bondline.curve import Array
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

from .path import State
from .specimen import Specimen


@dataclass(frozen=True, eq=False)
class CohesiveFailure(Failure):
    """The path of a debond between elastic parts.

    If the held loads alone take the plate off, the path has one step: the highest share of them that the bond bears.
    """

    analysis: ClassVar[str] = "cohesive"

    _specimen: Specimen = field(repr=False)
    _states: tuple[State, ...] = field(repr=False)
    _right_end_governs: bool = field(repr=False)

    @property
    def unknowns(self) -> int:
        """Those of the elastic body on the last mesh."""
        return self._specimen.plane.factor.unknowns

    def _loads(self, step: int) -> Array:
        return np.array([self.held_share, self.path.factor[step]])

    def profile(self, step: int) -> Profile:
        return self._specimen.profile(self._loads(step), self._states[step])

    def fields(self, step: int) -> FieldMesh:
        return self._specimen.fields(self._loads(step), self._states[step], self._right_end_governs)

    def damage(self, step: int) -> tuple[Array, Array]:
        """x along the bond (mm), and its damage λ at one step: 0 where it is sound, and 1 where it has come apart."""
        return self._specimen.damage(self._states[step])
