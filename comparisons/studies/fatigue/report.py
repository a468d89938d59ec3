"""The report of `bondline fatigue`."""

import math
import shlex
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from comparisons.drawing import style
from comparisons.reporting.page import Block, Bullets, Heading, Page, Paragraph, Picture
from comparisons.reporting.sections import closing, the_beam, title_of
from comparisons.text import command_words
from comparisons.variants.wording import variant_text
from meshes.levels import interfaces

from . import wording
from .result import ASSUMPTIONS, FatigueOutcome, Life

_METHOD = (
    "The crack grows by Paris' law, da/dN = growth·(ΔK / at_range)^exponent, and not at all below the threshold. The"
    " range is ΔK = Kmax − max(Kmin, 0), so a dead load or a prestress counts only by keeping the crack open or closed."
    " K comes from the J-integral of a plane-stress model, which is solved at several depths. K jumps where the crack"
    " enters another width or material, so each layer is integrated by itself. Plane stress makes K soar on the face"
    " of a flange. The crack passes that spike within a few cycles."
)
_ROOT_M = math.sqrt(1e3)
# Lives that differ by more than this factor are drawn on a logarithmic axis.
_WIDE_APART = 30
_IF_NONE_GROWS = 1e7
# The range of K of the bare beam leaves the figure where it is this many times that of the plated one.
_FAR_ABOVE = 5
_CYCLE_UNITS = ((1e9, "Cycles (billions)"), (1e6, "Cycles (millions)"), (1e3, "Cycles (thousands)"), (0.0, "Cycles"))
_FACE: dict[str, Any] = {"color": style.GREY, "linewidth": 0.6, "zorder": 1.5}
_PASSED: dict[str, Any] = {"marker": "X", "color": "#c00000", "linestyle": "none", "markersize": 7, "zorder": 5}


class _Line(NamedTuple):
    label: str
    life: Life
    look: dict[str, Any]


def _lines(outcome: FatigueOutcome) -> list[_Line]:
    bare = _Line("FE without the plate", outcome.unplated, style.look(1))
    if outcome.case.is_control:
        return [bare._replace(look=style.FE)]
    lines = [_Line("FE with the plate", outcome.plated, style.FE)]
    if outcome.loose:
        lines.append(_Line(f"FE, {wording.loose_label(outcome)}", outcome.loose, style.look(0)))
    return [*lines, bare]


def _variant_lines(outcome: FatigueOutcome) -> list[_Line]:
    lines = [
        _Line(variant_text(variant.values, outcome.units), variant.plated, style.family_look(number))
        for number, variant in enumerate(outcome.variants)
    ]
    if all(variant.unplated is outcome.unplated for variant in outcome.variants):
        lines.append(_Line("FE without the plate", outcome.unplated, {"color": style.GREY, "linewidth": 1.2}))
    return lines


def _cycles_to_show(life: Life) -> float:
    """Return the life. A crack that stops creeps toward its last depth, so most of its way is enough."""
    if life.cycles is not None:
        return life.cycles
    growing = np.isfinite(life.cycles_to_depth)
    depth = life.depth[growing]
    return 1.3 * float(np.interp(0.1 * depth[0] + 0.9 * depth[-1], depth, life.cycles_to_depth[growing]))


