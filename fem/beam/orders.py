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

# A cell keeps the full order up to this aspect ratio. Beyond it the error falls as the ratio to the power of the order,
# and the order is lowered so that this power stays as it is at `_BASE`. That saves about a quarter of the unknowns.
_STOCKY, _BASE = 2.5, 5.0


def _outside(case: Case, space: Space) -> tuple[Array, Array]:
    """Return how far the middle of each solid cell lies beyond the bond's ends, and how far beside the bond."""
    assert space.extrusion
    start, end = case.bondline
    x = space.mesh.corners[space.sides, :2, 0].mean(axis=1)
    edges, slices = space.extrusion.z, space.extrusion.places[1]
    z = (edges[1:] + edges[:-1])[slices] / 2
    return np.maximum(start - x, x - end), np.abs(z) - case.plate.width / 2


def _remote(case: Case, space: Space) -> NDArray[np.bool_]:
    """Mark, by direction, the solid cells that reach the peaks only by their stiffness. They need one order less."""
    corners = space.mesh.corners[space.sides]
    left, right, bottom = corners[:, 0, 0], corners[:, 1, 0], corners[:, 0, 1]
    reach = 2 * (case.adhesive.thickness + case.plate.thickness)
    beyond, aside = _outside(case, space)
    off_the_bond = (beyond > 0) | (aside > 0) | (bottom > reach / 2)
    far_from_ends = np.minimum(left, case.plate_length - right) > reach
    for edge in np.ravel(case.gaps):
        far_from_ends &= np.maximum(left - edge, edge - right) > reach
    return np.column_stack([off_the_bond, off_the_bond | far_from_ends, off_the_bond])


def _aspects(case: Case, space: Space) -> Array:
    """Return the length over which the solution changes, over the cell's size. The shape is (cell, direction)."""
    length, height = space.sizes.T[:2]
    if not space.extrusion:
        return np.column_stack([height / length, length / height])
    # The plate's end is singular only within its width, and its side only along its length.
    beyond, aside = _outside(case, space)
    width = space.sizes[:, 2]
    along = np.maximum(height, 2 * aside)
    in_depth = np.minimum(np.maximum(length, 2 * aside), np.maximum(width, 2 * beyond))
    across = np.maximum(height, 2 * beyond)
    return np.column_stack([along / length, in_depth / height, across / width])


def _level_along_edges(space: Space, orders: Indices) -> None:
    """In place, give all cells along the edge of a merged cell the highest order in y that any of them has.

    An edge has the lowest order of the sides along it, so one low cell would lower them all.
    """
    assert space.mesh.merging
    cells, _, ends, _ = space.mesh.merging.ties
    solid = space.extrusion.cells if space.extrusion else np.arange(len(orders))[:, None]
    slice_count = solid.shape[1]
    tied, slices = np.nonzero(solid[cells] >= 0)
    members = solid[cells[tied], slices]
    edges = ends[tied, 0] * slice_count + slices
    highest = np.zeros(len(space.mesh.points) * slice_count, dtype=np.intp)
    np.maximum.at(highest, edges, orders[members, 1])
    np.maximum.at(orders[:, 1], members, highest[edges])


def graded_orders(case: Case, body: Body, full: tuple[int, ...]) -> Indices:
    """Return the order of each cell, of shape (cell, direction). It is at most `full`."""
    space = body.space
    highest = np.tile(full, (len(space.sides), 1))
    if space.extrusion:
        highest -= _remote(case, space)
    thinness = np.log(np.maximum(_aspects(case, space) / _STOCKY, 1)) / np.log(_BASE)
    # No direction is linear, since there would be no lower order to show its error.
    orders = np.maximum(np.ceil(highest / (1 + thinness)).astype(np.intp), 2)
    if not space.extrusion:  # without a cubic through adhesive and plate, a soft adhesive takes one more level
        bond = space.mesh.corners[:, 0, 1] < 0
        orders[bond, 1] = np.maximum(orders[bond, 1], min(3, full[1]))
    orders[body.uneven, :2] = full[:2]
    if space.mesh.merging:
        _level_along_edges(space, orders)
    return orders
