"""Which part of the beam is modelled, on which grid, and how its unknowns are numbered.

In the model, x runs from the span's left end and y inward from the bonded face. A fixed end, or the plane of symmetry,
is on the right. A "line" is a vertical line of the grid, and a "column" is the cells between two lines.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.curve import Array
from meshes.grid import Grid, build_grid
from meshes.mesh import Indices

from . import cells


def _handedness(case: Case) -> list[float]:
    """Return a key that puts a case and its mirror image in order, with a fixed end on the right first."""
    numbers = [float(case.beam.ends[0] == "fixed"), case.plate_start]
    for statics in (case.statics, case.statics_at_bonding, case.statics_of_precracking):
        numbers.extend(np.ravel(sorted((point.at, point.force) for point in statics.points)))
    numbers.extend(np.ravel(case.gaps))
    numbers.extend(np.ravel(sorted((wrap.start, wrap.end, wrap.area_per_length) for wrap in case.beam.wraps)))
    return np.round(numbers, 6).tolist()


@dataclass(frozen=True, eq=False)
class Layout:
    """The grid of a case. Of a case and its mirror image the same one is modelled, so both fail at the same load."""

    case: Case
    """The case as it is modelled."""
    mirrored: bool
    """Whether that is the mirror image of the case that was given."""
    half: bool
    """Whether only the left half of a symmetric beam is modelled."""
    cell: float
    grid: Grid

    @classmethod
    def of(cls, given: Case, cell: float) -> Self:
        """Mesh a case with cells of one size (mm)."""
        half = given.is_symmetric
        mirrored = not half and _handedness(given.mirrored()) < _handedness(given)
        case = given.mirrored() if mirrored else given
        return cls(case, mirrored, half, cell, build_grid(cells.columns(case, cell), cells.rows(case, cell)))

    @cached_property
    def unknowns(self) -> Indices:
        """The numbers of all unknowns, one row for each line: the plate's u, each point's u and v, and each bar's u.

        A part joins only neighbouring lines, so this order makes the stiffness matrix a narrow band.
        """
        lines = len(self.grid.x)
        per_line = 1 + 2 * len(self.grid.y) + len(self.case.beam.bars)
        return np.arange(lines * per_line).reshape(lines, per_line)

    @property
    def plate(self) -> Indices:
        """The plate's displacement along the span, on each line."""
        return self.unknowns[:, 0]

    @property
    def u(self) -> Indices:
        """The concrete's displacement along the span, with the shape (lines, points on each)."""
        return self.unknowns[:, 1 : 1 + 2 * len(self.grid.y) : 2]

    @property
    def v(self) -> Indices:
        """The concrete's displacement inward from the bonded face, with the same shape."""
        return self.u + 1

    @property
    def bars(self) -> Indices:
        """The bars' displacement along the span, with the shape (levels, lines)."""
        return self.unknowns[:, 1 + 2 * len(self.grid.y) :].T

    @cached_property
    def column_x(self) -> Array:
        """The middle of each column of cells."""
        return (self.grid.x[1:] + self.grid.x[:-1]) / 2

    @cached_property
    def row_y(self) -> Array:
        """The middle of each row of cells."""
        return (self.grid.y[1:] + self.grid.y[:-1]) / 2

    @cached_property
    def cover(self) -> float:
        """The distance from the bonded face to the nearest bars (mm)."""
        return cells.cover(self.case)

    @cached_property
    def bar_level(self) -> int:
        """Which point of each line lies at those bars."""
        return int(np.abs(self.grid.y - self.cover).argmin())

    @cached_property
    def plated(self) -> Indices:
        """The columns of cells that have the plate under them."""
        if self.case.is_control:
            return np.array([], dtype=int)
        along = self.column_x - self.case.plate_start
        return np.flatnonzero((along > 0) & (along < self.case.plate_length))

    @cached_property
    def plated_lines(self) -> Indices:
        """The lines that bound those columns."""
        return np.append(self.plated, self.plated[-1] + 1)

    @cached_property
    def plate_ends(self) -> list[float]:
        """The x of each end of the plate that lies in the model."""
        left, right = self.grid.x[self.plated_lines[[0, -1]]].tolist()
        ends = []
        if "left" in self.case.plate_ends:
            ends.append(left)
        if "right" in self.case.plate_ends and not self.half:
            ends.append(right)
        return ends

    @cached_property
    def held(self) -> Indices:
        """The unknowns that cannot move. Pressures carry a pinned beam, so the holds at its supports take no force."""
        last_line = self.unknowns[-1]
        if "fixed" in self.case.beam.ends:
            plate_runs_through = "right" not in self.case.plate_ends
            return last_line if plate_runs_through else last_line[1:]
        middle = len(self.grid.y) // 2
        left, right = np.searchsorted(self.grid.x, [0, self.case.beam.span - 1e-6])
        if self.half:
            along_the_span = np.setdiff1d(last_line, self.v[-1])
            return np.append(along_the_span, self.v[left, middle])
        return np.array([self.u[left, middle], self.v[left, middle], self.v[right, middle]])

    def deflection(self, u: Array) -> Array:
        """Return the downward displacement of each line near mid-depth, measured from the supports."""
        x, span = self.grid.x, self.case.beam.span
        down = -self.case.side * u[self.v[:, len(self.grid.y) // 2]]
        if "fixed" in self.case.beam.ends:
            return down
        left = np.interp(0, x, down)
        right = left if self.half else np.interp(span, x, down)
        return down - left - (right - left) * x / span

    def unfolded(self, values: NDArray[Any], sign: Any = 1, *, on_lines: bool = False) -> NDArray[Any]:
        """Lay values along the whole beam as it was given. A mirror multiplies them by `sign`.

        The values belong to the columns, or else they are `on_lines`.
        """
        image = sign * values[::-1]
        if self.half and on_lines:
            return np.concatenate([values, image[1:]])
        if self.half:
            return np.concatenate([values, image])
        return image if self.mirrored else values

    def positions(self, x: Array, *, on_lines: bool = False) -> Array:
        """Return the `unfolded` places of x, from the left end of the plate as it was given."""
        middle = self.case.beam.span / 2
        left, right = self.case.plate.end_distances
        plate_start = right if self.mirrored else left
        return self.unfolded(x - middle, -1, on_lines=on_lines) + middle - plate_start

    def position(self, x: float) -> float:
        """Return the same for one place. In a symmetric beam it is the left one of the two."""
        return float(self.positions(np.array([x]))[0])
