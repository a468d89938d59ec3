"""The plots of a sweep of the failure load. Each draws one panel, with loads in kN."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from comparisons.drawing import emphasis, style
from comparisons.studies.sweep.axes import KeyAxis, chosen_key, has_curves, is_grid_of_two, slices
from comparisons.studies.sweep.results import FinishedSweep, inputs, valid_rows
from comparisons.studies.sweep.rows import Row, column

from .verdict import FE, MEASURED, group_of, label_of
from .wording import methods

_MOST_GROUPS = 8
_FEW_POINTS = 40
"""More points get smaller markers."""
_MANY_POINTS = 500
"""More points are drawn as pixels, which keeps the file small."""
_MARKERS = "o^sv*DP<>h"
"""Neighbours in this list differ in outline even when they are small."""
_NO_MODE = "no mode given"
_NEEDS_TESTS = "This needs measured and predicted loads"
_SHEAR, _SHEAR_FORMULA = "shear", "mc2010-shear"


class _Group(NamedTuple):
    """The points that share a marker."""

    name: str
    chosen: Any
    """For each point, whether it belongs."""
    look: dict[str, Any]


def _kilonewtons(rows: Sequence[Row], name: str) -> Array:
    """A measured load that could not be read is text, and is left out."""
    values = (row.get(name) for row in rows)
    return np.abs([value if isinstance(value, float | int) else np.nan for value in values]) / 1e3


def _chosen_method(sweep: FinishedSweep, method: str | None) -> str | None:
    found = methods(sweep)
    if method is None:
        return next(iter(found), None)
    if method.casefold() == "fe" and FE in found:
        return FE
    return pick(method, found, "method")


def _formulas(sweep: FinishedSweep) -> list[str]:
    return [method for method in methods(sweep) if method != FE]


def _first_formulas(sweep: FinishedSweep) -> list[str]:
    """The formula for shear stands in front if shear governs a case by FE, or lies under a formula for bending."""
    for row in valid_rows(sweep):
        if row.get(f"{FE}.mode") == _SHEAR or any(row.get(f"{name}.above_shear") for name in sweep.models):
            return [_SHEAR_FORMULA]
    return []


def in_front(sweep: FinishedSweep) -> list[str]:
    """Return the methods that stand out where all are drawn."""
    formulas = emphasis.in_front(_formulas(sweep), sweep.sample.users, _first_formulas(sweep))
    return [method for method in methods(sweep) if method == FE or method in formulas]


def _looks(sweep: FinishedSweep, formulas: Sequence[str]) -> dict[str, dict[str, Any]]:
    """Return the look of FE and of these formulas. The lines have no markers, since those tell the mode."""
    looks = emphasis.formula_looks(formulas, sweep.sample.users, _first_formulas(sweep))
    looks[FE] = style.FE | {"label": "FE"}
    return {method: look | {"marker": ""} for method, look in looks.items()}


def _groups(names: Sequence[str], order: Sequence[str]) -> Iterator[_Group]:
    """Yield a group for each name of `order` that some point has."""
    shared: dict[str, Any] = {"linestyle": "none", "rasterized": len(names) > _MANY_POINTS}
    if len(names) > _FEW_POINTS:
        shared |= {"markersize": 4.5, "markeredgewidth": 0.9}
    for number, name in enumerate(order):
        chosen = np.array(names) == name
        if chosen.any():
            yield _Group(name, chosen, style.data_look(number) | shared | {"marker": _MARKERS[number % len(_MARKERS)]})


def _modes(sweep: FinishedSweep) -> list[str]:
    """Return all that occur, in one order for every figure of the sweep."""
    rows = valid_rows(sweep)
    found = dict.fromkeys(row.get(f"{method}.mode") for method in methods(sweep) for row in rows)
    return [mode for mode in found if mode]


def _modes_by(rows: Sequence[Row], method: str) -> list[str]:
    return [row.get(f"{method}.mode") or "" for row in rows]


def _ring_outside(ax: Axes, rows: Sequence[Row], method: str, x: Array, y: Array) -> None:
    is_outside = np.array([bool(row.get(f"{method}.outside")) for row in rows], dtype=bool) & np.isfinite(y)
    emphasis.mark_outside(ax, x[is_outside], y[is_outside])


def _mark_points(axis: KeyAxis, rows: Sequence[Row], method: str, modes: Sequence[str], colour: Any) -> None:
    """Give each load the marker of its mode, and a ring if it lies outside its formula's range. FE's are filled."""
    x, load = axis.x(rows), _kilonewtons(rows, f"{method}.load")
    for group in _groups(_modes_by(rows, method), modes):
        look: dict[str, Any] = group.look | {"color": colour, "markerfacecolor": "white"}
        look["markersize"] -= 1
        if method == FE:
            look |= {"markerfacecolor": colour, "zorder": 3.1}
        axis.ax.plot(x[group.chosen], load[group.chosen], **look)
    _ring_outside(axis.ax, rows, method, x, load)


def _finish_loads(axis: KeyAxis, rows: Sequence[Row], marked: Sequence[str], modes: Sequence[str]) -> Axes:
    """Add the measured loads and the key to the modes. The `marked` methods set the scale, and the faint ones not."""
    ax, measured = axis.ax, _kilonewtons(rows, MEASURED)
    if np.isfinite(measured).any():
        ax.plot(axis.x(rows), measured, "x", label="measured", color="black", markersize=7, zorder=3.5)
    for group in _groups([mode for method in marked for mode in _modes_by(rows, method)], modes):
        key = {"color": "black", "linestyle": "none", "marker": group.look["marker"], "markerfacecolor": "none"}
        style.legend_entry(ax, group.name, key)
    loads = [measured, *(_kilonewtons(rows, f"{method}.load") for method in marked)]
    largest = np.nanmax(loads, initial=0)
    ax.set_ylim(0, 1.08 * min(ax.dataLim.y1, 1.4 * largest) if largest else 1)
    style.legend_inside(ax)
    if list(marked) == [FE]:
        return axis.finish("Failure load by FE (kN)")
    return axis.finish("Failure load (kN)")


def every_method(sweep: FinishedSweep, key: str, rows: Sequence[Row], ax: Axes) -> Axes:
    """Draw the loads of some rows, with a curve for FE and for each formula."""
    axis, modes = KeyAxis(ax, sweep, key), _modes(sweep)
    looks, front = _looks(sweep, _formulas(sweep)), in_front(sweep)
    for method in methods(sweep):
        axis.line(rows, _kilonewtons(rows, f"{method}.load"), looks[method])
        if method in front:
            _mark_points(axis, rows, method, modes, looks[method]["color"])
        else:
            _ring_outside(ax, rows, method, axis.x(rows), _kilonewtons(rows, f"{method}.load"))
    return _finish_loads(axis, rows, front, modes)


@explained
def sweep_loads(
    sweep: FinishedSweep, ax: Axes | None = None, *, key: str | None = None, method: str | None = None
) -> Axes:
    """Plot a sweep's failure loads (kN) against a varied key. The marker of each point tells its mode.

    With one varied key there is a curve for FE and for each formula, with a few of those in front. A grid of two keys
    gives one method's curve for each value of the other key, and more keys give a point for each case.

    Args:
        sweep: What `comparisons.sweep` returned with `failure=True`.
        ax: The axes to draw on. The default is new ones.
        key: The varied key on the x axis.
        method: "fe" or a formula's name, to draw it alone.

    Returns:
        The axes.
    """
    key, name, rows = chosen_key(sweep, key), _chosen_method(sweep, method), valid_rows(sweep)
    ax = style.axes_or_new(ax)
    if not name:
        return style.lacking(ax, "No case has a load")
    if len(inputs(sweep)) == 1 and method is None:
        return every_method(sweep, key, rows, ax)
    axis, modes = KeyAxis(ax, sweep, key), _modes(sweep)
    if is_grid_of_two(sweep):
        for number, (label, part) in enumerate(slices(sweep, key, rows).items()):
            if name != FE:
                label = f"{label_of(name)}, {label}"
            look = style.look(number) | {"marker": "", "label": label}
            axis.line(part, _kilonewtons(part, f"{name}.load"), look)
            _mark_points(axis, part, name, modes, look["color"])
    else:
        look = _looks(sweep, [name])[name]
        if not has_curves(sweep):
            look |= {"linestyle": "none", "marker": ".", "markersize": 3, "markevery": None, "markeredgewidth": 0}
        axis.line(rows, _kilonewtons(rows, f"{name}.load"), look)
        _mark_points(axis, rows, name, modes, look["color"])
    return _finish_loads(axis, rows, [name], modes)


def _test_groups(sweep: FinishedSweep, method: str) -> Iterator[_Group]:
    """Group the tests as the verdict does if it has a few groups, and otherwise by the mode that the method gives."""
    rows, verdict = valid_rows(sweep), sweep.verdict
    if verdict and verdict.by and len(verdict.groups) <= _MOST_GROUPS:
        spellings = {name.casefold(): name for name in verdict.groups}
        return _groups([spellings.get(group_of(row, verdict.by).casefold(), "") for row in rows], list(verdict.groups))
    names = []
    for row in rows:
        has_load = row.get(f"{method}.load") is not None
        names.append((row[f"{method}.mode"] or _NO_MODE) if has_load else "")
    return _groups(names, [*_modes(sweep), _NO_MODE])


def _plot_tests(ax: Axes, sweep: FinishedSweep, method: str, x: Array, y: Array) -> None:
    for group in _test_groups(sweep, method):
        ax.plot(x[group.chosen], y[group.chosen], label=group.name, **group.look)
    _ring_outside(ax, valid_rows(sweep), method, x, y)


@explained
def sweep_parity(sweep: FinishedSweep, ax: Axes | None = None, *, method: str | None = None) -> Axes:
    """Plot the measured failure loads of a sweep's cases against the predicted ones, in kN.

    A point below the diagonal is on the unsafe side.

    Args:
        sweep: What `comparisons.sweep` returned with `failure=True` and a column `test.failure_load`.
        ax: The axes to draw on. The default is new ones.
        method: "fe" or a formula's name. The default is FE, or without FE the first formula.

    Returns:
        The axes.
    """
    name, rows, ax = _chosen_method(sweep, method), valid_rows(sweep), style.axes_or_new(ax)
    if not (name and sweep.verdict and np.isfinite(column(rows, f"{name}.test_ratio")).any()):
        return style.lacking(ax, _NEEDS_TESTS)
    measured, predicted = _kilonewtons(rows, MEASURED), _kilonewtons(rows, f"{name}.load")
    _plot_tests(ax, sweep, name, predicted, measured)
    both = np.array([measured, predicted])[:, np.isfinite(measured) & (predicted > 0)]
    is_wide = both.max() > 20 * both.min()
    if is_wide:
        limits = (both.min() / 1.3, both.max() * 1.3)
    else:
        limits = (0, both.max() * 1.08)
    ax.plot(limits, limits, color="black", linewidth=0.9)
    ax.text(0.97, 0.03, "unsafe side", transform=ax.transAxes, ha="right", color=style.GREY)
    ax.set(xlim=limits, ylim=limits)
    style.labelled(ax, f"{label_of(name)} (kN)", "Measured (kN)")
    if is_wide:
        style.logarithmic(ax, "xy")
    style.legend_inside(ax)
    return ax


@explained
def sweep_test_ratios(
    sweep: FinishedSweep, ax: Axes | None = None, *, key: str | None = None, method: str | None = None
) -> Axes:
    """Plot the measured failure load over the predicted one against a varied key. Below 1 is the unsafe side.

    Args:
        sweep: What `comparisons.sweep` returned with `failure=True` and a column `test.failure_load`.
        ax: The axes to draw on. The default is new ones.
        key: The varied key on the x axis.
        method: "fe" or a formula's name. The default is FE, or without FE the first formula.

    Returns:
        The axes.
    """
    key, name, rows = chosen_key(sweep, key), _chosen_method(sweep, method), valid_rows(sweep)
    ax, ratios = style.axes_or_new(ax), column(rows, f"{name}.test_ratio")
    if not (name and np.isfinite(ratios).any()):
        return style.lacking(ax, _NEEDS_TESTS)
    axis = KeyAxis(ax, sweep, key)
    _plot_tests(ax, sweep, name, axis.x(rows), ratios)
    ax.axhline(1, color="black", linewidth=0.9)
    ax.set_ylim(0, 1.08 * np.nanmax(ratios, initial=1.4))
    style.legend_inside(ax)
    return axis.finish(f"Measured / {label_of(name)}")
