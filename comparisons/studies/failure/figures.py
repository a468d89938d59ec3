"""The figures of a failure study. Each takes matplotlib axes, or makes them with pyplot, and returns them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from bondline import InputError, Profile
from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from comparisons.drawing import style
from comparisons.scoring.figures import finished
from comparisons.scoring.matches import curve_of
from comparisons.scoring.positions import graded_sample
from comparisons.scoring.wording import SHOWN
from comparisons.text import number
from fem.beam.failure import Failure, LoadPath

from .result import FailureOutcome
from .stages import crossing, few_steps, last_step
from .wording import kN, place_of

_EVENT_MARKERS = "sDpv^"
_MOST_POINTS, _MOST_MARKERS, _LONGEST_LABEL = 3000, 30, 32
_ELASTIC: dict[str, Any] = {"color": "#a9b1b9", "linewidth": 2.2, "zorder": 1.9}
_VISIBLE_CRACK, _NO_CRACK = 0.05, 1e-6
"""In mm."""


def _displacement_label(result: FailureOutcome, quantity: str) -> str:
    case = result.case
    if case.loads.pull:
        return "Slip at the loaded end (mm)" if quantity == "slip" else "Travel of the pulled end (mm)"
    if quantity == "slip":
        return "Slip where the debond starts (mm)"
    return f"Deflection at {'the tip' if 'free' in case.beam.ends else 'mid-span'} (mm)"


def _draw_events(ax: Axes, fe: Failure, moved: Array) -> None:
    """An event between two steps is put on the line between them."""
    for k, event in enumerate(fe.events):
        first = max(event.step - 1, 0)
        step, share = crossing(fe.path.factor[first : event.step + 2], event.factor) or (0, 1.0)
        at = share * moved[first + step] + (1 - share) * moved[first + step - 1] if step else moved[event.step]
        governs = event.name == fe.mode
        look: dict[str, Any] = {"marker": "*" if governs else _EVENT_MARKERS[k % 5], "markersize": 15 if governs else 8}
        look |= {"color": style.GREY if event.beyond_model else "black", "markeredgecolor": "white", "zorder": 4}
        ax.plot(at, event.factor * fe.case.total_load / 1e3, linestyle="none", label=event.name, **look)


def _draw_measured(ax: Axes, result: FailureOutcome, quantity: str) -> None:
    loads = result.fe.path.factor * result.case.total_load / 1e3
    for k, match in enumerate(result.curves):
        if match.quantity != quantity:
            continue
        curve, look = match.curve, style.data_look(k)
        peak = int(np.abs(curve.load).argmax())
        kept = np.union1d(np.arange(0, len(curve.load), len(curve.load) // _MOST_POINTS + 1), [peak])
        name = curve.name if len(curve.name) <= _LONGEST_LABEL else f"{curve.name[:15]}…{curve.name[-16:]}"
        spacing = 0.06 if len(kept) > _MOST_MARKERS else None
        ax.plot(match.measured[kept], curve.load[kept] / 1e3, label=name, linewidth=0.8, markevery=spacing, **look)
        if place := place_of(match):
            ax.plot(match.computed, loads, label=f"FE{place}", **style.look(k + 2))
    if result.case.test and (tested := result.case.test.failure_load):
        level = np.sign(result.case.total_load) * tested / 1e3
        ax.axhline(level, label="failure load of the test", color=style.GREY, linewidth=1, linestyle=(0, (6, 2, 1, 2)))


@explained
def load_path(result: FailureOutcome, against: str = "deflection", ax: Axes | None = None) -> Axes:
    """The load against the deflection or the slip, with the events, the bare beam and your own curves.

    Args:
        result: What `comparisons.failure` returned.
        against: "deflection" or "slip". Both count from the start of loading, in mm.
        ax: The axes to draw on.
    """
    fe, quantity, ax = result.fe, pick(against, ("deflection", "slip"), "quantity"), style.axes_or_new(ax)

    def points(path: LoadPath) -> tuple[Array, Array]:
        return getattr(path, quantity) - getattr(path, quantity)[0], path.factor * fe.case.total_load / 1e3

    moved, loads = points(fe.path)
    peak = min(fe.failure_step, last_step(fe))
    ax.plot(moved[: peak + 1], loads[: peak + 1], label="FE", **style.FE)
    if peak < last_step(fe):
        ax.plot(
            moved[peak:], loads[peak:], label="FE past failure", color="black", linewidth=1, linestyle=(0, (1, 1.5))
        )
    if quantity == "deflection" and (bare := getattr(fe, "unplated_path", None)):
        ax.plot(*points(bare), label="FE without the plate", **style.look(0))
    _draw_events(ax, fe, moved)
    _draw_measured(ax, result, quantity)
    style.legend_inside(ax)
    return style.labelled(ax, _displacement_label(result, quantity), "Load (kN)")


@explained
def failure_loads(result: FailureOutcome, ax: Axes | None = None) -> Axes:
    """The failure load of each formula, beside those of FE and of the test.

    Args:
        result: What `comparisons.failure` returned.
        ax: The axes to draw on. An open marker is a formula that is used outside its validity.
    """
    ax = style.axes_or_new(ax)
    found = {name: each for name, each in result.models.items() if each.load is not None}
    for row, each in enumerate(found.values()):
        load = abs(each.load or 0) / 1e3
        ax.plot([0, load], [row, row], color=style.GREY, linewidth=0.8)
        ax.plot(load, row, marker="o", color=style.PALETTE[0], markerfacecolor="white" if each.outside else None)
    ax.axvline(abs(result.fe.load) / 1e3, label="FE", **style.FE)
    if result.case.test and (tested := result.case.test.failure_load):
        ax.axvline(tested / 1e3, label="test", **style.look(1))
    ax.set_yticks(range(len(found)), list(found), parse_math=False)
    ax.set(xlim=(0, 1.05 * ax.get_xlim()[1]), ylim=(max(len(found), 1) - 0.5, -0.5))
    style.legend_inside(ax)
    return style.labelled(ax, "Failure load (kN)", "")


def _checked_step(fe: Failure, step: int) -> int:
    """A negative step counts from the end."""
    if not -last_step(fe) - 1 <= step <= last_step(fe):
        raise InputError(f"must be a step of the path, 0 to {last_step(fe)}", "step", step)
    return step % (last_step(fe) + 1)


def _window(result: FailureOutcome, quantity: str) -> tuple[float, float]:
    """The zone that comes off, for the bond's stresses on an elastic beam. Else the plate, or half of it."""
    fe, length = result.fe, result.case.plate_length
    if result.analysis == "cracking" and result.case.is_symmetric:
        return 0.0, length / 2
    if result.analysis == "cracking" or result.case.loads.pull or quantity not in ("shear", "peel"):
        return 0.0, length
    start = next((event.x for event in fe.events[::-1] if event.x is not None and "bond" in event.name), 0.0)
    x = np.linspace(0, length, 4001)
    stress = np.abs(getattr(fe.profile(fe.failure_step), quantity)(x))
    near = np.abs(x - start) <= length / 3
    high = x[near & (stress >= 0.5 * np.nanmax(stress[near]))]
    reach = 2 * np.abs(high - start).max() + (12 if quantity == "peel" else 20) * result.case.adhesive.thickness
    return max(start - reach, 0.0), min(start + reach, length)


