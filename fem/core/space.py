"""An element on a mesh, or on its extrusion: the numbering of its unknowns, and fields evaluated inside cells.

Points are always addressed by cell and local coordinates. So no mapping is ever inverted, and a value on an
interface belongs to one material.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from skfem import MeshQuad
from skfem.assembly import Dofs

from bondline.curve import Array
from meshes import Mesh
from meshes.extrusion import Extrusion
from meshes.mesh import LEFT, RIGHT, SIDE_CORNERS, Boundary, Indices

from .elements import Element

Cells = Indices | slice
ALL = slice(None)
PAIRS = {2: ((0, 0), (1, 1), (0, 1)), 3: ((0, 0), (1, 1), (0, 1), (2, 2), (1, 2), (0, 2))}
"""The two axes of each component of stress and strain: xx, yy, xy, then zz, yz, xz. Shears are engineering ones."""
VOIGT = {2: np.array([[0, 2], [2, 1]]), 3: np.array([[0, 2, 5], [2, 1, 4], [5, 4, 3]])}
"""The component of each two axes."""


class Tie(NamedTuple):
    cells: Indices
    modes: Indices
    """Those on the side, in a row for each function across the width."""
    restrictions: Array


@dataclass(frozen=True, eq=False)
class Space:
    """Fields on it are coefficient arrays of shape (cell, load case, component, mode)."""

    mesh: Mesh
    element: Element
    extrusion: Extrusion | None = None

    @property
    def dimension(self) -> int:
        return self.element.dimension

    @cached_property
    def sides(self) -> Indices:
        """The mesh's cell that each cell is, or is a slice of."""
        return self.extrusion.places[0] if self.extrusion else np.arange(len(self.mesh.cells))

    @cached_property
    def grid(self) -> Indices:
        """Each cell's place, counted in cells along every axis."""
        columns = [self.mesh.grid[self.sides]]
        if self.extrusion:
            columns.append(self.extrusion.places[1])
        return np.column_stack(columns)

    @cached_property
    def sizes(self) -> Array:
        """Each cell's largest extent along every axis."""
        x, y = self.mesh.corners[self.sides].T
        sizes = [x[1] - x[0], np.maximum(y[3] - y[0], y[2] - y[1])]
        if self.extrusion:
            slices = self.extrusion.places[1]
            sizes.append(np.diff(self.extrusion.z)[slices])
        return np.column_stack(sizes)

    @cached_property
    def side_numbers(self) -> Indices:
        """The global number of every mode of the side view's cells; −1 on the side of a triangle that is a point."""
        mesh, element = self.mesh, self.element
        topology = MeshQuad(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T), validate=False)
        numbers = Dofs(topology, element.parent).element_dofs[element.modes].T.astype(np.intp)
        if mesh.triangles.any():
            for side, (first, second) in enumerate(SIDE_CORNERS):
                is_point = mesh.cells[:, first] == mesh.cells[:, second]
                numbers[np.ix_(is_point, element.side_modes(side)[2:])] = -1
        if mesh.merging:  # a tied side has the modes of the whole edge
            cells, sides, ends, _ = mesh.merging.ties
            per_edge = element.order - 1
            along = numbers.max() + 1 + ends[:, :1] * per_edge + np.arange(per_edge)
            modes = np.array([element.side_modes(side) for side in range(4)])
            numbers[cells[:, None], modes[sides]] = np.hstack([ends, along])
        return np.asarray(numbers)

    @cached_property
    def ties(self) -> list[Tie]:
        """For the left and the right side, the cells in which it is only a part of its edge."""
        if not self.mesh.merging:
            return []
        cells, sides, _, shares = self.mesh.merging.ties
        element = self.element
        partial = np.diff(shares)[:, 0] < 1
        restrictions = element.side.restrictions(shares)
        across = len(element.degrees) // len(element.modes)
        found = []
        for side in (LEFT, RIGHT):
            number = np.full(len(self.mesh.cells), -1)
            chosen = np.flatnonzero(partial & (sides == side))
            number[cells[chosen]] = chosen
            tied = np.flatnonzero(number[self.sides] >= 0)
            modes = element.side_modes(side) * across + np.arange(across)[:, None]
            found.append(Tie(tied, modes, restrictions[number[self.sides[tied]]]))
        return found

    def apply_ties(self, array: Array, to_forces: bool) -> None:
        """In place, carry forces from the cells' own modes to the edges', or values from the edges' to the cells'."""
        for cells, modes, restrictions in self.ties:
            matrices = restrictions if to_forces else restrictions.mT
            part = array[cells]
            part[..., modes] = part[..., modes] @ matrices[:, None, None]
            array[cells] = part

    def across(self, numbers: Indices, slices: Indices) -> Indices:
        """Number the side view's modes times each function across a slice, along a new last axis."""
        assert self.extrusion
        order = self.element.order
        line = slices[..., None] * order + np.array([0, order, *range(1, order)])
        return np.maximum(numbers[..., None] * (len(self.extrusion.z) * order) + line, -1)

    @cached_property
    def numbers(self) -> Indices:
        """The global number of each cell's modes."""
        if not self.extrusion:
            return self.side_numbers
        sides, slices = self.extrusion.places
        return self.across(self.side_numbers[sides], slices[:, None]).reshape(len(sides), -1)

    def on_boundary(self, boundary: Boundary) -> Indices:
        """Return the side view's global numbers of the modes on a boundary."""
        return self.side_numbers[np.ix_(boundary.cells, self.element.side_modes(boundary.side))].ravel()

    def positions(self, points: Array, cells: Cells = ALL) -> Array:
        """Return (x, y) of local points, in the shape (cell, axis, point)."""
        return self.mesh.corners[self.sides[cells]].mT @ self.element.side.shapes(points[:2])[0, :4]

    def metric(self, points: Array, cells: Cells = ALL) -> tuple[list[Array], Array | None]:
        """Return ∂x/∂ξ, ∂y/∂η and in 3D ∂z/∂ζ, by cell and point; and ∂y/∂ξ, unless all cells are rectangles."""
        sizes = list(self.sizes[cells].T[..., None])
        if not self.mesh.skew[self.sides[cells]].any():
            return sizes, None
        y = self.mesh.corners[self.sides[cells], :, 1].T[..., None]
        xi, eta = points[:2]
        sizes[1] = (y[3] - y[0]) * (1 - xi) + (y[2] - y[1]) * xi
        return sizes, (y[1] - y[0]) * (1 - eta) + (y[2] - y[3]) * eta

    def values(self, field: Array, points: Array, cells: Cells = ALL) -> Array:
        """Return the field at local points, in the shape (cell, load case, component, point)."""
        return _combined(field[cells], self.element.shapes(points)[0])

    def gradients(self, field: Array, points: Array, cells: Cells = ALL) -> list[Array]:
        """Return the field's derivative along each axis, shaped like its values."""
        chosen = field[cells]
        return self.chained([_combined(chosen, table) for table in self.element.shapes(points)[1:]], points, cells)

    def chained(self, local: list[Array], points: Array, cells: Cells) -> list[Array]:
        """Turn local derivatives into those along the axes. Each has the shape (cell, any, any, point)."""
        sizes, tilt = self.metric(points, cells)
        found = [slope / size[:, None, None] for slope, size in zip(local, sizes, strict=True)]
        if tilt is not None:
            found[0] -= (tilt / sizes[0])[:, None, None] * found[1]
        return found

    def strains(self, field: Array, points: Array, cells: Cells = ALL) -> Array:
        """Return the strains at local points, in the shape (cell, load case, component as in `PAIRS`, point)."""
        by = self.gradients(field, points, cells)
        strains = []
        for a, b in PAIRS[self.dimension]:
            if a == b:
                strains.append(by[a][:, :, a])
            else:
                strains.append(by[a][:, :, b] + by[b][:, :, a])
        return np.stack(strains, axis=2)

    def forces(self, stresses: Array) -> Array:
        """Return ∫ Bᵀσ over each cell, from stresses at the Gauss points."""
        points, weights = self.element.quadrature
        sizes, tilt = self.metric(points)
        volume = math.prod(sizes)
        on = [stresses[:, :, row] for row in VOIGT[self.dimension]]
        if tilt is not None:
            on[1] -= (tilt / sizes[0])[:, None, None] * on[0]
        tables = self.element.shapes(points)[1:] * weights
        parts = (
            _combined(a * (volume / h)[:, None, None], table.T) for a, h, table in zip(on, sizes, tables, strict=True)
        )
        return np.asarray(sum(parts))


def _combined(coefficients: Array, table: Array) -> Array:
    """Return coefficients @ table as one matrix product, which is far faster than a stack of small ones."""
    return (coefficients.reshape(-1, len(table)) @ table).reshape(*coefficients.shape[:-1], -1)
