"""Meshing the blocks with Gmsh."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline import Case, InputError, SolveError
from bondline.arguments import explained
from bondline.curve import Array

from .blocks import Block, Corner, blocks
from .coverage import MESH
from .grading import Segment
from .layout import Layout, lay_out
from .mesh import BOTTOM, LEFT, RIGHT, SIDE_CORNERS, TOP, Boundary, Indices, Mesh, Slit
from .notches import cut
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
        if a == d:  # a fan starts at its apex
            corners = [a, b, c]
        elif b == c:
            corners = [b, d, a]
        else:
            corners = [a, b, c, d]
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


class _Line(NamedTuple):
    """A boundary: one side of the `wanted` cells, where that side lies at a position."""

    side: int
    position: float
    wanted: NDArray[np.bool_] | bool = True


def _outer_faces(case: Case, corners: Array, half: bool, slits: tuple[Slit, ...]) -> dict[str, _Line]:
    """Return the faces on which supports and loads act."""
    y, pull = corners[:, :, 1].mean(axis=1), case.loads.pull
    in_beam = y > 0
    low, high = corners[in_beam, :, 0].min(), corners[in_beam, :, 0].max()
    left, right = case.beam.ends
    bonded_face, far_face = _Line(BOTTOM, 0.0), _Line(TOP, corners[..., 1].max())
    faces = {}
    if not (pull or case.beam.bearings):
        faces["left_support"] = _Line(LEFT, low, in_beam & (left != "free"))
        faces["right_support"] = _Line(RIGHT, high, in_beam & (right != "free") & (not half))
    if left == "fixed":
        faces["left_fixed"] = _Line(LEFT, low)
    if right == "fixed":
        faces["right_fixed"] = _Line(RIGHT, high)
    if half:  # the face of a notch at mid-span is free
        tip = max((slit.depth for slit in slits if slit.x == high), default=-math.inf)
        faces["symmetry"] = _Line(RIGHT, high, (y > tip) | (y < -case.adhesive.thickness))
    if pull:
        faces["base"] = far_face
        faces["held_face"] = _Line(LEFT, low, in_beam) if pull.held == "far" else _Line(RIGHT, high, in_beam)
        faces["pulled_end"] = _Line(RIGHT, corners[~in_beam, :, 0].max(), ~in_beam)
    if case.plate.face == "top":
        return faces | {"top": bonded_face, "soffit": far_face}
    return faces | {"top": far_face, "soffit": bonded_face}


def _bond_paths(case: Case, corners: Array, crack: Crack | None) -> dict[str, _Line]:
    """Return the three paths along the bond, and the faces of a crack between beam and adhesive."""
    ta, x = case.adhesive.thickness, corners[:, :, 0].mean(axis=1)
    cracked = crack.is_open(case, x) if crack else np.zeros(len(x), dtype=bool)
    bonded = (x > case.bondline[0]) & (x < case.bondline[1])
    for start, end in case.gaps:
        bonded &= (x < start) | (x > end)
    return {
        "beam_adhesive": _Line(TOP, 0.0, ~cracked),
        "mid_adhesive": _Line(BOTTOM, -ta / 2),
        "adhesive_plate": _Line(BOTTOM, -ta),
        "crack_upper": _Line(BOTTOM, 0.0, cracked & bonded),
        "crack_lower": _Line(TOP, 0.0, cracked),
    }


def _boundaries(corners: Array, lines: dict[str, _Line]) -> dict[str, Boundary]:
    """Return the cells along each line, in order of position. A line that no cell touches is left out."""
    x, y = corners.mean(axis=1).T
    found = {}
    for name, (side, position, wanted) in lines.items():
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
    in_plate = np.array([block.region.part == "plate" for block in parts])[owners]
    for slit in layout.notches:
        points, cells = cut(points, cells, in_plate, slit)
    corners = points[cells]
    lines = _outer_faces(case, corners, half, layout.notches) | _bond_paths(case, corners, crack)
    return Mesh(points, cells, cell_regions, tuple(numbers), _boundaries(corners, lines), half, notches=layout.notches)


@explained
def build(
    case: Case,
    resolution: Resolution = Resolution(),  # noqa: B008 (it is immutable)
    *,
    half: bool | None = None,
    crack: Crack | None = None,
    most_cells: int = 500_000,
) -> Mesh:
    """Mesh a case with Gmsh. The cells grow smaller toward the plate ends, the edges of gaps and the notches.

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
    if crack and case.beam.notches:
        raise InputError("do not go with a crack from a plate end", "beam.notches")
    return replace(generate(case, resolution, half, crack, most_cells), warnings=left_out)
