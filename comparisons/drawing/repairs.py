"""Notches, anchors and wraps in a side view, with x from the plate's left end and y up from the soffit, in mm."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import Transform

from bondline import Case
from comparisons.text import counted, short

from .marks import ANCHOR, COLOURS, NOTCH, WRAP, marks_of

# A wrap is see-through and has no hatching, so that the cracks under it show.
_WRAP_LOOK: dict[str, Any] = {"facecolor": (COLOURS[WRAP], 0.22), "edgecolor": COLOURS[WRAP], "lw": 0.9, "zorder": 2.4}
_ANCHOR_LOOK: dict[str, Any] = {"facecolor": COLOURS[ANCHOR], "edgecolor": "black", "lw": 0.5, "zorder": 2.5}
_NOTCH_LOOK: dict[str, Any] = {"color": COLOURS[NOTCH], "linewidth": 2.0, "solid_capstyle": "butt"}
_MOST_LISTED = 2
"""A legend gives the places of so many notches or wraps, and only the number of more."""


def draw_notches(ax: Axes, case: Case, transform: Transform | None = None) -> None:
    """Draw each notch as a heavy line."""
    for notch in case.beam.notches:
        x, heights = notch.at - case.plate_start, [case.upright(0.0), case.upright(notch.depth)]
        ax.add_line(Line2D([x, x], heights, zorder=4, transform=transform or ax.transData, **_NOTCH_LOOK))


def draw_repairs(ax: Axes, case: Case, plate_offset: float, transform: Transform | None = None) -> None:
    """Draw the notches, anchors and wraps of a case. `repair_entries` explains them in a legend.

    Args:
        ax: Axes that show the beam from the side.
        case: The beam.
        plate_offset: How far from the bonded face the axes show the plate's outer face (mm).
        transform: From those millimetres to the display, if the axes' own data are not in them.
    """
    placed: dict[str, Any] = {"transform": transform or ax.transData}
    for mark in marks_of(case):
        if mark.kind == WRAP:
            outer, inner, look = -1.2 * plate_offset, mark.depth, _WRAP_LOOK
        elif mark.kind == ANCHOR:
            outer, inner, look = -1.45 * plate_offset, 0.0, _ANCHOR_LOOK
        else:
            continue
        low, high = sorted([case.upright(outer), case.upright(inner)])
        ax.add_patch(Rectangle((mark.start, low), mark.end - mark.start, high - low, **look, **placed))
    draw_notches(ax, case, transform)


def _notch_words(case: Case) -> str:
    notches = sorted(case.beam.notches, key=lambda notch: notch.at)
    if len(notches) > _MOST_LISTED:
        return counted(len(notches), "notch", "notches")
    name = "notch" if len(notches) == 1 else "notches"
    return f"{name}: " + ", ".join(f"{short(notch.depth)} deep at {short(notch.at, 6)}" for notch in notches)


def _wrap_words(case: Case) -> str:
    wraps = sorted(case.beam.wraps, key=lambda wrap: wrap.start)
    if len(wraps) > _MOST_LISTED:
        return counted(len(wraps), "U-wrap")
    name = "U-wrap" if len(wraps) == 1 else "U-wraps"
    return f"{name}: " + ", ".join(f"{short(wrap.start, 6)} to {short(wrap.end, 6)}" for wrap in wraps)


def repair_entries(case: Case, dimensions: bool = False) -> list[Artist]:
    """Return the legend's entry for each kind that `draw_repairs` draws. Their `dimensions` are the case file's."""
    entries: list[Artist] = []
    if case.beam.notches:
        label = _notch_words(case) if dimensions else NOTCH
        entries.append(Line2D([], [], label=label, linestyle="", marker="|", ms=9, mew=2, color=COLOURS[NOTCH]))
    anchors = case.plate.anchors
    if anchors and not case.is_control:
        sized = f"anchor: {short(anchors.length)} long, {short(anchors.capacity / 1e3)} kN"
        entries.append(Patch(label=sized if dimensions else ANCHOR, **_ANCHOR_LOOK))
    if case.beam.wraps:
        entries.append(Patch(label=_wrap_words(case) if dimensions else WRAP, **_WRAP_LOOK))
    return entries


def draw_wrap_section(ax: Axes, case: Case, unit: float, plate_offset: float) -> None:
    """Draw the highest wrap as a U round a cross-section, whose lengths are in `unit` mm. So is `plate_offset`."""
    if not case.beam.wraps:
        return
    clear = 0.02
    half = case.bonded_width / unit / 2 + clear
    free_edge = case.upright(max(case.wrap_height(wrap) for wrap in case.beam.wraps)) / unit
    base = case.upright(0.0) / unit - case.side * (plate_offset + clear)
    ax.plot([-half, -half, half, half], [free_edge, base, base, free_edge], color=COLOURS[WRAP], linewidth=1.6)
