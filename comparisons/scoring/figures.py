"""A user's data as open markers beside the solution at their load, and the report's section on them."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bondline.beam.places import span_origin
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Paragraph, Picture

from .levels import Zero
from .matches import Match, curve_of
from .positions import end_positions, graded_sample, measurable, notch_positions, with_peaks, within
from .wording import MOST_SETS, SHOWN, a_few, assumptions, data_table, pair_table, readings

_MOST_MARKERS, _MOST_POINTS, _LONGEST_LABEL = 60, 1500, 28


def finished(ax: Axes, quantity: str, gaps: Sequence[tuple[float, float]] = ()) -> Axes:
    """Label the axes of a quantity along the plate, shade the gaps that are in view, and add the legend."""
    name, unit, _ = SHOWN[quantity]
    if quantity == "deflection":
        ax.yaxis.set_inverted(True)
        name += ", downward"
    else:
        left, right = ax.dataLim.intervalx
        for start, end in gaps:
            if start < right and end > left:
                ax.axvspan(max(start, left), min(end, right), label="gap in the adhesive", **style.GAP)
    style.legend_inside(ax)
    return style.labelled(ax, style.X_LABEL, f"{name} ({unit})")


def _label(matches: Sequence[Match], number: int) -> str:
    """Sets are numbered if there are several, since their names may be alike."""
    name = matches[number].overlay.name
    if len(name) > _LONGEST_LABEL:
        name = f"{name[:14]}…{name[-13:]}"
    if len(matches) > 1:
        return f"{number + 1}: {name}"
    return name.lstrip("_") or "your data"  # matplotlib hides a label that starts with an underscore


def draw_data(
    ax: Axes, matches: Sequence[Match], number: int, x: Array, values: Array, window: tuple[float, float]
) -> None:
    """Draw the points of the user's set of this `number` that lie in the window. Many points are joined by a line."""
    shown = np.flatnonzero(within(x, window) & np.isfinite(values))
    shown = shown[np.argsort(x[shown])]
    if len(shown) > _MOST_POINTS:  # each group keeps its extremes, so no peak is lost
        groups = np.array_split(shown, _MOST_POINTS // 2)
        shown = np.array([g[k] for g in groups for k in sorted((values[g].argmin(), values[g].argmax()))])
    line: dict[str, Any] = {"markevery": 1, "linewidth": 0.0}
    if len(shown) > _MOST_MARKERS:
        line = {"markevery": len(shown) // 30, "linewidth": 0.5}
    look = style.data_look(number) | line
    ax.plot(x[shown], values[shown], label=_label(matches, number), **look)


def _holding(matches: Sequence[Match], quantity: str) -> list[Match]:
    return a_few([match for match in matches if quantity in match.given or (quantity == "shear" and match.pairs)])


def _window(matches: Sequence[Match], quantity: str) -> tuple[float, float]:
    """The half of the plate where all the data are, out to the last of them; or else the whole."""
    case = matches[0].case
    (low, high), x = measurable(case, quantity), np.concatenate([match.overlay.x for match in matches])
    x = x[within(x, (low, high))]
    if quantity == "deflection" or case.loads.pull:
        return low, high
    if len(x) and "left" in case.plate_ends and x.max() <= 0.6 * case.plate_length:
        high = max(1.05 * x.max(), case.end_zone("left")[1])
    elif len(x) and "right" in case.plate_ends and x.min() >= 0.4 * case.plate_length:
        low = min(x.min() - 0.05 * (high - x.min()), case.end_zone("right")[0])
    return low, high


def _computed_at_points(match: Match, quantity: str, window: tuple[float, float]) -> tuple[Array, Array]:
    """x and the solution's value at some of the user's points. Strain is reduced to shear as the gauges' is."""
    x = values = np.empty(0)
    curve = curve_of(match.reference, quantity) if match.reference else None
    if quantity in match.given and curve:
        x = np.sort(match.overlay.x[np.isfinite(match.given[quantity])])
        values = curve(x)
    elif match.pairs and match.pairs.fe_shear is not None:
        x, values = match.pairs.x, match.pairs.fe_shear
    inside = np.flatnonzero(within(x, window))
    if len(inside) > _MOST_MARKERS:
        inside = inside[:: len(inside) // 15]
    return x[inside], values[inside]


def _small_markers(number: int) -> dict[str, Any]:
    look = style.data_look(number)
    return {"color": look["color"], "marker": look["marker"], "markersize": 3.2, "zorder": 3}


def _draw_solution(ax: Axes, small: dict[str, Any], match: Match, quantity: str, x: Array) -> bool:
    """Draw the solution at a set's load, and tell whether there is one."""
    curve = curve_of(match.reference, quantity) if match.reference else None
    if not (curve and match.reference):
        return False
    scale, window = SHOWN[quantity][2], (x[0], x[-1])
    if quantity in STRESSES:
        x = with_peaks(match.case, x, [match.reference])
    ax.plot(x, curve(x) * scale, color=small["color"], linewidth=1.1, zorder=3)
    points, values = _computed_at_points(match, quantity, window)
    ax.plot(points, values * scale, linestyle="none", **small)
    return True


def gauge_plot(matches: Sequence[Match], which: str, ax: Axes | None = None, first_crack: float = np.inf) -> Axes:
    """Draw one quantity of each set, with its solution as a line and as small filled markers of the same shape.

    The strain of a set above the factor `first_crack` is also drawn for the cracked section.
    """
    ax = style.axes_or_new(ax)
    shown = _holding(matches, which)
    if not shown:
        return style.lacking(ax, f"No overlay of this comparison holds {which}.")
    case, window, scale = shown[0].case, _window(shown, which), SHOWN[which][2]
    x = np.linspace(*window, 200)
    if not case.is_control:
        x = np.unique(np.concatenate([x, graded_sample(case, 120)]))
        x = x[within(x, window)]
    explained: dict[str, dict[str, Any]] = {}
    for match in shown:
        number = matches.index(match)
        small = _small_markers(number)
        if len(shown) == 1:  # no colour is needed to tell which data it belongs to
            small["color"] = "black"
        if _draw_solution(ax, small, match, which, x):
            label = "FE" if match.fe else "a formula"
            if match.overlay.load is not None:
                label += " at that load"
            explained[label] = {"linewidth": 1.1, "marker": "o", "markersize": 3.2}
        if which == "strain" and match.ratio > first_crack:
            ax.plot(x, match.cracked_strain(x) * scale, markevery=0.3, **small, **style.CRACKED)
            explained["cracked section"] = style.CRACKED
        if which in match.given:
            draw_data(ax, matches, number, match.overlay.x, match.given[which] * scale, window)
        if which == "shear" and match.pairs:
            draw_data(ax, matches, number, match.pairs.x, match.pairs.shear, window)
    for label, look in explained.items():
        style.legend_entry(ax, label, look | {"color": "black"})
    finished(ax, which, case.gaps)
    if which in STRESSES and not case.loads.pull:
        peaks = [at for at in (*end_positions(case), *notch_positions(case)) if window[0] <= at <= window[1]]
        style.stretched(ax, window, sorted(peaks), case.adhesive.thickness)
    if case.is_control:
        ax.set_xlabel(f"x from {span_origin(case)} (mm)")
    style.span_axis(ax, case)
    return ax


def _make_room_on_top(figure: Figure) -> None:
    """The second axis, with the positions of the case file, needs a quarter of an inch more."""
    for ax in figure.axes:
        left, bottom, width, height = ax.get_position().bounds
        ax.set_position((left, bottom, width, height - 0.25 / figure.get_figheight()))


def _caption(matches: Sequence[Match], quantities: list[str]) -> str:
    caption = "Your data are the open markers. The small markers of the same shape are computed for the same load."
    if "shear" in quantities and any(match.pairs for match in matches):
        caption += " The shear between two gauges is a mean, so compare it with the small markers, not the line."
    if len(matches) > MOST_SETS:
        caption += f" At most {MOST_SETS} sets are drawn."
    return caption


def gauge_blocks(matches: Sequence[Match], zero: Zero, first_crack: float = np.inf) -> Iterator[Block]:
    """Yield the report's part on the user's data: figures, tables, what is assumed and what was read."""
    if not matches:
        return
    quantities = [quantity for quantity in SHOWN if _holding(matches, quantity)]
    for page, start in enumerate(range(0, len(quantities), 2), 1):
        drawn = quantities[start : start + 2]
        figure = style.side_by_side([partial(gauge_plot, matches, each, first_crack=first_crack) for each in drawn], 4)
        if matches[0].case.plate_start:
            _make_room_on_top(figure)
        yield Picture("gauges" if page == 1 else f"gauges-{page}", figure, _caption(matches, drawn))
    for table in (data_table(matches, first_crack), pair_table(matches)):
        if table:
            yield table
    assumed = assumptions(matches, zero)
    if assumed:
        yield Paragraph(assumed)
    yield Bullets(readings(matches))
