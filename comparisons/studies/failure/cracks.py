"""The crack pattern of a reinforced concrete beam, with what is left of its plate."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from bondline import Case
from bondline.arguments import explained
from bondline.beam.places import span_origin
from bondline.curve import Array
from comparisons.drawing import style
from comparisons.drawing.repairs import draw_repairs
from comparisons.text import kN, number
from fem.beam.failure import Failure
from meshes.fields import FieldMesh

from .result import FailureOutcome
from .shear import governs
from .stages import checked_step, stage_of

_VISIBLE_CRACK = 0.05
"""In mm. A finer crack is not seen in a test, so it is drawn only if none is much wider."""
_NO_CRACK = 1e-6
_WIDEST_LINE = 1.5
"""A crack of this width (mm) or more gets the thickest line."""
_MARGIN = 0.035
"""The distance between the beam and its plate, its loads and its supports, as a share of the depth."""
_LOOSE_PLATE = "#D55E00"


def _crack_lines(fields: FieldMesh) -> tuple[LineCollection, float]:
    """Return a stroke across each cracked cell, and the width of the widest crack (mm)."""
    beam = fields.cells_in("beam")
    width = fields.cell_data["crack_width"][beam]
    widest = float(width.max())
    shown = (width > _NO_CRACK) & (width >= min(_VISIBLE_CRACK, widest / 4))
    corners = fields.points[fields.cells[beam]][shown]
    angle = np.radians(fields.cell_data["crack_angle"][beam][shown])
    centres = corners.mean(axis=1)
    half = 0.55 * np.ptp(corners, axis=1) * np.column_stack([np.cos(angle), np.sin(angle)])
    strokes = np.stack([centres - half, centres + half], axis=1)
    thickness = 0.35 + 2.4 * np.sqrt(np.minimum(width[shown] / _WIDEST_LINE, 1))
    return LineCollection(list(strokes), linewidths=thickness, color="black", zorder=3), widest


def _draw_plate(ax: Axes, fe: Failure, step: int, margin: float) -> None:
    """Where the plate has come off, it hangs away from the beam."""
    case, loose = fe.case, fe.debonded(step)
    edges = [0.0, *np.ravel(loose), case.plate_length]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        ax.hlines(case.upright(-margin), start, end, color=style.PALETTE[0], linewidth=2)
    for start, end in loose:
        level = case.upright(-2.5 * margin)
        ax.hlines(level, start, end, color=_LOOSE_PLATE, linewidth=2, linestyle=(0, (1, 0.6)))


def _draw_loads_and_supports(ax: Axes, case: Case, margin: float) -> None:
    top = case.beam.section.depth
    for point in case.statics.points:
        ax.plot(point.at - case.plate_start, top + 3 * margin, marker="v", color="black", clip_on=False)
    for support, at in zip(case.beam.ends, (0, case.beam.span), strict=True):
        if support == "pinned":
            ax.plot(at - case.plate_start, -3 * margin, marker="^", color=style.GREY, clip_on=False)
        elif support == "fixed":
            ax.vlines(at - case.plate_start, -4 * margin, top + 4 * margin, color=style.GREY, linewidth=3)


def _draw_shear_section(ax: Axes, case: Case, x: float) -> None:
    """FE has no diagonal crack, so the section that the shear check finds is marked."""
    ax.vlines(x, 0, case.beam.section.depth, color=_LOOSE_PLATE, linewidth=1.5, linestyle="--", zorder=4)


def _title(fe: Failure, step: int, widest: float) -> str:
    title = f"FE, {kN(fe.path.factor[step] * fe.case.total_load)} kN, {stage_of(fe, step)}: "
    title += f"widest crack {number(widest, 2)} mm" if widest > _NO_CRACK else "no cracks"
    loose = sum(end - start for start, end in fe.debonded(step))
    if loose:
        title += f"\n{loose:,.0f} mm of the plate have come off (dotted)"
    return title


def _label_x(ax: Axes, case: Case, left: float, right: float) -> None:
    """The title stands where a second axis would, so the label says where the plate starts."""
    ax.set_xlim(left, right)
    start = case.plate_start
    if start == 0:
        ax.set_xlabel(f"From {span_origin(case)} (mm)")
        return
    ax.set_xlabel(f"{style.X_LABEL},\nwhich is {start:,.0f} mm from {span_origin(case)}")


def _extent(fields: FieldMesh) -> Array:
    x = fields.points[fields.cells[fields.cells_in("beam")]][..., 0]
    return np.array([x.min(), x.max()])


@explained
def crack_pattern(result: FailureOutcome, ax: Axes | None = None, *, step: int | None = None) -> Axes:
    """The cracks of a reinforced concrete beam, and where its plate has come off. A wider crack has a thicker line.

    Args:
        result: What `comparisons.failure` returned.
        ax: The axes to draw on.
        step: The step of the path. By default it is that of the failure; -1 is the last, which shows the mechanism.
    """
    fe, case, ax = result.solution, result.case, style.axes_or_new(ax)
    if not fe.has_cracks:
        return style.lacking(ax, "Only the cracking analysis has a crack pattern.")
    step = fe.failure_step if step is None else checked_step(fe, step)
    fields, depth = fe.fields(step), case.beam.section.depth
    left, right = _extent(fields)
    margin = _MARGIN * depth

    ax.fill([left, right, right, left], [0, 0, depth, depth], facecolor="#f3f4f5", ec=style.GREY, linewidth=0.7)
    ax.hlines([bar.height for bar in case.beam.bars], left, right, color="#9aa3ab", linewidth=0.7, linestyle="--")
    cracks, widest = _crack_lines(fields)
    ax.add_collection(cracks)
    if not case.is_control:
        _draw_plate(ax, fe, step, margin)
    draw_repairs(ax, case, margin)
    _draw_loads_and_supports(ax, case, margin)
    if result.shear and governs(result.shear, fe):
        _draw_shear_section(ax, case, result.shear.at - case.plate_start)

    ax.set_title(_title(fe, step, widest), pad=10, fontsize=9)
    ax.set(ylim=(-6 * margin, depth + 6 * margin), yticks=[], aspect=1)
    ax.spines[["left", "top", "right"]].set_visible(False)
    _label_x(ax, case, left - margin, right + margin)
    return ax
