"""What a finite-element solve returns."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from bondline import Case, PathStresses, Profile
from bondline.beam.case import End
from bondline.curve import Array, Curve
from bondline.display import ShownInNotebook
from bondline.notes import Note
from bondline.profile import end_zone
from fem.beam import recovery
from fem.beam.estimate import noise_level
from fem.beam.intensity import Intensities
from fem.beam.model import Field
from fem.beam.sampling import sample

if TYPE_CHECKING:
    import pyvista

    from meshes.fields import FieldMesh


@dataclass(frozen=True)
class SolvedNotch:
    """What FE finds at one notch.

    Attributes:
        at: From the span's left end (mm), as in the case.
        depth: From the bonded face (mm).
        stress_intensity: K at its tip (MPa·√mm), negative where its faces would overlap. It is NaN if the tip lies
            just where the width or the material changes.
        unplated: K of the same beam under the same loads, without the plate.
        peak_shear: The mid-adhesive shear of largest size beside it (MPa). It is NaN for a notch outside the bond.
        peak_peel: The same for the peel.
        peak_shear_at: x of `peak_shear`, from the plate's left end (mm).
        peak_peel_at: x of `peak_peel`.
    """

    at: float
    depth: float
    stress_intensity: float
    unplated: float
    peak_shear: float = math.nan
    peak_peel: float = math.nan
    peak_shear_at: float = math.nan
    peak_peel_at: float = math.nan


@dataclass(frozen=True, eq=False)
class Solution(ShownInNotebook):
    """Stresses on the three paths, with the error that they carry.

    `mid_adhesive` also holds the peaks, the plate force and the deflection. The two interface paths have no peak:
    they are NaN at their singular points.

    Attributes:
        mid_adhesive: The `Profile` along the middle of the adhesive.
        beam_adhesive: Shear and peel (MPa) between beam and adhesive.
        adhesive_plate: Shear and peel (MPa) between adhesive and plate.
        converged: Whether `estimated_error` meets the tolerance.
        warnings: What limits this result.
        element: The name of the element.
        dofs: The number of unknowns.
    """

    superposable: ClassVar[bool] = True
    """The analysis is linear, so the solutions of one beam under different loads may be scaled and added."""

    case: Case = field(repr=False)
    mid_adhesive: Profile = field(repr=False)
    beam_adhesive: PathStresses = field(repr=False)
    adhesive_plate: PathStresses = field(repr=False)
    element: str
    dofs: int
    estimated_error: float
    """The mesh's: of mid-adhesive shear and peel, anywhere, relative to their peaks; and of each notch's K."""
    tolerance: float
    warnings: tuple[Note, ...] = field(repr=False)
    _field: Field = field(repr=False)
    size: float | None = None
    """The element size at the plate ends (mm), if the mesh was fixed."""
    _changes: tuple[float, ...] = field(default=(), repr=False)
    """The difference between each two levels on the way to this one."""
    _intensities: Intensities | None = field(default=None, repr=False)
    _unplated: Intensities | None = field(default=None, repr=False)

    @property
    def converged(self) -> bool:
        return self.estimated_error <= self.tolerance

    @property
    def right_end_governs(self) -> bool:
        """Whether the shear is larger near the right plate end. The peak itself may lie far from both."""
        return self.mid_adhesive.governing_end == "right"

    @cached_property
    def notches(self) -> tuple[SolvedNotch, ...]:
        """K with and without the plate, and the peaks in the bond, for each notch of the case in its order."""
        if not (self._intensities and self._unplated):
            return ()
        plated, bare = self._intensities.under().tolist(), self._unplated.under().tolist()
        found = []
        for index, (notch, peaks) in enumerate(zip(self.case.beam.notches, self.mid_adhesive.notches, strict=True)):
            beside = (peaks.peak_shear, peaks.peak_peel, peaks.peak_shear_at, peaks.peak_peel_at) if peaks else ()
            found.append(SolvedNotch(notch.at, notch.depth, plated[index], bare[index], *beside))
        return tuple(found)

    @cached_property
    def principal(self) -> dict[End, float]:
        """The largest principal stress (MPa) at mid-adhesive, over the bonded length near each plate end."""
        middle, axial = self.mid_adhesive, recovery.axial_stress(self._field.total())

        def major(x: Array) -> Array:
            return (axial(x) + middle.peel(x)) / 2 + np.hypot((axial(x) - middle.peel(x)) / 2, middle.shear(x))

        curve = Curve.sampling(major, axial.breaks, 17)
        return {end: curve.extreme(*end_zone(self.case, end), np.positive)[0] for end in self.case.plate_ends}

    @property
    def stress_floor(self) -> float:
        """The stress (MPa) below which a value is round-off, and a ratio to it means nothing."""
        return noise_level(self.case)

    @cached_property
    def load_shares(self) -> dict[str, tuple[float, float]]:
        """Shear and peel (MPa) that each kind of load causes at the two peaks; they add up to the peaks."""
        middle, shares = self.mid_adhesive, {}
        for load, factors in zip(self._field.loads, np.eye(len(self._field.loads)), strict=True):
            part = recovery.path_stresses(self.case, self._field.combined(factors), "mid_adhesive")
            shares[load.name] = float(part.shear(middle.peak_shear_at)), float(part.peel(middle.peak_peel_at))
        return shares

    @cached_property
    def fields(self) -> "FieldMesh":
        """Displacement, stress, strain, principal stresses and region over the whole beam."""
        return sample(self.case, self._field.total(), self.right_end_governs)

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """`fields` as a PyVista grid."""
        return self.fields.to_pyvista()
