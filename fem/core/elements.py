"""The elements on offer, all drawn from scikit-fem's hierarchical quadrilateral."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import product

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from skfem import ElementQuadP
from skfem.quadrature import get_quadrature
from skfem.refdom import RefHex, RefQuad

from bondline.curve import Array, unit_nodes
from bondline.errors import InputError, pick
from meshes.mesh import BOTTOM, SIDE_CORNERS, Indices


@dataclass(frozen=True)
class Element:
    """Polynomials of one order in each direction, on the unit square or cube.

    On the square, its modes are the four corner functions, the edge functions, then the interior ones. On the cube,
    each of those is multiplied by every function along the square's edge.
    """

    order: int
    interior: bool = True
    dimension: int = 2

    @property
    def name(self) -> str:
        return next(name for name, kind in _NAMED.items() if kind == (self.order, self.interior))

    @property
    def side(self) -> "Element":
        """The element of the side view."""
        return _ELEMENTS[self.name]

    @cached_property
    def parent(self) -> ElementQuadP:
        return ElementQuadP(max(self.order, 3))

    @cached_property
    def _parent_degrees(self) -> Indices:
        higher = range(2, self.parent.p + 1)
        edges = [(k, 1) for k in higher] + [(1, k) for k in higher]
        return np.array([(1, 1)] * 4 + edges * 2 + list(product(higher, higher)))

    @cached_property
    def modes(self) -> Indices:
        """Which of the parent's functions the side view's element has."""
        degrees = self._parent_degrees
        return np.flatnonzero((degrees.max(axis=1) <= self.order) & ((degrees.min(axis=1) == 1) | self.interior))

    @cached_property
    def degrees(self) -> Indices:
        """By mode and direction. A mode with no degree of 1 is interior: no neighbour shares it."""
        degrees = self._parent_degrees[self.modes]
        if self.dimension == 2:
            return degrees
        across = np.maximum(np.arange(self.order + 1), 1)
        return np.column_stack([np.repeat(degrees, len(across), axis=0), np.tile(across, len(degrees))])

    def side_modes(self, side: int) -> Indices:
        """The modes that are not zero on one side of the square."""
        each = self.order - 1
        return np.concatenate([SIDE_CORNERS[side], 4 + side * each + np.arange(each)])

    def shapes(self, points: Array) -> Array:
        """The value and each local derivative of every mode at local points: shape (1 + dimension, modes, points)."""
        return _shapes(self, np.ascontiguousarray(points, dtype=float).tobytes())

    def line_shapes(self, points: Array) -> Array:
        """The value and derivative of the functions along an edge: shape (2, order + 1, points)."""
        return self.side.shapes(grid(points, np.zeros(1)))[:2, self.side_modes(BOTTOM)]

    @cached_property
    def _edge_series(self) -> Array:
        nodes = unit_nodes(self.order + 1)
        return np.linalg.solve(legvander(2 * nodes - 1, self.order), self.line_shapes(nodes).mT).astype(float)

    def along_edge(self, local: Array, derivative: int = 0) -> Array:
        """The functions along an edge, on a new last axis. Unlike `shapes`, it suits points that never recur."""
        return legvander(2 * local - 1, self.order) @ self._edge_series[derivative]

    @cached_property
    def _from_nodes(self) -> Array:
        return np.linalg.inv(self.along_edge(unit_nodes(self.order + 1))).astype(float)

    def through_nodes(self, values: Array) -> Array:
        """The coefficients of the functions along an edge, from values at `unit_nodes` on the last axis."""
        return values @ self._from_nodes.T

    def interpolation(self, local: Array) -> Array:
        """The weights, on a new last axis, that give a polynomial at local points from its values at `unit_nodes`."""
        return self.along_edge(local) @ self._from_nodes

    def restrictions(self, shares: Array) -> Array:
        """For each (from, to) along an edge, the matrix that gives the part's coefficients from the whole's."""
        nodes = unit_nodes(self.order + 1)
        whole = self.along_edge(shares[:, :1] + np.diff(shares) * nodes)
        return self._from_nodes @ whole

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """Gauss points and weights, exact for the stiffness of a rectangle or a box."""
        points, weights = get_quadrature(RefQuad if self.dimension == 2 else RefHex, 2 * self.order + 1)
        return points, weights

    @cached_property
    def gradient_products(self) -> Array:
        """∫ ∂a(mode i)·∂b(mode j) over the unit square or cube: shape (a, b, i, j)."""
        points, weights = self.quadrature
        gradients = self.shapes(points)[1:]
        return (gradients * weights)[:, None] @ gradients.mT[None]


@lru_cache(maxsize=128)
def _shapes(element: Element, packed: bytes) -> Array:
    points = np.frombuffer(packed).reshape(element.dimension, -1)
    if element.dimension == 3:
        side, (line, slope) = element.side.shapes(points[:2])[:, :, None], element.line_shapes(points[2])
        return np.concatenate([side * line, side[:1] * slope]).reshape(4, -1, points.shape[1])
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


@cache
def of_order(order: int, dimension: int = 2) -> Element:
    return _ELEMENTS[{1: "Q4", 2: "Q9"}.get(order, f"P{order}")] if dimension == 2 else Element(order, True, dimension)


def grid(*axes: Array) -> Array:
    """Every combination of local coordinates, the last running fastest: shape (axes, points)."""
    points = np.empty((len(axes), *map(len, axes)))
    for number, values in enumerate(axes):
        points[number].swapaxes(number, -1)[...] = values
    return points.reshape(len(axes), -1)


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Points and weights on [0, 1]."""
    points, weights = leggauss(count)
    return (points + 1) / 2, weights / 2
