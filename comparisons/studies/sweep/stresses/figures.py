"""The plots of a sweep's peak stresses against a varied key. Each draws one panel."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from bondline.profile import STRESSES
from comparisons.drawing import emphasis, style
from comparisons.labels import formula_label
from comparisons.studies.sweep.axes import KeyAxis, chosen_key, has_curves, is_grid_of_two, slices
from comparisons.studies.sweep.results import FinishedSweep, inputs
from comparisons.studies.sweep.rows import Row, column

from . import peaks
from .peaks import END, FE, GAPS, NOTCH, NOTCHES, ROOT_METRE, SOLID, good_rows

Looks = dict[str, dict[str, Any]]
"""The look of each source of stresses, with its label."""

_OF_FE: Looks = {
    FE: style.FE | {"label": "FE"},
    GAPS: style.FE | {"label": "FE, beside the gaps", "linestyle": (0, (1, 1)), "marker": "X", "markersize": 6},
    SOLID: style.FE_3D | {"label": "3D FE, mean across the width", "marker": "s"},
}
_Y_LABELS = {"shear": "Peak shear, magnitude (MPa)", "peel": "Peak peel, tension positive (MPa)"}
_NOTCH_LABELS = {"shear": "Shear beside the notch (MPa)", "peel": "Peel beside the notch (MPa)"}
_DASHED = {"linestyle": "--", "markerfacecolor": "white"}
_MOST_DOTS = 300


def _looks_at_the_ends(sweep: FinishedSweep) -> Looks:
    """Return the sources that have results. Formulas with the same peaks are drawn once."""
    rows = good_rows(sweep)
    looks = {source: look for source, look in _OF_FE.items() if peaks.has_results(rows, source)}
    labels = peaks.formulas(sweep)
    for name, look in emphasis.formula_looks(list(labels), sweep.sample.users).items():
        if look["label"] != style.OTHER_FORMULAS:
            look["label"] = labels[name]
        looks[name] = look
    return looks


def _looks_at_the_notch(sweep: FinishedSweep) -> Looks:
    """The built-in formulas do not see a notch, so only FE and the user's are drawn there."""
    looks = {NOTCHES: _OF_FE[FE]}
    for name, look in emphasis.formula_looks(sweep.sample.users, sweep.sample.users).items():
        looks[peaks.at_notch(name)] = look
    return {source: look for source, look in looks.items() if peaks.has_results(good_rows(sweep), source)}


def looks_at(sweep: FinishedSweep, place: str) -> Looks:
    if place == NOTCH:
        return _looks_at_the_notch(sweep)
    return _looks_at_the_ends(sweep)


def _chosen_place(sweep: FinishedSweep, place: str | None) -> str:
    if place is None:
        return peaks.governing_place(good_rows(sweep))
    return pick(place, (END, NOTCH), "place")


def _finish_peaks(axis: KeyAxis, stress: str, place: str = END) -> Axes:
    if axis.ax.dataLim.y0 < 0:
        axis.ax.axhline(0, color=style.GREY, linewidth=0.8)
    style.legend_inside(axis.ax)
    labels = _NOTCH_LABELS if place == NOTCH else _Y_LABELS
    return axis.finish(labels[stress])


def _dots(axis: KeyAxis, rows: Sequence[Row], y: Array, look: dict[str, Any]) -> None:
    step = len(rows) // _MOST_DOTS + 1
    if step % 2 == 0:  # an even step would keep pace with a key that alternates
        step += 1
    axis.ax.plot(axis.x(rows)[::step], y[::step], ".", markersize=3.5, color=look["color"], label=look["label"])


def every_source(sweep: FinishedSweep, key: str, rows: Sequence[Row], place: str, stress: str, ax: Axes) -> Axes:
    """Draw the peaks of some rows, with a curve for FE and for each formula."""
    axis = KeyAxis(ax, sweep, key)
    for source, look in looks_at(sweep, place).items():
        axis.line(rows, peaks.larger_end(rows, source, stress), look)
    return _finish_peaks(axis, stress, place)


def each_end(sweep: FinishedSweep, ends: Sequence[str], stress: str, ax: Axes) -> Axes:
    """Draw FE's peaks at these plate ends, and the largest tension where the peak peel is a compression."""
    rows, axis = good_rows(sweep), KeyAxis(ax, sweep, chosen_key(sweep, None))
    for number, end in enumerate(ends):
        label = f"FE, {end} end" if len(ends) > 1 else "FE"
        look, found = style.family_look(number), peaks.peak(rows, f"fe.{end}", stress)
        axis.line(rows, found, look | {"linestyle": "-", "label": label})
        if stress == "peel" and (found < 0).any():
            tension = column(rows, f"fe.{end}.tensile_peel")
            axis.line(rows, tension, look | _DASHED | {"label": f"{label}, largest tension"})
    return _finish_peaks(axis, stress)


