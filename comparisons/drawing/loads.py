"""The loads and the supports in a sketch, whose span runs from 0 to 1."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D

from bondline import Case, Pull

TEXT: dict[str, Any] = {"fontsize": 8.5, "ha": "center", "parse_math": False}
EDGE: dict[str, Any] = {"edgecolor": "#222222", "linewidth": 0.7}
_LOAD, _EARLIER = "#A5312A", "#44505c"
_LINE, _LETTER, _MOST_LINES = 0.028, 0.011, 3
_ROLLER, _BASE = 0.012, 0.03
_ROLLERS: dict[str, Any] = {"ls": "", "marker": "o", "ms": 4, "mfc": "white", "mec": "#222222", "mew": 0.7}


def _arrows(ax: Axes, x: Any, low: float, high: float, downward: bool, size: float, earlier: bool = False) -> None:
    """Those of the `earlier` load, which was there at bonding, are dashed and have open heads."""
    colour, line, filling = (_EARLIER, "--", "white") if earlier else (_LOAD, "-", _LOAD)
    ax.vlines(x, low, high, color=colour, linewidth=size / (7 if earlier else 5), linestyle=line, zorder=3)
    tip = np.full(np.size(x), low if downward else high)
    head = MarkerStyle("v" if downward else "^").transformed(Affine2D().translate(0, 0.5 if downward else -0.5))
    ax.plot(x, tip, linestyle="", color=colour, marker=head, mfc=filling, mew=0.7, markersize=size, zorder=3)


def _in_lines(labels: list[tuple[float, str]]) -> list[list[tuple[float, str]]]:
    """Each label, from left to right, in the lowest line that has room for it."""
    lines: list[list[tuple[float, str]]] = []
    for at, text in labels:
        half = _LETTER * len(text) / 2
        at = float(np.clip(at, half - 0.02, 1.02 - half))
        free = (line for line in lines if line[-1][0] + _LETTER * (len(line[-1][1]) / 2 + 1) < at - half)
        if (line := next(free, None)) is None:
            lines.append(line := [])
        line.append((at, text))
    return lines


def _later_words(case: Case) -> list[str]:
    """All that comes after bonding, but for the point loads."""
    loads, udl, profile = case.loads, case.statics.udl, case.loads.temperature_profile
    faces = profile.at([0, case.beam.section.depth]) + loads.temperature_change if profile else (0, 0)
    words = (
        (udl, f"q = {udl:.4g} kN/m"),
        (loads.factor != 1 and (case.statics.strips or loads.pull), f"load factor {loads.factor:.4g} included"),
        (loads.temperature_change and not profile, f"ΔT = {loads.temperature_change:+.4g} °C"),
        (profile, f"ΔT profile: soffit {faces[0]:+.4g} °C, top {faces[1]:+.4g} °C"),
        (loads.moisture_change, f"moisture {100 * loads.moisture_change:+.4g}%"),
        (case.plate.prestress, f"prestress = {case.plate.prestress / 1000:.4g} kN"),
    )
    return [text for value, text in words if value]


def _earlier_words(case: Case) -> list[str]:
    statics = case.statics_at_bonding
    points = sorted(point for point in statics.points if point.force)
    words = [f"{point.force / 1000:.4g} kN at {point.at:.5g}" for point in points]
    if len(points) > 2:
        words = [f"{len(points)} point loads, {sum(point.force for point in points) / 1000:.4g} kN in all"]
    words = [f"{statics.udl:.4g} kN/m"] * bool(statics.udl) + words
    return [f"before bonding (dashed): {', '.join(words)}"] if words else []


def _centred(words: list[str]) -> list[list[tuple[float, str]]]:
    """The words in as few lines as the sketch has room for."""
    lines: list[str] = []
    for text in words:
        if lines and _LETTER * (len(lines[-1]) + len(text)) < 0.95:
            lines[-1] += f",   {text}"
        else:
            lines.append(text)
    return [[(0.5, line)] for line in lines]


def draw_loads(ax: Axes, case: Case, top: float) -> float:
    """Draw them on the top face, with `loads.factor` applied, and return the height reached.

    All words stand above all arrows, so that none is struck through.
    """
    statics, span = case.statics, case.beam.span
    reach, both = top + (0.025 if case.plate.face == "top" else 0), ((case.statics_at_bonding, True), (statics, False))
    for udl, earlier in ((each.udl, earlier) for each, earlier in both if each.udl):
        reach += 0.03 if earlier else 0.035
        places = np.linspace(0.02, 0.98, 25) if earlier else np.linspace(0, 1, 26)
        _arrows(ax, places, top, reach, udl > 0, 4, earlier)
        ax.plot([0, 1], [reach] * 2, color=_EARLIER if earlier else _LOAD, ls="--" if earlier else "-", linewidth=0.7)
    arrows = [(point, earlier) for each, earlier in both for point in each.points if point.force]
    reach = max(reach + 0.03, top + 0.07) if arrows else reach
    for point, earlier in arrows:
        _arrows(ax, [point.at / span], top, reach, point.force > 0, 7, earlier)
    points = sorted(point for point, earlier in arrows if not earlier)
    lines = _in_lines([(point.at / span, f"{abs(point.force) / 1000:.4g} kN at {point.at:.5g}") for point in points])
    if len(lines) > _MOST_LINES:
        lines = [[(0.5, f"{len(points)} point loads, {sum(point.force for point in points) / 1000:.4g} kN in all")]]
    coloured = [(line, _LOAD) for line in lines + _centred(_later_words(case))]
    coloured += [(line, _EARLIER) for line in _centred(_earlier_words(case))]
    if case.loads.pull and case.plate.face == "bottom":
        reach += _BASE
    for number, (line, colour) in enumerate(coloured):
        for at, text in line:
            ax.text(at, reach + 0.012 + number * _LINE, text, color=colour, **TEXT)
    return reach + 0.015 + len(coloured) * _LINE


def _wall(ax: Axes, corner: tuple[float, float], width: float, height: float) -> None:
    ax.add_patch(Rectangle(corner, width, height, fill=False, hatch="/////", linewidth=0))


def draw_pull(ax: Axes, case: Case, pull: Pull, depth: float, tip: tuple[float, float]) -> None:
    """The base that the block slides on, its held face, and the force on the plate's `tip`."""
    face, outward = (0.0, -1) if case.plate.face == "top" else (depth, 1)
    ax.plot(np.linspace(0.03, 0.97, 14), [face + outward * _ROLLER / 2] * 14, **_ROLLERS)
    ax.hlines(face + outward * _ROLLER, 0, 1, color="#222222", linewidth=1.5)
    _wall(ax, (0, face + outward * _ROLLER), 1, outward * (_BASE - _ROLLER))
    ax.text(0.5, face - outward * 0.022, "slides on a rigid base", va="center", **TEXT)
    end, away = (1.0, 1) if pull.held == "near" else (0.0, -1)
    ax.plot([end + away * _ROLLER / 2] * 3, depth * np.array([0.2, 0.5, 0.8]), **_ROLLERS)
    ax.vlines(end + away * _ROLLER, 0, depth, color="#222222", linewidth=1.5)
    _wall(ax, (end + away * _ROLLER, 0), away * (_BASE - _ROLLER), depth)
    ax.text(end + away * (_BASE + 0.018), depth / 2, "held", rotation=90, va="center", **TEXT)
    arrow = {"arrowstyle": "-|>", "color": _LOAD, "linewidth": 1.4, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (tip[0] + 0.07, tip[1]), tip, arrowprops=arrow)
    ax.text(tip[0] + 0.075, tip[1], f"{case.total_load / 1000:.4g} kN", color=_LOAD, va="center", **TEXT).set(ha="left")


def draw_supports(ax: Axes, case: Case, depth: float) -> None:
    """A wall for a fixed end, a triangle for a pinned one, and a pad for a bearing."""
    beam = case.beam
    for x, support in enumerate(beam.ends):
        if support == "fixed":
            _wall(ax, (1 if x else -0.02, -0.04), 0.02, depth + 0.08)
            ax.vlines(x, -0.04, depth + 0.04, color="#222222", linewidth=1.5, zorder=3)
        elif support == "pinned":
            pad = 0.007 if beam.bearings else 0.0
            if beam.bearings:
                length = max(beam.bearings.length / beam.span, 0.012)
                ax.add_patch(Rectangle((x - length / 2, -pad), length, pad, facecolor="#555555", **EDGE))
            ax.fill([x, x - 0.016, x + 0.016], [-pad, -0.03 - pad, -0.03 - pad], facecolor="white", **EDGE)
            if x or "fixed" in beam.ends:  # it rolls
                ax.hlines(-0.037 - pad, x - 0.02, x + 0.02, color="#222222", linewidth=0.7)
