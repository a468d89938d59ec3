"""A mesh as plain arrays, with named regions and boundaries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array
from bondline.notes import Note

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
    layer: int = 0
    """Its place among `case.layers`."""
    bars: tuple[int, ...] = ()
    """Those of the beam's bars that run through it."""


class Boundary(NamedTuple):
    """The same side of some cells, in order of position."""

    cells: Indices
    side: int


class Slit(NamedTuple):
    """A notch in the mesh: the line at x, on which the points are doubled from the plate up to the tip at `depth`."""

    x: float
    depth: float


class Ties(NamedTuple):
    """Vertical sides that are a part of a longer edge, or the whole of one that others are parts of."""

    cells: Indices
    sides: Indices
    ends: Indices
    """The lower and the upper point of that edge."""
    shares: Array
    """From where to where along it the side runs, between 0 and 1."""


class Merging(NamedTuple):
    """How a mesh was made from a finer one, whose cells all meet corner to corner."""

    fine: "Mesh"
    parents: Indices
    """The cell that each fine cell is in."""
    ties: Ties


@dataclass(frozen=True, eq=False)
class Mesh:
    """Quadrilaterals with vertical sides. x runs from the plate's left end, y from the bonded face into the beam.

    So the plate is below y = 0, even if it is on top of the beam; `case.upright` gives the height above the soffit.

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
    merging: Merging | None = None
    notches: tuple[Slit, ...] = ()
    """Those that lie in the mesh. A half model has only the left face of one at mid-span."""
    warnings: tuple[Note, ...] = ()
    """What the case has and the mesh leaves out."""

    @cached_property
    def corners(self) -> Array:
        """Coordinates by cell, corner and axis."""
        return self.points[self.cells]

    @cached_property
    def triangles(self) -> NDArray[np.bool_]:
        return np.asarray((self.cells[:, 0] == self.cells[:, 3]) | (self.cells[:, 1] == self.cells[:, 2]))

    @cached_property
    def skew(self) -> NDArray[np.bool_]:
        """Which cells are no rectangles."""
        y = self.corners[:, :, 1].T
        return np.asarray((y[0] != y[1]) | (y[2] != y[3]))

    def cells_of(self, part: Part) -> Indices:
        return np.flatnonzero(np.array([region.part == part for region in self.regions])[self.cell_regions])

    @cached_property
    def grid(self) -> Indices:
        """Each cell's column, and its row counted from the top, so that sloping rows stay together."""
        if self.merging:
            return self.merging.fine.grid[np.unique(self.merging.parents, return_index=True)[1]]
        x, y = self.corners[:, 0, 0], self.corners[:, :, 1].sum(axis=1)
        column = np.unique(x, return_inverse=True)[1]
        row, by_column = np.empty_like(column), np.lexsort((-y, column))
        row[by_column] = np.arange(len(x)) - np.searchsorted(x[by_column], x[by_column])
        return np.column_stack([column, row])

    def nearest(self, x: float, y: float) -> int:
        """The number of a point."""
        return int(np.hypot(*(self.points - [x, y]).T).argmin())

    def edges(self, boundary: str) -> Indices:
        """The two points of each edge of a boundary."""
        cells, side = self.boundaries[boundary]
        return self.cells[cells][:, SIDE_CORNERS[side]]
