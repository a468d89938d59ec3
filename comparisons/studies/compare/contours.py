"""Pictures of the FE solution at the scored plate end: contours and the mesh, and in 3D the plan and the width."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.drawing.fields import FIELDS, Window, colour_range, end_window
from comparisons.drawing.meshes import draw_lines, draw_mesh, framed, touching
from fem.beam.recovery import singular_radius
from fem.beam.singularities import corners
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .curves import near_end, needs_fe
from .result import Result

_Z_LABEL = "z from the centre line (mm)"
_NO_SOLID = "This plot needs the 3D solution: compare with three_d=True."


def _triangles(fields: FieldMesh, window: Window) -> Indices:
    triangles = touching(fields.points, fields.cells, window)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]


@explained
def contours(result: Result, field: str = "shear", ax: Axes | None = None) -> Axes:
    """Contours of shear, peel, axial, major or minor stress. White discs hide the singular corners."""
    fields, ax, radius = needs_fe(result).fields, style.axes_or_new(ax), singular_radius(result.case)
    shown, window = FIELDS[pick(field, FIELDS, "field")], end_window(fields, result.end == "right")
    values = shown.of(fields)
    levels = MaxNLocator(14).tick_values(*colour_range(fields, values, window))
    used, triangles = np.unique(_triangles(fields, window), return_inverse=True)
    x, y = fields.points[used].T
    filled = ax.tricontourf(
        Triangulation(x, y, triangles.reshape(-1, 3)), values[used], levels=levels, cmap="RdBu_r", extend="both"
    )
    draw_lines(ax, fields.points[touching(fields.points, fields.outlines("region"), window)], "black", 0.6)
    for at, level in corners(result.case):
        centre = at, result.case.upright(level)
        ax.add_patch(Circle(centre, radius, facecolor="white", edgecolor=style.GREY, linewidth=0.5, zorder=3))
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))
    bar.ax.tick_params(labelsize="small")
    ax.set_title(shown.label)
    return framed(ax, window)


@explained
def mesh(result: Result, ax: Axes | None = None, *, zoom: float = 1.0) -> Axes:
    """The finite elements at the scored plate end. A `zoom` below 1 shows more of the beam."""
    fields = needs_fe(result).fields
    window = end_window(fields, result.end == "right", zoom)
    return draw_mesh(style.axes_or_new(ax), result.case, fields.points, fields.outlines("element"), window)


def _across(result: Result, count: int) -> Array:
    """Closer together at the plate's sides."""
    return result.case.plate.width / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, count))


@explained
def plan(result: Result, which: str = "shear", ax: Axes | None = None) -> Axes:
    """Contours of the 3D shear or peel over the scored plate end. A cross marks the largest value, if it lies there."""
    which, ax, solid = pick(which, STRESSES, "stress"), style.axes_or_new(ax), result.fe3d
    if solid is None:
        return style.lacking(ax, _NO_SOLID)
    x, z = near_end(result, which, result.end), _across(result, 81)
    x = x[np.isfinite(solid.mean.shear(x))]
    x = np.union1d(x[::3], x[-1])
    values = solid.plan(x, z)[which == "peel"]
    most = float(np.nanmax(np.abs(values))) or 1.0
    filled = ax.contourf(x, z, values.T, levels=MaxNLocator(20).tick_values(-most, most), cmap="RdBu_r")
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))
    bar.ax.tick_params(labelsize="small")
    _, at, side = solid.largest[STRESSES[which == "peel"]]
    if x[0] <= at <= x[-1]:
        ax.plot(at, side, marker="X", color="white", markeredgecolor="black", markersize=8, clip_on=False)
    ax.set_title(f"{which.capitalize()} (MPa)")
    style.labelled(ax, style.X_LABEL, _Z_LABEL).grid(False)
    return ax


@explained
def width(result: Result, which: str = "shear", ax: Axes | None = None) -> Axes:
    """The 3D shear or peel across the plate where its mean peaks at the scored end, beside the plane-stress peak."""
    which, ax, solid = pick(which, STRESSES, "stress"), style.axes_or_new(ax), result.fe3d
    if solid is None:
        return style.lacking(ax, _NO_SOLID)
    peaks, flat, z = solid.mean.ends[result.end], needs_fe(result).mid_adhesive.ends[result.end], _across(result, 241)
    values = solid.plan(np.array([getattr(peaks, f"peak_{which}_at")]), z)[which == "peel"][0]
    ax.plot(z, values, label="3D", color=style.PALETTE[0], linewidth=2)
    for label, each, look in (
        ("FE 3D, mean across the width", peaks, style.FE_3D),
        ("FE, plane stress", flat, style.FE),
    ):
        ax.plot(z[[0, -1]], [getattr(each, f"peak_{which}")] * 2, label=label, **look)
    ax.update_datalim([(0, 0)])
    style.legend(ax, [ax], fontsize="small")
    return style.labelled(ax, _Z_LABEL, f"{which.capitalize()} (MPa)")
