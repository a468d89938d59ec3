"""The high-order solution sampled on small linear cells, for PyVista, VTU files and contour plots."""

import numpy as np

from bondline import Case
from bondline.curve import Array, unit_nodes
from fem.core.elements import grid
from fem.core.space import PAIRS, VOIGT, Space
from meshes.fields import FieldMesh
from meshes.mesh import Indices, Mesh

from .model import Field
from .recovery import INSET, singular_radius
from .singularities import corners

_MOST_CELLS = {2: 40_000, 3: 120_000}
_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])


def _between(low: Array, high: Array, unit: Array) -> Array:
    """Interpolation that gives both neighbours of a side the very same numbers."""
    return np.where(unit == 1, high, low + (high - low) * unit)


def _pieces(cells: int, count: int, dimension: int) -> Indices:
    """Corners of the pieces of each cell, `count` along each axis, among its points in `grid` order."""
    strides = (count + 1) ** np.arange(dimension)[::-1]
    first = strides @ np.indices((count,) * dimension).reshape(dimension, -1)
    pieces = first[:, None] + _CORNERS[: 2**dimension, :dimension] @ strides
    return (np.arange(cells)[:, None, None] * (count + 1) ** dimension + pieces).reshape(-1, 2**dimension)


def _fine_cells(space: Space) -> tuple[Mesh, Indices, Indices, Indices]:
    """The mesh before its rows were merged; and in every slice, each of its cells, the slice, and the cell it is in."""
    fine, parents = space.mesh.merging[:2] if space.mesh.merging else (space.mesh, np.arange(len(space.mesh.cells)))
    solid = space.extrusion.cells[parents] if space.extrusion else parents[:, None]
    sides, slices = np.nonzero(solid >= 0)
    return fine, sides, slices, solid[sides, slices]


def _table(field: Field, count: int) -> Array:
    """Return a row for each point of the cells before merging: region, position, displacement, stress and strain."""
    space, even = field.space, np.linspace(0, 1, count + 1)
    fine, sides, slices, parents = _fine_cells(space)
    local = grid(*[even] * space.dimension)
    x, y = fine.corners[sides].T[..., None]
    bottom, top = _between(y[0], y[1], local[0]), _between(y[3], y[2], local[0])
    places = [_between(x[0], x[1], local[0]), _between(bottom, top, local[1])]
    if space.extrusion:
        z = space.extrusion.z
        places.append(_between(z[slices, None], z[slices + 1, None], local[2]))

    # A merged cell is read once, at enough levels to fix its polynomials in y.
    nodes = unit_nodes(space.element.order + 1)
    points = grid(even, nodes, *[even] * (space.dimension - 2))
    inside = np.clip(points, INSET, 1 - INSET) if fine.triangles.any() else points
    read = np.concatenate([field.displacements(points), field.stresses(inside), field.strains(inside)], axis=2)
    read = read.reshape(len(read), read.shape[2], count + 1, len(nodes), -1)[parents]

    # Those are interpolated to the levels of each cell that went into it. A sloping cell was never merged.
    parent_y = space.mesh.corners[space.sides[parents], :, 1].T[..., None]
    skew = fine.skew[sides, None]
    parent_height = np.where(skew, 1, parent_y[3] - parent_y[0])
    shares = np.where(skew, even, (_between(y[0], y[3], even) - parent_y[0]) / parent_height)
    read = (space.element.side.interpolation(shares)[:, None, None] @ read).reshape(*read.shape[:2], -1)

    regions = np.broadcast_to(fine.cell_regions[sides, None], places[0].shape)
    columns = np.concatenate([np.stack([regions, *places], axis=1), read], axis=1)
    return columns.mT.reshape(-1, columns.shape[1])


def _reflected(table: Array, cells: Indices, axis: int, twice: float) -> tuple[Array, Indices]:
    """The image in the plane at half of `twice` along an axis. Its cells are turned right side out again."""
    dimension = 2 if cells.shape[1] == 4 else 3
    vector = [-1 if each == axis else 1 for each in range(dimension)]
    image = table * [1, *vector * 2, *[vector[a] * vector[b] for a, b in PAIRS[dimension]] * 2]
    image[:, 1 + axis] += twice
    return image, cells[:, [1, 0, 3, 2, 5, 4, 7, 6][: cells.shape[1]]]


