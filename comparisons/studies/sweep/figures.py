"""A sweep's figures. Peaks are drawn as magnitudes, which stay continuous when the governing end changes sides."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from bondline.beam.case import ENDS
from bondline.curve import Array
from bondline.profile import STRESSES
from bondline.reading.keys import kind_of
from comparisons.drawing import style
from comparisons.reporting.page import Picture
from comparisons.variants.plans import Plan
from comparisons.variants.wording import heading_of, name_of, quantity_text, value_text

from . import peaks
from .tasks import Row

_MOST_DOTS, _MOST_CURVES, _MOST_KEYS = 300, 8, 10
_LARGER_END = "Magnitudes, at the plate end where they are larger."
Looks = Mapping[str, tuple[str, dict[str, Any]]]
"""The label and the look of each source of stresses: FE, 3D or a model."""


class _Line(NamedTuple):
    label: str
    rows: Sequence[Row]
    shear: Array
    peel: Array
    look: dict[str, Any]


def _are_numbers(key: str, rows: Sequence[Row]) -> bool:
    return bool(kind_of(key)) and all(isinstance(row.get(key), float | None) for row in rows)


def _positions(ax: Axes, key: str, rows: Sequence[Row]) -> Array:
    """The key's values along x; text takes evenly spaced places."""
    if _are_numbers(key, rows):
        return peaks.column(rows, key)
    places = {name: place for place, name in enumerate(dict.fromkeys(value_text(row.get(key)) for row in rows))}
    step = math.ceil(len(places) / 5)
    ax.set_xticks(
        range(0, len(places), step), [name[: 64 // len(range(0, len(places), step)) - 3] for name in places][::step]
    )
    ax.margins(x=0.15)
    return np.array([places[value_text(row.get(key))] for row in rows], dtype=float)


def _finish(ax: Axes, plan: Plan, key: str, x: Array, y_label: str) -> None:
    """A logarithmic range gets a logarithmic axis, and so does a list that looks like one."""
    ax.set(xlabel=heading_of(key), ylabel=y_label)
    ax.grid(True)
    known = np.unique(x[np.isfinite(x)])
    if not len(known):
        return
    if key in plan.logarithmic and known[-1] < 0:
        ax.set_xscale("symlog", linthresh=-known[-1] / 10)
    elif known[0] > 0 and (
        key in plan.logarithmic or (20 * known[0] < known[-1] and np.median(known) < 0.2 * known[-1])
    ):
        style.logarithmic(ax, "x")


def _against(plan: Plan, key: str, lines: Sequence[_Line], name: str, caption: str) -> Picture:
    figure, axes = style.panels(2, math.ceil(len(lines) / 3))
    everything = [row for line in lines for row in line.rows]
    for stress, ax in zip(STRESSES, axes, strict=True):
        places = _positions(ax, key, everything)
        for x, line in zip(np.split(places, np.cumsum([len(line.rows) for line in lines])), lines, strict=False):
            order, look = np.argsort(x), dict(line.look)
            look.update(marker="o" if len(x) <= 15 else "", markersize=3)
            if np.isfinite(y := getattr(line, stress)).any():
                ax.plot(x[order], y[order], label=line.label, **look)
        _finish(ax, plan, key, places, f"Peak {stress}, magnitude (MPa)")
    return Picture(name, style.legend_below(figure, axes), caption)


def _line(source: str, rows: Sequence[Row], label: str, look: dict[str, Any]) -> _Line:
    shear, peel = (peaks.larger_end(rows, source, f"peak_{stress}") for stress in STRESSES)
    return _Line(label, rows, shear, peel, look)


def _each_end(plan: Plan, rows: Sequence[Row]) -> Iterator[Picture]:
    """Where one curve would hide the other end, or that the largest peel is a compression."""
    lines, nothing, pressed = [], np.full(len(rows), np.nan), False
    for k, end in enumerate(ENDS if (both := peaks.ends_differ(rows)) else [rows[0].get("fe.governing_end", "left")]):
        shear, peel, pull = (
            peaks.at_end(rows, "fe", name, end) for name in ("peak_shear", "peak_peel", "tensile_peel")
        )
        label, look = f"{end} end" if both else "FE", style.look(k) | {"linestyle": "-"}
        lines += [_Line(label, rows, shear, peel, look)]
        if (pull < 0.99 * peel).any():
            pressed = True
            lines += [_Line(f"{label}, largest tension", rows, nothing, pull, look | {"linestyle": "--"})]
    if both or pressed:
        caption = f"FE at {'each' if both else 'the'} plate end."
        caption += " Where a dashed line leaves its solid one, the largest peel is a compression." * pressed
        yield _against(plan, plan.keys[0], lines, "ends", caption)


def peak_curves(plan: Plan, rows: list[Row], looks: Looks) -> Iterator[Picture]:
    """For one key, or a grid of two."""

    def every_source(key: str, part: Sequence[Row], name: str, caption: str) -> Picture:
        lines = [_line(source, part, *look) for source, look in looks.items()]
        return _against(plan, key, lines, name, f"{caption} {_LARGER_END}")

    if len(plan.keys) == 1:
        yield every_source(plan.keys[0], rows, "peaks", f"Peak stresses against the {name_of(plan.keys[0])}.")
        yield from _each_end(plan, rows) if "fe" in looks else ()
        return
    across, along = sorted(plan.keys, key=lambda key: (_are_numbers(key, rows), len({row.get(key) for row in rows})))
    groups: dict[object, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.get(across), []).append(row)
    shown = [(quantity_text(across, v), part) for v, part in groups.items()][:: math.ceil(len(groups) / _MOST_CURVES)]
    if "fe" in looks:
        lines = [
            _line("fe", part, f"{name_of(across)[:24]} {text}", style.look(k)) for k, (text, part) in enumerate(shown)
        ]
        yield _against(plan, along, lines, "fe-peaks", f"FE peak stresses against the {name_of(along)}. {_LARGER_END}")
    for k, (text, part) in enumerate(shown if looks.keys() - {"fe"} else (), 1):
        yield every_source(along, part, f"peaks-{k}", f"Peak stresses with the {name_of(across)} at {text}.")


def scatters(plan: Plan, rows: list[Row], looks: Looks, model: str | None) -> Iterator[Picture]:
    """One model's ratio to FE against each key; or the peaks, where there is only one of the two."""
    rows, source = rows[:: math.ceil(len(rows) / _MOST_DOTS) | 1], model or "fe"
    label, look = looks[source]
    for k, key in enumerate(plan.keys[:_MOST_KEYS], 1):
        figure, axes = style.panels(2, height=2.1)
        for stress, ax in zip(STRESSES, axes, strict=True):
            x, as_ratio = _positions(ax, key, rows), model and "fe" in looks
            y = peaks.ratios(rows, source, stress) if as_ratio else peaks.larger_end(rows, source, f"peak_{stress}")
            ax.plot(x, y, ".", markersize=3.5, color=look["color"])
            _finish(ax, plan, key, x, f"Peak {stress} / FE" if as_ratio else f"Peak {stress} (MPa)")
        yield Picture(f"map-{k}", figure, f"{label} against the {name_of(key)}; the other keys vary too.")


def _stresses(key: str, rows: Sequence[Row], sources: Looks, end: str, name: str, place: str) -> Picture:
    """The first source is drawn solid and the second dashed, in one colour for each value."""
    lines = math.ceil(len(rows) / (6 if _are_numbers(key, rows) else 3))
    figure, axes = style.panels(2, 1 + lines)
    colours, reach = colormaps["viridis"](np.linspace(0, 0.88, len(rows))), 0.0
    for row, colour in zip(rows, colours, strict=True):
        for source, dashes in zip(sources, ("-", "--"), strict=False):
            if curves := row["curves"].get(source, {}).get(end):
                distance, shear, peel = np.array(curves)
                label = quantity_text(key, row.get(key))
                axes[0].plot(distance, shear, dashes, color=colour, linewidth=1.5, label=label)
                axes[1].plot(distance, peel, dashes, color=colour, linewidth=1.5)
                reach = distance[np.abs(peel) > 0.1 * np.abs(peel).max()].max(initial=reach)
    for stress, ax in zip(STRESSES, axes, strict=True):
        ax.margins(x=0.01)
        style.labelled(ax, f"Distance from the plate's {place} (mm)", f"{stress.title()} (MPa)")
    if 0 < 1.6 * reach < axes[1].get_xlim()[1]:
        axes[1].set_xlim(min(axes[1].dataLim.x0, 0) - 0.01 * reach, 1.6 * reach)
    title = name_of(key)[0].upper() + name_of(key)[1:]
    columns = math.ceil(len(rows) / lines)
    style.legend(figure, axes, loc="lower center", ncols=columns, borderaxespad=0.1, columnspacing=1, title=title)
    first, *second = (label for label, _ in sources.values())
    lines_of = first + "".join(f" (solid) and {label} (dashed)" for label in second)
    caption = f"Stresses by {lines_of}, for each value in the legend."
    return Picture(name, figure, caption + " The shear is reversed, as seen from behind." * (end == "right"))


def stress_curves(key: str, rows: Sequence[Row], looks: Looks) -> Iterator[Picture]:
    """The stresses near the plate end for each value of one key, as the papers draw them."""
    if _are_numbers(key, rows):
        rows = [rows[k] for k in np.argsort(peaks.column(rows, key))]
    first, *others = [name for name in looks if any(name in row["curves"] for row in rows)] or [""]
    if not first:
        return
    found = [row["curves"][first] for row in rows if first in row["curves"]]
    largest = {end: max(np.abs(each[end][1]).max() for each in found if end in each) for each in found for end in each}
    alike = all(
        len(each) == 2 and np.allclose(each["left"], each["right"], rtol=0.01, atol=0.01 * largest["left"])
        for each in found
    )
    ends = ["left"] if alike else sorted(largest, key=lambda end: -largest[end])
    for k, pair in enumerate([[first, other] for other in others] or [[first]]):
        for end in ends:
            name = "-".join(["stresses", *[str(k + 1)] * (k > 0), *[end] * (len(ends) > 1)])
            yield _stresses(
                key, rows, {each: looks[each] for each in pair}, end, name, "end" if alike else f"{end} end"
            )
