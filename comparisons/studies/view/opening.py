"""Where to look in the fields of a failure analysis, or of a notched beam."""

import numpy as np

from bondline.curve import Array
from comparisons.drawing.fields import (
    BOND,
    FIELDS,
    PLATE,
    Window,
    bonded_face,
    notch_window,
    notches_of,
    outer_face,
    points_of,
    window_on_plate,
)
from meshes.fields import FieldMesh

CRACKS, OPENED = "cracks", "opened bond"
"""The name of the field of crack widths, and the words for the place where a debond starts."""
_CONCRETE_ASPECT, _OPENED_ASPECT = 1.8, 2.7
_CLOSED = 1e-6
"""A jump below this share of the largest displacement is round-off."""
_LONGEST_OPENING = 25
"""The view reaches at most so many thicknesses of plate and adhesive from the widest opening."""


def has_cracks(fields: FieldMesh) -> bool:
    """Return whether these are the fields of the cracking analysis, which has no adhesive."""
    return "crack_width" in fields.cell_data


def concrete_end(fields: FieldMesh, right: bool) -> Window:
    """Return the whole depth of a cracking beam, around a plate end."""
    bottom, top = fields.points[:, 1].min(), fields.points[:, 1].max()
    width = _CONCRETE_ASPECT * (top - bottom)
    left = float(points_of(fields, *PLATE)[:, 0].max()) - 0.75 * width if right else -0.25 * width
    return left, left + width, bottom, top


def _jumps(fields: FieldMesh) -> tuple[Array, Array]:
    """Return the x of each place in the adhesive, and how far the points that started there have moved apart."""
    bond = np.unique(fields.cells[fields.cells_in(*BOND)])
    # A notch parts the adhesive too, but that is no debond.
    bond = bond[~np.isin(fields.points[bond, 0], [x for x, _ in notches_of(fields)])]
    places, group = np.unique(fields.points[bond].round(7), axis=0, return_inverse=True)
    moves = fields.point_data["displacement"][bond]
    least = np.full((len(places), moves.shape[1]), np.inf)
    most = -least
    np.minimum.at(least, group.ravel(), moves)
    np.maximum.at(most, group.ravel(), moves)
    return places[:, 0], np.linalg.norm(most - least, axis=1)


def opened_bond(fields: FieldMesh) -> Window | None:
    """Return the place where the two faces of the bond have moved furthest apart, or None if they are joined."""
    if fields.is_solid or not fields.cells_in(*BOND).any():
        return None
    x, jump = _jumps(fields)
    if jump.max() <= _CLOSED * np.abs(fields.point_data["displacement"]).max():
        return None
    widest = x[np.argmax(jump > 0.99 * jump.max())]  # Of two ends that open alike, this is the left one.
    thickness = abs(bonded_face(fields) - outer_face(fields))
    opened = x[(jump > 0.05 * jump.max()) & (np.abs(x - widest) < _LONGEST_OPENING * thickness)]
    width = max(1.5 * np.ptp(opened), 5 * thickness)
    return window_on_plate(fields, (opened.min() + opened.max() - width) / 2, width, _OPENED_ASPECT)


def _largest_shear_at(fields: FieldMesh) -> float:
    """Return the x of the largest shear in the middle of the adhesive."""
    adhesive = np.unique(fields.cells[fields.cells_in("adhesive")])
    x, y = fields.points[adhesive].T
    off_middle = np.abs(y - (y.min() + y.max()) / 2)
    in_middle = off_middle <= off_middle.min() + 0.01 * np.ptp(y)
    shear = np.abs(FIELDS["shear"].of(fields)[adhesive])
    return float(x[in_middle][shear[in_middle].argmax()])


def main_notch(fields: FieldMesh) -> tuple[Window, bool] | None:
    """Return the window of one notch, and whether the bond's largest shear is there. None if there is no notch.

    If the shear is largest at a plate end, the notch is the deepest one.
    """
    notches = notches_of(fields)
    if not notches:
        return None
    if fields.cells_in(*BOND).any():
        peak = _largest_shear_at(fields)
        x, depth = min(notches, key=lambda notch: abs(notch[0] - peak))
        length = float(points_of(fields, "adhesive")[:, 0].max())
        if abs(x - peak) < min(peak, length - peak):
            # Where the notch lies in a gap of the adhesive, the window grows to take in the gap's edge.
            return notch_window(fields, x, max(depth, abs(x - peak))), True
    return notch_window(fields, *max(notches, key=lambda notch: notch[1])), False
