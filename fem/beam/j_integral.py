"""The J-integral in its domain form: the energy that is released as a crack's tip moves along an axis k.

    J = ∫ b·[(σᵢⱼ·∂uᵢ/∂xₖ − W·δⱼₖ)·∂q/∂xⱼ + σᵢⱼ·∂ε*ᵢⱼ/∂xₖ·q] dA

Here b is the width, W the elastic energy per volume and ε* the free strain. The weight q is 1 around the tip, and falls
to 0 before the material changes along k. No load acts inside the body, so there is no term for one.
"""

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array
from meshes.mesh import SIDE_CORNERS, Indices, Mesh

from .model import Field
from .supports import X, Y

# The weight is 1 up to this share of the room around a tip. So the domains of two tips stay apart.
_PLATEAU = 0.45


def points_near(mesh: Mesh, x: float, y: float, room: float) -> NDArray[np.bool_]:
    """Return the points of the mesh at which the weight q is 1, for a tip with so much even material around it."""
    return np.asarray(np.abs(mesh.points - [x, y]).max(axis=1) < _PLATEAU * room)


def _weight_at_corners(mesh: Mesh, near: NDArray[np.bool_]) -> Array:
    """Return q at the corners of every cell. A side that is part of a longer edge follows it, so q is continuous."""
    weight = near[mesh.cells].astype(float)
    if mesh.merging:
        cells, sides, ends, shares = mesh.merging.ties
        along_edge = near[ends[:, :1]] * (1 - shares) + near[ends[:, 1:]] * shares
        weight[cells[:, None], np.array(SIDE_CORNERS)[sides]] = along_edge
    return weight


def _free_strain_slope(field: Field, cells: Indices) -> Array:
    """Return ∂ε*/∂y in each cell, of shape (cell, load case, component). Only a temperature profile has one."""
    assert field.free_strain
    bottom_and_top = np.array([[0.5, 0.5], [0.0, 1.0]])
    free = field.free_strain(bottom_and_top, cells)
    if field.at_bonding is not None:  # that part is counted as a displacement
        free = free + field.space.strains(field.at_bonding, bottom_and_top, cells)
    return np.asarray((free[..., -1] - free[..., 0]) / field.space.sizes[cells, 1, None, None])


def domain_integral(field: Field, near: NDArray[np.bool_], axis: int) -> Array:
    """Return the symmetric matrix A (N) for which J = fᵀ·A·f, when the field's load cases have the factors f.

    J is per length of the tip's advance, for the whole width. `near` comes from `points_near`.
    """
    space = field.space
    at_corners = _weight_at_corners(space.mesh, near)
    cells = np.flatnonzero(at_corners.any(axis=1))
    points, weights = space.element.quadrature
    (length, height), _ = space.metric(points, cells)
    volume = field.body.widths[cells, None] * length * height * weights

    weight = np.zeros((len(at_corners), 1, 1, len(space.element.modes)))
    weight[:, 0, 0, :4] = at_corners
    q = space.values(weight, points, cells)[:, 0, 0]
    q_x, q_y = (slope[:, 0, 0] for slope in space.gradients(weight, points, cells))

    stress = field.stresses(points, cells)
    elastic_strain = np.linalg.solve(field.body.moduli[cells, None], stress)
    slope = space.gradients(field.since_unloaded, points, cells)[axis]
    xx, yy, xy = np.moveaxis(stress, 2, 0)
    traction = np.stack([xx * q_x[:, None] + xy * q_y[:, None], xy * q_x[:, None] + yy * q_y[:, None]], axis=2)

    matrix = np.einsum("caip,cbip,cp->ab", traction, slope, volume)
    matrix -= np.einsum("caip,cbip,cp->ab", stress, elastic_strain, volume * (q_x if axis == X else q_y)) / 2
    if axis == Y and field.free_strain:
        matrix += np.einsum("caip,cbi,cp->ab", stress, _free_strain_slope(field, cells), volume * q)
    return np.asarray((matrix + matrix.T) / 2)