@explained
def bond_stages(
    result: FailureOutcome, quantity: str = "shear", ax: Axes | None = None, *, steps: Iterable[int] | None = None
) -> Axes:
    """A quantity along the bond at a few loads up to failure. For cracking concrete, over the elastic solution.

    Args:
        result: What `comparisons.failure` returned.
        quantity: "shear" or "peel" (MPa), "strain" of the plate (µε), or "plate_force" (kN).
        ax: The axes to draw on.
        steps: The steps of the path to draw, in place of those few. The shear of a cracked beam swings at every
            crack, so by default it is drawn at failure alone.
    """
    fe, ax = result.fe, style.axes_or_new(ax)
    quantity = pick(quantity, ("shear", "peel", "strain", "plate_force"), "quantity")
    if quantity == "peel" and result.analysis == "cracking":
        return style.lacking(ax, "In the cracking analysis the plate only slips, so there is no peel.")
    low, high = _window(result, quantity)
    x = np.unique(np.append(np.linspace(low, high, 600), graded_sample(result.case, 60)))
    x = x[(x >= low) & (x <= high)]

    def draw(profile: Profile | None, **look: Any) -> None:
        if profile and (curve := curve_of(profile, quantity)):
            ax.plot(x, curve(x) * SHOWN[quantity][2], **look)

    usual = [fe.failure_step] if result.analysis == "cracking" and quantity == "shear" else few_steps(fe)
    drawn = usual if steps is None else [_checked_step(fe, step) for step in steps]
    for k, step in enumerate(drawn):
        factor, fails = float(fe.path.factor[step]), bool(step == fe.failure_step)
        look = style.FE | {"linewidth": 1.3} if step == drawn[-1] else style.family_look(k)
        draw(fe.profile(step), label=f"{kN(factor * fe.case.total_load)} kN" + ", failure" * fails, **look)
        if result.analysis == "cracking":
            draw(result.elastic_profile(factor), label="elastic, at the same loads", **_ELASTIC)
    return finished(ax, quantity, result.case.gaps)


