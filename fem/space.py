"""An element on a mesh: the numbering of its unknowns, and fields evaluated inside cells.

Points are always addressed by cell and local coordinates. So no mapping is ever inverted, and a value on an
interface belongs to one material.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from skfem import MeshQuad
from skfem.assembly import Dofs

from bondline.curve import Array
from meshes import Mesh
from meshes.mesh import SIDE_CORNERS, Boundary, Indices

from .elements import Element

Cells = Indices | slice
ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Space:
    """Fields on it are coefficient arrays of shape (cell, load case, component, mode)."""

    mesh: Mesh
    element: Element

    @cached_property
    def numbers(self) -> Indices:
        """The global number of each cell's shared modes; −1 on the side of a triangle that is a point."""
        mesh, element = self.mesh, self.element
        topology = MeshQuad(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T), validate=False)
        numbers = Dofs(topology, element.parent).element_dofs[element.modes[: element.outer]].T.astype(np.intp)
        for side, (first, second) in enumerate(SIDE_CORNERS):
            numbers[np.ix_(mesh.cells[:, first] == mesh.cells[:, second], self.side_modes(side)[2:])] = -1
        return np.asarray(numbers)

    def side_modes(self, side: int) -> Indices:
        """The modes that are not zero on one side of a cell."""
        each = self.element.order - 1
        return np.concatenate([SIDE_CORNERS[side], 4 + side * each + np.arange(each)])

    def on_boundary(self, boundary: Boundary) -> Indices:
        """Global numbers of the modes on a boundary."""
        return self.numbers[np.ix_(boundary.cells, self.side_modes(boundary.side))].ravel()

    def positions(self, points: Array, cells: Cells = ALL) -> Array:
        """(x, y) of local points: shape (cell, axis, point)."""
        return self.mesh.corners[cells].mT @ self.element.shapes(points)[0, :4]

    def metric(self, points: Array, cells: Cells = ALL) -> tuple[Array, Array, Array]:
        """∂x/∂ξ, ∂y/∂ξ and ∂y/∂η by cell and point. ∂x/∂η is zero, as the cells' sides are vertical."""
        x, y = np.moveaxis(self.mesh.corners[cells, :, :, None], (2, 1), (0, 1))
        xi, eta = points
        return (
            x[1] - x[0],
            (y[1] - y[0]) * (1 - eta) + (y[2] - y[3]) * eta,
            (y[3] - y[0]) * (1 - xi) + (y[2] - y[1]) * xi,
        )

    def values(self, field: Array, points: Array, cells: Cells = ALL) -> Array:
        """The field at local points: shape (cell, load case, component, point)."""
        return _combined(field[cells], self.element.shapes(points)[0])

    def gradients(self, field: Array, points: Array, cells: Cells = ALL) -> tuple[Array, Array]:
        """∂/∂x and ∂/∂y of the field, each shaped like its values."""
        width, tilt, height = (part[:, None, None] for part in self.metric(points, cells))
        _, by_xi, by_eta = self.element.shapes(points)
        chosen = field[cells]
        by_y = _combined(chosen, by_eta) / height
        return (_combined(chosen, by_xi) - tilt * by_y) / width, by_y

    def strains(self, field: Array, points: Array, cells: Cells = ALL) -> Array:
        """(εxx, εyy, γxy): shape (cell, load case, 3, point)."""
        by_x, by_y = self.gradients(field, points, cells)
        return np.stack([by_x[:, :, 0], by_y[:, :, 1], by_y[:, :, 0] + by_x[:, :, 1]], axis=2)

    def forces(self, stresses: Array) -> Array:
        """∫ Bᵀσ over each cell, from stresses at the Gauss points."""
        points, weights = self.element.quadrature
        width, tilt, height = (part[:, None, None] for part in self.metric(points))
        _, by_xi, by_eta = self.element.shapes(points) * weights
        on_x, on_y = stresses[:, :, [0, 2]], stresses[:, :, [2, 1]]
        return _combined(on_x * height, by_xi.T) + _combined(on_y * width - on_x * tilt, by_eta.T)


def _combined(coefficients: Array, table: Array) -> Array:
    """coefficients @ table as one matrix product, which is far faster than a stack of small ones."""
    return (coefficients.reshape(-1, len(table)) @ table).reshape(*coefficients.shape[:-1], -1)
