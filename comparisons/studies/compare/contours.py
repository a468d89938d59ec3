"""Pictures of the FE solution where the bond is worst: contours and the mesh, and in 3D the plan and the width."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from bondline import InputError
from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from bondline.profile import STRESSES
from bondline.reading import units
from comparisons.drawing import style
from comparisons.drawing.fields import (
    BOND,
    FIELDS,
    Window,
    colour_range,
    end_window,
    notch_window,
    points_in,
    window_on_plate,
)
from comparisons.drawing.meshes import draw_lines, draw_mesh, framed, touching
from comparisons.drawing.repairs import draw_notches
from comparisons.scoring.positions import notch_positions
from fem.beam.recovery import singular_radius
from fem.beam.singularities import corners
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .curves import needs_fe
from .result import ComparisonOutcome
from .windows import chosen_stress, near_end, unbonded_at

_Z_LABEL = "z from the centre line (mm)"
_NO_SOLID = "This plot needs the 3D solution: compare with three_d=True."


def _lines(levels: Sequence[float], values: Array) -> dict[str, Any]:
    """Contour lines, of which the negative ones are dashed. In grey, the colours alone would not show the sign."""
    crossed = [level for level in levels if np.nanmin(values) < level < np.nanmax(values) and abs(level) > 1e-9]
    dashes = [(0, (7, 5)) if level < 0 else "solid" for level in crossed]
    return {"levels": crossed, "colors": "black", "linewidths": 0.5, "linestyles": dashes}


def _triangles(fields: FieldMesh, window: Window) -> Indices:
    triangles = touching(fields.points, fields.cells, window)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]


def _window(result: ComparisonOutcome, zoom: float = 1.0) -> Window:
    """Return the window on the notch that governs, or else on the scored plate end."""
    fields = needs_fe(result).fields
    if result.notch is None:
        return end_window(fields, result.end == "right", zoom)
    x = notch_positions(result.case)[result.notch]
    left, right, _, _ = notch_window(fields, x, result.case.beam.notches[result.notch].depth)
    width = (right - left) / zoom
    return window_on_plate(fields, x - width / 2, width)


def _framed_field(result: ComparisonOutcome, field: str, values: Array) -> tuple[Window, tuple[float, float]]:
    """Return the window and the colour range. At a notch, shear and peel are the bond's, which the tip would drown."""
    case, fields = result.case, needs_fe(result).fields
    if result.notch is None or field not in STRESSES:
        window = _window(result)
        return window, colour_range(fields, values, window)
    left, right = unbonded_at(case, result.notch)
    width = 3 * (case.adhesive.thickness + case.plate.thickness)
    is_peak_on_left = needs_fe(result).notches[result.notch].peak_shear_at <= left
    window = window_on_plate(fields, (left if is_peak_on_left else right) - width / 2, width)
    in_bond = np.zeros(len(values), dtype=bool)
    in_bond[fields.cells[fields.cells_in(*BOND)]] = True
    return window, colour_range(fields, values, in_bond & points_in(fields, window))


