"""The bond law at the nodes of the bond: rigid until it is damaged, and then following its shape.

All is measured in the bond's own units. The jump is d = (s/s_f, w/w_f), with slip s and opening w, and the traction
is t = (τ/shear_strength, σ/tensile_strength). With the shape g, and with λ the largest |d| so far, the law is

    t = d·g(λ)/λ.

The triangle is g = 1 − λ. The faces never overlap: where w = 0, σ can be any pressure.

So the traction is no function of the jump, neither before damage nor in contact. But both are continuous functions
of the demand z = d + c·t, for any c > 0 with which the reach r(λ) = λ + c·g(λ) rises. With z⁺ = (z_s, max(z_w, 0)):

    r(λ) = the largest |z⁺| so far,    d = z⁺·λ/r(λ),    t = (z − d)/c.

The demand is therefore the unknown, and no penalty stiffness is needed. The choice of c changes no solution. The shape
is straight from point to point, so λ is a piecewise linear function of the reach.
"""

from typing import NamedTuple

import numpy as np

from bondline.curve import Array
from meshes.mesh import Indices

from .interface import Shape

_CLOSED = np.array([-np.inf, 0.0])
_BOTH_WAYS = np.array([[-1.0], [1.0]])


def opened(pairs: Array) -> Array:
    """Return the pairs, of shape (..., 2), without what is negative in their normal part."""
    return np.maximum(pairs, _CLOSED)


def magnitude(pairs: Array) -> Array:
    """Return |z⁺| for each of the pairs, which have the shape (node, 2)."""
    s, w = pairs[:, 0], np.maximum(pairs[:, 1], 0.0)
    return np.asarray(np.sqrt(s * s + w * w))  # np.hypot takes several times as long.


def admissible_range(pairs: Array, rate: Array, reach: Array) -> tuple[float, float]:
    """Return the range of x in which |(pairs + x·rate)⁺| stays within `reach` at every node.

    The range is empty if the first bound is above the second. A node that is beyond its reach for every x is left out.
    """
    s, w, ds, dw = pairs[:, 0], pairs[:, 1], rate[:, 0], rate[:, 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        # Each way, the line leaves the admissible set through the half circle where w ≥ 0, or else where |s| = reach.
        square = ds * ds + dw * dw
        half_chord = np.sqrt(square * reach * reach - (s * dw - w * ds) ** 2)
        at_circle = (_BOTH_WAYS * half_chord - (s * ds + w * dw)) / square
        exits = _BOTH_WAYS * (reach / np.abs(ds)) - s / ds
        depth = -w
        exits[~(exits * dw < depth)] = np.nan
        np.copyto(exits, at_circle, where=at_circle * dw >= depth)
    return float(np.fmax.reduce(exits[0], initial=-np.inf)), float(np.fmin.reduce(exits[1], initial=np.inf))


class Response(NamedTuple):
    """What the law gives for a demand. The tangent ∂d/∂z of a node is a symmetric 2 × 2 matrix."""

    jump: Array
    """d, of shape (node, 2)."""
    secant: Array
    """d/z, of shape (node, 2)."""
    diagonal: Array
    """The diagonal of the tangent, of shape (node, 2)."""
    coupling: Array
    """The other entry of the tangent, of shape (node,)."""

    def without_growth(self) -> "Response":
        """Return the same response with the secant in the place of the tangent."""
        return Response(self.jump, self.secant, self.secant, np.zeros_like(self.coupling))


class Envelope:
    """The shape as each node sees it, with its own c.

    One more point lies beyond the shape's end, so that a step can carry a node past the place where it comes apart.
    """

    def __init__(self, shape: Shape, c: Array) -> None:
        self.c = c
        self._damage = np.append(shape.damage, 2.0)
        self._jump = np.append(shape.jump, 2 * shape.jump[-1])
        self._traction = np.append(shape.traction, 0.0)
        # On each piece of a node, λ = intercept + slope·r.
        reach = self._jump + np.outer(c, self._traction)
        self._inner_corners = reach[:, 1:-1].T.copy()
        self._slope = np.diff(self._jump) / np.diff(reach)
        self._intercept = self._jump[:-1] - self._slope * reach[:, :-1]

    def jump(self, damage: Array) -> Array:
        """Return λ at each node's damage."""
        return np.interp(damage, self._damage, self._jump)

    def reach(self, damage: Array) -> Array:
        """Return the |z⁺| that causes each node's damage."""
        return self.jump(damage) + self.c * np.interp(damage, self._damage, self._traction)

    def damage(self, jump: Array) -> Array:
        """Return the damage that a jump λ causes."""
        return np.minimum(np.interp(jump, self._jump, self._damage), 1.0)

    def at_reach(self, nodes: Indices, reach: Array) -> tuple[Array, Array]:
        """Return λ and dλ/dr of some nodes at a reach that damages them."""
        piece = (self._inner_corners.take(nodes, axis=1) < reach).sum(axis=0)
        slope = self._slope[nodes, piece]
        return self._intercept[nodes, piece] + slope * reach, slope


class NodalLaw:
    """The law of every node, given the damage so far."""

    def __init__(self, envelope: Envelope, damage: Array) -> None:
        self.envelope = envelope
        self.damage = damage
        reach = envelope.reach(damage)
        self._share = envelope.jump(damage) / reach
        self.reach = np.where(damage < 1, reach, np.nan)
        """The |z⁺| from which damage grows. It is NaN where the bond has come apart."""

    def reach_after(self, increment: float) -> Array:
        """Return the |z⁺| at which each node has gained this much damage; NaN where the bond has come apart."""
        return np.where(self.damage < 1, self.envelope.reach(self.damage + increment), np.nan)

    def damage_under(self, demand: Array, jump: Array) -> Array:
        """Return the damage after a demand, which has caused this jump."""
        caused = np.maximum(self.envelope.damage(magnitude(jump)), self.damage)
        return np.where(magnitude(demand) > self.reach, caused, self.damage)

    def respond_frozen(self, demand: Array) -> Response:
        """Return the response to a demand if no damage may grow."""
        secant = _secant(self._share, demand)
        return Response(secant * demand, secant, secant, np.zeros(len(demand)))

    def respond(self, demand: Array) -> Response:
        """Return the response to a demand of shape (node, 2).

        Where damage grows, d = z⁺·λ/r with r = |z⁺|. Its tangent is λ/r + (dλ/dr − λ/r)·z⁺·z⁺ᵀ/r².
        """
        size = magnitude(demand)
        (growing,) = (size > self.reach).nonzero()
        reach = size[growing]
        jump, slope = self.envelope.at_reach(growing, reach)
        grown = jump / reach
        share = self._share.copy()
        share[growing] = grown
        secant = _secant(share, demand)

        z = opened(demand.take(growing, axis=0))
        radial = z * ((slope - grown) / (reach * reach))[:, None]
        diagonal, coupling = secant.copy(), np.zeros(len(demand))
        diagonal[growing] += radial * z
        coupling[growing] = radial[:, 0] * z[:, 1]
        return Response(secant * demand, secant, diagonal, coupling)


def _secant(share: Array, demand: Array) -> Array:
    """Return d/z for slip and opening, given λ/r. A node that is pressed shut does not open."""
    secant = np.empty_like(demand)
    secant[:, 0] = share
    secant[:, 1] = np.where(demand[:, 1] > 0, share, 0.0)
    return secant
