"""The loads and the supports in a sketch, whose span runs from 0 to 1."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D

from bondline import Case, Pull
from bondline.curve import Array
from comparisons.text import short

TEXT: dict[str, Any] = {"fontsize": 8.5, "ha": "center", "parse_math": False}
EDGE: dict[str, Any] = {"edgecolor": "#222222", "linewidth": 0.7}
_LOAD_COLOUR, _EARLIER_COLOUR = "#A5312A", "#44505c"
_LINE, _LETTER = 0.028, 0.011
"""The height of a line of text, and the width of a letter."""
_MOST_LINES = 3
"""Point loads whose labels would need more lines are summed up in one."""
_ROLLER, _BASE = 0.012, 0.03
_ROLLERS: dict[str, Any] = {"ls": "", "marker": "o", "ms": 4, "mfc": "white", "mec": "#222222", "mew": 0.7}

Line = list[tuple[float, str]]
"""The texts of one line, each with the position of its middle."""


class _Arrows(NamedTuple):
    """How the loads of one stage are drawn."""

    colour: str
    line: str
    filling: str
    weight: float
    """The width of a shaft over the size of its head."""
    udl_height: float
    udl_places: Array

    def draw(self, ax: Axes, x: Any, low: float, high: float, downward: bool, size: float) -> None:
        ax.vlines(x, low, high, color=self.colour, linewidth=size * self.weight, linestyle=self.line, zorder=3)
        if downward:
            tip, head = low, MarkerStyle("v").transformed(Affine2D().translate(0, 0.5))
        else:
            tip, head = high, MarkerStyle("^").transformed(Affine2D().translate(0, -0.5))
        look: dict[str, Any] = {"color": self.colour, "mfc": self.filling, "mew": 0.7, "markersize": size}
        ax.plot(x, np.full(np.size(x), tip), linestyle="", marker=head, zorder=3, **look)


_AT_BONDING = _Arrows(_EARLIER_COLOUR, "--", "white", 1 / 7, 0.03, np.linspace(0.02, 0.98, 25))
_AFTER_BONDING = _Arrows(_LOAD_COLOUR, "-", _LOAD_COLOUR, 1 / 5, 0.035, np.linspace(0, 1, 26))


def _in_lines(labels: Line) -> list[Line]:
    """Put each label, from left to right, into the lowest line that has room for it."""
    lines: list[Line] = []
    for at, text in labels:
        half = _LETTER * len(text) / 2
        at = float(np.clip(at, half - 0.02, 1.02 - half))
        for line in lines:
            last_at, last_text = line[-1]
            if last_at + _LETTER * (len(last_text) / 2 + 1) < at - half:
                line.append((at, text))
                break
        else:
            lines.append([(at, text)])
    return lines


def _centred(words: list[str]) -> list[Line]:
    """Put the words into as few lines as the sketch has room for."""
    lines: list[str] = []
    for text in words:
        if lines and _LETTER * (len(lines[-1]) + len(text)) < 0.95:
            lines[-1] += f",   {text}"
        else:
            lines.append(text)
    return [[(0.5, line)] for line in lines]


def _point_words(force: float, at: float) -> str:
    return f"{short(force / 1000)} kN at {short(at, 5)}"


def _total_words(forces: list[float]) -> str:
    return f"{len(forces)} point loads, {short(sum(forces) / 1000)} kN in all"


def _point_lines(case: Case) -> list[Line]:
    """Label the point loads that come after bonding. Their arrows give their signs."""
    points = sorted(point for point in case.statics.points if point.force)
    lines = _in_lines([(point.at / case.beam.span, _point_words(abs(point.force), point.at)) for point in points])
    if len(lines) > _MOST_LINES:
        return _centred([_total_words([point.force for point in points])])
    return lines


def _later_words(case: Case) -> list[str]:
    """Name all that comes after bonding, but for the point loads."""
    loads, words = case.loads, []
    if case.statics.udl:
        words.append(f"q = {short(case.statics.udl)} kN/m")
    if loads.factor != 1 and (case.statics.strips or loads.pull):
        words.append(f"load factor {short(loads.factor)} included")
    if loads.temperature_profile:
        soffit, top = loads.temperature_profile.at([0, case.beam.section.depth]) + loads.temperature_change
        words.append(f"ΔT profile: soffit {soffit:+.4g} °C, top {top:+.4g} °C")
    elif loads.temperature_change:
        words.append(f"ΔT = {loads.temperature_change:+.4g} °C")
    if loads.moisture_change:
        words.append(f"moisture {100 * loads.moisture_change:+.4g}%")
    if case.plate.prestress:
        words.append(f"prestress = {short(case.plate.prestress / 1000)} kN")
    return words


def _earlier_words(case: Case) -> list[str]:
    """Name the loads that the bare beam has carried."""
    stages = {"precracked under": case.statics_of_precracking, "before bonding (dashed):": case.statics_at_bonding}
    sentences = []
    for opening, statics in stages.items():
        words = [f"{short(statics.udl)} kN/m"] if statics.udl else []
        points = sorted(point for point in statics.points if point.force)
        if len(points) > 2:
            words.append(_total_words([point.force for point in points]))
        else:
            words += [_point_words(point.force, point.at) for point in points]
        if words:
            sentences.append(f"{opening} {', '.join(words)}")
    return sentences


def _draw_arrows(ax: Axes, case: Case, top: float) -> float:
    """Draw the loads on the beam's top face, and return the height that they reach."""
    stages = ((case.statics_at_bonding, _AT_BONDING), (case.statics, _AFTER_BONDING))
    reach = top
    if case.plate.face == "top":
        reach += 0.025
    for statics, arrows in stages:
        if statics.udl:
            reach += arrows.udl_height
            arrows.draw(ax, arrows.udl_places, top, reach, statics.udl > 0, size=4)
            ax.plot([0, 1], [reach, reach], color=arrows.colour, linestyle=arrows.line, linewidth=0.7)
    points = [(point, arrows) for statics, arrows in stages for point in statics.points if point.force]
    if points:
        reach = max(reach + 0.03, top + 0.07)
    for point, arrows in points:
        arrows.draw(ax, [point.at / case.beam.span], top, reach, point.force > 0, size=7)
    return reach


