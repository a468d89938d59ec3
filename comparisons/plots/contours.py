"""Stress contours and the mesh at the governing plate end, drawn without OpenGL."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from bondline import Case
from bondline.curve import Array
from bondline.errors import pick
from fem.recovery import singular_radius
from fem.singularities import corners
from meshes.fields import FieldMesh
from meshes.mesh import Indices

from ..compared.comparison import Comparison
from ..fields import FIELDS, Window, colour_range, end_window
from . import style
from .profiles import needs_fe

PART_COLOURS = {"beam": "#e6e8ea", "adhesive": "#f3dc9b", "plate": "#9db8d2"}


def _framed(ax: Axes, window: Window) -> Axes:
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal", xlabel="x (mm)", ylabel="y above the soffit (mm)")
    style.few_ticks(ax)
    return ax


def _lines(ax: Axes, segments: Array, colour: str, width: float) -> None:
    """As one broken line, which keeps an SVG small."""
    x, y = np.pad(segments, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T
    ax.plot(x, y, color=colour, linewidth=width)


def _touching(points: Array, shapes: Indices, window: Window) -> Indices:
    low, high = points[shapes].min(axis=1), points[shapes].max(axis=1)
    return shapes[((high >= window[::2]) & (low <= window[1::2])).all(axis=1)]


def _triangles(fields: FieldMesh, window: Window) -> Indices:
    triangles = _touching(fields.points, fields.cells, window)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]


def contours(result: Comparison, field: str = "shear", ax: Axes | None = None) -> Axes:
    """Contours of shear, peel, axial, major or minor stress. White discs hide the singular corners."""
    fields, ax, radius = needs_fe(result).fields, style.axes_or_new(ax), singular_radius(result.case)
    shown, window = FIELDS[pick(field, FIELDS, "field")], end_window(fields)
    values = shown.of(fields)
    levels = MaxNLocator(14).tick_values(*colour_range(fields, values, window))
    used, triangles = np.unique(_triangles(fields, window), return_inverse=True)
    x, y = fields.points[used].T
    filled = ax.tricontourf(
        Triangulation(x, y, triangles.reshape(-1, 3)), values[used], levels=levels, cmap="RdBu_r", extend="both"
    )
    _lines(ax, fields.points[_touching(fields.points, fields.outlines("region"), window)], "black", 0.6)
    for centre in corners(result.case):
        ax.add_patch(Circle(centre, radius, facecolor="white", edgecolor=style.GREY, linewidth=0.5, zorder=3))
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0, 0.035, 1)), ticks=MaxNLocator(6))
    bar.ax.tick_params(labelsize="small")
    ax.set_title(shown.label)
    return _framed(ax, window)


def draw_mesh(ax: Axes, case: Case, points: Array, edges: Indices, window: Window) -> Axes:
    """Element edges over the three parts."""
    ta, plate, length = case.adhesive.thickness, case.plate, case.plate_length
    taper, corner, outer = (plate.taper.length if plate.taper else 0, -ta - plate.end_thickness, -ta - plate.thickness)
    left, right, depth = -case.plate_start, case.beam.span - case.plate_start, case.beam.section.depth
    ax.fill([left, right, right, left], [0, 0, depth, depth], color=PART_COLOURS["beam"], linewidth=0)
    fillet = case.fillet_length
    ax.fill([-fillet, 0, length, length + fillet], [0, corner, corner, 0], color=PART_COLOURS["adhesive"], linewidth=0)
    outline = [0, 0, taper, length - taper, length, length], [-ta, corner, outer, outer, corner, -ta]
    ax.fill(*outline, color=PART_COLOURS["plate"], linewidth=0)
    _lines(ax, points[_touching(points, edges, window)], "#222222", 0.35)
    return _framed(ax, window)


def mesh(result: Comparison, ax: Axes | None = None, *, zoom: float = 1.0) -> Axes:
    """The finite elements at the governing plate end. A `zoom` below 1 shows more of the beam."""
    fields = needs_fe(result).fields
    window = end_window(fields, zoom=zoom)
    return draw_mesh(style.axes_or_new(ax), result.case, fields.points, fields.outlines("element"), window)
