"""Stress contours and the mesh at the scored plate end, drawn without OpenGL."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from bondline.arguments import explained
from bondline.errors import pick
from comparisons.drawing import style
from comparisons.drawing.fields import FIELDS, Window, colour_range, end_window
from comparisons.drawing.meshes import draw_lines, draw_mesh, framed, touching
from fem.beam.recovery import singular_radius
from fem.beam.singularities import corners
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from .curves import needs_fe
from .result import Result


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
