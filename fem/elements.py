"""The elements on offer, all drawn from scikit-fem's hierarchical quadrilateral."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from skfem import ElementQuadP
from skfem.quadrature import get_quadrature
from skfem.refdom import RefQuad

from bondline.curve import Array
from bondline.errors import InputError, pick
from meshes.mesh import Indices


@dataclass(frozen=True)
class Element:
    """Polynomials of one order in each direction, on the unit square.

    Its modes are the four corner functions, the edge functions, then the interior ones by rising degree. So the
    interior modes of the next lower order come first, and one factorisation of a cell's interior serves both.
    """

    order: int
    interior: bool = True

    @property
    def name(self) -> str:
        return next(name for name, kind in _NAMED.items() if kind == (self.order, self.interior))

    @cached_property
    def parent(self) -> ElementQuadP:
        return ElementQuadP(max(self.order, 3))

    @cached_property
    def _parent_degrees(self) -> Indices:
        higher = np.arange(2, self.parent.p + 1)
        return np.concatenate([[1] * 4, np.tile(higher, 4), np.maximum.outer(higher, higher).ravel()])

    @cached_property
    def modes(self) -> Indices:
        """Which of the parent's functions the element has, in the element's own order."""
        degrees, on_edges = self._parent_degrees, 4 * self.parent.p
        modes = np.concatenate([np.arange(on_edges), on_edges + np.argsort(degrees[on_edges:], kind="stable")])
        return modes[(degrees[modes] <= self.order) & ((modes < on_edges) | self.interior)]

    @cached_property
    def degrees(self) -> Indices:
        return self._parent_degrees[self.modes]

    @property
    def outer(self) -> int:
        """How many modes are shared with neighbours."""
        return 4 * self.order

    def shapes(self, points: Array) -> Array:
        """Value, ∂/∂ξ and ∂/∂η of every mode at local points (ξ, η): shape (3, modes, points)."""
        return _shapes(self, np.ascontiguousarray(points, dtype=float).tobytes())

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """Gauss points and weights, exact for the stiffness of a rectangle."""
        points, weights = get_quadrature(RefQuad, 2 * self.order + 1)
        return points, weights

    @cached_property
    def gradient_products(self) -> Array:
        """∫ ∂a(mode i)·∂b(mode j) over the unit square: shape (a, b, i, j)."""
        points, weights = self.quadrature
        gradients = self.shapes(points)[1:]
        return (gradients * weights)[:, None] @ gradients.mT[None]


@lru_cache(maxsize=128)
def _shapes(element: Element, packed: bytes) -> Array:
    points = np.frombuffer(packed).reshape(2, -1)
    parent = ElementQuadP(element.parent.p)  # it caches the last points, so threads cannot share one
    modes = (parent.lbasis(points, mode) for mode in element.modes)
    return np.stack([np.vstack([value, gradient]) for value, gradient in modes], axis=1)


_NAMED = {"Q4": (1, False), "Q8": (2, False), "Q9": (2, True), **{f"P{p}": (p, True) for p in range(3, 11)}}
ELEMENTS = tuple(_NAMED)
_ABAQUS = {"CPS4": "Q4", "CPS8": "Q8"}
_ELEMENTS = {name: Element(*kind) for name, kind in _NAMED.items()}


def element(name: str) -> Element:
    """One of `ELEMENTS` in any letter case, or ABAQUS's CPS4 or CPS8."""
    if name.strip().upper() in ("CPS4R", "CPS8R"):
        raise InputError("reduced integration is not offered; CPS4 and CPS8 are fully integrated", "element", name)
    name = pick(name, [*ELEMENTS, *_ABAQUS], "element")
    return _ELEMENTS[_ABAQUS.get(name, name)]


def of_order(order: int) -> Element:
    return _ELEMENTS[{1: "Q4", 2: "Q9"}.get(order, f"P{order}")]


def grid(xi: Array, eta: Array) -> Array:
    """Every pair of local coordinates, η running fastest: shape (2, points)."""
    return np.array([np.repeat(xi, len(eta)), np.tile(eta, len(xi))])