@explained
def contours(result: ComparisonOutcome, field: str = "shear", ax: Axes | None = None) -> Axes:
    """Draw the contours of a stress (MPa) at the notch or plate end that governs. Discs hide singular corners.

    Args:
        result: What `compare` returned.
        field: "shear", "peel", "axial", "major" or "minor".
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    fields, ax, radius = needs_fe(result).fields, style.axes_or_new(ax), singular_radius(result.case)
    field = pick(field, FIELDS, "field")
    shown = FIELDS[field]
    values = shown.of(fields)
    window, limits = _framed_field(result, field, values)
    levels = MaxNLocator(14).tick_values(*limits)
    used, triangles = np.unique(_triangles(fields, window), return_inverse=True)
    x, y = fields.points[used].T
    grid = Triangulation(x, y, triangles.reshape(-1, 3))
    filled = ax.tricontourf(grid, values[used], levels=levels, cmap="RdBu_r", extend="both")
    ax.tricontour(grid, values[used], **_lines(levels, values[used]))
    draw_lines(ax, fields.points[touching(fields.points, fields.outlines("region"), window)], "black", 0.6)
    draw_notches(ax, result.case)
    for at, level in corners(result.case):
        centre = at, result.case.upright(level)
        ax.add_patch(Circle(centre, radius, facecolor="white", edgecolor=style.GREY, linewidth=0.5, zorder=3))
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))
    bar.ax.tick_params(labelsize="small")
    ax.set_title(shown.label)
    return framed(ax, window)


@explained
def mesh(result: ComparisonOutcome, ax: Axes | None = None, *, zoom: float = 1.0) -> Axes:
    """Draw the finite elements at the notch or plate end that governs.

    Args:
        result: What `compare` returned.
        ax: The axes to draw on. By default pyplot makes new ones.
        zoom: The magnification. A value below 1 shows more of the beam.
    """
    zoom = units.named_quantity(zoom, units.RATIO, "zoom")
    if zoom <= 0:
        raise InputError("must be above 0", "zoom", zoom)
    fields = needs_fe(result).fields
    return draw_mesh(
        style.axes_or_new(ax), result.case, fields.points, fields.outlines("element"), _window(result, zoom)
    )


def _across(result: ComparisonOutcome, count: int) -> Array:
    """Closer together at the plate's sides."""
    return result.case.plate.width / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, count))


@explained
def plan(result: ComparisonOutcome, which: str = "shear", ax: Axes | None = None) -> Axes:
    """Draw the 3D shear or peel (MPa) in plan over the scored plate end. A cross marks the largest value.

    Args:
        result: What `compare` returned with `three_d=True`.
        which: "shear" or "peel".
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    which, ax, solid = chosen_stress(which), style.axes_or_new(ax), result.fe3d
    if solid is None:
        return style.lacking(ax, _NO_SOLID)
    x, z = near_end(result, which, result.end), _across(result, 81)
    x = x[np.isfinite(solid.mean.shear(x))]
    x = np.union1d(x[::3], x[-1])
    values = solid.plan(x, z)[STRESSES.index(which)]
    most = float(np.nanmax(np.abs(values))) or 1.0
    levels = MaxNLocator(20).tick_values(-most, most)
    filled = ax.contourf(x, z, values.T, levels=levels, cmap="RdBu_r")
    ax.contour(x, z, values.T, **_lines(levels, values))
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))
    bar.ax.tick_params(labelsize="small")
    _, at, side = solid.largest[which]
    if x[0] <= at <= x[-1]:
        ax.plot(at, side, marker="X", color="white", markeredgecolor="black", markersize=8, clip_on=False)
    ax.set_title(f"{which.capitalize()} (MPa)")
    style.labelled(ax, style.X_LABEL, _Z_LABEL).grid(False)
    return ax


@explained
def width(result: ComparisonOutcome, which: str = "shear", ax: Axes | None = None) -> Axes:
    """Draw the 3D shear or peel (MPa) across the plate's width, at the x where its mean peaks.

    Args:
        result: What `compare` returned with `three_d=True`.
        which: "shear" or "peel".
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    which, ax, solid = chosen_stress(which), style.axes_or_new(ax), result.fe3d
    if solid is None:
        return style.lacking(ax, _NO_SOLID)
    peaks, flat, z = solid.mean.ends[result.end], needs_fe(result).mid_adhesive.ends[result.end], _across(result, 241)
    values = solid.plan(np.array([getattr(peaks, f"peak_{which}_at")]), z)[STRESSES.index(which)][0]
    ax.plot(z, values, label="FE 3D", color=style.PALETTE[0], marker="o", markersize=4, markevery=20)
    for label, each, look in (
        ("FE 3D, mean across the width", peaks, style.FE_3D),
        ("FE, plane stress", flat, style.FE),
    ):
        ax.plot(z[[0, -1]], [getattr(each, f"peak_{which}")] * 2, label=label, **look)
    ax.update_datalim([(0, 0)])
    style.legend_inside(ax)
    return style.labelled(ax, _Z_LABEL, f"{which.capitalize()} (MPa)")
