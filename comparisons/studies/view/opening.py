"""Where to look in the fields of a failure analysis."""

import numpy as np

from comparisons.drawing.fields import BOND, PLATE, Window, plate_side, points_of
from meshes.fields import FieldMesh

CRACKS, OPENED = "cracks", "opened bond"
"""The name of the field of crack widths, and the words for the place where a debond starts."""
_ASPECT = 1.8


def has_cracks(fields: FieldMesh) -> bool:
    """Whether these are the fields of the cracking analysis, which has no adhesive."""
    return "crack_width" in fields.cell_data


def concrete_end(fields: FieldMesh, right: bool) -> Window:
    """The whole depth of a cracking beam, around a plate end."""
    bottom, top = fields.points[:, 1].min(), fields.points[:, 1].max()
    width = _ASPECT * (top - bottom)
    left = float(points_of(fields, *PLATE)[:, 0].max()) - 0.75 * width if right else -0.25 * width
    return left, left + width, bottom, top


def opened_bond(fields: FieldMesh) -> Window | None:
    """Around the place where the two faces of the bond have moved furthest apart; None if they are joined."""
    bond = np.unique(fields.cells[fields.cells_in(*BOND)])
    if not len(bond) or fields.is_solid:
        return None
    places, group = np.unique(fields.points[bond].round(7), axis=0, return_inverse=True)
    moves, group = fields.point_data["displacement"][bond], group.ravel()
    least, most = np.full((2, len(places), moves.shape[1]), [[[np.inf]], [[-np.inf]]])
    np.minimum.at(least, group, moves)
    np.maximum.at(most, group, moves)
    jump = np.linalg.norm(most - least, axis=1)
    if jump.max() <= 1e-6 * np.abs(moves).max():
        return None
    # Of two ends that open alike, the left one is shown.
    x, widest = places[:, 0], int(np.argmax(jump > 0.99 * jump.max()))
    side, plate = plate_side(fields), points_of(fields, *PLATE)
    outer = side * float((side * plate[:, 1]).min())
    thickness = float((side * (places[:, 1] - outer)).max())
    along = x[(jump > 0.05 * jump.max()) & (np.abs(x - x[widest]) < 25 * thickness)]
    width = max(1.5 * np.ptp(along), 5 * thickness)
    middle, edge = (along.min() + along.max()) / 2, outer - side * 0.08 * width
    bottom, top = sorted([edge, edge + side * width / (1.5 * _ASPECT)])
    return middle - width / 2, middle + width / 2, bottom, top
