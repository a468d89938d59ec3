"""The forces of the loads and their reactions, and the free strains."""

import numpy as np

from bondline import Case
from bondline.beam.concrete import yield_strength
from bondline.beam.statics import Statics, Strip
from bondline.curve import Array

from .cells import cover
from .layout import Layout

_SHORTEST_PAD = 40.0
"""In mm: a few cells, even in a small beam."""


def pad(case: Case) -> float:
    """Return the least length (mm) on which a point load presses, and that of a bearing that the case does not give.

    On less, the load would crush single cells, which in a real beam are confined by the concrete around them.
    """
    return max(case.beam.section.depth / 4, _SHORTEST_PAD)


def _on_lines(x: Array, strips: list[Strip]) -> Array:
    """Return the force that even pressures put on each line. What lies beyond the lines is left out."""
    force = np.zeros(len(x))
    for start, end, intensity in strips:
        edges = np.clip(x, start, end)
        in_column = intensity * np.diff(edges)
        centres = (edges[1:] + edges[:-1]) / 2
        share_to_the_right = (centres - x[:-1]) / np.diff(x)
        force[:-1] += in_column * (1 - share_to_the_right)
        force[1:] += in_column * share_to_the_right
    return force


def _pressures(layout: Layout, statics: Statics) -> list[Strip]:
    """Return the loads as even pressures. A point load is spread over a `pad`, as far as the beam has room for it."""
    overhang = -layout.grid.x[0]
    strips = [Strip(0.0, statics.span, statics.udl)]
    for point in statics.points:
        middle = (point.start + point.end) / 2
        room = min(middle, statics.span - middle) + overhang
        reach = max((point.end - point.start) / 2, min(pad(layout.case) / 2, room))
        strips.append(Strip(middle - reach, middle + reach, point.force / (2 * reach)))
    return strips


def forces(layout: Layout, statics: Statics) -> Array:
    """Return the force on each unknown: the loads on the top face, and the reactions of pinned ends on the soffit."""
    case, x = layout.case, layout.grid.x
    soffit, top = layout.v[:, 0], layout.v[:, -1]
    if case.plate.face == "top":
        soffit, top = top, soffit
    downward = -case.side
    force = np.zeros(layout.unknowns.size)
    force[top] = downward * _on_lines(x, _pressures(layout, statics))
    if "fixed" in case.beam.ends:
        force[layout.v[-1]] = 0.0
    else:
        length = case.beam.bearings.length if case.beam.bearings else pad(case)
        force[soffit] = downward * _on_lines(x, statics.bearing_strips(length))
    return force


def moments(statics: Statics) -> Array:
    """Return the size of the moment at many even places along the span (N·mm)."""
    return np.abs(statics.moment(np.linspace(0, statics.span, 1001)))


def bends(statics: Statics) -> bool:
    """Return whether there are loads, other than on a support."""
    return bool(moments(statics).max() > 1e-9 * statics.total * statics.span)


def yield_displacement(case: Case, statics: Statics) -> float:
    """Estimate how far the loads have moved, on average, when the bars yield (mm). It sets the size of the steps.

    The curvature at the largest moment is εy/(d − x), with a neutral axis x of a third of d. Elsewhere it is in
    proportion to the moment. Virtual work then gives the displacement.
    """
    bar = min(case.beam.bars, key=lambda bar: case.upright(bar.height))
    effective_depth = case.beam.section.depth - cover(case)
    curvature = 1.5 * yield_strength(bar) / bar.E / effective_depth
    unit_moment = moments(statics) / statics.total
    return float(curvature * statics.span * np.mean(unit_moment**2) / unit_moment.max())


def free_strains(layout: Layout) -> dict[str, Array]:
    """Return the strains of heat, moisture, shrinkage and prestress along the span, by the name of the part.

    Through the depth the concrete could follow its free strain without stress, so that part is left out.
    """
    case = layout.case
    columns, rows = layout.grid.shape
    at_levels = np.array([case.beam_constants.free_strain(case.exposure(y))[0] for y in layout.grid.y])
    concrete = np.zeros((5, rows))
    concrete[0] = (at_levels[1:] + at_levels[:-1]) / 2
    concrete[3] = np.diff(at_levels) / 12**0.5  # the bending strain is that at a Gauss point
    bars = [bar.alpha * case.exposure(case.upright(bar.height)).heating for bar in case.beam.bars]
    strains = {"concrete": np.tile(concrete, columns), "bars": np.repeat(bars, columns)[None]}
    if not case.is_control:
        strains["plate"] = np.full((1, len(layout.plated)), case.plate_free.strain)
    return strains