def draw_loads(ax: Axes, case: Case, top: float) -> float:
    """Draw the loads on the top face, with `loads.factor` applied, and return the height reached.

    All words stand above all arrows, so that none is struck through.
    """
    reach = _draw_arrows(ax, case, top)
    if case.loads.pull and case.plate.face == "bottom":
        reach += _BASE
    lines = [(line, _LOAD_COLOUR) for line in _point_lines(case) + _centred(_later_words(case))]
    lines += [(line, _EARLIER_COLOUR) for line in _centred(_earlier_words(case))]
    for number, (line, colour) in enumerate(lines):
        for at, text in line:
            ax.text(at, reach + 0.012 + number * _LINE, text, color=colour, **TEXT)
    return reach + 0.015 + len(lines) * _LINE


def _wall(ax: Axes, corner: tuple[float, float], width: float, height: float) -> None:
    ax.add_patch(Rectangle(corner, width, height, fill=False, hatch="/////", linewidth=0))


def draw_pull(ax: Axes, case: Case, pull: Pull, depth: float, tip: tuple[float, float]) -> None:
    """Draw the base that the block slides on, its held face, and the force on the plate's `tip`."""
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
    arrow = {"arrowstyle": "-|>", "color": _LOAD_COLOUR, "linewidth": 1.4, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (tip[0] + 0.07, tip[1]), tip, arrowprops=arrow)
    force = f"{short(case.total_load / 1000)} kN"
    ax.text(tip[0] + 0.075, tip[1], force, color=_LOAD_COLOUR, va="center", **TEXT).set(ha="left")


def draw_supports(ax: Axes, case: Case, depth: float) -> None:
    """Draw a wall for a fixed end, a triangle for a pinned one, and a pad for a bearing."""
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