def _draw_growth(ax: Axes, lines: list[_Line]) -> None:
    lives = [cycles for cycles in (_cycles_to_show(line.life) for line in lines) if cycles] or [_IF_NONE_GROWS]
    is_logarithmic = max(lives) > _WIDE_APART * min(lives)
    longest = 1.04 * max(lives)
    unit, label = next((max(size, 1.0), name) for size, name in _CYCLE_UNITS if longest >= size)
    if is_logarithmic:
        unit, label, longest = 1.0, "Cycles", 1.5 * longest
    for name, life, look in lines:
        growing = np.isfinite(life.cycles_to_depth)
        cycles, depth = life.cycles_to_depth[growing], life.depth[growing]
        if life.cycles is None:  # it stays at its last depth for ever
            cycles, depth = np.append(cycles, max(longest, cycles[-1])), np.append(depth, depth[-1])
        ax.plot(cycles / unit, depth, label=name, **look)
        for passed in life.passed:
            if not passed.assumed:
                ax.plot(
                    passed.cycles / unit,
                    passed.depth,
                    label="a strength is passed",
                    clip_on=passed.cycles > longest,
                    **_PASSED,
                )
    if is_logarithmic:
        ax.set_xscale("log")
        ax.set_xlim(min(lives) / 30, longest)
    else:
        ax.set_xlim(0, longest / unit)
    ax.set_ylim(0, 1.04 * max(line.life.depth[-1] for line in lines))
    style.labelled(ax, label, "Depth of the crack (mm)")


def _draw_range(ax: Axes, lines: list[_Line], threshold: float | None) -> None:
    tops = []
    for name, life, look in lines:
        ax.plot(life.depth, life.range / _ROOT_M, label=name, **look)
        # The spike on the face of a flange would flatten the rest, so the axis ends below it.
        even = np.interp(np.linspace(life.depth[0], life.depth[-1], 200), life.depth, life.range)
        tops.append(max(life.range[0], life.range[-1], float(np.percentile(even, 95))))
    highest = max(tops)
    if any(tops[:-1]):  # the bare beam comes last
        highest = min(highest, _FAR_ABOVE * max(tops[:-1]))
    highest = max(highest, threshold or 0.0, *(line.life.range[0] for line in lines))
    if threshold:
        ax.axhline(threshold / _ROOT_M, label="threshold", color=style.GREY, linestyle=":", linewidth=1.2)
    ax.set_xlim(left=0)
    ax.set_ylim(0, 1.15 * highest / _ROOT_M or 1.0)
    style.labelled(ax, "Depth of the crack (mm)", "Range of K (MPa·√m)")


def _picture(name: str, outcome: FatigueOutcome, lines: list[_Line], caption: str) -> Picture:
    case, life = outcome.case, outcome.plated
    assert case.fatigue
    threshold = case.fatigue.threshold
    plots = [lambda ax: _draw_growth(ax, lines), lambda ax: _draw_range(ax, lines, threshold)]
    figure = style.side_by_side(plots, columns=5, height=3.0)
    growth, ranges = figure.axes
    for level in interfaces(case, case.beam.notches[life.notch].at):
        if life.depth[0] <= level <= life.depth[-1]:
            growth.axhline(level, **_FACE)
            ranges.axvline(level, **_FACE)
            where: dict[str, Any] = {"xy": (0.01, level), "xycoords": growth.get_yaxis_transform(), "xytext": (0, 2)}
            growth.annotate("change of section", textcoords="offset points", color=style.GREY, fontsize=8, **where)
    return Picture(name, figure, caption)


@style.house_style()
def page(outcome: FatigueOutcome) -> Page:
    """Return the report. It leads with the crack's depth against cycles, and the range of K against depth."""
    case = outcome.case
    caption = "The crack's depth against cycles, and the range of K against depth, by FE and Paris' law."
    blocks: list[Block] = [
        Paragraph(f"{wording.headline(outcome)} {wording.TRUST}", lead=True),
        _picture("growth", outcome, _lines(outcome), caption),
        Bullets(outcome.warnings, warning=True),
        wording.life_table(outcome),
    ]
    variants = wording.variant_table(outcome)
    if variants:
        picture = _picture("variants", outcome, _variant_lines(outcome), "The same for each variant.")
        blocks += [Heading("The variants"), picture, variants]
    blocks += the_beam(case)
    command = shlex.join(["bondline", "fatigue", "case.toml", *command_words(outcome.options)])
    appendix = [Heading("Method"), Paragraph(_METHOD), *closing(case, command, [], ASSUMPTIONS)]
    return Page(title_of(case), "Fatigue life", blocks, appendix)
