"""Which part of the beam is modelled, on which grid, and how its unknowns are numbered.

In the model, x runs from the span's left end and y inward from the bonded face. A fixed end, or the plane of symmetry,
is on the right.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from bondline import Case, SolveError, limits
from bondline.curve import Array
from meshes.grid import Axis, Grid, build_grid
from meshes.mesh import Indices

_LARGEST_CELL = 15.0


def cover(case: Case) -> float:
    """From the bonded face to the centre of the nearest bars (mm)."""
    return min(case.upright(bar.height) for bar in case.beam.bars)


def default_cell(case: Case) -> float:
    """At least two rows of cells lie in the cover, and no cell is above 15 mm."""
    return cover(case) / max(2, math.ceil(cover(case) / _LARGEST_CELL))


def _handedness(case: Case) -> tuple[Any, ...]:
    """A key that puts a case and its mirror image in order, with a fixed end on the right first."""
    points = [sorted((point.at, point.force) for point in s.points) for s in (case.statics, case.statics_at_bonding)]
    numbers = [case.plate_start, *np.ravel(points[0]), *np.ravel(points[1]), *np.ravel(case.gaps)]
    return case.beam.ends[0] == "fixed", *np.round(numbers, 6).tolist()


def _columns(case: Case, cell: float, half: bool) -> Axis:
    """A pinned beam without bearings runs on by half its depth."""
    beam = case.beam
    overhang = beam.overhang if beam.bearings or "fixed" in beam.ends else max(beam.section.depth / 2, 20.0)
    end = beam.span / 2 if half else beam.span + overhang
    return Axis.divided([-overhang, end, case.plate_start, case.plate_start + case.plate_length], lambda _: cell)


def _rows(case: Case, cell: float) -> Axis:
    """Cells are square where the cover splits and where the concrete crushes. The cracks between are steep, so the
    cells there are twice as tall, or more in a deep beam.
    """
    depth, bars = case.beam.section.depth, cover(case)
    web, tall = (bars + cell, depth - bars), cell * max(2, depth / 20 / default_cell(case))

    def height_at(y: float) -> float:
        return min(cell, bars / 2) if y < bars else tall if web[0] < y < web[1] else cell

    return Axis.divided([0.0, depth, bars, case.layers[0].top, *web], height_at)


def _check_size(columns: Axis, rows: Axis, levels: int, steps: int) -> None:
    """Each unknown takes a row of the band, its share of the assembly, and a value for each step."""
    per_column = 2 * rows.count + 3 + levels
    needed = (columns.count + 1) * per_column * (16 * per_column + 6500 + 8 * steps)
    if needed > limits.CRACKING_BYTES:
        raise SolveError(
            f"the cracking analysis would have {columns.count * rows.count:,} cells and take about "
            f"{needed / 1e6:,.0f} MB; the limit is {limits.CRACKING_BYTES / 1e6:.0f} MB. "
            "A larger cell size than the one that follows from the bars' cover takes less"
        )


@dataclass(frozen=True, eq=False)
class Layout:
    """The grid of a case. Of a case and its mirror image the same one is modelled, so both fail at the same load."""

    case: Case
    """As it is modelled."""
    mirrored: bool
    half: bool
    cell: float
    grid: Grid

    @classmethod
    def of(cls, given: Case, cell: float, steps: int) -> Self:
        """A model that would take too much memory in so many `steps` is refused before it is meshed."""
        half = given.is_symmetric
        mirrored = not half and _handedness(given.mirrored()) < _handedness(given)
        case = given.mirrored() if mirrored else given
        columns, rows = _columns(case, cell, half), _rows(case, cell)
        _check_size(columns, rows, len(case.beam.bars), steps)
        return cls(case, mirrored, half, cell, build_grid(columns, rows))

    @cached_property
    def unknowns(self) -> Indices:
        """(lines, unknowns on each). A line has the plate's u, then u and v of each point, then each bar's u."""
        lines, per_line = len(self.grid.x), 1 + 2 * len(self.grid.y) + len(self.case.beam.bars)
        return np.arange(lines * per_line).reshape(lines, per_line)

    @property
    def plate(self) -> Indices:
        return self.unknowns[:, 0]

    @property
    def u(self) -> Indices:
        """(lines, points on each)"""
        return self.unknowns[:, 1 : 1 + 2 * len(self.grid.y) : 2]

    @property
    def v(self) -> Indices:
        return self.u + 1

    @property
    def bars(self) -> Indices:
        """(levels, lines)"""
        return self.unknowns[:, 1 + 2 * len(self.grid.y) :].T

    @cached_property
    def middles(self) -> tuple[Array, Array]:
        """x of each column of cells, and y of each row."""
        x, y = self.grid.x, self.grid.y
        return (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2

    @cached_property
    def plated(self) -> Indices:
        """The columns of cells that have the plate under them."""
        if self.case.is_control:
            return np.array([], dtype=int)
        along = self.middles[0] - self.case.plate_start
        return np.flatnonzero((along > 0) & (along < self.case.plate_length))

    @cached_property
    def held(self) -> Indices:
        """A plane of symmetry or a fixed end is held. Pressures carry a pinned beam, so its holds take no force."""
        middle, (left, right) = len(self.grid.y) // 2, np.searchsorted(self.grid.x, [0, self.case.beam.span - 1e-6])
        if "fixed" in self.case.beam.ends:
            return self.unknowns[-1, int("right" in self.case.plate_ends) :]
        if self.half:
            return np.append(np.setdiff1d(self.unknowns[-1], self.v[-1]), self.v[left, middle])
        return np.array([self.u[left, middle], self.v[left, middle], self.v[right, middle]])

    def deflection(self, u: Array) -> Array:
        """Downward at mid-depth on each line, from the supports."""
        x, span = self.grid.x, self.case.beam.span
        down = -self.case.side * u[self.v[:, len(self.grid.y) // 2]]
        if "fixed" in self.case.beam.ends:
            return down
        left, right = np.interp([0, 0 if self.half else span], x, down)
        return down - left - (right - left) * x / span

    def unfolded(self, values: NDArray[Any], sign: Any = 1, *, on_lines: bool = False) -> NDArray[Any]:
        """Values along the model, laid along the whole beam as it was given. A mirror multiplies them by `sign`."""
        image = sign * values[::-1]
        if self.half:
            return np.concatenate([values, image[on_lines:]])
        return image if self.mirrored else values

    def positions(self, x: Array, *, on_lines: bool = False) -> Array:
        """The `unfolded` places of x, from the left end of the plate as it was given."""
        middle, start = self.case.beam.span / 2, self.case.plate.end_distances[self.mirrored]
        return self.unfolded(x - middle, -1, on_lines=on_lines) + middle - start

    def position(self, x: float) -> float:
        """The same for one place; in a symmetric beam, the left of the two."""
        return float(self.positions(np.array([x]))[0])
