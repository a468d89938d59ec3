"""The plot of the stresses along the bond, with a curve for each value of a sweep's one varied key."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline.arguments import explained
from bondline.beam.case import ENDS
from bondline.curve import Array
from bondline.errors import pick
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.studies.sweep.axes import are_numbers, with_minus_sign
from comparisons.studies.sweep.results import FinishedSweep
from comparisons.studies.sweep.rows import Row, column
from comparisons.studies.sweep.wording import unit_of
from comparisons.variants.wording import quantity_text, title_of

from .curves import Curves
from .peaks import FE, NOTCH, SOLID, good_rows, governing_place, source_label

_MOST_CURVES, _FEW_CURVES = 12, 6
"""Of more curves than the first number, the second number of them are drawn."""
_LINES: tuple[dict[str, Any], ...] = ({"linestyle": "-"}, {"linestyle": "--", "markerfacecolor": "white"})
"""Those of the first and the second source, where two are drawn."""
_FIRST_MARKER, _BETWEEN_MARKERS = 22, 18
"""In points of a curve."""
_FADED = 0.04
"""Where a stress stays under this share of its peak, it has faded."""
_BEYOND_FADING = 1.25
"""The axis reaches so many times as far as the stress."""


def rows_with_curves(sweep: FinishedSweep) -> list[Row]:
    """Return those that kept their stresses along the bond, in the order of the varied key."""
    rows = [row for row in good_rows(sweep) if row.get("curves")]
    if rows and are_numbers(sweep.keys[0], rows):
        rows = [rows[place] for place in np.argsort(column(rows, sweep.keys[0]))]
    if len(rows) > _MOST_CURVES:
        rows = [rows[round(place)] for place in np.linspace(0, len(rows) - 1, _FEW_CURVES)]
    return rows


def sources_with_curves(sweep: FinishedSweep) -> list[str]:
    rows = rows_with_curves(sweep)
    return [name for name in (FE, SOLID, *sweep.models) if any(name in row["curves"] for row in rows)]


def _is_symmetric(curves: Curves, largest: float) -> bool:
    if "left" not in curves or "right" not in curves or np.shape(curves["left"]) != np.shape(curves["right"]):
        return False
    return np.allclose(curves["left"], curves["right"], rtol=0.01, atol=0.01 * largest, equal_nan=True)


def differing_ends(sweep: FinishedSweep) -> list[str]:
    """Return the plate ends, the one with the larger stress first. Return none if they are alike in every case."""
    first = sources_with_curves(sweep)[0]
    cases: list[Curves] = [row["curves"][first] for row in rows_with_curves(sweep) if first in row["curves"]]
    largest: dict[str, float] = {}
    for curves in cases:
        for end in ENDS:
            if end in curves:
                largest[end] = max(largest.get(end, 0), np.nanmax(np.abs(curves[end][1:])))
    if all(_is_symmetric(curves, max(largest.values(), default=0)) for curves in cases):
        return []
    return sorted(largest, key=lambda end: -largest[end])


def _chosen_place(sweep: FinishedSweep, end: str | None) -> str:
    if end:
        return pick(end, (*ENDS, NOTCH), "end")
    if governing_place(rows_with_curves(sweep)) == NOTCH:
        return NOTCH
    return next(iter(differing_ends(sweep)), "left")


def _x_label(sweep: FinishedSweep, place: str) -> str:
    if place == NOTCH:
        return "Distance from the notch (mm)"
    if differing_ends(sweep):
        return f"Distance from the plate's {place} end (mm)"
    return "Distance from the plate's end (mm)"


def _draw(ax: Axes, distance: Array, stress: Array, number: int, look: dict[str, Any]) -> None:
    """The curves lie furthest apart at their peaks, so a marker stands there. The other markers are staggered."""
    if np.isfinite(stress).any():
        (curve,) = ax.plot(distance, stress, **look)
        peak = int(np.abs(np.nan_to_num(stress)).argmax())
        # The points crowd at the plate's end or at the notch, so the markers are counted from there.
        steps = np.abs(np.arange(len(stress)) - np.abs(distance).argmin())
        first = _FIRST_MARKER + 3 * (number % 6)
        is_marked = (steps >= first) & ((steps - first) % _BETWEEN_MARKERS == 0)
        curve.set_markevery([peak, *np.flatnonzero(is_marked).tolist()])


def _reach(distance: Array, stress: Array) -> float:
    """Return the distance beyond which the stress has faded."""
    size = np.abs(np.nan_to_num(stress))
    return float(np.abs(distance[size > _FADED * size.max()]).max(initial=0))


@explained
def sweep_stresses(
    sweep: FinishedSweep,
    which: str = "shear",
    ax: Axes | None = None,
    *,
    end: str | None = None,
    model: str | None = None,
) -> Axes:
    """Plot the stress (MPa) near a plate end or a notch, with a curve for each value of a sweep's one varied key.

    Args:
        sweep: What `comparisons.sweep` returned. Of more than twelve values, six are drawn.
        which: "shear" or "peel".
        ax: The axes to draw on. The default is new ones.
        end: "left", "right" or "notch". The default is the one with the larger stresses.
        model: A formula to draw dashed beside FE: your own, or a built-in one if the sweep has at most three.

    Returns:
        The axes.
    """
    which, rows, ax = pick(which, STRESSES, "stress"), rows_with_curves(sweep), style.axes_or_new(ax)
    if not rows:
        return style.lacking(ax, "This needs a sweep over one key")
    key, place, available = sweep.keys[0], _chosen_place(sweep, end), sources_with_curves(sweep)
    drawn = available[:1]
    if model and pick(model, available, "model") not in drawn:
        drawn.append(pick(model, available, "model"))

    reach = 0.0
    for number, row in enumerate(rows):
        label = quantity_text(key, row.get(key), unit_of(sweep, key))
        label = with_minus_sign(label)
        for source, line in zip(drawn, _LINES, strict=False):
            curves = row["curves"].get(source, {}).get(place)
            if not curves:
                continue
            # A value has its own marker and dash. Beside a second source, the dash tells the source instead.
            look = style.family_look(number) | {"markersize": 5, "label": label}
            if len(drawn) > 1:
                look |= line
            distance, shear, peel = np.array(curves)
            stress = shear if which == "shear" else peel
            _draw(ax, distance, stress, number, look)
            reach = max(reach, _reach(distance, stress))

    ax.margins(x=0.01)
    left, right = ax.get_xlim()
    if (which == "peel" or place == NOTCH) and 0 < _BEYOND_FADING * reach < right:
        start = max(left, -_BEYOND_FADING * reach) if place == NOTCH else min(ax.dataLim.x0, 0) - 0.01 * reach
        ax.set_xlim(start, _BEYOND_FADING * reach)
    y_label = f"{which.title()} by {source_label(drawn[0])} (MPa)"
    if len(drawn) > 1:
        y_label = f"{which.title()} (MPa)"
        for source, line in zip(drawn, _LINES, strict=True):
            style.legend_entry(ax, source_label(source), line | {"color": "black", "linewidth": 1.2})
    style.legend(ax, [ax], title=title_of(key))
    return style.labelled(ax, _x_label(sweep, place), y_label)
