"""The laws of concrete in plane stress, for cells with one point of integration.

A cell has five strains: εx, εy and γ at its centre, and the two by which it bends, which one point alone would not
feel ("hourglass" modes). They bend with the stiffness that the cell has left, so a crack is free to open as a wedge.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from bondline.curve import Array

from .springs import RESIDUAL, SOFTENING

_COUPLINGS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2), (3, 3), (4, 4))
_TINY = 1e-30
_LEAST_STEERING = 1e-4
"""With less than this share of E in the matrix, an iteration would throw loose pieces far away."""


@dataclass(frozen=True, eq=False)
class Tension:
    """Elastic up to ft, then the softening of Hordijk (1991), with the crack's width w smeared over a `band`.

    σ = ft·((1 + 27·r³)·exp(−6.93·r) − 28·r·exp(−6.93)), with r = w/wc, wc = 5.136·Gf/ft and w = (ε − ft/E)·band.
    """

    E: float
    ft: Array
    Gf: float
    band: Array

    @cached_property
    def onset(self) -> Array:
        """The strain at which it cracks."""
        return self.ft / self.E

    @cached_property
    def _per_strain(self) -> Array:
        return self.band * self.ft / (5.136 * self.Gf)

    def secant(self, reached: Array) -> Array:
        """σ/ε, where `reached` is the largest strain so far."""
        strain = np.maximum(reached, self.onset)
        r = np.minimum((strain - self.onset) * self._per_strain, 1.0)
        stress = self.ft * ((1 + 27 * r * r * r) * np.exp(-6.93 * r) - 28 * np.exp(-6.93) * r)
        return np.maximum(stress / strain, RESIDUAL * self.E)


@dataclass(frozen=True, eq=False)
class Compression:
    """A parabola up to fc at ε0 = 2·fc/E, then a straight fall to a tenth of fc.

    The fall dissipates Gc = 8.8·√fc in a `band` (Nakamura and Higai, 2001).
    """

    E: float
    fc: float
    band: Array

    @property
    def peak_strain(self) -> float:
        return 2 * self.fc / self.E

    @cached_property
    def _fall(self) -> Array:
        return self.band * self.fc / (2 * 8.8 * self.fc**0.5)

    def secant(self, reached: Array) -> Array:
        """σ/ε, where `reached` is the largest shortening so far."""
        beyond = np.maximum(reached, self.peak_strain)
        left = np.maximum(1 - (beyond - self.peak_strain) * self._fall, 0.1)
        return self.fc * left * (2 - reached / beyond) / beyond

    def in_bending(self, modulus: Array, bending: Array) -> Array:
        """The secant moduli of a cell's two bending strains. It bends no harder than with half of it at fc."""
        return np.minimum(modulus, 3**0.5 / 4 * self.fc / (np.abs(bending) + _TINY))


class Principal(NamedTuple):
    """The principal strains, and the cosine and sine of twice the angle from the x axis to the major one."""

    major: Array
    minor: Array
    cos: Array
    sin: Array

    @classmethod
    def of(cls, strain: Array) -> "Principal":
        mean, half, shear = (strain[0] + strain[1]) / 2, (strain[0] - strain[1]) / 2 + _TINY, strain[2] / 2
        radius = np.sqrt(half * half + shear * shear)
        return cls(mean + radius, mean - radius, half / radius, shear / radius)


