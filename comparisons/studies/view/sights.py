"""What the viewer shows of the fields at one place, or of the whole beam: which faces, from where, with what names."""

import itertools
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array
from comparisons.drawing.fields import BOND, PLATE, Window, end_window, has_plate, plate_side, points_in, points_of
from comparisons.drawing.marks import NOTCH
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .opening import OPENED, concrete_end, has_cracks, main_notch, opened_bond

WHOLE = "whole beam"
# A hexahedron's faces, in pairs across x, y and z.
_FACES = np.array([[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]])
_FROM_THE_SIDE = np.array([0.0, 0.0, 1.0])


class Sight(NamedTuple):
    """`surface` has quadrilaterals among the fields' own points; `inside` marks those points that are in view."""

    surface: FieldMesh
    inside: NDArray[np.bool_]
    corners: Array
    """The lowest and the highest corner of the box in view."""
    toward_eye: Array
    names: dict[str, Array]
    words: str

    @property
    def length(self) -> float:
        """How much of the span is in view (mm)."""
        return float(np.ptp(self.corners[:, 0]))

    @property
    def extent(self) -> tuple[float, float]:
        """The width and the height of the box, as the eye sees it (mm)."""
        box = np.array(list(itertools.product(*self.corners.T)))
        across = np.cross([0, 1, 0], self.toward_eye)
        across /= np.linalg.norm(across)
        upward = np.cross(self.toward_eye, across)
        return float(np.ptp(box @ across)), float(np.ptp(box @ upward))


def _part(region: str) -> str:
    """Return the reader's word for a region of the mesh."""
    if region.startswith(PLATE):
        return "plate"
    if region.startswith(BOND):
        return "adhesive"
    name = re.sub(r"(_bar_\d+)*(_zone_\d+)?$", "", region).replace("_", " ")
    return f"{name}, damaged" if "_zone_" in region else name


def _names(fields: FieldMesh, at: float, low: float, high: float) -> dict[str, Array]:
    """Return a place in each part at x = `at`, between two heights. The plate comes first."""
    corners = fields.points[fields.cells]
    least, most = corners.min(axis=1), corners.max(axis=1)
    crossed = (least[:, 0] <= at) & (at <= most[:, 0]) & (most[:, 1] > low) & (least[:, 1] < high)
    parts = np.array([_part(name) for name in fields.regions])[fields.cell_data["region"]]
    found = {}
    for part in dict.fromkeys(parts[crossed]):
        own = crossed & (parts == part)
        bottom, top = max(least[own, 1].min(), low), min(most[own, 1].max(), high)
        found[str(part)] = np.array([at, (bottom + top) / 2, 0.0])
    side = plate_side(fields)
    return dict(sorted(found.items(), key=lambda item: side * item[1][1]))


def _is_right(fields: FieldMesh, end: str) -> bool:
    return {"left": False, "right": True}.get(end, fields.right_end_governs)


def _end_words(fields: FieldMesh, end: str) -> str:
    """Where a plate runs into a fixed end, its section is held, and it has no end of its own."""
    plate = np.unique(fields.cells[fields.cells_in(*PLATE)])
    x, moves = fields.points[plate, 0], np.abs(fields.point_data["displacement"][plate, 0])
    tip = x.max() if _is_right(fields, end) else x.min()
    at_end = np.abs(x - tip) < 1e-9 * x.max()
    is_held = moves[at_end].max() < 1e-9 * moves.max()
    return f"{end} fixed end" if is_held else f"{end} plate end"


def _from_the_side(fields: FieldMesh, window: Window, words: str, names_at: float | None = None) -> Sight:
    """`names_at` says where the parts are named, as a share of the window's width."""
    left, right, bottom, top = window
    names = {} if names_at is None else _names(fields, left + names_at * (right - left), bottom, top)
    corners = np.array([[left, bottom, 0], [right, top, 0]])
    return Sight(fields, points_in(fields, window), corners, _FROM_THE_SIDE, names, words)


def _whole(fields: FieldMesh) -> Sight:
    """The parts get no names here, since a name would be larger than the plate."""
    (left, bottom), (right, top) = fields.points.min(axis=0), fields.points.max(axis=0)
    return _from_the_side(fields, (left, right, bottom, top), WHOLE)


