"""What a solve in three dimensions returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from numpy.typing import ArrayLike

from bondline import Case, Profile
from bondline.arguments import explained
from bondline.curve import Array
from bondline.display import ShownInNotebook
from bondline.notes import Note
from bondline.profile import STRESSES, Stress
from bondline.reading import units
from fem.beam.model import Field
from fem.beam.sampling import sample
from meshes.fields import FieldMesh

from .plan import Plan

if TYPE_CHECKING:
    import pyvista


@dataclass(frozen=True, eq=False)
class Solution3D(ShownInNotebook):
    """Mid-adhesive stresses: their `mean` across the plate's width, and those on its `centre` line.

    Both have the whole plate's force, and the deflection of the web at mid-depth. `converged`, `warnings` and
    `dofs` are as in a `Solution`.
    """

    superposable: ClassVar[bool] = True

    case: Case = field(repr=False)
    mean: Profile
    centre: Profile
    dofs: int
    estimated_error: float
    """The mesh's: of the mean's and the centre line's shear and peel, anywhere, relative to their peaks."""
    tolerance: float
    warnings: tuple[Note, ...] = field(repr=False)
    _field: Field = field(repr=False)
    _changes: tuple[float, ...] = field(default=(), repr=False)
    """The difference between each two levels on the way to this one."""

    @property
    def converged(self) -> bool:
        return self.estimated_error <= self.tolerance

    @property
    def midspan_deflection(self) -> float:
        return self.centre.midspan_deflection

    @cached_property
    def _plan(self) -> Plan:
        return Plan(self.case, self._field)

    @explained
    def plan(self, x: ArrayLike, z: ArrayLike) -> tuple[Array, Array]:
        """Shear and peel (MPa) at mid-adhesive: two arrays of shape (x, z), which are NaN off the bond.

        Args:
            x: Positions from the plate's left end (mm).
            z: Positions from the centre line (mm).
        """
        x, z = (units.quantities(each, units.LENGTH, key) for key, each in (("x", x), ("z", z)))
        return self._plan("shear", x, z), self._plan("peel", x, z)

    @cached_property
    def largest(self) -> dict[Stress, tuple[float, float, float]]:
        """The largest value anywhere at mid-adhesive, with its x and z. The estimated error does not cover it."""
        return {stress: self._plan.largest(stress) for stress in STRESSES}

    @cached_property
    def fields(self) -> FieldMesh:
        """Displacement, stress, strain, principal stresses and region over the whole solid."""
        return sample(self.case, self._field, self.mean.governing_end == "right")

    def to_pyvista(self) -> "pyvista.UnstructuredGrid":
        """`fields` as a PyVista grid."""
        return self.fields.to_pyvista()
