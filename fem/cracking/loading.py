"""The forces of the loads and their reactions, and the free strains."""

import numpy as np

from bondline import Case
from bondline.beam.concrete import yield_strength
from bondline.beam.statics import Statics, Strip
from bondline.curve import Array

from .layout import Layout, cover


def pad(case: Case) -> float:
    """The least length (mm) on which a point load presses, and that of a bearing that the case does not give."""
    return max(case.beam.section.depth / 4, 40.0)


def _on_lines(x: Array, strips: list[Strip]) -> Array:
    """The force that even pressures put on each line. What lies beyond the lines is left out."""
    force = np.zeros(len(x))
    for start, end, intensity in strips:
        edges = np.clip(x, start, end)
        in_cell, arm = intensity * np.diff(edges), ((edges[1:] + edges[:-1]) / 2 - x[:-1]) / np.diff(x)
        force[:-1] += in_cell * (1 - arm)
        force[1:] += in_cell * arm
    return force


def forces(layout: Layout, statics: Statics) -> Array:
    """The loads on the top face, and the reactions of pinned ends on the soffit."""
    case, x = layout.case, layout.grid.x
    strips = [Strip(0.0, statics.span, statics.udl)]
    for _, force, start, end in statics.points:
        middle = (start + end) / 2
        reach = max((end - start) / 2, min(pad(case) / 2, middle - x[0], statics.span - x[0] - middle))
        strips.append(Strip(middle - reach, middle + reach, force / (2 * reach)))
    top, soffit = layout.v[:, [-1, 0][:: case.side]].T
    result = np.zeros(layout.unknowns.size)
    result[top] = -case.side * _on_lines(x, strips)
    if "fixed" not in case.beam.ends:
        length = case.beam.bearings.length if case.beam.bearings else pad(case)
        result[soffit] = -case.side * _on_lines(x, statics.bearing_strips(length))
    result[np.intersect1d(layout.held, layout.v[-1])] = 0.0
    return result


def _moments(statics: Statics) -> Array:
    return np.abs(statics.moment(np.linspace(0, statics.span, 1001)))


def bends(statics: Statics) -> bool:
    """Whether there are loads, other than on a support."""
    return bool(_moments(statics).max() > 1e-9 * statics.total * statics.span)


def yield_displacement(case: Case, statics: Statics) -> float:
    """About how far the loads have moved, on average, when the bars yield (mm).

    The curvature is taken as 1.5·εy/d at the largest moment, and in proportion to the moment elsewhere.
    """
    bar = min(case.beam.bars, key=lambda bar: case.upright(bar.height))
    curvature = 1.5 * yield_strength(bar) / bar.E / (case.beam.section.depth - cover(case))
    moment = _moments(statics) / statics.total
    return float(curvature * statics.span * np.mean(moment**2) / moment.max())


def free_strains(layout: Layout) -> dict[str, Array]:
    """Of heat, moisture, shrinkage and prestress, along the span.

    Through the depth the concrete could follow its free strain without stress, so that part is left out.
    """
    case, (columns, _), y = layout.case, layout.grid.shape, layout.grid.y
    on_lines = np.array([case.beam_constants.free_strain(case.exposure(level))[0] for level in y])
    concrete = np.zeros((5, len(y) - 1))
    concrete[0], concrete[3] = (on_lines[1:] + on_lines[:-1]) / 2, np.diff(on_lines) / 12**0.5
    bars = [bar.alpha * case.exposure(case.upright(bar.height)).heating for bar in case.beam.bars]
    return {
        "concrete": np.tile(concrete, columns),
        "bars": np.repeat(bars, columns)[None],
        "plate": np.full((1, len(layout.plated)), case.plate_free.strain),
    }