def _right_faces(case: Case, mesh: Mesh, table: Array, cells: Indices) -> Array:
    """Return 1 for each row of the table that lies on the right face of a notch, and 0 for the others."""
    slits = list(mesh.notches)
    if mesh.half:
        slits += [slit._replace(x=case.plate_length - slit.x) for slit in mesh.notches]
    x, y = table[:, 1:3].T
    faces = np.zeros(len(table))
    for slit in slits:
        lowest = -case.adhesive.thickness if 0 < slit.x < case.plate_length else -np.inf  # a fillet is parted too
        on_right = cells[x[cells].mean(axis=1) > slit.x].ravel()
        faces[on_right[(x[on_right] == slit.x) & (lowest < y[on_right]) & (y[on_right] < slit.depth)]] = 1
    return faces


def _singular(case: Case, points: Array) -> Array:
    """Near the corners of the side view, and in 3D near the interfaces' edges along the plate's sides."""
    x, y, radius = points[:, 0], case.upright(points[:, 1]), singular_radius(case)
    near = np.any([np.hypot(x - at, y - level) < radius for at, level in corners(case)], axis=0)
    if points.shape[1] == 3:
        aside = np.abs(points[:, 2]) - case.plate.width / 2
        edges = np.hypot(aside, np.minimum(np.abs(y), np.abs(y + case.adhesive.thickness))) < radius
        near = near & (aside < radius) | edges & case.on_bondline(x)
    return near.astype(np.uint8)


def _averaged(identities: Array, values: Array) -> tuple[Indices, Indices, Array]:
    """Join the rows that have the same identity.

    Returns one of the rows of each group, the group of every row, and each group's mean of the values.
    """
    order = np.lexsort(identities.T[::-1])
    starts_group = np.append(True, np.diff(identities[order], axis=0).any(axis=1))
    groups = np.empty(len(order), dtype=np.intp)
    groups[order] = np.cumsum(starts_group) - 1
    sums = np.add.reduceat(values[order], np.flatnonzero(starts_group))
    return order[starts_group], groups, sums / np.bincount(groups)[:, None]


def sample(case: Case, field: Field, right_end_governs: bool) -> FieldMesh:
    """Return the whole beam, upright. Values are averaged where cells of one region meet, but not across a notch."""
    space, mesh, size = field.space, field.space.mesh, field.space.dimension
    mirrors = []
    if mesh.half:
        mirrors.append((0, case.plate_length))
    if space.extrusion and space.extrusion.half:
        mirrors.append((2, 0.0))
    parents = _fine_cells(space)[3]
    elements = (parents + len(space.sides) * np.arange(2 ** len(mirrors))[:, None]).ravel()

    # Each cell is divided as finely as its polynomials need, unless that makes the file too large.
    order = space.element.order
    needed = order + 2 if order > 2 else order
    count = min(needed, max(1, int((_MOST_CELLS[size] / len(elements)) ** (1 / size))))
    table, cells = _table(field, count), _pieces(len(parents), count, size)
    for axis, twice in mirrors:
        image, turned = _reflected(table, cells, axis, twice)
        table, cells = np.concatenate([table, image]), np.concatenate([cells, turned + len(table)])
    faces = _right_faces(case, mesh, table, cells)
    if case.side < 0:
        table, cells = _reflected(table, cells, 1, case.beam.section.depth)

    rows, merged, values = _averaged(np.column_stack([table[:, : size + 1], faces]), table[:, size + 1 :])
    points = table[rows, 1 : size + 1]
    stress, strain = np.split(values[:, size:], 2, axis=1)
    numbers = np.repeat(elements, count**size)
    return FieldMesh(
        points,
        merged[cells],
        {
            "displacement": np.pad(values[:, :size], ((0, 0), (0, 3 - size))),
            "stress": stress,
            "strain": strain,
            "principal_stress": np.linalg.eigvalsh(stress[:, VOIGT[size]])[:, [-1, 0]],
            "singular": _singular(case, points),
        },
        {"region": mesh.cell_regions[space.sides[numbers % len(space.sides)]], "element": numbers},
        tuple(region.name for region in mesh.regions),
        right_end_governs,
    )
