"""Meshing the blocks with Gmsh."""

from dataclasses import replace
from typing import Any

import numpy as np

from bondline import Case, SolveError
from bondline.arguments import explained
from bondline.curve import Array

from .blocks import Block, Corner, blocks
from .coverage import MESH
from .grading import Segment
from .layout import Layout, lay_out
from .mesh import BOTTOM, LEFT, RIGHT, SIDE_CORNERS, TOP, Boundary, Indices, Mesh
from .options import Crack, Resolution
from .session import private_model

_TRIANGLE, _QUADRILATERAL = 2, 3


def _add_blocks(geo: Any, parts: list[Block], unit: float) -> None:
    points: dict[Corner, int] = {}
    lines: dict[tuple[int, int], int] = {}

    def point(corner: Corner) -> int:
        if corner not in points:
            points[corner] = geo.addPoint(corner[0] / unit, corner[1] / unit, 0)
        return points[corner]

    def line(start: int, end: int, segment: Segment) -> int:
        if (start, end) not in lines:
            lines[start, end] = geo.addLine(start, end)
            geo.mesh.setTransfiniteCurve(lines[start, end], segment.count + 1, coef=segment.ratio)
        return lines[start, end]

    for block in parts:
        a, b, c, d = map(point, block.corners)
        sides = ((a, b, block.column, 1), (b, c, block.row, 1), (d, c, block.column, -1), (a, d, block.row, -1))
        loop = [sign * line(start, end, segment) for start, end, segment, sign in sides if start != end]
        surface = geo.addPlaneSurface([geo.addCurveLoop(loop)])
        corners = [a, b, c] if a == d else [b, d, a] if b == c else [a, b, c, d]  # a fan starts at its apex
        geo.mesh.setTransfiniteSurface(surface, cornerTags=corners)
        geo.mesh.setRecombine(2, surface)
    geo.synchronize()


def _run_gmsh(parts: list[Block], unit: float) -> tuple[Array, Indices, Indices]:
    """Points, cells, and the block of each cell."""
    with private_model() as gmsh:
        _add_blocks(gmsh.model.geo, parts, unit)
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
        quads = gmsh.model.mesh.getElementsByType(_QUADRILATERAL)[1].reshape(-1, 4)
        triangles = gmsh.model.mesh.getElementsByType(_TRIANGLE)[1].reshape(-1, 3)
    index = np.zeros(int(tags.max()) + 1, dtype=np.intp)
    index[tags] = np.arange(len(tags))
    fans = np.array([block.row.count * (len(set(block.corners)) == 3) for block in parts])
    counts = np.array([block.row.count * block.column.count for block in parts]) - fans
    if (len(quads), len(triangles)) != (counts.sum(), fans.sum()):
        raise SolveError("Gmsh could not mesh these dimensions")
    cells = index[np.concatenate([quads, triangles[:, [0, 1, 2, 2]]])]
    owners = np.repeat(np.tile(np.arange(len(parts)), 2), np.concatenate([counts, fans]))
    return coordinates.reshape(-1, 3)[:, :2] * unit, cells, owners


def _nearest(values: Array, segments: list[Segment]) -> Array:
    lines = np.concatenate([segments[0].nodes[:1], *(segment.nodes[1:] for segment in segments)])
    return lines[np.searchsorted((lines[1:] + lines[:-1]) / 2, values)]


def _snap(points: Array, cells: Indices, level: Indices, layout: Layout) -> None:
    """Remove Gmsh's integration error, so that rectangles are exact and lines can be found by equality."""
    points[:, 0] = _nearest(points[:, 0], layout.columns)
    rows = _nearest(points[:, 1], layout.rows)
    on_row = np.abs(rows - points[:, 1]) <= 1e-13 * np.abs(rows) + 1e-13 * -layout.rows[0].start
    on_row[cells[level]] = True
    points[on_row, 1] = rows[on_row]


def _oriented(points: Array, cells: Indices) -> Indices:
    """Corners anticlockwise from the lower left; a triangle's apex stands for both ends of its side."""
    x, y = points[cells, 0], points[cells, 1]
    left = x == x.min(axis=1, keepdims=True)
    keys = [(left, y), (~left, y), (~left, -y), (left, -y)]
    picks = np.stack([np.where(side, key, np.inf).argmin(axis=1) for side, key in keys], axis=1)
    return np.take_along_axis(cells, picks, axis=1)


