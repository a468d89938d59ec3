"""A user's data as open markers beside the solution at their load, and the report's section on them."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Paragraph, Picture

from .levels import Zero
from .matches import Match, curve_of
from .positions import end_positions, graded_sample, measurable, with_peaks, within
from .wording import MOST_SETS, SHOWN, a_few, assumptions, data_table, pair_table, readings

_MOST_MARKERS, _MOST_POINTS, _LONGEST_LABEL = 60, 1500, 28


def finished(ax: Axes, quantity: str, gaps: Sequence[tuple[float, float]] = ()) -> Axes:
    """Label the axes of a quantity along the plate, shade the gaps that are in view, and add the legend."""
    (name, unit, _), (left, right) = SHOWN[quantity], ax.dataLim.intervalx
    for start, end in gaps if quantity != "deflection" else ():
        if start < right and end > left:
            ax.axvspan(max(start, left), min(end, right), label="gap in the adhesive", **style.GAP)
    if quantity == "deflection":
        ax.yaxis.set_inverted(True)
    style.legend_inside(ax)
    return style.labelled(ax, style.X_LABEL, f"{name}{', downward' * (quantity == 'deflection')} ({unit})")


def draw_data(ax: Axes, number: int, name: str, x: Array, values: Array, window: tuple[float, float]) -> None:
    """The points of the user's set of this `number` that lie in the window. Many points are joined by a line."""
    shown = np.flatnonzero(within(x, window) & np.isfinite(values))
    shown = shown[np.argsort(x[shown])]
    if len(shown) > _MOST_POINTS:  # each group keeps its extremes, so no peak is lost
        groups = np.array_split(shown, _MOST_POINTS // 2)
        shown = np.array([g[k] for g in groups for k in sorted((values[g].argmin(), values[g].argmax()))])
    many = len(shown) > _MOST_MARKERS
    ax.plot(
        x[shown],
        values[shown],
        label=f"{number + 1}: {name if len(name) <= _LONGEST_LABEL else f'{name[:14]}…{name[-13:]}'}",
        markevery=len(shown) // 30 if many else 1,
        linewidth=0.5 * many,
        **style.data_look(number),
    )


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
    if quantity in match.given and match.reference and (curve := curve_of(match.reference, quantity)):
        x = np.sort(match.overlay.x[np.isfinite(match.given[quantity])])
        values = curve(x)
    elif match.pairs and match.pairs.fe_shear is not None:
        x, values = match.pairs.x, match.pairs.fe_shear
    inside = np.flatnonzero(within(x, window))
    inside = inside[:: len(inside) // 15 if len(inside) > _MOST_MARKERS else 1]
    return x[inside], values[inside]


def gauge_plot(matches: Sequence[Match], which: str, ax: Axes | None = None, first_crack: float = np.inf) -> Axes:
    """One quantity of each set, with its solution as a line and as small filled markers of the same shape.

    The strain of a set above the factor `first_crack` is also drawn for the cracked section.
    """
    ax = style.axes_or_new(ax)
    if not (shown := _holding(matches, which)):
        return style.lacking(ax, f"No overlay of this comparison holds {which}.")
    case, window, scale = shown[0].case, _window(shown, which), SHOWN[which][2]
    x = np.concatenate([np.linspace(*window, 200), graded_sample(case, 120)])
    x = np.unique(x[within(x, window)])
    keys: dict[str, dict[str, Any]] = {}
    for match in shown:
        number, name = matches.index(match), match.overlay.name
        look = style.data_look(number)
        small = {"color": look["color"], "marker": look["marker"], "markersize": 3.2, "zorder": 3}
        if match.reference and (curve := curve_of(match.reference, which)):
            at = with_peaks(case, x, [match.reference]) if which in STRESSES else x
            ax.plot(at, curve(at) * scale, color=look["color"], linewidth=1.1, zorder=3)
            points, values = _computed_at_points(match, which, window)
            ax.plot(points, values * scale, linestyle="none", **small)
            label = "FE at that load" if match.fe else "a formula at that load"
            keys[label] = {"linewidth": 1.1, "marker": "o", "markersize": 3.2}
        if which == "strain" and match.ratio > first_crack:
            ax.plot(x, match.cracked_strain(x) * scale, markevery=0.3, **small, **style.CRACKED)
            keys["cracked section"] = style.CRACKED
        if which in match.given:
            draw_data(ax, number, name, match.overlay.x, match.given[which] * scale, window)
        if which == "shear" and match.pairs:
            draw_data(ax, number, name, match.pairs.x, match.pairs.shear, window)
    for label, look in keys.items():
        ax.plot([], [], label=label, color="black", **look)
    finished(ax, which, case.gaps)
    if which in STRESSES and not case.loads.pull:
        ends = [at for at in end_positions(case) if window[0] <= at <= window[1]]
        style.stretched(ax, window, ends, case.adhesive.thickness)
    return ax


def gauge_blocks(matches: Sequence[Match], zero: Zero, first_crack: float = np.inf) -> Iterator[Block]:
    """The report's part on the user's data: figures, tables, what is assumed and what was read."""
    if not matches:
        return
    quantities = [quantity for quantity in SHOWN if _holding(matches, quantity)]
    for page, start in enumerate(range(0, len(quantities), 2), 1):
        drawn = quantities[start : start + 2]
        figure = style.side_by_side([partial(gauge_plot, matches, each, first_crack=first_crack) for each in drawn], 4)
        caption = "Your data are the open markers. The small markers of the same shape are computed for the same load."
        if "shear" in drawn and any(match.pairs for match in matches):
            caption += " The shear between two gauges is a mean, so compare it with the small markers, not the line."
        caption += f" At most {MOST_SETS} sets are drawn." * (len(matches) > MOST_SETS)
        yield Picture("gauges" + f"-{page}" * (page > 1), figure, caption)
    yield from filter(None, (data_table(matches, first_crack), pair_table(matches)))
    yield from [Paragraph(assumed)] if (assumed := assumptions(matches, zero)) else ()
    yield Bullets(readings(matches))
