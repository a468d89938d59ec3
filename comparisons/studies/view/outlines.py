"""The lines that the viewer draws over a side view: the notches, anchors and wraps, and a plate too thin to be seen."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from bondline import Case, Note
from bondline.curve import Array
from comparisons.drawing.fields import PLATE, bonded_face, has_plate, notches_of, outer_face, plate_side, points_of
from comparisons.drawing.marks import ANCHOR, COLOURS, NOTCH, WRAP, marks_of
from comparisons.text import listed
from meshes.fields import FieldMesh

from .sights import WHOLE, Sight

_PLATE = "plate"
LOOKS = {
    _PLATE: ("blue", "#332288", 3),
    WRAP: ("green", COLOURS[WRAP], 3),
    ANCHOR: ("grey", COLOURS[ANCHOR], 9),
    NOTCH: ("purple", COLOURS[NOTCH], 2),
}
"""For each kind of line: the word for its colour, the colour, and its width in pixels."""
_KEYS = {WRAP: "beam.wraps", ANCHOR: "plate.anchors"}
_OFF_THE_PLATE = 0.005
"""An anchor's middle lies this share of the view's length outside the plate."""
_PIECES = 16
"""A line has so many, to follow the deformed beam."""


class Repair(NamedTuple):
    """An anchor or a wrap, from x = `start` to `end`. `face` and `edge` are the heights between which it reaches."""

    kind: str
    start: float
    end: float
    face: float
    edge: float
    is_left_out: bool
    """Whether the fields were solved without it."""


def repairs_of(case: Case, warnings: Iterable[Note]) -> list[Repair]:
    """Return what the fields themselves do not hold. `warnings` are those of their analysis."""
    if case.is_control:
        case = case.without_plate()
    left_out = {note.key for note in warnings if note.code == "left-out"}
    return [
        Repair(kind, start, end, case.upright(0.0), case.upright(depth), _KEYS[kind] in left_out)
        for kind, start, end, depth in marks_of(case)
        if kind in _KEYS
    ]


def _along(fields: FieldMesh, start: float, end: float, level: float) -> Array:
    """Return the points of a level line. They stand on lines of the mesh, so that it bends smoothly with the beam."""
    columns = np.unique(fields.points[:, 0])
    inner = np.linspace(start, end, _PIECES + 1)[1:-1]
    nearest = columns[np.abs(columns - inner[:, None]).argmin(axis=1)]
    x = np.unique([start, *nearest.clip(start, end), end])
    return np.column_stack([x, np.full(len(x), level)])


def outlines(fields: FieldMesh, sight: Sight, repairs: Sequence[Repair]) -> list[tuple[str, Array]]:
    """Return the kind and the points of each line that is in view."""
    if fields.is_solid:
        return []
    side, outer, lines = plate_side(fields), outer_face(fields), []
    if sight.words == WHOLE and has_plate(fields):
        lines.append((_PLATE, _along(fields, 0.0, points_of(fields, *PLATE)[:, 0].max(), outer)))
    for kind, start, end, face, edge, _ in repairs:
        if kind == WRAP:
            lines.append((kind, np.vstack([(start, face), _along(fields, start, end, edge), (end, face)])))
        else:
            level = outer - side * _OFF_THE_PLATE * sight.length
            lines.append((kind, _along(fields, start, end, level)))
    face = bonded_face(fields)
    lines += [(NOTCH, np.array([(x, face), (x, face + side * depth)])) for x, depth in notches_of(fields)]
    left, right = sight.corners[:, 0]
    return [(kind, points) for kind, points in lines if points[:, 0].max() >= left and points[:, 0].min() <= right]


def key_words(kinds: Iterable[str], repairs: Sequence[Repair]) -> str:
    """Say which colour each kind of line has, and which of them the analysis has left out."""
    drawn = list(dict.fromkeys(kinds))
    sentences = [f"{LOOKS[kind][0].capitalize()}: {kind}." for kind in drawn]
    left_out = [kind for kind in drawn if any(each.kind == kind and each.is_left_out for each in repairs)]
    if left_out:
        sentences.append(f"Solved without the {listed(left_out)}.")
    return " ".join(sentences)
