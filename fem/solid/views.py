"""A solid's field seen from the side, so that it is read as a plane one is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from bondline.curve import Array
from fem.beam.model import Field
from fem.core.elements import gauss
from fem.core.space import Space
from meshes.extrusion import Extrusion
from meshes.mesh import Indices


def extrusion_of(field: Field) -> Extrusion:
    assert field.space.extrusion
    return field.space.extrusion


@dataclass(frozen=True, eq=False)
class Across:
    """A weighted mean over the same local points of some slices."""

    field: Field
    slices: Indices
    points: Array
    weights: Array
    """By slice and point."""

    @classmethod
    def mean(cls, field: Field, half_width: float) -> Self:
        solid, (points, weights) = extrusion_of(field), gauss(field.space.element.order)
        slices = solid.between(-1, half_width)
        widths = np.diff(solid.z)[slices]
        return cls(field, slices, points, np.outer(widths / widths.sum(), weights))

    @classmethod
    def line(cls, field: Field, z: float) -> Self:
        """Along the mesh line nearest to z. On the centre line of a whole model, the mean of its two sides."""
        lines = extrusion_of(field).z
        at = int(np.abs(lines - z).argmin())
        if z == 0 and at:
            return cls(field, np.array([at, at - 1]), np.array([0.0, 1.0]), np.eye(2) / 2)
        return cls(field, np.array([at]), np.zeros(1), np.ones((1, 1)))

    @property
    def space(self) -> Space:
        return self.field.space

    def _seen(self, read: Callable[[Array, Indices], Array], points: Array, cells: Indices) -> Array:
        solid = np.vstack([np.repeat(points, len(self.points), axis=1), np.tile(self.points, points.shape[1])])
        values = read(solid, extrusion_of(self.field).cells[cells[:, None], self.slices].ravel())
        values = values.reshape(len(cells), len(self.slices), *values.shape[1:3], -1, len(self.points))
        return np.tensordot(values, self.weights, ((1, 5), (0, 1)))

    def displacements(self, points: Array, cells: Indices) -> Array:
        return self._seen(self.field.displacements, points, cells)

    def strains(self, points: Array, cells: Indices) -> Array:
        return self._seen(self.field.strains, points, cells)

    def stresses(self, points: Array, cells: Indices) -> Array:
        return self._seen(self.field.stresses, points, cells)
