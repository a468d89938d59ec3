"""What a finite-element solve returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bondline import Case, PathStresses, Profile
from meshes import Mesh

from . import recovery
from .model import Field

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, eq=False)
class Solution:
    """Stresses on the three paths, with the error that they carry.

    `mid_adhesive` also holds the peaks, the plate force and the deflection. The two interface paths have no peak:
    they are NaN at their singular points.
    """

    case: Case = field(repr=False)
    mid_adhesive: Profile = field(repr=False)
    beam_adhesive: PathStresses = field(repr=False)
    adhesive_plate: PathStresses = field(repr=False)
    element: str
    dofs: int
    estimated_error: float
    """Of mid-adhesive shear and peel, anywhere, relative to their peaks."""
    tolerance: float
    warnings: tuple[str, ...]
    _field: Field = field(repr=False)

    @property
    def converged(self) -> bool:
        return self.estimated_error <= self.tolerance

    @property
    def mesh(self) -> Mesh:
        return self._field.space.mesh

    @cached_property
    def load_shares(self) -> dict[str, tuple[float, float]]:
        """Shear and peel (MPa) that each kind of load causes at the two peaks; they add up to the peaks."""
        middle, shares = self.mid_adhesive, {}
        for name, factors in zip(self._field.loads, np.eye(len(self._field.loads)), strict=True):
            part = recovery.path_stresses(self.case, self._field.combined(factors), "mid_adhesive")
            shares[name] = float(part.shear(middle.peak_shear_at)), float(part.peel(middle.peak_peel_at))
        return shares

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """The whole beam with displacement, stress, strain, principal stresses and region."""
        from .sampling import sample

        return sample(self).to_pyvista()
