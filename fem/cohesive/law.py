"""The bond law at the nodes of the bond: rigid until it is damaged, and then softening linearly.

All is measured in the bond's own units. The jump is d = (s/s_f, w/w_f), with slip s and opening w, and the traction
is t = (τ/shear_strength, σ/tensile_strength). The damage λ is the largest |d| so far. The law is

    t = d·(1 − λ)/λ  up to λ = 1, and t = 0 from there on.

The faces never overlap: where w = 0, σ can be any pressure.

So the traction is no function of the jump, neither before damage nor in contact. But both are continuous functions
of the demand z = d + c·t, for any c between 0 and 1. With z⁺ = (z_s, max(z_w, 0)):

    λ = the largest value so far of (|z⁺| − c)/(1 − c),    d = z⁺·λ/(λ + c·(1 − λ)),    t = (z − d)/c.

The demand is therefore the unknown, and no penalty stiffness is needed. The choice of c changes no solution.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.beam.strength import BondLaw
from bondline.curve import Array


class Scales(NamedTuple):
    """The bond's own units, each for slip and then for opening."""

    strength: Array
    """MPa."""
    toughness: Array
    """N/mm."""

    @classmethod
    def of(cls, law: BondLaw) -> "Scales":
        """A pull test may lack a tensile value. The shear value stands in for it."""
        strength = law.shear_strength, law.tensile_strength or law.shear_strength
        toughness = law.shear_toughness, law.tensile_toughness or law.shear_toughness
        return cls(np.array(strength), np.array(toughness))

    @property
    def separation(self) -> Array:
        """s_f and w_f (mm): the jumps at which a pure mode has no traction left."""
        return 2 * self.toughness / self.strength


def opened(pairs: Array) -> Array:
    """The pairs, of shape (..., 2), without what is negative in their normal part."""
    return np.maximum(pairs, [-np.inf, 0.0])


class Response(NamedTuple):
    """What the law gives for a demand."""

    jump: Array
    """(node, 2)."""
    damage: Array
    """(node,)."""
    tangent: Array
    """∂d/∂z, of shape (node, 2, 2)."""


@dataclass(frozen=True, eq=False)
class Law:
    """The law of every node after some history. Both arrays have the shape (node,)."""

    c: Array
    damage: Array
    """λ so far."""

    def reach(self, damage: Array) -> Array:
        """The |z⁺| that causes this damage."""
        return damage + self.c * (1 - damage)

    def respond(self, demand: Array, growing: NDArray[np.bool_] | None = None) -> Response:
        """The response to a demand of shape (node, 2).

        The tangent has a kink where damage starts to grow. `growing` says which nodes are taken to be past it.
        """
        c, z = self.c, opened(demand)
        size = np.maximum(np.hypot(*z.T), c / 2)
        caused = (size - c) / (1 - c)
        damage = np.clip(caused, self.damage, 1.0)
        share = damage / self.reach(damage)
        softening = (caused > self.damage if growing is None else growing) & (damage < 1)
        slope = softening * c / (1 - c) / size**3
        tangent = slope[:, None, None] * z[:, :, None] * z[:, None, :]
        tangent[:, 0, 0] += share
        tangent[:, 1, 1] += share * (demand[:, 1] > 0)
        return Response(share[:, None] * z, damage, tangent)

    def bounds(self, demand: Array, rate: Array, increment: float) -> tuple[float, float]:
        """The range of x in which `demand + x·rate` adds at most `increment` to the damage of any unbroken node.

        It is empty if the first bound is above the second.
        """
        whole = self.damage < 1
        (s, w), (ds, dw), reach = demand[whole].T, rate[whole].T, self.reach(self.damage + increment)[whole]
        with np.errstate(divide="ignore", invalid="ignore"):
            # The line leaves |z⁺| ≤ reach through the half circle where w > 0, or else where |s| = reach.
            signs, square, along = np.array([[-1.0], [1.0]]), ds**2 + dw**2, s * ds + w * dw
            circle = (signs * np.sqrt(square * reach**2 - (s * dw - w * ds) ** 2) - along) / square
            sides = (signs * reach - s) / ds
            exits = np.vstack(
                [np.where(w + circle * dw >= 0, circle, np.nan), np.where(w + sides * dw < 0, sides, np.nan)]
            )
            outward = (s + exits * ds) * ds + np.maximum(w + exits * dw, 0) * dw > 0
        found = np.isfinite(exits)
        return float(exits[found & ~outward].max(initial=-np.inf)), float(exits[found & outward].min(initial=np.inf))
