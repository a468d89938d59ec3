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
    ax.plot(along * check.at, scale * check.demand, "o", color="black", markersize=5, clip_on=False, label="governs")
    ax.set_xlim(0, along * case.beam.span)
    ax.set_ylim(0, 1.12 * np.max([demand, capacity]))
    x_label = f"From {span_origin(case)} ({units.along_span.name})"
    style.labelled(ax, x_label, f"{quantity} ({units.unit(check.dimension)})")


def _limit_at_plate_end(result: CheckOutcome, check: Check, ax: Axes) -> None:
    """Mark what a free plate end may carry, and by how much its shear force exceeds that."""
    units = result.system
    at, scale = units.span_scale * check.at, units.scale(check.dimension)
    colour = style.GREY if check.passed else _FAILS
    ax.plot(
        at, scale * check.capacity, "D", color=colour, markersize=5, clip_on=False, label="limit at the plate's end"
    )
    if not check.passed:
        ax.plot([at, at], [scale * check.capacity, scale * check.demand], color=_FAILS, linewidth=3, label="fails")
        ax.set_ylim(0, max(ax.get_ylim()[1], 1.12 * scale * check.demand))


def diagrams(result: CheckOutcome) -> Figure:
    """Return the moment and the shear force, each with the resistance to it."""
    checks = result.checks
    figure, (left, right) = style.panels(2, legend_rows=2, height=2.3)
    _along_span(result, checks["bending"], checks.get("bare_beam"), "Moment", left)
    _along_span(result, checks["shear"], checks.get("bare_shear"), "Shear force", right)
    if "end_shear" in checks and checks["end_shear"].demand:
        _limit_at_plate_end(result, checks["end_shear"], right)
    return style.legend_below(figure, [left, right], columns=3)
