"""What the viewer shows of the fields at a plate end or of the whole beam: which faces, from where, with what names."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline.curve import Array
from comparisons.drawing.fields import BOND, PLATE, end_window, plate_side, points_in, points_of
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .opening import OPENED, concrete_end, has_cracks, opened_bond

# A hexahedron's faces, in pairs across x, y and z.
_FACES = np.array([[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]])


class Sight(NamedTuple):
    """`surface` has quadrilaterals among the fields' own points; `inside` marks those points that are in view."""

    surface: FieldMesh
    inside: NDArray[np.bool_]
    corners: Array
    """The lowest and the highest corner of the box in view."""
    toward_eye: Array
    names: dict[str, Array]
    words: str


def _part(region: str) -> str:
    if region.startswith(PLATE + BOND):
        return "plate" if region.startswith(PLATE) else "adhesive"
    return re.sub(r"(_bar_\d+)*(_zone_\d+)?$", "", region).replace("_", " ") + ", damaged" * ("_zone_" in region)


def _names(fields: FieldMesh, cells: NDArray[np.bool_], at: float, low: float, high: float) -> dict[str, Array]:
    """A place in each part that these cells have at x = `at`, between two heights; the plate first."""
    corners = fields.points[fields.cells[cells]]
    least, most = corners.min(axis=1), corners.max(axis=1)
    crossed = (least[:, 0] <= at) & (at <= most[:, 0]) & (most[:, 1] > low) & (least[:, 1] < high)
    parts = np.array([_part(name) for name in fields.regions])[fields.cell_data["region"][cells]]
    found = {}
    for part in dict.fromkeys(parts[crossed]):
        own = crossed & (parts == part)
        found[str(part)] = np.array([at, (max(least[own, 1].min(), low) + min(most[own, 1].max(), high)) / 2, 0.0])
    return dict(sorted(found.items(), key=lambda item: plate_side(fields) * item[1][1]))


def _is_right(fields: FieldMesh, end: str) -> bool:
    return {"left": False, "right": True}.get(end, fields.right_end_governs)


def _place(fields: FieldMesh, end: str) -> str:
    """Where a plate runs into a fixed end, its section is held, and it has no end of its own."""
    if end == "whole":
        return "whole beam"
    plate = np.unique(fields.cells[fields.cells_in(*PLATE)])
    x, moves = fields.points[plate, 0], np.abs(fields.point_data["displacement"][plate, 0])
    at_end = np.abs(x - (x.max() if _is_right(fields, end) else x.min())) < 1e-9 * x.max()
    return f"{end} fixed end" if moves[at_end].max() < 1e-9 * moves.max() else f"{end} plate end"


def _side_view(fields: FieldMesh, end: str) -> Sight:
    """What governs is the whole of a cracking beam, and else the place where the bond opens, if it does."""
    end = "whole" if end == "governing" and has_cracks(fields) else end
    words, is_right = _place(fields, end), _is_right(fields, end)
    if end == "whole":
        (left, bottom), (right, top) = fields.points.min(axis=0), fields.points.max(axis=0)
        at = float(points_of(fields, *PLATE)[:, 0].max()) / (50 if has_cracks(fields) else 2)
    else:
        if end == "governing" and (window := opened_bond(fields)):
            words, is_right = OPENED, window[0] + window[1] > points_of(fields, *BOND)[:, 0].max()
        else:
            window = concrete_end(fields, is_right) if has_cracks(fields) else end_window(fields, is_right)
        left, right, bottom, top = window
        at = left + (right - left) * (0.15 if is_right else 0.85)
    names = _names(fields, np.ones(len(fields.cells), dtype=bool), at, bottom, top)
    inside, corners = points_in(fields, (left, right, bottom, top)), np.array([[left, bottom, 0], [right, top, 0]])
    return Sight(fields, inside, corners, np.array([0.0, 0, 1]), names, words)


def _skin(fields: FieldMesh, kept: NDArray[np.bool_]) -> FieldMesh:
    """The faces that only one of these cells has. Each flat side of an element or a region gets a number of its own."""
    faces: Indices = fields.cells[kept][:, _FACES].reshape(-1, 4)
    _, first, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    cell, side = np.divmod(outer := first[counts == 1], len(_FACES))
    owners = {name: values[kept][cell] * len(_FACES) + side for name, values in fields.cell_data.items()}
    return replace(fields, cells=faces[outer], cell_data=owners)


def _opened(fields: FieldMesh, end: str) -> Sight:
    """The solid, with the near half of the plate lifted off at the middle of the adhesive, where stresses are read."""
    side, plate, bond = plate_side(fields), points_of(fields, *PLATE), points_of(fields, *BOND)
    length, half, right = float(plate[:, 0].max()), float(plate[:, 2].max()), _is_right(fields, end)
    face, middles = side * float((side * bond[:, 1]).max()), fields.points[fields.cells].mean(axis=1)
    inner = side * float((side * plate[:, 1]).max())
    x, inward, z = middles[:, 0], side * (middles[:, 1] - face), middles[:, 2]
    kept = (z < 0) | (inward > -abs(inner - face) / 2)
    at, reach = length / 2, length
    if end != "whole":
        left, far, *_ = end_window(fields, right)
        reach = min(max(3 * (far - left), half), max(length / 2, far - left))
        along = length - x if right else x
        before = max(0.25 * reach, 1.2 * max(-bond[:, 0].min(), bond[:, 0].max() - length))
        kept &= (-before < along) & (along < reach) & (inward < 0.3 * reach) & (z < half + 0.2 * reach)
        kept &= z > -0.4 * half
        at = length - 0.55 * reach if right else 0.55 * reach
    surface = _skin(fields, kept)
    inside = np.zeros(len(fields.points), dtype=bool)
    inside[surface.cells] = True
    corners = np.array([fields.points[inside].min(axis=0), fields.points[inside].max(axis=0)])
    edge = np.abs(fields.points[inside & (side * (fields.points[:, 1] - face) > 0), 2]).max()
    names = {
        "plate": np.array([at, corners[int(side < 0), 1], corners[0, 2] / 2]),
        "adhesive, at its middle": np.array([at, (face + inner) / 2, half / 2]),
        "beam": np.array([at, (face + corners[int(side > 0), 1]) / 2, edge]),
    }
    eye = np.array([0.0 if end == "whole" else 0.8 if right else -0.8, -0.75 * side, 0.55])
    return Sight(surface, inside, corners, eye / np.linalg.norm(eye), names, f"{_place(fields, end)}, opened")


def sight(fields: FieldMesh, end: str) -> Sight:
    """`end` is left, right, whole, or governing."""
    return _opened(fields, end) if fields.is_solid else _side_view(fields, end)