def _side_view(fields: FieldMesh, end: str) -> Sight:
    """What governs is the whole of a cracking beam, the place where the bond opens, or that of its largest shear."""
    if end == "whole" or (end == "governing" and has_cracks(fields)):
        return _whole(fields)
    opened = opened_bond(fields) if end == "governing" else None
    if opened:
        is_right = opened[0] + opened[1] > points_of(fields, *BOND)[:, 0].max()
        return _from_the_side(fields, opened, OPENED, 0.15 if is_right else 0.85)
    notch = main_notch(fields)
    if notch:
        window, governs = notch
        if end == NOTCH or (end == "governing" and governs):
            return _from_the_side(fields, window, NOTCH, 0.88)
    if not has_plate(fields):
        return _whole(fields)
    is_right = _is_right(fields, end)
    window = concrete_end(fields, is_right) if has_cracks(fields) else end_window(fields, is_right)
    return _from_the_side(fields, window, _end_words(fields, end), 0.15 if is_right else 0.85)


def _skin(fields: FieldMesh, kept: NDArray[np.bool_]) -> FieldMesh:
    """Return the faces that only one of these cells has. Each flat side of an element or a region gets a number."""
    faces: Indices = fields.cells[kept][:, _FACES].reshape(-1, 4)
    _, first, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    outer = first[counts == 1]
    cell, side = np.divmod(outer, len(_FACES))
    owners = {name: values[kept][cell] * len(_FACES) + side for name, values in fields.cell_data.items()}
    return replace(fields, cells=faces[outer], cell_data=owners)


def _opened(fields: FieldMesh, end: str) -> Sight:
    """Show the solid with the near half of the plate lifted off at the adhesive's middle, where stresses are read."""
    side, plate, bond = plate_side(fields), points_of(fields, *PLATE), points_of(fields, *BOND)
    length, half_width = float(plate[:, 0].max()), float(plate[:, 2].max())
    beam_face, plate_face = side * float((side * bond[:, 1]).max()), side * float((side * plate[:, 1]).max())
    x, y, z = fields.points[fields.cells].mean(axis=1).T
    inward = side * (y - beam_face)
    kept = (z < 0) | (inward > -abs(plate_face - beam_face) / 2)
    if end == "whole":
        names_at, eye_along, words = length / 2, 0.0, WHOLE
    else:
        is_right = _is_right(fields, end)
        left, right, _, _ = end_window(fields, is_right)
        reach = min(max(3 * (right - left), half_width), max(length / 2, right - left))
        fillet = max(-bond[:, 0].min(), bond[:, 0].max() - length)
        from_end = length - x if is_right else x
        kept &= (-max(0.25 * reach, 1.2 * fillet) < from_end) & (from_end < reach)
        kept &= (inward < 0.3 * reach) & (-0.4 * half_width < z) & (z < half_width + 0.2 * reach)
        names_at, eye_along = (length - 0.55 * reach, 0.8) if is_right else (0.55 * reach, -0.8)
        words = _end_words(fields, end)
    surface = _skin(fields, kept)
    inside = np.zeros(len(fields.points), dtype=bool)
    inside[surface.cells] = True
    corners = np.array([fields.points[inside].min(axis=0), fields.points[inside].max(axis=0)])
    outermost, innermost = sorted(corners[:, 1], key=lambda height: side * height)
    beam_side = np.abs(fields.points[inside & (side * (fields.points[:, 1] - beam_face) > 0), 2]).max()
    names = {
        "plate": np.array([names_at, outermost, corners[0, 2] / 2]),
        "adhesive, at its middle": np.array([names_at, (beam_face + plate_face) / 2, half_width / 2]),
        "beam": np.array([names_at, (beam_face + innermost) / 2, beam_side]),
    }
    eye = np.array([eye_along, -0.75 * side, 0.55])
    return Sight(surface, inside, corners, eye / np.linalg.norm(eye), names, f"{words}, opened")


def sight(fields: FieldMesh, end: str) -> Sight:
    """`end` is governing, left, right, notch or whole."""
    return _opened(fields, end) if fields.is_solid else _side_view(fields, end)
