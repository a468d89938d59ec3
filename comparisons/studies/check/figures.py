"""The demand and the resistance along the span."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analytic.formulas.design.code import Check
from bondline.beam.places import span_origin
from comparisons.drawing import style

from .result import CheckOutcome

_FAILS = "#a3261d"
_BARE: dict[str, Any] = {"color": style.GREY, "linewidth": 1.1, "linestyle": (0, (4, 2))}


def _along_span(result: CheckOutcome, check: Check, bare: Check | None, quantity: str, ax: Axes) -> None:
    case, units, diagram = result.case, result.system, check.diagram
    assert diagram
    along, scale = units.span_scale, units.scale(check.dimension)
    at, demand, capacity = along * diagram.at, scale * diagram.demand, scale * diagram.capacity
    ax.plot(at, demand, color="black", linewidth=1.8, label="factored load")
    ax.plot(at, capacity, color=style.PALETTE[0], linewidth=1.8, label="design resistance")
    if bare and bare.diagram:
        ax.plot(along * bare.diagram.at, scale * bare.diagram.capacity, label="without the repair", **_BARE)
    if not check.passed:
        ax.fill_between(at, capacity, demand, where=demand > capacity, color=_FAILS, alpha=0.35, label="fails")
    ax.plot(along * check.at, scale * check.demand, "o", color="black", markersize=5, label="section that governs")
    ax.set_xlim(0, along * case.beam.span)
    ax.set_ylim(0, 1.12 * np.max([demand, capacity]))
    x_label = f"from {span_origin(case)} ({units.along_span.name})"
    style.labelled(ax, x_label, f"{quantity} ({units.unit(check.dimension)})")


def diagrams(result: CheckOutcome) -> Figure:
    """Return the moment and the shear force, each with the resistance to it."""
    checks = result.checks
    figure, (left, right) = style.panels(2, legend_rows=1, height=2.5)
    _along_span(result, checks["bending"], checks.get("bare_beam"), "moment", left)
    _along_span(result, checks["shear"], checks.get("bare_shear"), "shear force", right)
    return style.legend_below(figure, [left, right], columns=5)
