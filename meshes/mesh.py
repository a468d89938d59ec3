"""A mesh as plain arrays, with named regions and boundaries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array

Indices = NDArray[np.intp]
Part = Literal["beam", "adhesive", "plate"]

BOTTOM, RIGHT, TOP, LEFT = range(4)
SIDE_CORNERS = ((0, 1), (1, 2), (3, 2), (0, 3))
"""The two corners of each side, from left to right or from bottom to top."""


@dataclass(frozen=True)
class Region:
    """Cells of one material and one out-of-plane width."""

    name: str
    part: Part
    width: float
    damage: float = 0.0
    ply: int = 0


class Boundary(NamedTuple):
    """The same side of some cells, in order of position."""

    cells: Indices
    side: int


@dataclass(frozen=True, eq=False)
class Mesh:
    """Quadrilaterals with vertical sides. x runs from the plate's left end, y upward from the soffit (mm).

    Every cell lists its corners anticlockwise from the lower left, so neighbours agree on the direction of
    their common side. A triangle is a cell whose left or right side is one point, listed twice.
    """

    points: Array
    cells: Indices
    cell_regions: Indices
    regions: tuple[Region, ...]
    boundaries: dict[str, Boundary]
    half: bool
    """Whether the mesh stops at mid-span."""

    @cached_property
    def corners(self) -> Array:
        """Coordinates by cell, corner and axis."""
        return self.points[self.cells]

    @cached_property
    def triangles(self) -> NDArray[np.bool_]:
        return np.asarray((self.cells[:, 0] == self.cells[:, 3]) | (self.cells[:, 1] == self.cells[:, 2]))

    def cells_of(self, part: Part) -> Indices:
        return np.flatnonzero(np.array([region.part == part for region in self.regions])[self.cell_regions])

    def edges(self, boundary: str) -> Indices:
        """The two points of each edge of a boundary."""
        cells, side = self.boundaries[boundary]
        return self.cells[cells][:, SIDE_CORNERS[side]]
