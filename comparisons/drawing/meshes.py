"""Mesh lines in a window of the side view."""

import numpy as np
from matplotlib.axes import Axes

from bondline import Case
from bondline.curve import Array
from meshes.mesh import Indices

from . import style
from .fields import Window
from .repairs import draw_notches
from .sketch import band_colours
from .style import PART_COLOURS


def framed(ax: Axes, window: Window) -> Axes:
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal", xlabel=style.X_LABEL, ylabel="y above the soffit (mm)")
    style.few_ticks(ax)
    return ax


def draw_lines(ax: Axes, segments: Array, colour: str, width: float) -> None:
    """As one broken line, which keeps an SVG small."""
    x, y = np.pad(segments, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T
    ax.plot(x, y, color=colour, linewidth=width)


def touching(points: Array, shapes: Indices, window: Window) -> Indices:
    low, high = points[shapes].min(axis=1), points[shapes].max(axis=1)
    return shapes[((high >= window[::2]) & (low <= window[1::2])).all(axis=1)]


def draw_mesh(ax: Axes, case: Case, points: Array, edges: Indices, window: Window) -> Axes:
    """Element edges over the parts, upright. `points` may be a `Mesh`'s, which has even a top plate below y = 0."""
    ta, plate, length, beam = case.adhesive.thickness, case.plate, case.plate_length, case.beam
    if points[:, 1].min() < 0:
        points = np.column_stack([points[:, 0], case.upright(points[:, 1])])
    left, right = -case.plate_start - beam.overhang, beam.span - case.plate_start + beam.overhang
    for band, colour in zip(beam.section.bands, band_colours(case), strict=True):
        ax.fill([left, right, right, left], [band.bottom, band.bottom, band.top, band.top], color=colour, linewidth=0)
    real = np.array([end in case.plate_ends for end in ("left", "right")])
    taper = np.where(real, plate.taper.length if plate.taper else 0, 0)
    outer = -ta - plate.thickness
    corner = np.where(real, -ta - plate.end_thickness, outer)
    tip = length + (case.loads.pull.free_length if case.loads.pull else 0)
    outlines = {
        "adhesive": ([case.bondline[0], 0, length, case.bondline[1]], [0, *corner, 0]),
        "plate": ([0, 0, taper[0], tip - taper[1], tip, tip], [-ta, corner[0], outer, outer, corner[1], -ta]),
    }
    for part, (x, y) in outlines.items():
        ax.fill(x, case.upright(np.array(y)), color=PART_COLOURS[part], linewidth=0)
    for start, end in case.gaps:
        ax.fill([start, end, end, start], case.upright(np.array([0, 0, -ta, -ta])), color="white", linewidth=0)
    draw_lines(ax, points[touching(points, edges, window)], "#222222", 0.35)
    draw_notches(ax, case)
    return framed(ax, window)
