"""A grid of rectangles over the beam alone, for an analysis in which the concrete cracks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from bondline import SolveError
from bondline.curve import Array

from .mesh import Indices
from .session import private_model

_QUADRILATERAL = 3


@dataclass(frozen=True)
class Axis:
    """One direction of a grid: the marks that have a line, and the number of equal cells between each two."""

    marks: tuple[float, ...]
    counts: tuple[int, ...]

    @classmethod
    def divided(cls, marks: Sequence[float], cell_at: Callable[[float], float]) -> "Axis":
        """From the first mark to the second, with cells of about the size that `cell_at` gives for each place.

        A later mark that lies outside, or that would leave a sliver beside an earlier one, gets no line.
        """
        start, end = kept = list(marks[:2])
        for mark in marks[2:]:
            if start < mark < end and all(abs(mark - other) >= cell_at((mark + other) / 2) / 3 for other in kept):
                kept.append(mark)
        kept.sort()
        counts = (max(1, round((high - low) / cell_at((low + high) / 2))) for low, high in pairwise(kept))
        return cls(tuple(kept), tuple(counts))

    @property
    def count(self) -> int:
        return sum(self.counts)

    @property
    def lines(self) -> Array:
        stretches = zip(pairwise(self.marks), self.counts, strict=True)
        return np.concatenate([self.marks[:1], *(np.linspace(*ends, count + 1)[1:] for ends, count in stretches)])


@dataclass(frozen=True, eq=False)
class Grid:
    """Points and cells, both numbered column by column from the left, and upward within a column."""

    x: Array
    y: Array
    points: Array
    """(points, 2)"""
    cells: Indices
    """(cells, 4): the corners, anticlockwise from the lower left."""

    @property
    def shape(self) -> tuple[int, int]:
        """The number of columns and of rows of cells."""
        return len(self.x) - 1, len(self.y) - 1


def _run_gmsh(columns: Axis, rows: Axis) -> tuple[Array, Indices]:
    """The points and the quadrilaterals of one transfinite surface for each block between the marks."""
    with private_model() as gmsh:
        geo = gmsh.model.geo
        corners = {
            (i, j): geo.addPoint(x, y, 0) for (i, x), (j, y) in product(enumerate(columns.marks), enumerate(rows.marks))
        }

        def line(start: tuple[int, int], end: tuple[int, int], count: int) -> int:
            tag = geo.addLine(corners[start], corners[end])
            geo.mesh.setTransfiniteCurve(tag, count + 1)
            return tag

        level = {(i, j): line((i, j), (i + 1, j), columns.counts[i]) for i, j in corners if (i + 1, j) in corners}
        plumb = {(i, j): line((i, j), (i, j + 1), rows.counts[j]) for i, j in corners if (i, j + 1) in corners}
        for i, j in product(range(len(columns.counts)), range(len(rows.counts))):
            loop = geo.addCurveLoop([level[i, j], plumb[i + 1, j], -level[i, j + 1], -plumb[i, j]])
            surface = geo.addPlaneSurface([loop])
            geo.mesh.setTransfiniteSurface(surface)
            geo.mesh.setRecombine(2, surface)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
        quads = gmsh.model.mesh.getElementsByType(_QUADRILATERAL)[1].reshape(-1, 4)
    order = np.argsort(tags)
    return coordinates.reshape(-1, 3)[order, :2], np.searchsorted(tags[order], quads)


def build_grid(columns: Axis, rows: Axis) -> Grid:
    """Mesh the rectangle that two axes span."""
    points, quads = _run_gmsh(columns, rows)
    x, y = columns.lines, rows.lines
    if (len(points), len(quads)) != (len(x) * len(y), columns.count * rows.count):
        raise SolveError("Gmsh could not mesh these dimensions")
    # Each point moves onto its nearest lines. That removes Gmsh's integration error, so that results repeat exactly.
    i, j = (np.searchsorted((lines[1:] + lines[:-1]) / 2, at) for lines, at in zip((x, y), points.T, strict=True))
    numbers = i * len(y) + j
    cells = np.sort(numbers[quads], axis=1)[:, [0, 2, 3, 1]]
    return Grid(x, y, np.column_stack([x[i], y[j]])[np.argsort(numbers)], cells[np.argsort(cells[:, 0])])
