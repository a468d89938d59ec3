"""A case in the papers' symbols: 1 is the beam, 2 the plate, a the adhesive. N, mm, MPa."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from bondline import Case
from bondline.arguments import explained
from bondline.beam.case import ENDS
from bondline.beam.statics import Statics
from bondline.curve import Array
from bondline.reading.units import positions


@dataclass(frozen=True)
class Joint:
    """Section properties and statics along the plate, x from its left end.

    The plate is taken to lie below, as in the papers. For one on top, loads, moments and curvatures change sign.
    """

    case: Case = field(repr=False)
    statics: Statics = field(repr=False)
    length: float
    b: float
    ta: float
    y1: float
    y2: float
    EA1: float
    EA2: float
    EI1: float
    EI2: float
    K: float
    """Shear stiffness of the bond, with shear lag."""
    Kn: float
    """Normal stiffness of the bond, Ea/ta."""
    mismatch: float
    """ε0 = P0/E2A2 + (α1 − α2)·ΔT, between the two centroids."""
    kappa1: float
    """The beam's free curvature under the temperature change; 0 unless its materials differ."""
    kappa2: float
    """The plate's; 0 unless it is graded or its stack is unsymmetric."""

    @classmethod
    @explained
    def of(cls, case: Case, c1: float = 0.0, c2: float = 0.0) -> Self:
        beam, plate, adhesive = case.beam_section, case.plate_section, case.adhesive_constants
        ta, heating = case.adhesive.thickness, case.loads.temperature_change
        return cls(
            case=case,
            statics=case.statics,
            length=case.plate_length,
            b=case.plate.width,
            ta=ta,
            y1=beam.lever,
            y2=plate.lever,
            EA1=beam.axial_stiffness,
            EA2=plate.axial_stiffness,
            EI1=beam.bending_stiffness,
            EI2=plate.bending_stiffness,
            K=1 / (ta / adhesive.G12 + c1 * beam.shear_compliance + c2 * plate.shear_compliance),
            Kn=adhesive.E1 / ta,
            mismatch=case.plate.prestress / plate.axial_stiffness + (beam.expansion - plate.expansion) * heating,
            kappa1=beam.curl * heating,
            kappa2=plate.curl * heating,
        )

    @property
    def q(self) -> float:
        return self.case.side * self.statics.udl

    @property
    def lever(self) -> float:
        """Between the centroids of beam and plate."""
        return self.y1 + self.y2 + self.ta

    @property
    def free_moment(self) -> float:
        """The moment that bends beam and plate together as much as their free curvatures do."""
        return self.EI1 * self.kappa1 + self.EI2 * self.kappa2

    @property
    def ends(self) -> Array:
        return np.array([0.0, self.length])

    @property
    def free_ends(self) -> list[bool]:
        """Whether the plate stops at each of `ends`. If not, it runs through a fixed end, a plane of symmetry."""
        return [end in self.case.plate_ends for end in ENDS]

    @property
    def point_loads(self) -> list[tuple[float, float]]:
        """(x, force) of the loads over the plate. One exactly at a plate end counts as off the plate."""
        slack, start = 1e-12 * self.statics.span, self.case.plate_start
        loads = ((point.at - start, self.case.side * point.force) for point in self.statics.points)
        return [(x, force) for x, force in loads if slack < x < self.length - slack]

    def moment(self, x: Array | float) -> Array:
        """M (N·mm) of the whole section, positive where it stretches the plate."""
        return self.case.side * self.statics.moment(positions(x) + self.case.plate_start)

    def shear_force(self, x: Array | float) -> Array:
        """dM/dx over the plate; under a load, the mean of its two sides."""
        slack = 1e-12 * self.statics.span
        inside = np.clip(positions(x), slack, self.length - slack)
        return self.case.side * self.statics.shear_force(inside, self.case.plate_start)