def _boundaries(case: Case, corners: Array, half: bool, crack: Crack | None) -> dict[str, Boundary]:
    """Each boundary is one side of the wanted cells, where that side lies at one position."""
    ta, (x, y), pull = case.adhesive.thickness, corners.mean(axis=1).T, case.loads.pull
    cracked = crack.is_open(case, x) if crack else np.zeros(len(x), dtype=bool)
    bonded = (x > case.bondline[0]) & (x < case.bondline[1])
    for start, end in case.gaps:
        bonded &= (x < start) | (x > end)
    (left, right), low, high = case.beam.ends, corners[y > 0, :, 0].min(), corners[y > 0, :, 0].max()
    held = (y > 0) & (case.beam.bearings is None and not pull)
    bonded_face, far_face = (BOTTOM, 0.0), (TOP, corners[..., 1].max())
    top, soffit = (bonded_face, far_face) if case.plate.face == "top" else (far_face, bonded_face)
    held_face = (LEFT, low) if pull and pull.held == "far" else (RIGHT, high)
    lines = {
        "left_support": (LEFT, low, held & (left != "free")),
        "right_support": (RIGHT, high, held & (right != "free") & (not half)),
        "left_fixed": (LEFT, low, left == "fixed"),
        "right_fixed": (RIGHT, high, right == "fixed"),
        "symmetry": (RIGHT, high, half),
        "base": (*far_face, bool(pull)),
        "held_face": (*held_face, bool(pull) and y > 0),
        "pulled_end": (RIGHT, corners[y < 0, :, 0].max(), bool(pull) and y < 0),
        "top": (*top, True),
        "soffit": (*soffit, True),
        "beam_adhesive": (TOP, 0.0, ~cracked),
        "mid_adhesive": (BOTTOM, -ta / 2, True),
        "adhesive_plate": (BOTTOM, -ta, True),
        "crack_upper": (BOTTOM, 0.0, cracked & bonded),
        "crack_lower": (TOP, 0.0, cracked),
    }
    found = {}
    for name, (side, position, wanted) in lines.items():
        if wanted is False:
            continue
        axis, along = (1, x) if side in (TOP, BOTTOM) else (0, y)
        cells = np.flatnonzero((corners[:, SIDE_CORNERS[side], axis] == position).all(axis=1) & wanted)
        if len(cells):
            found[name] = Boundary(cells[np.argsort(along[cells])], side)
    return found


def generate(case: Case, resolution: Resolution, half: bool | None, crack: Crack | None, most_cells: int) -> Mesh:
    """Mesh a case for an analysis, which has checked that it covers the case. The arguments are those of `build`."""
    half = case.is_symmetric and crack is None and half is not False
    layout = lay_out(case, resolution, half, crack)
    count = sum(column.count for column in layout.columns) * sum(row.count for row in layout.rows)
    if count > most_cells:
        raise SolveError(f"the mesh would have about {count:,} elements; the limit on unknowns allows {most_cells:,}")
    parts = list(blocks(case, layout, crack))
    points, cells, owners = _run_gmsh(parts, case.adhesive.thickness / 1000)
    level = np.array([[y for _, y, _ in b.corners] == [b.row.start] * 2 + [b.row.end] * 2 for b in parts])
    _snap(points, cells, np.flatnonzero(level[owners]), layout)
    cells = _oriented(points, cells)
    numbers = {region: index for index, region in enumerate(dict.fromkeys(block.region for block in parts))}
    cell_regions = np.array([numbers[block.region] for block in parts])[owners]
    return Mesh(points, cells, cell_regions, tuple(numbers), _boundaries(case, points[cells], half, crack), half)


@explained
def build(
    case: Case,
    resolution: Resolution = Resolution(),  # noqa: B008 (it is immutable)
    *,
    half: bool | None = None,
    crack: Crack | None = None,
    most_cells: int = 500_000,
) -> Mesh:
    """Mesh a case with Gmsh. The cells grow smaller toward the plate ends and the edges of gaps.

    Args:
        case: The beam.
        resolution: How fine the mesh is, relative to the case's own dimensions.
        half: Give False to mesh the whole of a symmetric beam. By default it is meshed up to mid-span.
        crack: A length (mm) from one plate end over which beam and adhesive are apart.
        most_cells: A mesh with more cells is refused.

    Returns:
        The mesh, in mm.
    """
    left_out = MESH.check(case)
    return replace(generate(case, resolution, half, crack, most_cells), warnings=left_out)
