"""The parts that a repair adds to its plate: anchors at the plate's ends, and U-wraps round the web."""

import numpy as np

from bondline import Case
from bondline.beam.repairs import Wrap

from .cells import cover
from .layout import Layout
from .parts import concrete_of, overlaps, plate_slip, spring_edges, spring_places, vertical_ties
from .springs import Steel
from .structure import Part

ANCHORS = ("left anchor", "right anchor")
"""The names of the parts that hold the plate's ends, as the model lies."""
_EMBEDMENT = 1.0
"""An anchor's bolts reach past the bars by this many times the cover, so that their force enters the stirrups."""
_BOLTS_IN_TENSION = 10
"""Bolts stretch far less than they slip: they reach their capacity in tension at a tenth of the anchor's slip."""


def anchor_parts(layout: Layout) -> dict[str, Part]:
    """Return each anchor as springs along the plate, and as "bolts" across the cover.

    The springs are elastic and then plastic. Their stress is the force of the whole anchor if all slipped alike, and
    their measure is their share of its length. So the anchor's force is the sum of stress times measure.
    """
    anchors = layout.case.plate.anchors
    if not anchors or layout.case.is_control:
        return {}
    y, first = layout.grid.y, layout.bar_level
    deepest = max(first + 1, int(np.abs(y - (1 + _EMBEDMENT) * layout.cover).argmin()))
    slip_unknowns, slip = plate_slip(layout, gripped=list(range(first, deepest + 1)), turning=first + 1)
    _, line = spring_places(layout)
    lift_unknowns = np.column_stack([layout.v[line, 0], layout.v[line, deepest]])
    lift = np.tile([-1.0, 1.0], (len(line), 1))

    stiffness = anchors.capacity / anchors.slip
    in_shear = Steel(stiffness, anchors.capacity, anchors.capacity)
    in_tension = Steel(_BOLTS_IN_TENSION * stiffness, anchors.capacity, anchors.capacity)
    parts = {}
    for name, end in zip(ANCHORS, layout.plate_ends, strict=False):
        lengths = overlaps(spring_edges(layout), end - anchors.length, end + anchors.length)
        clamped = lengths > 0
        shares = lengths[clamped] / lengths.sum()
        parts[name] = Part(in_shear, slip_unknowns[clamped], slip[None, clamped], shares)
        parts[f"bolts of the {name}"] = Part(in_tension, lift_unknowns[clamped], lift[None, clamped], shares)
    return parts


def wrap_strain(case: Case, wrap: Wrap) -> float:
    """Return the effective strain of a wrap by ACI 440.2R. It is zero if the wrap ends too near the bars to grip."""
    return wrap.effective_strain(concrete_of(case).strength, case.wrap_height(wrap) - cover(case))


def wrap_parts(layout: Layout) -> dict[str, Part]:
    """Return each wrap as vertical ties, from the bonded face up to its height.

    At its effective strain a wrap starts to peel off the web. It then carries no more, but also no less.
    """
    case, grid = layout.case, layout.grid
    parts = {}
    for number, wrap in enumerate(case.beam.wraps):
        wrapped = np.outer(overlaps(grid.x, wrap.start, wrap.end), overlaps(grid.y, 0.0, case.wrap_height(wrap)))
        stress = wrap.E * wrap_strain(case, wrap)
        if stress > 0 and wrapped.any():
            law = Steel(wrap.E, stress, stress)
            parts[f"wrap {number}"] = vertical_ties(layout, law, wrap.area_per_length * wrapped)
    return parts
