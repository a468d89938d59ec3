"""A case in the papers' symbols: 1 is the beam, 2 the plate, a the adhesive. N, mm, MPa."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from analytic.protocol import OutsideRange
from bondline import Case
from bondline.arguments import explained
from bondline.beam.case import ENDS
from bondline.beam.statics import Statics
from bondline.curve import Array
from bondline.reading import units
from bondline.reading.units import positions

NOT_A_BEAM = "it is a formula for a beam, and loads.pull makes this case a pull test"


class NotABeam(OutsideRange, NotImplementedError):
    """A pull test or a control beam has no `Joint`. A user's function that asks for one does not cover the case."""


def shear_stiffness(case: Case, c1: float, c2: float) -> float:
    """K (MPa/mm) from 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2."""
    adherends = c1 * case.beam_section.shear_compliance + c2 * case.plate_section.shear_compliance
    return 1 / (case.adhesive.thickness / case.adhesive_constants.G12 + adherends)


@dataclass(frozen=True)
class Joint:
    """A case in the papers' symbols, for a formula of your own. Make one with `Joint.of`.

    1 is the beam, 2 the plate and a the adhesive. x runs from the plate's left end. The plate is taken to lie below,
    as in the papers; for one on top, loads, moments and curvatures change sign.

    Heat, moisture, shrinkage and prestress are in `mismatch`, `kappa1` and `kappa2`. Creep is in the stiffnesses. Creep
    under the load at bonding bends the beam as a share of that load would, so `moment`, `shear_force`, `q` and
    `point_loads` include that share.

    Attributes:
        case: The case itself.
        statics: The loads of the whole span, with that share.
        length: The plate's length (mm).
        b: The plate's width (mm).
        ta: The adhesive's thickness (mm).
        y1: From the beam's centroid to the adhesive (mm).
        y2: From the plate's centroid to the adhesive (mm).
        EA1: The beam's axial stiffness (N).
        EA2: The plate's axial stiffness (N).
        EI1: The beam's bending stiffness (N·mm²).
        EI2: The plate's bending stiffness (N·mm²).
        K: The bond's shear stiffness, with shear lag (MPa/mm).
        Kn: The bond's normal stiffness, Ea/ta (MPa/mm).
        mismatch: ε0, the free strain of the beam's centroid less that of the plate's, at x = 0. Under prestress and
            heat it is P0/E2A2 + (α1 − α2)·ΔT. See also `mismatch_at`.
        kappa1: The beam's free curvature (1/mm), sagging.
        kappa2: The plate's free curvature (1/mm). It is 0 unless the plate is graded or its stack is unsymmetric.
        creep_strain: What creep adds to the mismatch for each N·mm of the moment at bonding. It is 0 unless bars or
            layers creep unequally, which moves the centroid.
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
    Kn: float
    mismatch: float
    kappa1: float
    kappa2: float
    creep_strain: float = 0.0

    @classmethod
    @explained
    def of(cls, case: Case, c1: float = 0.0, c2: float = 0.0) -> Self:
        """The joint of a beam. A pull test has none.

        Args:
            case: The case.
            c1: The beam's shear-lag coefficient in 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2. It has no unit.
            c2: The plate's shear-lag coefficient.
        """
        if case.loads.pull:
            raise NotABeam(NOT_A_BEAM)
        if case.is_control:
            raise NotABeam("it is a formula for a plated beam, and this case has no plate")
        c1, c2 = units.named_quantity(c1, units.RATIO, "c1"), units.named_quantity(c2, units.RATIO, "c2")
        beam, plate, beam_free, plate_free = case.beam_section, case.plate_section, case.beam_free, case.plate_free
        statics, mismatch, creep_strain = case.statics, beam_free.strain - plate_free.strain, 0.0
        if case.loads.before_bonding and any(case.beam_creep):
            earlier, creep = case.statics_at_bonding, case.beam_creep
            creep_strain = creep.strain
            statics = statics.plus(earlier, beam.bending_stiffness * creep.curvature)
            mismatch += creep_strain * case.side * float(earlier.moment(case.plate_start))
        return cls(
            case=case,
            statics=statics,
            length=case.plate_length,
            b=case.plate.width,
            ta=case.adhesive.thickness,
            y1=beam.lever,
            y2=plate.lever,
            EA1=beam.axial_stiffness,
            EA2=plate.axial_stiffness,
            EI1=beam.bending_stiffness,
            EI2=plate.bending_stiffness,
            K=shear_stiffness(case, c1, c2),
            Kn=case.adhesive_constants.E1 / case.adhesive.thickness,
            mismatch=mismatch,
            kappa1=beam_free.curvature,
            kappa2=plate_free.curvature,
            creep_strain=creep_strain,
        )

    @cached_property
    def at_bonding(self) -> "Joint":
        """The joint whose `moment`, `shear_force`, `q` and `point_loads` are those of `loads.before_bonding`."""
        return replace(self, statics=self.case.statics_at_bonding)

    def mismatch_at(self, x: Array | float) -> Array:
        """ε0 at x (mm). It differs from `mismatch` only by `creep_strain` times the change of the moment at bonding."""
        x = positions(x)
        if not self.creep_strain:
            return np.full(x.shape, self.mismatch)
        return self.mismatch + self.creep_strain * (self.at_bonding.moment(x) - self.at_bonding.moment(0.0))

    @property
    def q(self) -> float:
        """The uniform load (N/mm)."""
        return self.case.side * self.statics.udl

    @property
    def lever(self) -> float:
        """d, between the centroids of beam and plate (mm)."""
        return self.y1 + self.y2 + self.ta

    @property
    def free_moment(self) -> float:
        """The moment (N·mm) that bends beam and plate together as much as their free curvatures do."""
        return self.EI1 * self.kappa1 + self.EI2 * self.kappa2

    @property
    def ends(self) -> Array:
        """x at the two ends of the plate (mm)."""
        return np.array([0.0, self.length])

    @property
    def free_ends(self) -> list[bool]:
        """Whether the plate stops at each of `ends`. If not, it runs through a fixed end, a plane of symmetry."""
        return [end in self.case.plate_ends for end in ENDS]

    @property
    def point_loads(self) -> list[tuple[float, float]]:
        """x (mm) and force (N) of the loads over the plate. One exactly at a plate end counts as off the plate."""
        slack, start = 1e-12 * self.statics.span, self.case.plate_start
        loads = ((point.at - start, self.case.side * point.force) for point in self.statics.points)
        return [(x, force) for x, force in loads if slack < x < self.length - slack]

    def moment(self, x: Array | float) -> Array:
        """M (N·mm) of the whole section at x (mm), positive where it stretches the plate."""
        return self.case.side * self.statics.moment(positions(x) + self.case.plate_start)

    def shear_force(self, x: Array | float) -> Array:
        """dM/dx (N) at x (mm) on the plate; under a load, the mean of its two sides."""
        slack = 1e-12 * self.statics.span
        inside = np.clip(positions(x), slack, self.length - slack)
        return self.case.side * self.statics.shear_force(inside, self.case.plate_start)
