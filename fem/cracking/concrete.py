"""The laws of concrete in plane stress, for cells with one point of integration.

A cell has five strains: εx, εy and γ at its centre, and the two by which it bends, which one point alone would not
feel ("hourglass" modes). They bend with the stiffness that the cell has left, so a crack is free to open as a wedge.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from bondline.curve import Array

from .springs import RESIDUAL, SOFTENING

_TINY = 1e-30
"""It is added where a cell without any strain would divide by zero."""
_LEAST_STEERING = 1e-4
"""With less than this share of E in the matrix, an iteration would throw loose pieces far away."""
_RUBBLE = 0.1
"""The share of its strength that crushed concrete keeps, so that a crushed cell does not turn inside out."""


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
    def _r_per_strain(self) -> Array:
        return self.band * self.ft / (5.136 * self.Gf)

    def secant(self, reached: Array) -> Array:
        """Return σ/ε, where `reached` is the largest strain so far."""
        strain = np.maximum(reached, self.onset)
        r = np.minimum((strain - self.onset) * self._r_per_strain, 1.0)
        stress = self.ft * ((1 + 27 * r * r * r) * np.exp(-6.93 * r) - 28 * math.exp(-6.93) * r)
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
        """The shortening ε0 at which the stress is fc."""
        return 2 * self.fc / self.E

    @cached_property
    def _fall_per_strain(self) -> Array:
        toughness = 8.8 * self.fc**0.5
        return self.band * self.fc / (2 * toughness)

    def secant(self, reached: Array) -> Array:
        """Return σ/ε, where `reached` is the largest shortening so far."""
        beyond = np.maximum(reached, self.peak_strain)
        strength_left = np.maximum(1 - (beyond - self.peak_strain) * self._fall_per_strain, _RUBBLE)
        return self.fc * strength_left * (2 - reached / beyond) / beyond

    def in_bending(self, modulus: Array, bending: Array) -> Array:
        """Return the secant moduli of a cell's two bending strains. It bends no harder than with half of it at fc."""
        hardest = 3**0.5 / 4 * self.fc
        return np.minimum(modulus, hardest / (np.abs(bending) + _TINY))


@dataclass(frozen=True, eq=False)
class Interlock:
    """How much a split cover still grips the beam, through the rough faces of the split.

    A rotating crack passes shear by struts that lie along it, however far it has opened. So a cover that has split off
    would stay wedged to the beam, and the more firmly the thicker its row of cells is. Real faces part when the split
    is as wide as half of the largest grain. The struts fade in a straight line up to that opening.
    """

    height: Array
    """The height of each cell in the cover (mm). It is 0 for the other cells, whose cracks the stirrups clamp."""
    PARTED: ClassVar = 8.0
    """In mm: half of the usual largest grain, 16 mm."""

    def share(self, reached: Array) -> Array:
        """Return the share of the struts that is left, where `reached` is the largest εy so far."""
        return np.maximum(1 - reached * self.height / self.PARTED, RESIDUAL)


class Principal(NamedTuple):
    """The principal strains, and the cosine and sine of twice the angle from the x axis to the major one."""

    major: Array
    minor: Array
    cos: Array
    sin: Array

    @classmethod
    def of(cls, strain: Array) -> "Principal":
        """Find them by Mohr's circle."""
        centre = (strain[0] + strain[1]) / 2
        half_difference = (strain[0] - strain[1]) / 2 + _TINY
        half_shear = strain[2] / 2
        radius = np.sqrt(half_difference**2 + half_shear**2)
        return cls(centre + radius, centre - radius, half_difference / radius, half_shear / radius)


class _Secants(NamedTuple):
    """The secant moduli of cracked cells, and the history from which they follow."""

    major: Array
    minor: Array
    bending: Array
    history: Array


