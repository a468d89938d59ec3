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


def points_of(fields: FieldMesh, *parts: str) -> Array:
    return fields.points[np.unique(fields.cells[fields.cells_in(*parts)])]


def plate_side(fields: FieldMesh) -> int:
    """1 for a plate underneath and −1 for one on top, as `Case.side`."""
    return 1 if fields.points[:, 1].min() < 0 else -1


class Shown(NamedTuple):
    label: str
    array: str
    component: int
    sign: int = 1
    sided: bool = False
    """Whether the sign turns with the plate's face: Bondline's shear is the one that builds up the plate's tension."""

    def of(self, fields: FieldMesh) -> Array:
        return self.sign * (plate_side(fields) if self.sided else 1) * fields.point_data[self.array][:, self.component]


FIELDS = {
    "shear": Shown("Shear (MPa)", "stress", 2, -1, sided=True),
    "peel": Shown("Peel (MPa)", "stress", 1),
    "axial": Shown("Axial stress (MPa)", "stress", 0),
    "major": Shown("Major principal stress (MPa)", "principal_stress", 0),
    "minor": Shown("Minor principal stress (MPa)", "principal_stress", 1),
    "deflection": Shown("Deflection (mm)", "displacement", 1, -1),
}


def end_window(fields: FieldMesh, right: bool | None = None, zoom: float = 1.0) -> Window:
    """A plate end with its fillet, in the side view; by default the governing one."""
    right, side = fields.right_end_governs if right is None else right, plate_side(fields)
    plate, bond = points_of(fields, *PLATE), points_of(fields, *BOND)
    # The plate of a pull test runs on past the bond, and a fillet runs on past the plate.
    length, outer = float(min(plate[:, 0].max(), bond[:, 0].max())), side * float((side * plate[:, 1]).min())
    thickness = float((side * (bond[:, 1] - outer)).max())
    fillet = float(bond[:, 0].max() - length if right else -bond[:, 0].min())
    width = max(2.6 * thickness, 2.2 * fillet) / zoom
    left, edge = -max(0.25 * width, 1.15 * fillet), outer - side * 0.04 * width
    left = length - left - width if right else left
    bottom, top = sorted([edge, edge + side * width / _ASPECT])
    return left, left + width, bottom, top


def points_in(fields: FieldMesh, window: Window) -> NDArray[np.bool_]:
    points = fields.points[:, :2]
    return np.asarray(((points >= window[::2]) & (points <= window[1::2])).all(axis=1))


def colour_range(fields: FieldMesh, values: Array, window: Window | NDArray[np.bool_]) -> tuple[float, float]:
    """Even about zero, and wide enough for all in the window (or at those points) that is clear of the corners."""
    inside = points_in(fields, window) if isinstance(window, tuple) else window
    clear = fields.point_data["singular"] == 0
    largest = float(np.abs(values[inside & clear]).max(initial=0)) or float(np.abs(values[clear]).max(initial=0)) or 1.0
    return -largest, largest
