"""The order of each cell in each direction.

The thin rows and columns that a plate end needs run through the whole beam. Far from that end the solution hardly
bends across them, so a cell that is thin in one direction gets a lower order there.
"""

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.curve import Array
from fem.core.body import Body
from fem.core.space import Space
from meshes.mesh import Indices

# A cell keeps the full order up to the first aspect ratio, and is linear beyond the second. In between, each factor
# of `_GAIN` is worth as much as the full order.
_STOCKY, _FLAT, _GAIN = 2.5, 40.0, 5.0
_NEAR = 2.0
_WIDEST_RANGE = 5


def _outside(case: Case, space: Space) -> tuple[Array, Array]:
    """How far the middle of each solid cell lies beyond the bond's ends, and beside it."""
    assert space.extrusion
    (low, high), x, z = case.bondline, space.mesh.corners[space.sides, :2, 0].mean(axis=1), space.extrusion.z
    return np.maximum(low - x, x - high), np.abs(z[1:] + z[:-1])[space.extrusion.places[1]] / 2 - case.plate.width / 2


def _remote(case: Case, space: Space) -> NDArray[np.bool_]:
    """By direction, the solid cells that reach the peaks only through their stiffness, and so need one order less."""
    corners, reach = space.mesh.corners[space.sides], _NEAR * (case.adhesive.thickness + case.plate.thickness)
    off = (np.maximum(*_outside(case, space)) > 0) | (corners[:, 0, 1] > reach / 2)
    inward = np.minimum(corners[:, 0, 0], case.plate_length - corners[:, 1, 0]) > reach
    for edge in np.ravel(case.gaps):
        inward &= np.maximum(corners[:, 0, 0] - edge, edge - corners[:, 1, 0]) > reach
    return np.column_stack([off, off | inward, off])


def _aspects(case: Case, body: Body) -> Array:
    """By direction: the length over which the solution changes there, over the cell's size."""
    space, moduli = body.space, body.moduli
    length, height = space.sizes.T[:2]
    # Stiff fibres make a ply act as if it were that much thicker.
    acting = height * np.sqrt(np.maximum(moduli[:, 0, 0] / (3 * moduli[:, 2, 2]), 1))
    if not space.extrusion:
        return np.column_stack([height / length, length / acting])
    # The plate's end is singular only within its width, and its side only along its length.
    (beyond, aside), width = _outside(case, space), space.sizes[:, 2]
    in_depth = np.minimum(np.maximum(length, 2 * aside), np.maximum(width, 2 * beyond))
    return np.column_stack(
        [np.maximum(height, 2 * aside) / length, in_depth / acting, np.maximum(height, 2 * beyond) / width]
    )


def graded_orders(case: Case, body: Body, full: tuple[int, ...]) -> Indices:
    """At most `full`, by direction."""
    space, aspects = body.space, _aspects(case, body)
    highest = np.tile(full, (len(aspects), 1))
    if space.extrusion:
        highest -= _remote(case, space)
    orders = np.ceil(highest / (1 + np.log(np.maximum(aspects / _STOCKY, 1)) / np.log(_GAIN))).astype(np.intp)
    orders = np.where(aspects > _FLAT, 1, np.maximum(orders, 2))
    # A layer that bends needs a quadratic through its thickness, in the lower order too.
    y, height = space.mesh.corners[space.sides, 0, 1], space.sizes[:, 1]
    bends = height > np.where(y < 0, case.adhesive.thickness / 5, case.beam.section.depth / 20)
    orders[:, 1] = np.maximum(orders[:, 1], np.where(y < 0, 3, 2) * bends)
    # The lower order cannot show the error of a linear direction. So none is linear along the bond, or on finer levels.
    at_bond = (np.abs(y) < 2 * case.adhesive.thickness) & (not space.extrusion)
    orders[:, 0] = np.maximum(orders[:, 0], at_bond * max(3, full[0] - 4))
    orders = np.maximum(orders, highest - _WIDEST_RANGE)
    uneven = space.mesh.skew[space.sides] | (body.grading.cells if body.grading else False)
    orders[uneven, :2] = full[:2]
    if space.mesh.merging:  # an edge has the lowest order of the sides along it, so none may be below the highest
        cells, _, ends, _ = space.mesh.merging.ties
        solid = space.extrusion.cells if space.extrusion else np.arange(len(orders))[:, None]
        tied, slices = np.nonzero(solid[cells] >= 0)
        members, edges = solid[cells[tied], slices], ends[tied, 0] * solid.shape[1] + slices
        highest = np.zeros(len(space.mesh.points) * solid.shape[1], dtype=np.intp)
        np.maximum.at(highest, edges, orders[members, 1])
        np.maximum.at(orders[:, 1], members, highest[edges])
    return orders
