"""The high-order solution sampled on small linear cells, for PyVista, VTU files and contour plots."""

import numpy as np

from bondline import Case
from bondline.curve import Array
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .elements import grid
from .model import Field
from .recovery import INSET, singular_radius
from .singularities import corners

_MOST_CELLS = 40_000


def _principal(stress: Array) -> Array:
    centre, radius = stress[:, :2].mean(axis=1), np.hypot((stress[:, 0] - stress[:, 1]) / 2, stress[:, 2])
    return np.stack([centre + radius, centre - radius], axis=1)


def _between(low: Array, high: Array, unit: Array) -> Array:
    """Interpolation that gives both neighbours of a side the very same numbers."""
    return np.where(unit == 1, high, low + (high - low) * unit)


def _quads(cells: int, count: int) -> Indices:
    """Corners of the count × count pieces of each cell, among its points in `grid` order."""
    first = (np.arange(count)[:, None] * (count + 1) + np.arange(count)).ravel()
    pieces = first[:, None] + [0, count + 1, count + 2, 1]
    return (np.arange(cells)[:, None, None] * (count + 1) ** 2 + pieces).reshape(-1, 4)


def sample(case: Case, field: Field, right_end_governs: bool) -> FieldMesh:
    """The whole beam. Values are averaged where cells of one region meet, and never across regions."""
    mesh = field.space.mesh
    order, copies = field.space.element.order, 2 if mesh.half else 1
    count = min(order + 2 * (order > 2), max(1, int((_MOST_CELLS / (copies * len(mesh.cells))) ** 0.5)))
    xi, eta = local = grid(*[np.linspace(0, 1, count + 1)] * 2)
    x, y = np.moveaxis(mesh.corners[..., None], (2, 1), (0, 1))
    places = [_between(x[0], x[1], xi), _between(_between(y[0], y[1], xi), _between(y[3], y[2], xi), eta)]
    inside = np.clip(local, INSET, 1 - INSET) if mesh.triangles.any() else local
    parts = [
        np.stack([np.broadcast_to(mesh.cell_regions[:, None], places[0].shape), *places], axis=1),
        field.space.values(field.coefficients, local)[:, 0],
        field.stresses(inside)[:, 0],
        field.space.strains(field.coefficients, inside)[:, 0],
    ]
    # Columns: region, x, y, u, v, three stresses, three strains.
    table = np.concatenate(parts, axis=1).mT.reshape(-1, 11)
    quads = _quads(len(mesh.cells), count)
    if mesh.half:
        mirrored = table * [1, -1, 1, -1, 1, 1, 1, -1, 1, 1, -1]
        mirrored[:, 1] += case.plate_length
        table, quads = (np.concatenate([table, mirrored]), np.concatenate([quads, quads[:, [1, 0, 3, 2]] + len(table)]))

    order_of = np.lexsort(table[:, 2::-1].T)
    fresh = np.append(True, np.diff(table[order_of, :3], axis=0).any(axis=1))
    merged = np.empty(len(table), dtype=np.intp)
    merged[order_of] = np.cumsum(fresh) - 1
    points = table[order_of[fresh], 1:3]
    values = np.add.reduceat(table[order_of, 3:], np.flatnonzero(fresh)) / np.bincount(merged)[:, None]

    singular = np.zeros(len(points), dtype=np.uint8)
    for corner in corners(case):
        singular |= np.hypot(*(points - corner).T) < singular_radius(case)
    elements = np.repeat(np.arange(copies * len(mesh.cells)), count**2)
    return FieldMesh(
        points,
        merged[quads],
        {
            "displacement": np.column_stack([values[:, :2], np.zeros(len(points))]),
            "stress": values[:, 2:5],
            "strain": values[:, 5:],
            "principal_stress": _principal(values[:, 2:5]),
            "singular": singular,
        },
        {"region": mesh.cell_regions[elements % len(mesh.cells)], "element": elements},
        tuple(region.name for region in mesh.regions),
        right_end_governs,
    )