@dataclass(frozen=True, eq=False)
class RotatingCrack:
    """The coaxial rotating crack (Rots, 1988), with a Poisson's ratio of 0.

    Each principal stress follows from its own principal strain, σi = Ei·εi, by the secant modulus of `tension` or of
    `compression`. The history is the largest ε1, ε2, −ε2 and εy so far. A crack that closes carries compression again.

    The `interlock` is that of the last step. If it fell within a step, the stress would not derive from an energy.
    """

    tension: Tension
    compression: Compression
    interlock: Interlock
    memory: ClassVar = 4
    couplings: ClassVar = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2), (3, 3), (4, 4))

    def _secants(self, strain: Array, principal: Principal, history: Array) -> _Secants:
        reached = np.maximum(history, (principal.major, principal.minor, -principal.minor, strain[1]))
        cracked, cracked_across = self.tension.secant(reached[:2])
        crushed = self.compression.secant(reached[2])
        return _Secants(
            major=np.where(principal.major > 0, cracked, self.tension.E),
            minor=np.where(principal.minor > 0, cracked_across, crushed * self.interlock.share(history[3])),
            # Bending stays soft when a crack closes. Otherwise its stress would jump, and no iteration could settle.
            bending=2 * cracked * crushed / (cracked + crushed),
            history=reached,
        )

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        principal = Principal.of(strain)
        secants = self._secants(strain, principal, history)
        major = secants.major * principal.major
        minor = secants.minor * principal.minor
        centre, radius = (major + minor) / 2, (major - minor) / 2
        half_difference = radius * principal.cos
        bending = self.compression.in_bending(secants.bending, strain[3:]) * strain[3:]
        stress = np.array([centre + half_difference, centre - half_difference, radius * principal.sin, *bending])
        return stress, secants.history

    def stiffness(self, strain: Array, history: Array) -> Array:
        """Turn the moduli into x and y. The shear modulus (σ1 − σ2)/2(ε1 − ε2) keeps stress and strain coaxial."""
        principal = Principal.of(strain)
        secants = self._secants(strain, principal, history)
        least = _LEAST_STEERING * self.tension.E
        bending = np.maximum(secants.bending, least)
        softening = principal.major > np.maximum(history[0], self.tension.onset)
        E1 = np.maximum(np.where(softening, SOFTENING * secants.major, secants.major), least)
        E2 = np.maximum(secants.minor, least)
        stress_difference = secants.major * principal.major - secants.minor * principal.minor
        G = stress_difference / (2 * (principal.major - principal.minor) + _TINY)
        G = np.clip(G, bending / 2, self.tension.E)

        # How εx, εy and γ add to the strain across the crack, to that along it, and to the shear on it.
        cos2, sin2, sincos = (1 + principal.cos) / 2, (1 - principal.cos) / 2, principal.sin / 2
        across = cos2, sin2, sincos
        along = sin2, cos2, -sincos
        shear = -principal.sin, principal.sin, principal.cos
        at_centre = [
            E1 * across[p] * across[q] + E2 * along[p] * along[q] + G * shear[p] * shear[q]
            for p, q in self.couplings[:6]
        ]
        return np.array([*at_centre, *self.compression.in_bending(bending, strain[3:])])

    def damage(self, history: Array) -> Array:
        """Return the share of its stiffness that each cell has lost across its crack."""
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
    couplings: ClassVar = ((0, 0), (1, 1), (2, 2), (0, 1), (3, 3), (4, 4))

    def _modulus(self, strain: Array, history: Array) -> tuple[Array, Array]:
        """Return (1 − D)·E, and the new history."""
        major, minor, _, _ = Principal.of(strain)
        nu = self.nu
        across_width = -nu / (1 - nu) * (major + minor)
        stretches = np.maximum([major, minor, across_width], 0)
        squared = (stretches * stretches).sum(axis=0) + _TINY
        reached = np.maximum(history, np.sqrt(squared))

        # The tensile principal stresses over E, and the three strains that they alone would cause.
        first, second = np.maximum([major + nu * minor, minor + nu * major], 0) / (1 - nu * nu)
        from_tension = np.array([first - nu * second, second - nu * first, -nu * (first + second)])
        alpha_t = np.clip((stretches * from_tension).sum(axis=0) / squared, 0, 1)

        # In uniaxial compression, the equivalent strain is √2·ν times the shortening.
        shortening = reached[0] / (2**0.5 * nu)
        modulus = alpha_t * self.tension.secant(reached[0]) + (1 - alpha_t) * self.compression.secant(shortening)
        return modulus, reached

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        E, reached = self._modulus(strain, history)
        nu = self.nu
        along = E * (strain[0] + nu * strain[1]) / (1 - nu * nu)
        upward = E * (strain[1] + nu * strain[0]) / (1 - nu * nu)
        shear = E * strain[2] / (2 + 2 * nu)
        bending = self.compression.in_bending(E, strain[3:]) * strain[3:]
        return np.array([along, upward, shear, *bending]), reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        secant, _ = self._modulus(strain, history)
        E = np.maximum(secant, _LEAST_STEERING * self.tension.E)
        normal = E / (1 - self.nu**2)
        shear = E / (2 + 2 * self.nu)
        return np.array([normal, normal, shear, self.nu * normal, *self.compression.in_bending(E, strain[3:])])

    def damage(self, history: Array) -> Array:
        """Return Dt of each cell."""
        return 1 - self.tension.secant(history[0]) / self.tension.E


ConcreteLaw = RotatingCrack | Mazars