@explained
def sweep_peaks(
    sweep: FinishedSweep,
    which: str = "shear",
    ax: Axes | None = None,
    *,
    key: str | None = None,
    place: str | None = None,
) -> Axes:
    """Plot a sweep's peak stress (MPa) against a varied key, at the plate end where it is larger, or beside a notch.

    With one varied key there is a curve for FE and for each formula, with a few of those in front. A grid of two keys
    gives a curve of FE for each value of the other key, and more keys give a dot for each case. Without FE, the first
    formula takes its place.

    Args:
        sweep: What `comparisons.sweep` returned.
        which: "shear", which is drawn as a magnitude, or "peel", which keeps its sign.
        ax: The axes to draw on. The default is new ones.
        key: The varied key on the x axis.
        place: "end" or "notch". The default is the notch if it governs in any case.

    Returns:
        The axes.
    """
    which, key, place = pick(which, STRESSES, "stress"), chosen_key(sweep, key), _chosen_place(sweep, place)
    ax, rows, looks = style.axes_or_new(ax), good_rows(sweep), looks_at(sweep, place)
    if not looks:
        return style.lacking(ax, "No case has a result there")
    if len(inputs(sweep)) == 1:
        return every_source(sweep, key, rows, place, which, ax)
    source = next(iter(looks))
    name = looks[source]["label"]
    if source in sweep.models:
        source = peaks.main_formula(sweep) or source
        name = formula_label(source)
    axis = KeyAxis(ax, sweep, key)
    if has_curves(sweep):
        for number, (label, part) in enumerate(slices(sweep, key, rows).items()):
            look = style.family_look(number) | {"label": f"{name}, {label}"}
            axis.line(part, peaks.larger_end(part, source, which), look)
    else:
        _dots(axis, rows, peaks.larger_end(rows, source, which), _OF_FE[FE] | {"label": name})
    return _finish_peaks(axis, which, place)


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
    name = peaks.main_formula(sweep) if model is None else pick(model, sweep.models, "model")
    ax = style.axes_or_new(ax)
    if not (name and peaks.has_results(rows, FE)):
        return style.lacking(ax, "This needs FE and a formula")
    axis = KeyAxis(ax, sweep, key)
    _dots(axis, rows, peaks.ratios(rows, name, which), emphasis.formula_looks([name], sweep.sample.users)[name])
    style.legend_inside(ax)
    return axis.finish(f"Peak {which} / FE")


@explained
def sweep_stress_intensity(sweep: FinishedSweep, ax: Axes | None = None, *, key: str | None = None) -> Axes:
    """Plot the stress intensity K (MPa·√m) at a sweep's notch against a varied key, with and without the plate.

    Of several notches, it is the largest K.

    Args:
        sweep: What `comparisons.sweep` returned for a beam with `beam.notches`.
        ax: The axes to draw on. The default is new ones.
        key: The varied key on the x axis.

    Returns:
        The axes.
    """
    key, rows, ax = chosen_key(sweep, key), good_rows(sweep), style.axes_or_new(ax)
    if not np.isfinite(column(rows, f"{NOTCHES}.stress_intensity")).any():
        return style.lacking(ax, "This needs FE and a notch")

    def plated(rows: Sequence[Row]) -> Array:
        return column(rows, f"{NOTCHES}.stress_intensity") / ROOT_METRE

    def bare(rows: Sequence[Row]) -> Array:
        return column(rows, f"{NOTCHES}.unplated") / ROOT_METRE

    axis = KeyAxis(ax, sweep, key)
    bare_look = {"color": style.GREY, "label": "FE, without the plate"} | _DASHED
    if is_grid_of_two(sweep):
        parts = slices(sweep, key, rows)
        for number, (label, part) in enumerate(parts.items()):
            axis.line(part, plated(part), style.family_look(number) | {"linestyle": "-", "label": f"FE, {label}"})
        for part in parts.values():
            axis.line(part, bare(part), bare_look)
    elif has_curves(sweep):
        axis.line(rows, plated(rows), style.FE | {"label": "FE, with the plate"})
        axis.line(rows, bare(rows), bare_look)
    else:
        _dots(axis, rows, plated(rows), style.FE | {"label": "FE, with the plate"})
        _dots(axis, rows, bare(rows), bare_look | {"color": style.PALETTE[1]})
    ax.axhline(0, color=style.GREY, linewidth=0.8)
    style.legend_inside(ax)
    return axis.finish("Stress intensity K (MPa·√m)")
