"""The law of the plane at mid-adhesive: its strengths, its toughnesses and the shape in which it softens.

The adhesive is part of the elastic body. So the law of the plane holds only the slip that the adhesive's own shear does
not explain. It is rigid until it is damaged. If a measured law starts softer than the adhesive, the difference is an
elastic spring in series with the plane.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from bondline import Case
from bondline.beam.strength import BondLaw, ShearCurve
from bondline.curve import Array

_LEAST_LOSS = 1e-4
"""From point to point the secant stiffness falls by at least this share, so that every piece dissipates some energy."""
_NOTABLE_DAMAGE = 0.02
"""A law that rises in a curve leaves its first piece at a tiny load. It counts as damaged from this share on."""


@dataclass(frozen=True, eq=False)
class Shape:
    """The traction g against the jump λ, straight from point to point, in the bond's own units.

    The unit of traction is the strength, and that of the jump is 2·toughness/strength. So every shape has the area ½.

    Attributes:
        jump: λ of each point. It rises from 0.
        traction: g of each point. The first is where damage begins, and the last is 0.
    """

    jump: Array
    traction: Array

    @cached_property
    def damage(self) -> Array:
        """The damage ω at each point: the share of the toughness that is dissipated there.

        The bond unloads towards the origin, so ω = 2·∫g dλ − g·λ. It is linear along each piece.
        """
        gains = self.traction[:-1] * self.jump[1:] - self.traction[1:] * self.jump[:-1]
        dissipated = np.append(0.0, np.cumsum(gains))
        return np.asarray(dissipated / dissipated[-1])

    @cached_property
    def damage_at_peak(self) -> float:
        """The damage with which the bond first reaches its strength. It is 0 unless the law hardens."""
        return float(self.damage[self.traction.argmax()])

    @property
    def first_damage(self) -> float:
        """The damage above which the bond is reported as damaged. It is 0 unless the law hardens."""
        return min(self.damage_at_peak, _NOTABLE_DAMAGE)

    @property
    def steepest_fall(self) -> float:
        """The largest −dg/dλ."""
        return float((-np.diff(self.traction) / np.diff(self.jump)).max())

    @property
    def zone_length(self) -> float:
        """The length of the softening zone ahead of a long crack by shear lag, over that of the triangle.

        The zone is ∫dλ/√(2·Γ) long, where Γ is the area under the shape up to λ. The triangle's is π/2.
        """
        jump = self.jump[-1] * np.linspace(0, 1, 401) ** 2  # the integrand is singular at 0
        traction = np.interp(jump, self.jump, self.traction)
        area = np.append(0.0, np.cumsum(np.diff(jump) * (traction[1:] + traction[:-1]) / 2))
        root = np.sqrt(2 * area)
        return float(np.sum(2 * np.diff(jump) / (root[1:] + root[:-1])) / (np.pi / 2))

    def strength_left(self, damage: Array) -> Array:
        """Return a bound on the traction that a bond with this damage can still reach."""
        highest_to_come = np.maximum.accumulate(self.traction[::-1])[::-1]
        return np.interp(damage, self.damage, highest_to_come)


TRIANGLE = Shape(np.array([0.0, 1.0]), np.array([1.0, 0.0]))


def adhesive_compliance(case: Case) -> float:
    """Return the slip that a unit of shear stress causes in the adhesive itself: t/G (mm/MPa)."""
    return case.adhesive.thickness / case.adhesive_constants.G12


def initial_compliance(curve: ShearCurve) -> float:
    """Return the slip over the shear along the stiffest secant of a measured law (mm/MPa)."""
    return min(slip / shear for slip, shear in zip(curve.slip[1:-1], curve.shear[1:-1], strict=True))


def measured_shape(curve: ShearCurve, compliance: float) -> Shape:
    """Return the shape of a measured law, after an elastic slip of `compliance` times the shear is taken from it.

    Taking that slip away keeps the area. Two things do not, and the shape is then stretched to the measured toughness:

    - Damage never stiffens a bond. So a point below the secant of a later one, as in a slack start, is raised to it.
    - The points that are stiffer than `compliance` would have a negative slip. The plane is rigid up to the highest.
    """
    slip, shear = np.array(curve.slip[1:]), np.array(curve.shear[1:])
    stiffness = np.maximum.accumulate((shear / slip)[::-1])[::-1]
    shear = stiffness * slip
    is_elastic = stiffness * compliance >= 1 - _LEAST_LOSS
    onset = shear[is_elastic].max()

    slip, stiffness = slip[~is_elastic], stiffness[~is_elastic]
    for point in range(1, len(stiffness)):
        stiffness[point] = min(stiffness[point], (1 - _LEAST_LOSS) * stiffness[point - 1])
    shear = stiffness * slip
    jump = np.append(0.0, slip - compliance * shear)
    traction = np.append(onset, shear) / curve.strength
    return Shape(jump / (2 * np.trapezoid(traction, jump)), traction)


@dataclass(frozen=True, eq=False)
class Interface:
    """The law of the plane. Slip and opening soften in the same shape, each in its own units.

    Attributes:
        strength: In shear and in tension (MPa).
        toughness: In shear and in tension (N/mm).
        shape: How the traction falls.
        spring: The elastic slip of the plane for a unit of shear stress (mm/MPa).
    """

    strength: Array
    toughness: Array
    shape: Shape = TRIANGLE
    spring: float = 0.0

    @classmethod
    def of(cls, case: Case, law: BondLaw) -> Self:
        """Return the interface of a case. Where a pull test lacks a tensile value, the shear value stands in."""
        strength = np.array([law.shear_strength, law.tensile_strength or law.shear_strength])
        toughness = np.array([law.shear_toughness, law.tensile_toughness or law.shear_toughness])
        if law.curve is None:
            return cls(strength, toughness)
        of_adhesive = adhesive_compliance(case)
        elastic = max(initial_compliance(law.curve), of_adhesive)
        return cls(strength, toughness, measured_shape(law.curve, elastic), elastic - of_adhesive)

    @property
    def separation(self) -> Array:
        """The units of slip and opening (mm). With the triangle, a pure mode has no traction left at that jump."""
        return 2 * self.toughness / self.strength
