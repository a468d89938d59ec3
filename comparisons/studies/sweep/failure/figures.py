"""The plots of a sweep of the failure load. Each draws one panel, with loads in kN."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline import InputError
from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from comparisons.drawing import style
from comparisons.studies.sweep.job import Row
from comparisons.studies.sweep.presenting import KeyAxis, chosen_key, has_curves, inputs, slices, valid_rows
from comparisons.studies.sweep.results import FinishedSweep, column

from .verdict import FE, MEASURED, group_of, label_of

_MOST_GROUPS, _FEW_POINTS, _MANY_POINTS = 8, 40, 500
_MARKERS = "o^sv*DP<>h"
"""Neighbours in this list differ in outline even when they are small."""


def kilonewtons(rows: Sequence[Row], name: str) -> Array:
    """A measured load that could not be read is text, and is left out."""
    return np.abs([value if isinstance(value := row.get(name), float) else np.nan for row in rows]) / 1e3


def methods(sweep: FinishedSweep) -> list[str]:
    """Those that give a load in some case: FE, the user's formulas, and then the built-in ones."""
    if not sweep.failure:
        raise InputError("holds stresses and no failure loads; run it with failure=True", "sweep")
    names = dict.fromkeys([FE, *sweep.sample.users, *sweep.models])
    return [name for name in names if any(row.get(f"{name}.load") is not None for row in valid_rows(sweep))]


def _chosen_method(sweep: FinishedSweep, method: str | None) -> str | None:
    found = methods(sweep)
    if method is None:
        return found[0] if found else None
    return FE if method.casefold() == "fe" and FE in found else pick(method, found, "method")


def _line_look(sweep: FinishedSweep, method: str) -> dict[str, Any]:
    """Without markers, which tell the mode."""
    users = sweep.sample.users
    if method == FE or method in users:
        return (style.FE if method == FE else style.own_look(users.index(method))) | {"marker": ""}
    return style.look(sweep.models.index(method)) | {"linewidth": 1.2, "marker": ""}


def _groups(names: Sequence[str], order: Sequence[str]) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    """For each name of `order` that occurs: the name, which of the points have it, and its markers."""
    look: dict[str, Any] = {"linestyle": "none", "rasterized": len(names) > _MANY_POINTS}
    look |= {} if len(names) <= _FEW_POINTS else {"markersize": 4.5, "markeredgewidth": 0.9}
    for number, name in enumerate(order):
        if (chosen := np.array(names) == name).any():
            yield name, chosen, style.data_look(number) | look | {"marker": _MARKERS[number % len(_MARKERS)]}


def _modes(sweep: FinishedSweep) -> list[str]:
    """All that occur, in one order for every figure of the sweep."""
    found = (row.get(f"{method}.mode") for method in methods(sweep) for row in valid_rows(sweep))
    return [mode for mode in dict.fromkeys(found) if mode]


def _mark_modes(axis: KeyAxis, rows: Sequence[Row], method: str, modes: Sequence[str], colour: Any) -> None:
    x, load = axis.x(rows), kilonewtons(rows, f"{method}.load")
    for _, chosen, look in _groups([row.get(f"{method}.mode") or "" for row in rows], modes):
        filled = {"markerfacecolor": colour, "zorder": 3.1} if method == FE else {"markerfacecolor": "white"}
        axis.ax.plot(x[chosen], load[chosen], **look | filled | {"color": colour, "markersize": look["markersize"] - 1})


def _finish_loads(axis: KeyAxis, rows: Sequence[Row], drawn: Sequence[str], modes: Sequence[str]) -> Axes:
    """The measured loads, and the legend's key to the modes."""
    if np.isfinite(measured := kilonewtons(rows, MEASURED)).any():
        axis.ax.plot(axis.x(rows), measured, "x", label="measured", color="black", markersize=7, zorder=3.5)
    for mode, _, look in _groups([row.get(f"{each}.mode") or "" for each in drawn for row in rows], modes):
        axis.ax.plot([], [], label=mode, color="black", linestyle="none", marker=look["marker"], markerfacecolor="none")
    axis.ax.set_ylim(0, 1.06 * axis.ax.dataLim.y1 if axis.ax.dataLim.y1 > 0 else 1)
    style.legend_inside(axis.ax)
    return axis.finish("Failure load (kN)")