@dataclass(frozen=True, eq=False)
class RotatingCrack:
    """The coaxial rotating crack (Rots, 1988), with a Poisson's ratio of 0.

    Each principal stress follows from its own principal strain, σi = Ei·εi, by the secant modulus of `tension` or of
    `compression`. The history is the largest ε1, ε2 and −ε2 so far. A crack that closes carries compression again.
    """

    tension: Tension
    compression: Compression
    memory: ClassVar = 3
    couplings: ClassVar = _COUPLINGS

    def _moduli(self, e: Principal, history: Array) -> tuple[Array, Array, Array, Array]:
        """E1, E2, the modulus for bending, and the new history."""
        reached = np.maximum(history, (e.major, e.minor, -e.minor))
        (cracked, cracked_twice), crushed = self.tension.secant(reached[:2]), self.compression.secant(reached[2])
        E1, E2 = np.where(e.major > 0, cracked, self.tension.E), np.where(e.minor > 0, cracked_twice, crushed)
        # Bending stays soft when a crack closes. Otherwise its stress would jump, and no iteration could settle.
        return E1, E2, 2 * cracked * crushed / (cracked + crushed), reached

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        e = Principal.of(strain)
        E1, E2, bending, reached = self._moduli(e, history)
        major, minor = E1 * e.major, E2 * e.minor
        mean, radius = (major + minor) / 2, (major - minor) / 2
        along = radius * e.cos
        bent = self.compression.in_bending(bending, strain[3:]) * strain[3:]
        return np.array([mean + along, mean - along, radius * e.sin, *bent]), reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        """The moduli turned into x and y. The shear modulus (σ1 − σ2)/2(ε1 − ε2) keeps stress and strain coaxial."""
        e, E, least = Principal.of(strain), self.tension.E, _LEAST_STEERING * self.tension.E
        E1, E2, bending = self._moduli(e, history)[:3]
        bending = np.maximum(bending, least)
        G = np.clip((E1 * e.major - E2 * e.minor) / (2 * (e.major - e.minor) + _TINY), bending / 2, E)
        softening = e.major > np.maximum(history[0], self.tension.onset)
        E1, E2 = np.maximum([np.where(softening, SOFTENING * E1, E1), E2], least)
        cc, ss, cs = (1 + e.cos) / 2, (1 - e.cos) / 2, e.sin / 2
        directions = (E1, (cc, ss, cs)), (E2, (ss, cc, -cs)), (G, (-e.sin, e.sin, e.cos))
        turned = [sum(E * n[p] * n[q] for E, n in directions) for p, q in self.couplings[:6]]
        return np.array([*turned, *self.compression.in_bending(bending, strain[3:])])

    def damage(self, history: Array) -> Array:
        """The share of its stiffness that each cell has lost across its crack."""
        return 1 - self.tension.secant(history[0]) / self.tension.E


@dataclass(frozen=True, eq=False)
class Mazars:
    """The isotropic damage of Mazars (1986): σ = (1 − D)·C·ε, with D = αt·Dt + (1 − αt)·Dc.

    The history is the largest equivalent strain √Σ⟨εi⟩² so far, which counts the strain across the width. αt is the
    share of it that the tensile stresses cause. Dt and Dc come from `tension` and `compression`, in the place of his
    own curves, so that a crack band dissipates the toughness. His exponent 1.06 on the two shares is left out, since
    an open crack would keep some stiffness by it.
    """

    tension: Tension
    compression: Compression
    nu: float
    memory: ClassVar = 1
    couplings: ClassVar = tuple(pair for pair in _COUPLINGS if pair not in ((0, 2), (1, 2)))

    def _modulus(self, strain: Array, history: Array) -> tuple[Array, Array]:
        """(1 − D)·E, and the new history."""
        e, nu = Principal.of(strain), self.nu
        stretch = np.maximum([e.major, e.minor, -nu / (1 - nu) * (e.major + e.minor)], 0)
        squared = (stretch * stretch).sum(axis=0) + _TINY
        reached = np.maximum(history, np.sqrt(squared))
        first, second = np.maximum([e.major + nu * e.minor, e.minor + nu * e.major], 0) / (1 - nu * nu)
        from_tension = np.array([first - nu * second, second - nu * first, -nu * (first + second)])
        share = np.clip((stretch * from_tension).sum(axis=0) / squared, 0, 1)
        # In uniaxial compression, the equivalent strain is √2·ν times the shortening.
        shortening = reached[0] / (2**0.5 * nu)
        return share * self.tension.secant(reached[0]) + (1 - share) * self.compression.secant(shortening), reached

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        (E, reached), nu = self._modulus(strain, history), self.nu
        normal = (strain[:2] + nu * strain[1::-1]) / (1 - nu * nu)
        bent = self.compression.in_bending(E, strain[3:]) * strain[3:]
        return np.array([*E * normal, E * strain[2] / (2 + 2 * nu), *bent]), reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        plane = 1 / (1 - self.nu**2)
        E = np.maximum(self._modulus(strain, history)[0], _LEAST_STEERING * self.tension.E)
        at_centre = np.outer([plane, plane, 1 / (2 + 2 * self.nu), self.nu * plane], E)
        return np.vstack([at_centre, self.compression.in_bending(E, strain[3:])])

    def damage(self, history: Array) -> Array:
        """Dt of each cell."""
        return 1 - self.tension.secant(history[0]) / self.tension.E
