"""Where a case has notches, anchors and wraps. The figures and the viewer both draw them from this list."""

from typing import NamedTuple

from bondline import Case

NOTCH, ANCHOR, WRAP = "notch", "anchor", "U-wrap"
COLOURS = {NOTCH: "#b3129b", ANCHOR: "#3d4650", WRAP: "#117733"}


class Mark(NamedTuple):
    """It runs from x = `start` to `end`, and reaches `depth` into the beam from the bonded face (mm)."""

    kind: str
    start: float
    end: float
    depth: float


def marks_of(case: Case) -> list[Mark]:
    """Return the wraps, the anchors and the notches. x runs from the plate's left end."""
    origin, anchors = case.plate_start, case.plate.anchors
    marks = [Mark(WRAP, wrap.start - origin, wrap.end - origin, case.wrap_height(wrap)) for wrap in case.beam.wraps]
    if anchors and not case.is_control:
        starts = {"left": 0.0, "right": case.plate_length - anchors.length}
        marks += [Mark(ANCHOR, starts[end], starts[end] + anchors.length, 0.0) for end in case.plate_ends]
    marks += [Mark(NOTCH, notch.at - origin, notch.at - origin, notch.depth) for notch in case.beam.notches]
    return marks