def every_method(sweep: FinishedSweep, key: str, rows: Sequence[Row], ax: Axes) -> Axes:
    """The loads of some rows, with a curve for FE and for each formula."""
    axis, modes = KeyAxis(ax, sweep, key), _modes(sweep)
    for method in methods(sweep):
        look = _line_look(sweep, method)
        axis.line(rows, kilonewtons(rows, f"{method}.load"), label_of(method), look)
        _mark_modes(axis, rows, method, modes, look["color"])
    return _finish_loads(axis, rows, methods(sweep), modes)


@explained
def sweep_loads(
    sweep: FinishedSweep, ax: Axes | None = None, *, key: str | None = None, method: str | None = None
) -> Axes:
    """Plot a sweep's failure loads (kN) against a varied key. The marker of each point tells its mode.

    With one varied key there is a curve for FE and for each formula. A grid of two keys gives one method's curve for
    each value of the other key, and more keys give a point for each case.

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
    if has_curves(sweep) and len(inputs(sweep)) == 2:
        for number, (label, part) in enumerate(slices(sweep, key, rows).items()):
            axis.line(part, kilonewtons(part, f"{name}.load"), label, style.look(number) | {"marker": ""})
            _mark_modes(axis, part, name, modes, style.look(number)["color"])
    else:
        look = _line_look(sweep, name)
        dots = {"linestyle": "none", "marker": ".", "markersize": 3, "color": look["color"]}
        axis.line(rows, kilonewtons(rows, f"{name}.load"), label_of(name), look if has_curves(sweep) else dots)
        _mark_modes(axis, rows, name, modes, look["color"])
    return _finish_loads(axis, rows, [name], modes)


def _test_groups(sweep: FinishedSweep, method: str) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    """The tests by the verdict's groups if it has a few, and otherwise by the mode that the method predicts."""
    rows, verdict = valid_rows(sweep), sweep.verdict
    if verdict and verdict.by and len(verdict.groups) <= _MOST_GROUPS:
        spellings = {name.casefold(): name for name in verdict.groups}
        return _groups([spellings.get(group_of(row, verdict.by).casefold(), "") for row in rows], list(verdict.groups))
    modes = [row.get(f"{method}.mode") or "no mode given" for row in rows]
    has_load = np.isfinite(column(rows, f"{method}.load"))
    return _groups(
        [mode if given else "" for mode, given in zip(modes, has_load, strict=True)], [*_modes(sweep), "no mode given"]
    )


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
        return style.lacking(ax, "This needs measured and predicted loads")
    measured, predicted = kilonewtons(rows, MEASURED), kilonewtons(rows, f"{name}.load")
    for label, chosen, look in _test_groups(sweep, name):
        ax.plot(predicted[chosen], measured[chosen], label=label, **look)
    both = np.array([measured, predicted])[:, np.isfinite(measured) & (predicted > 0)]
    is_wide = both.max() > 20 * both.min()
    limits = (both.min() / 1.3, both.max() * 1.3) if is_wide else (0, both.max() * 1.08)
    ax.plot(limits, limits, color="black", linewidth=0.9)
    ax.text(0.97, 0.03, "unsafe side", transform=ax.transAxes, ha="right", color=style.GREY)
    ax.set(xlim=limits, ylim=limits)
    style.labelled(ax, f"Predicted by {label_of(name)} (kN)", "Measured (kN)")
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
        return style.lacking(ax, "This needs measured and predicted loads")
    axis = KeyAxis(ax, sweep, key)
    for label, chosen, look in _test_groups(sweep, name):
        ax.plot(axis.x(rows)[chosen], ratios[chosen], label=label, **look)
    ax.axhline(1, color="black", linewidth=0.9)
    ax.set_ylim(0, 1.08 * np.nanmax(ratios, initial=1.4))
    style.legend_inside(ax)
    return axis.finish(f"Measured / {label_of(name)}")
