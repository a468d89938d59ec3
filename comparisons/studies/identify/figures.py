"""The law over its data, and the test beside the solution with that law."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline.arguments import explained
from comparisons.drawing import style
from comparisons.text import kN

from .result import IdentifiedLaw

_MOST_MARKERS = 60


def _markers(number: int) -> dict[str, Any]:
    return {**style.data_look(number), "linestyle": "none"}


def _solver(result: IdentifiedLaw) -> str:
    return "FE with the law" if result.fe else "shear lag with the law"


def _data_label(result: IdentifiedLaw, name: str, what: str) -> str:
    several_files = len({series.name for series in result.found.fit.record}) > 1
    return f"{name}: {what}" if several_files else f"your {what}"


@explained
def bond_law(result: IdentifiedLaw, ax: Axes | None = None) -> Axes:
    """Draw the shear against the slip: the law that was found, over the record reduced by differences.

    Args:
        result: What `identify` returns.
        ax: The axes to draw on. By default a new figure is made.
    """
    ax, law, found = style.axes_or_new(ax), result.law, result.found
    right = 1.15 * law.slip[-1]
    for number, points in enumerate(result.points):
        look = _markers(number)
        if points.from_gauges:
            look |= {"markersize": 3, "markeredgewidth": 0.5, "alpha": 0.6, "zorder": 2.5}
        label = _data_label(result, points.name, "gauges" if points.from_gauges else "load and slip")
        ax.plot(points.slip, points.shear, label=label, **look)
    ax.plot(*law, label="the law found", color="black", linewidth=1.6, marker="o", markersize=4, zorder=3)
    if not found.is_whole:
        ax.axvspan(found.reach, right, label="beyond the record", **style.GAP)
    ax.set_xlim(-0.02 * right, right)
    ax.set_ylim(-0.1 * law.strength, 1.35 * law.strength)
    style.legend_inside(ax)
    return style.labelled(ax, "Slip (mm)", "Shear (MPa)")


@explained
def pull_curve(result: IdentifiedLaw, ax: Axes | None = None) -> Axes:
    """Draw the load against the slip at the loaded end: the test, and the solution with the law that was found.

    Args:
        result: What `identify` returns.
        ax: The axes to draw on. By default a new figure is made.
    """
    ax, fit = style.axes_or_new(ax), result.found.fit
    slip, load = result.curve
    ax.plot(slip, load / 1e3, label=_solver(result), **style.FE)
    for number, series in enumerate(fit.zeroed_record):
        if series.is_slip:
            look = _markers(number)
            look["markevery"] = math.ceil(len(series.load) / _MOST_MARKERS)
            label = _data_label(result, series.name, "load and slip")
            ax.plot(series.values[:, 0], series.load / 1e3, label=label, **look)
    right = min(slip.max(), 1.3 * max(result.found.reach, result.law.slip[-1]))
    ax.set_xlim(-0.02 * right, 1.05 * max(right, result.found.reach))
    style.legend_inside(ax)
    return style.labelled(ax, "Slip at the loaded end (mm)", "Load (kN)")


@explained
def pull_strains(result: IdentifiedLaw, ax: Axes | None = None) -> Axes:
    """Draw the plate's strain at a few loads: the gauges, and the solution with the law that was found.

    Args:
        result: What `identify` returns.
        ax: The axes to draw on. By default a new figure is made.
    """
    ax = style.axes_or_new(ax)
    gauged = [series for series in result.found.fit.zeroed_record if not series.is_slip]
    if not gauged:
        return style.lacking(ax, "The record has no gauges.")
    fullest = max(gauged, key=lambda series: np.isfinite(series.values).sum())
    for number, level in enumerate(result.gauge_levels(fullest), len(result.points)):
        ax.plot(level.x, 1e6 * level.computed, label=_solver(result), **style.FE)
        look = _markers(number)
        ax.plot(level.gauge_x, 1e6 * level.gauges, label=f"your gauges at {kN(level.load, 3)} kN", **look)
    style.legend_inside(ax)
    return style.labelled(ax, "x from the plate's free end (mm)", "Plate strain (µε)")
