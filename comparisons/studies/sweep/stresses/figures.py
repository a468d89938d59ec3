"""The plots of a sweep of the stresses. Each draws one panel."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline import InputError
from bondline.arguments import explained
from bondline.beam.case import ENDS
from bondline.errors import pick
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.studies.sweep.job import OK, Row
from comparisons.studies.sweep.presenting import KeyAxis, are_numbers, chosen_key, has_curves, inputs, slices
from comparisons.studies.sweep.results import FinishedSweep, column
from comparisons.variants.wording import name_of, quantity_text

from . import peaks

SOLID, GAPS = "fe3d.mean", "fe.gaps"
Looks = Mapping[str, tuple[str, dict[str, Any]]]
"""The label and the look of each source of stresses."""
OF_FE: Looks = {
    "fe": ("FE", style.FE),
    GAPS: ("FE, beside the gaps", style.FE | {"linestyle": (0, (1, 1)), "marker": "X", "markersize": 6}),
    SOLID: ("3D FE, mean across the width", style.FE_3D | {"marker": "s"}),
}
_Y_LABELS = {"shear": "Peak shear, magnitude (MPa)", "peel": "Peak peel, tension positive (MPa)"}
_MOST_DOTS, _MOST_CURVES = 300, 12


def good_rows(sweep: FinishedSweep) -> list[Row]:
    """A case that only 3D refused has all its other results."""
    if sweep.failure:
        raise InputError("holds failure loads and no stresses; draw it with plots.sweep_loads", "sweep")
    return [row for row in sweep.sample.rows if row["status"] == OK or row["status"].startswith("3D: ")]


def sources(sweep: FinishedSweep) -> Looks:
    """Those that have results. Models with the same peaks are drawn once."""
    rows, users = good_rows(sweep), sweep.sample.users
    looks = {name: look for name, look in OF_FE.items() if any(f"{name}.peak_shear" in row for row in rows)}
    for name, label in peaks.distinct(sweep.models, users, rows).items():
        looks[name] = label, style.own_look(users.index(name)) if name in users else style.model_look(name, bool(users))
    return looks


def main_formula(sweep: FinishedSweep) -> str | None:
    """The user's first model, or else the first built-in one."""
    found = [name for name in sources(sweep) if name not in OF_FE]
    return next((name for name in (*sweep.sample.users, *found) if name in found), None)


def _finish_peaks(axis: KeyAxis, stress: str) -> Axes:
    if axis.ax.dataLim.y0 < 0:
        axis.ax.axhline(0, color=style.GREY, linewidth=0.8)
    style.legend_inside(axis.ax)
    return axis.finish(_Y_LABELS[stress])


def _dots(axis: KeyAxis, rows: Sequence[Row], y: Any, label: str, look: dict[str, Any]) -> None:
    """The step is odd, so that it does not keep pace with a key that alternates."""
    step = len(rows) // _MOST_DOTS + 1 | 1
    axis.ax.plot(axis.x(rows)[::step], y[::step], ".", markersize=3.5, color=look["color"], label=label)


def every_source(sweep: FinishedSweep, key: str, rows: Sequence[Row], stress: str, ax: Axes) -> Axes:
    """The peaks of some rows, with a curve for FE and for each model."""
    axis = KeyAxis(ax, sweep, key)
    for source, (label, look) in sources(sweep).items():
        axis.line(rows, peaks.larger_end(rows, source, stress), label, look)
    return _finish_peaks(axis, stress)


def each_end(sweep: FinishedSweep, ends: Sequence[str], stress: str, ax: Axes) -> Axes:
    """FE's peaks at these plate ends, and the largest tension where the peak peel is a compression."""
    rows, axis = good_rows(sweep), KeyAxis(ax, sweep, chosen_key(sweep, None))
    for number, end in enumerate(ends):
        label, look = f"{end} end" if len(ends) > 1 else "FE", style.family_look(number)
        axis.line(rows, found := peaks.peak(rows, f"fe.{end}", stress), label, look | {"linestyle": "-"})
        if stress == "peel" and (found < 0).any():
            tension = column(rows, f"fe.{end}.tensile_peel")
            axis.line(
                rows, tension, f"{label}, largest tension", look | {"linestyle": "--", "markerfacecolor": "white"}
            )
    return _finish_peaks(axis, stress)


@explained
def sweep_peaks(sweep: FinishedSweep, which: str = "shear", ax: Axes | None = None, *, key: str | None = None) -> Axes:
    """Plot a sweep's peak stress (MPa) against a varied key, at the plate end where it is larger.

    With one varied key there is a curve for FE and for each formula. A grid of two keys gives a curve of FE for each
    value of the other key, and more keys give a dot for each case. Without FE, the first formula takes its place.

    Args:
        sweep: What `comparisons.sweep` returned.
        which: "shear", which is drawn as a magnitude, or "peel", which keeps its sign.
        ax: The axes to draw on. The default is new ones.
        key: The varied key on the x axis.

    Returns:
        The axes.
    """
    which, key, rows = pick(which, STRESSES, "stress"), chosen_key(sweep, key), good_rows(sweep)
    ax, looks = style.axes_or_new(ax), sources(sweep)
    if len(inputs(sweep)) == 1:
        return every_source(sweep, key, rows, which, ax)
    if not (source := "fe" if "fe" in looks else main_formula(sweep)):
        return style.lacking(ax, "No case has a result")
    axis = KeyAxis(ax, sweep, key)
    if has_curves(sweep):
        for number, (label, part) in enumerate(slices(sweep, key, rows).items()):
            axis.line(part, peaks.larger_end(part, source, which), label, style.family_look(number))
    else:
        _dots(axis, rows, peaks.larger_end(rows, source, which), *looks[source])
    return _finish_peaks(axis, which)


