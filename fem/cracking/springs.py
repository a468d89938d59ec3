"""The laws of one component: steel along its axis, and the bond of a bar and of the plate against their slip."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from bondline.curve import Array

RESIDUAL = 1e-6
"""The share of its stiffness that a broken material keeps, so that no piece of the beam floats."""
SOFTENING = 0.4
"""The share of its secant that steers the iteration while a material softens, since its tangent is negative."""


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
    memory: ClassVar = 2
    couplings: ClassVar = ((0, 0),)

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        trial = self.E * (strain - history[0])
        if (np.abs(trial) <= self.yield_strength).all():
            return trial, history
        hardened = (1 - self.HARDENING) * self.yield_strength + self.HARDENING * (self.E * history[1] + np.abs(trial))
        limit = np.minimum(hardened, self.strength)
        stress = np.copysign(np.minimum(np.abs(trial), limit), trial)
        flow = (trial - stress) / self.E
        return stress, history + np.concatenate([flow, np.abs(flow)])

    def stiffness(self, strain: Array, history: Array) -> Array:
        flowing = self.stress(strain, history)[1][1:] > history[1:]
        return np.where(flowing, self.E / 10, self.E)


@dataclass(frozen=True, eq=False)
class BarBond:
    """A ribbed bar in good bond, by the fib Model Code 2010: τ = 2.5·√fc·(s/1 mm)^0.4, and constant beyond 1 mm.

    It is linear below 0.01 mm, and unloads toward the origin. The history is the largest slip so far.
    """

    fc: float
    memory: ClassVar = 1
    couplings: ClassVar = ((0, 0),)

    def _secant(self, reached: Array) -> Array:
        slip = np.maximum(reached, 0.01)
        return 2.5 * self.fc**0.5 * np.minimum(slip, 1.0) ** 0.4 / slip

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        reached = np.maximum(history, np.abs(strain))
        return self._secant(reached) * strain, reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        return self._secant(np.maximum(history, np.abs(strain)))


@dataclass(frozen=True, eq=False)
class PlateBond:
    """The bilinear law of Lu, Teng, Ye and Jiang (2005): τ rises to `strength` at `peak_slip`, then falls to zero.

    The area under it is the `toughness`. It unloads toward the origin. The history is the largest slip so far.
    """

    strength: float
    toughness: float
    peak_slip: float
    memory: ClassVar = 1
    couplings: ClassVar = ((0, 0),)

    @property
    def final_slip(self) -> float:
        return 2 * self.toughness / self.strength

    def _secant(self, reached: Array) -> Array:
        slip = np.maximum(reached, self.peak_slip)
        left = (self.final_slip - slip) / (self.final_slip - self.peak_slip)
        return self.strength * np.maximum(left / slip, RESIDUAL / self.peak_slip)

    def stress(self, strain: Array, history: Array) -> tuple[Array, Array]:
        reached = np.maximum(history, np.abs(strain))
        return self._secant(reached) * strain, reached

    def stiffness(self, strain: Array, history: Array) -> Array:
        softening = np.abs(strain) > np.maximum(history, self.peak_slip)
        return self._secant(np.maximum(history, np.abs(strain))) * np.where(softening, SOFTENING, 1)
