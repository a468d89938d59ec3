"""The laws of one component: steel along its axis, and the bond of a bar and of the plate against their slip."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from bondline.curve import Array

RESIDUAL = 1e-6
"""The share of its stiffness that a broken material keeps, so that no piece of the beam floats."""
SOFTENING = 0.4
"""The share of its secant that steers the iteration while a material softens, since its tangent is negative."""
_FLOWING = 0.1
"""The share of its modulus that steers the iteration while steel flows. The tangent would overshoot if it unloads."""


@dataclass(frozen=True, eq=False)
class Steel:
    """Elastic up to the yield strength fy, then plastic with linear hardening up to `strength`.

    σ = E·(ε − εp), and |σ| ≤ min(fy + H·κ, strength), where κ adds up all plastic strain so far. H makes the slope
    after yield 1% of E. With an infinite fy, the material is elastic. The history is εp and κ.
    """

    E: float | Array
    yield_strength: float | Array
    strength: float | Array
    HARDENING: ClassVar = 0.01
    """The slope after yield over E. It is a usual value, and it spreads the yield over more than one cell."""
    memory: ClassVar = 2
    couplings: ClassVar = ((0, 0),)

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        plastic_strain, kappa = history
        trial = self.E * (strain - plastic_strain)
        size = np.abs(trial)
        if (size <= self.yield_strength).all():
            return trial, history
        hardened = (1 - self.HARDENING) * self.yield_strength + self.HARDENING * (self.E * kappa + size)
        limit = np.minimum(hardened, self.strength)
        stress = np.copysign(np.minimum(size, limit), trial)
        flow = (trial - stress) / self.E
        return stress, history + np.concatenate([flow, np.abs(flow)])

    def stiffness(self, strain: Array, history: Array) -> Array:
        _, new_history = self.stress(strain, history)
        flowing = new_history[1:] > history[1:]
        return np.where(flowing, _FLOWING * self.E, self.E)

    def towards_yield(self, stress: Array, history: Array) -> Array:
        """Return the tensile stress over fy, which goes on to grow with the plastic strain."""
        plastic_strain, _ = history
        return (stress + self.E * plastic_strain) / self.yield_strength


@dataclass(frozen=True, eq=False)
class BarBond:
    """A ribbed bar in good bond, by the fib Model Code 2010: τ = 2.5·√fc·(s/1 mm)^0.4, and constant beyond 1 mm.

    It unloads toward the origin. The history is the largest slip so far.
    """

    fc: float
    LINEAR_UP_TO: ClassVar = 0.01
    """Below this slip (mm) the law is a straight line, because the power law starts infinitely stiff."""
    memory: ClassVar = 1
    couplings: ClassVar = ((0, 0),)

    def _secant(self, reached: Array) -> Array:
        slip = np.maximum(reached, self.LINEAR_UP_TO)
        return 2.5 * self.fc**0.5 * np.minimum(slip, 1.0) ** 0.4 / slip

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        reached = np.maximum(history, np.abs(strain))
        return self._secant(reached) * strain, reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        return self._secant(np.maximum(history, np.abs(strain)))


@dataclass(frozen=True, eq=False)
class PlateBond:
    """The shear (MPa) against the slip (mm), in straight lines through points from (0, 0) to a last shear of 0.

    It unloads toward the origin. The history is the largest slip so far.
    """

    slip: Array
    shear: Array
    memory: ClassVar = 1
    couplings: ClassVar = ((0, 0),)

    @classmethod
    def bilinear(cls, strength: float, toughness: float, peak_slip: float) -> Self:
        """Return the triangle of Lu, Teng, Ye and Jiang (2005), whose area is the toughness."""
        return cls(np.array([0.0, peak_slip, 2 * toughness / strength]), np.array([0.0, strength, 0.0]))

    @cached_property
    def elastic_slip(self) -> float:
        """The slip at which damage starts: from there on, the secant is below its highest value."""
        secants = self.shear[1:] / self.slip[1:]
        return float(self.slip[1:][np.isclose(secants, secants.max(), rtol=1e-3)][-1])

    @property
    def final_slip(self) -> float:
        """The slip at which the bond has gone."""
        return float(self.slip[-1])

    def _secant(self, reached: Array) -> Array:
        slip = np.maximum(reached, self.slip[1])
        least = RESIDUAL * self.shear.max() / self.elastic_slip
        return np.maximum(np.interp(slip, self.slip, self.shear) / slip, least)

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        reached = np.maximum(history, np.abs(strain))
        return self._secant(reached) * strain, reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        secant = self._secant(np.maximum(history, np.abs(strain)))
        softening = np.abs(strain) > np.maximum(history, self.elastic_slip)
        return np.where(softening, SOFTENING * secant, secant)
