"""What the contour plots and the viewer both show: the fields, the plate end, and an honest colour range."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array
from meshes.fields import FieldMesh

Window = tuple[float, float, float, float]
"""Left, right, bottom, top (mm)."""
PLATE, BOND = ("plate", "ply"), ("adhesive", "fillet")
"""How the names of those parts' regions start."""
_ASPECT = 1.6
_AROUND_A_TIP = 0.02
"""A colour range leaves out a circle round a notch's tip, whose radius is this share of the length in view."""


def points_of(fields: FieldMesh, *parts: str) -> Array:
    return fields.points[np.unique(fields.cells[fields.cells_in(*parts)])]


def has_plate(fields: FieldMesh) -> bool:
    return bool(fields.cells_in(*PLATE).any())


def plate_side(fields: FieldMesh) -> int:
    """1 for a plate underneath and −1 for one on top, as `Case.side`. A control beam has 1."""
    if has_plate(fields) and fields.points[:, 1].min() >= 0:
        return -1
    return 1


class Shown(NamedTuple):
    label: str
    array: str
    component: int
    sign: int = 1
    sided: bool = False
    """Whether the sign turns with the plate's face: Bondline's shear is the one that builds up the plate's tension."""

    def of(self, fields: FieldMesh) -> Array:
        values = self.sign * fields.point_data[self.array][:, self.component]
        return plate_side(fields) * values if self.sided else values


FIELDS = {
    "shear": Shown("Shear (MPa)", "stress", 2, -1, sided=True),
    "peel": Shown("Peel (MPa)", "stress", 1),
    "axial": Shown("Axial stress (MPa)", "stress", 0),
    "major": Shown("Major principal stress (MPa)", "principal_stress", 0),
    "minor": Shown("Minor principal stress (MPa)", "principal_stress", 1),
    "deflection": Shown("Deflection (mm)", "displacement", 1, -1),
}


def outer_face(fields: FieldMesh) -> float:
    """The height of the face that looks away from the beam: the plate's outer one, or a control beam's soffit."""
    side = plate_side(fields)
    return side * float((side * fields.points[:, 1]).min())


def bonded_face(fields: FieldMesh) -> float:
    """The height of the beam's face that the plate is on."""
    side, beam = plate_side(fields), fields.cells[~fields.cells_in(*PLATE, *BOND)]
    return side * float((side * fields.points[beam, 1]).min())


def window_on_plate(fields: FieldMesh, left: float, width: float, aspect: float = _ASPECT) -> Window:
    """A window that starts just outside the plate, and reaches into the beam."""
    side = plate_side(fields)
    edge = outer_face(fields) - side * 0.04 * width
    bottom, top = sorted([edge, edge + side * width / aspect])
    return left, left + width, bottom, top


def end_window(fields: FieldMesh, right: bool | None = None, zoom: float = 1.0) -> Window:
    """A plate end with its fillet, in the side view; by default the governing one."""
    if right is None:
        right = fields.right_end_governs
    plate, bond = points_of(fields, *PLATE), points_of(fields, *BOND)
    # The plate of a pull test runs on past the bond, and a fillet runs on past the plate.
    length = float(min(plate[:, 0].max(), bond[:, 0].max()))
    fillet = float(bond[:, 0].max() - length if right else -bond[:, 0].min())
    thickness = abs(bonded_face(fields) - outer_face(fields))
    width = max(2.6 * thickness, 2.2 * fillet) / zoom
    past_the_end = max(0.25 * width, 1.15 * fillet)
    left = length + past_the_end - width if right else -past_the_end
    return window_on_plate(fields, left, width)


def notch_window(fields: FieldMesh, x: float, depth: float) -> Window:
    """The notch at x from the plate's left end, from the plate's outer face to beyond its tip."""
    height = 1.5 * (depth + abs(bonded_face(fields) - outer_face(fields)))
    width = _ASPECT * height
    return window_on_plate(fields, x - width / 2, width)


def notches_of(fields: FieldMesh) -> list[tuple[float, float]]:
    """The x and the depth of each notch. A file has no case, but each point of a notch's faces is there twice."""
    if fields.is_solid:
        return []
    in_beam = ~fields.cells_in(*PLATE, *BOND)
    numbers, first = np.unique(fields.cells[in_beam], return_index=True)
    regions = np.repeat(fields.cell_data["region"][in_beam], 4)[first]
    x, inward = fields.points[numbers, 0], np.abs(fields.points[numbers, 1] - bonded_face(fields))
    places, counts = np.unique(np.column_stack([regions, x, inward]), axis=0, return_counts=True)
    doubled = places[counts > 1]
    notches = []
    for at in np.unique(doubled[:, 1]):
        last = doubled[doubled[:, 1] == at, 2].max()
        tip = inward[(x == at) & (inward > last)].min(initial=inward.max())
        notches.append((float(at), float(tip)))
    return notches


def points_in(fields: FieldMesh, window: Window) -> NDArray[np.bool_]:
    points = fields.points[:, :2]
    return np.asarray(((points >= window[::2]) & (points <= window[1::2])).all(axis=1))


def _clear_of_singularities(fields: FieldMesh, in_view: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which points lie away from the singular corners. The stress round a notch's tip reaches further than theirs."""
    clear = fields.point_data["singular"] == 0
    if not in_view.any():
        return clear
    x, y = fields.points[:, :2].T
    for at, depth in notches_of(fields):
        tip = bonded_face(fields) + plate_side(fields) * depth
        clear &= np.hypot(x - at, y - tip) > _AROUND_A_TIP * np.ptp(x[in_view])
    return clear


def colour_range(fields: FieldMesh, values: Array, window: Window | NDArray[np.bool_]) -> tuple[float, float]:
    """Even about zero, and wide enough for all in the window (or at those points) that is clear of the corners."""
    inside = points_in(fields, window) if isinstance(window, tuple) else window
    clear = _clear_of_singularities(fields, inside)
    for points in (inside & clear, clear):
        largest = float(np.abs(values[points]).max(initial=0))
        if largest:
            return -largest, largest
    return -1.0, 1.0