@explained
def sweep_ratios(
    sweep: FinishedSweep,
    which: str = "shear",
    ax: Axes | None = None,
    *,
    key: str | None = None,
    model: str | None = None,
) -> Axes:
    """Plot one formula's peak over FE's against a varied key, with a dot for each case of a sweep.

    Args:
        sweep: What `comparisons.sweep` returned.
        which: "shear" or "peel".
        ax: The axes to draw on. The default is new ones.
        key: The varied key on the x axis.
        model: The formula's name. The default is your own, or else the first.

    Returns:
        The axes.
    """
    which, key, rows = pick(which, STRESSES, "stress"), chosen_key(sweep, key), good_rows(sweep)
    name = main_formula(sweep) if model is None else pick(model, sweep.models, "model")
    ax, looks = style.axes_or_new(ax), sources(sweep)
    if "fe" not in looks or not name:
        return style.lacking(ax, "This needs FE and a formula")
    axis = KeyAxis(ax, sweep, key)
    _dots(axis, rows, peaks.ratios(rows, name, which), name, looks.get(name, OF_FE["fe"])[1])
    return axis.finish(f"Peak {which} / FE")


def rows_with_curves(sweep: FinishedSweep) -> list[Row]:
    """Those that kept their stresses along the bond, in the order of the varied key."""
    rows = [row for row in good_rows(sweep) if row.get("curves")]
    if rows and are_numbers(key := sweep.keys[0], rows):
        rows = [rows[k] for k in np.argsort(column(rows, key))]
    return rows if len(rows) <= _MOST_CURVES else [rows[round(k)] for k in np.linspace(0, len(rows) - 1, 6)]


def sources_with_curves(sweep: FinishedSweep) -> list[str]:
    rows = rows_with_curves(sweep)
    return [name for name in ("fe", SOLID, *sweep.models) if any(name in row["curves"] for row in rows)]


def differing_ends(sweep: FinishedSweep) -> list[str]:
    """The plate ends, the one with the larger peel first. Empty if the two are alike in every case."""
    first = sources_with_curves(sweep)[0]
    cases = [row["curves"][first] for row in rows_with_curves(sweep) if first in row["curves"]]
    ends = [end for end in ENDS if any(end in each for each in cases)]
    largest = {str(end): max(np.nanmax(np.abs(each[end][1:])) for each in cases if end in each) for end in ends}

    def is_symmetric(curves: Mapping[str, Any]) -> bool:
        close = {"rtol": 0.01, "atol": 0.01 * max(largest.values()), "equal_nan": True}
        is_comparable = len(curves) == 2 and np.shape(curves["left"]) == np.shape(curves["right"])
        return is_comparable and np.allclose(curves["left"], curves["right"], **close)

    return [] if all(map(is_symmetric, cases)) else sorted(largest, key=lambda end: -largest[end])


@explained
def sweep_stresses(
    sweep: FinishedSweep,
    which: str = "shear",
    ax: Axes | None = None,
    *,
    end: str | None = None,
    model: str | None = None,
) -> Axes:
    """Plot the stress (MPa) near a plate end, with a curve for each value of a sweep's one varied key.

    Args:
        sweep: What `comparisons.sweep` returned. Of more than twelve values, six are drawn.
        which: "shear" or "peel".
        ax: The axes to draw on. The default is new ones.
        end: "left" or "right". The default is the one with the larger stresses.
        model: A formula to draw dashed beside FE: your own, or a built-in one if the sweep has at most three.

    Returns:
        The axes.
    """
    which, rows, ax = pick(which, STRESSES, "stress"), rows_with_curves(sweep), style.axes_or_new(ax)
    if not rows:
        return style.lacking(ax, "This needs a sweep over one key")
    key, available, ends = sweep.keys[0], sources_with_curves(sweep), differing_ends(sweep)
    drawn = list(dict.fromkeys([available[0], *([pick(model, available, "model")] if model else [])]))
    end, reach = pick(end, ENDS, "end") if end else (ends or ["left"])[0], 0.0
    for number, row in enumerate(rows):
        # A value has its own marker and dash. Beside a second source, the dash tells the source instead.
        look, label = style.family_look(number) | {"markersize": 5}, quantity_text(key, row.get(key))
        pair: list[dict[str, Any]] = [look | {"linestyle": "-"}, look | {"linestyle": "--", "markerfacecolor": "white"}]
        for source, line in zip(drawn, pair if len(drawn) > 1 else [look], strict=True):
            if curves := row["curves"].get(source, {}).get(end):
                distance, shear, peel = np.array(curves)
                # The curves lie furthest apart at their peaks, so a marker stands there. The others are staggered.
                stress = shear if which == "shear" else peel
                marked = [int(np.abs(np.nan_to_num(stress)).argmax()), *range(30 + 3 * (number % 6), len(stress), 18)]
                if np.isfinite(stress).any():
                    (curve,) = ax.plot(distance, stress, label=label, **line)
                    curve.set_markevery(marked)
                reach = distance[np.abs(peel) > 0.1 * np.abs(peel).max()].max(initial=reach)
    ax.margins(x=0.01)
    if which == "peel" and 0 < 1.6 * reach < ax.get_xlim()[1]:
        ax.set_xlim(min(ax.dataLim.x0, 0) - 0.01 * reach, 1.6 * reach)
    style.legend(ax, [ax], title=name_of(key)[0].upper() + name_of(key)[1:])
    return style.labelled(ax, f"Distance from the plate's {f'{end} ' * bool(ends)}end (mm)", f"{which.title()} (MPa)")
