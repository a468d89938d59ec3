"""A case in the papers' symbols: 1 is the beam, 2 the plate, a the adhesive. N, mm, MPa."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bondline import Case
from bondline.curve import Array


@dataclass(frozen=True)
class Joint:
    """Section properties and statics along the plate, x from its left end."""

    case: Case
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
    """ε0 = P0/E2A2 + (α1 − α2)·ΔT."""

    @classmethod
    def of(cls, case: Case, c1: float = 0.0, c2: float = 0.0) -> Self:
        section, plate, ta = case.beam.section, case.plate, case.adhesive.thickness
        beam, adhesive, stack = case.beam_constants, case.adhesive_constants, plate.laminate
        EA2 = plate.width * stack.axial_stiffness
        return cls(
            case=case,
            length=case.plate_length,
            b=plate.width,
            ta=ta,
            y1=section.centroid,
            y2=plate.thickness / 2,
            EA1=beam.E1 * section.area,
            EA2=EA2,
            EI1=beam.E1 * section.second_moment,
            EI2=plate.width * stack.bending_stiffness,
            K=1 / (ta / adhesive.G12 + c1 * section.depth / beam.G12 + c2 * plate.thickness / stack.shear_modulus),
            Kn=adhesive.E1 / ta,
            mismatch=plate.prestress / EA2 + (beam.alpha1 - stack.expansion) * case.loads.temperature_change,
        )

    @property
    def q(self) -> float:
        return self.case.loads.udl

    @property
    def lever(self) -> float:
        """Between the centroids of beam and plate."""
        return self.y1 + self.y2 + self.ta

    @property
    def ends(self) -> Array:
        return np.array([0.0, self.length])

    @property
    def point_loads(self) -> list[tuple[float, float]]:
        """(x, force) of the loads over the plate. One exactly at a plate end counts as off the plate."""
        loads = ((load.at - self.case.plate_start, load.force) for load in self.case.loads.points)
        return [(x, force) for x, force in loads if self._over_plate(x)]

    def _over_plate(self, x: float) -> bool:
        slack = 1e-12 * self.case.beam.span
        return slack < x < self.length - slack

    def moment(self, x: Array) -> Array:
        return self.case.loads.moment(self.case.beam.span, x + self.case.plate_start)

    def shear_force(self, x: Array) -> Array:
        """dM/dx over the plate; under a load, the mean of its two sides, as np.sign gives it."""
        case = self.case
        force = self.q * (case.midspan - x)
        for load in case.loads.points:
            at = load.at - case.plate_start
            side = np.sign(x - at) if self._over_plate(at) else np.sign(self.length / 2 - at)
            force = force + load.force * (0.5 - load.at / case.beam.span - side / 2)
        return np.asarray(force, dtype=float)