@explained
def crack_pattern(result: FailureOutcome, ax: Axes | None = None, *, step: int | None = None) -> Axes:
    """The cracks of a reinforced concrete beam. A line's thickness grows with the crack's width.

    Args:
        result: What `comparisons.failure` returned.
        ax: The axes to draw on.
        step: The step of the path. By default it is that of the failure; -1 is the last, which shows the mechanism.
    """
    fe, case, ax = result.fe, result.case, style.axes_or_new(ax)
    if result.analysis != "cracking":
        return style.lacking(ax, "Only the cracking analysis has a crack pattern.")
    step = fe.failure_step if step is None else _checked_step(fe, step)
    fields = fe.fields(step)
    beam = fields.cells_in("beam")
    corners, width = fields.points[fields.cells[beam]], fields.cell_data["crack_width"][beam]
    width = np.where(width > _NO_CRACK, width, 0.0)
    angle, shown = np.radians(fields.cell_data["crack_angle"][beam]), width >= min(_VISIBLE_CRACK, width.max() / 4)
    half = 0.55 * np.ptp(corners, axis=1) * np.column_stack([np.cos(angle), np.sin(angle)])
    lines = np.stack([corners.mean(axis=1) - half, corners.mean(axis=1) + half], axis=1)[shown & (width > 0)]
    thickness = 0.35 + 2.4 * np.sqrt(np.minimum(width[shown & (width > 0)] / 1.5, 1))
    (left, bottom), (right, top) = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    ax.fill([left, right, right, left], [bottom, bottom, top, top], facecolor="#f3f4f5", ec=style.GREY, linewidth=0.7)
    ax.hlines([bar.height for bar in case.beam.bars], left, right, color="#9aa3ab", linewidth=0.7, linestyle="--")
    ax.add_collection(LineCollection(list(lines), linewidths=thickness, color="black", zorder=3))
    margin = 0.035 * (top - bottom)
    ax.hlines(case.upright(-margin), 0, case.plate_length, color=style.PALETTE[0], linewidth=2)
    for point in case.statics.points:
        ax.plot(point.at - case.plate_start, top + 3 * margin, marker="v", color="black", clip_on=False)
    for support, at in zip(case.beam.ends, (0, case.beam.span), strict=True):
        if support == "pinned":
            ax.plot(at - case.plate_start, bottom - 3 * margin, marker="^", color=style.GREY, clip_on=False)
        elif support == "fixed":
            ax.vlines(at - case.plate_start, bottom - 4 * margin, top + 4 * margin, color=style.GREY, linewidth=3)
    state = "failure" if step == fe.failure_step else "past failure" if step > fe.failure_step else "before failure"
    load = kN(fe.path.factor[step] * case.total_load)
    widest = f"widest crack {number(float(width.max()), 2)} mm" if width.any() else "no cracks"
    ax.set_title(f"{load} kN, {state}; {widest}", pad=10, fontsize=9)
    ax.set(xlim=(left - margin, right + margin), ylim=(bottom - 6 * margin, top + 6 * margin), yticks=[], aspect=1)
    ax.spines[["left", "top", "right"]].set_visible(False)
    ax.set_xlabel(style.X_LABEL)
    return ax
