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
    """How far the middle of each solid cell lies beyond the bond's ends, and beside it."""
    assert space.extrusion
    (low, high), x, z = case.bondline, space.mesh.corners[space.sides, :2, 0].mean(axis=1), space.extrusion.z
    return np.maximum(low - x, x - high), np.abs(z[1:] + z[:-1])[space.extrusion.places[1]] / 2 - case.plate.width / 2


def _remote(case: Case, space: Space) -> NDArray[np.bool_]:
    """By direction, the solid cells that reach the peaks only through their stiffness, and so need one order less."""
    corners, reach = space.mesh.corners[space.sides], 2 * (case.adhesive.thickness + case.plate.thickness)
    off = (np.maximum(*_outside(case, space)) > 0) | (corners[:, 0, 1] > reach / 2)
    inward = np.minimum(corners[:, 0, 0], case.plate_length - corners[:, 1, 0]) > reach
    for edge in np.ravel(case.gaps):
        inward &= np.maximum(corners[:, 0, 0] - edge, edge - corners[:, 1, 0]) > reach
    return np.column_stack([off, off | inward, off])


def _aspects(case: Case, space: Space) -> Array:
    """The length over which the solution changes, over the cell's size: shape (cell, direction)."""
    length, height = space.sizes.T[:2]
    if not space.extrusion:
        return np.column_stack([height / length, length / height])
    # The plate's end is singular only within its width, and its side only along its length.
    (beyond, aside), width = _outside(case, space), space.sizes[:, 2]
    in_depth = np.minimum(np.maximum(length, 2 * aside), np.maximum(width, 2 * beyond))
    return np.column_stack(
        [np.maximum(height, 2 * aside) / length, in_depth / height, np.maximum(height, 2 * beyond) / width]
    )


def graded_orders(case: Case, body: Body, full: tuple[int, ...]) -> Indices:
    """The order of each cell, of shape (cell, direction). It is at most `full`."""
    space = body.space
    highest = np.tile(full, (len(space.sides), 1)) - (_remote(case, space) if space.extrusion else 0)
    thinness = np.log(np.maximum(_aspects(case, space) / _STOCKY, 1)) / np.log(_BASE)
    # No direction is linear, since there would be no lower order to show its error.
    orders = np.maximum(np.ceil(highest / (1 + thinness)).astype(np.intp), 2)
    if not space.extrusion:  # without a cubic through adhesive and plate, a soft adhesive takes one more level
        bond = space.mesh.corners[:, 0, 1] < 0
        orders[bond, 1] = np.maximum(orders[bond, 1], min(3, full[1]))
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
