"""The curves of a failure study. Each function takes matplotlib axes, or makes them with pyplot, and returns them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bondline import Case, Profile
from bondline.arguments import explained
from bondline.curve import Array
from bondline.errors import pick
from comparisons.drawing import style
from comparisons.labels import formula_label
from comparisons.scoring.figures import finished
from comparisons.scoring.matches import curve_of
from comparisons.scoring.positions import graded_sample
from comparisons.scoring.wording import SHOWN
from comparisons.text import kN
from fem.beam.failure import Event, Failure, LoadPath

from .result import FailureOutcome
from .shear import governs
from .stages import checked_step, crossing, few_steps, last_step, stage_of
from .wording import place_of

_EVENT_MARKERS = "sDpv^<>"
_MOST_POINTS = 3000
"""A longer record is thinned, which keeps the report small."""
_MOST_MARKERS = 30
_LONGEST_LABEL = 32
_SHOWN_PAST_FAILURE = 1.3
_ELASTIC: dict[str, Any] = {"color": "#a9b1b9", "linewidth": 2.2, "zorder": 1.9}
_PAST_FAILURE: dict[str, Any] = {"color": "black", "linewidth": 1, "linestyle": (0, (1, 1.5))}
_TESTED: dict[str, Any] = {"color": style.GREY, "linewidth": 1, "linestyle": (0, (6, 2, 1, 2))}


def _displacement_label(case: Case, quantity: str) -> str:
    if case.loads.pull:
        return "Slip at the loaded end (mm)" if quantity == "slip" else "Travel of the pulled end (mm)"
    if quantity == "slip":
        return "Slip where the debond starts (mm)"
    return "Deflection at the tip (mm)" if "free" in case.beam.ends else "Deflection at mid-span (mm)"


def _displacement(path: LoadPath, quantity: str) -> Array:
    """Return the deflection or the slip at each step, counted from the start of loading."""
    values = path.measured_slip if quantity == "slip" else path.deflection
    return values - values[0]


def _displacement_at(event: Event, factors: Array, moved: Array) -> float:
    """An event between two steps is put on the line between them. One beyond the model may lie far past its step."""
    first = max(event.step - 1, 0)
    end = len(factors) if event.beyond_model else event.step + 2
    step, share = crossing(factors[first:end], event.factor) or (0, 1.0)
    if step == 0:
        return float(moved[event.step])
    return float(share * moved[first + step] + (1 - share) * moved[first + step - 1])


def _split_at(factor: float, factors: Array, moved: Array) -> tuple[Array, Array]:
    """Return the points (displacement, factor) up to where the load first reaches a factor, and those from there on."""
    points = np.column_stack([moved, factors])
    step, share = crossing(factors, factor * (1 - 1e-12)) or (len(factors) - 1, 1.0)
    end = share * points[step] + (1 - share) * points[max(step - 1, 0)]
    return np.vstack([points[:step], end]), np.vstack([end, points[step:]])


def _draw_path(ax: Axes, result: FailureOutcome, quantity: str) -> None:
    fe, kilonewtons = result.solution, result.case.total_load / 1e3
    moved = _displacement(fe.path, quantity)
    if governs(result.shear, fe):
        valid, beyond = _split_at(fe.factor, fe.path.factor, moved)
        label = "FE, if shear did not fail"
    else:
        points, peak = np.column_stack([moved, fe.path.factor]), min(fe.failure_step, last_step(fe))
        valid, beyond = points[: peak + 1], points[peak:]
        label = "FE past failure"
    ax.plot(valid[:, 0], valid[:, 1] * kilonewtons, label="FE", **style.FE)
    if len(beyond) > 1:
        ax.plot(beyond[:, 0], beyond[:, 1] * kilonewtons, label=label, **_PAST_FAILURE)


def _draw_bare_beam(ax: Axes, result: FailureOutcome) -> None:
    fe, limit = result.solution, result.solution.unplated_factor
    if fe.unplated_path is None or fe.case.is_control:
        return
    points = np.column_stack([_displacement(fe.unplated_path, "deflection"), fe.unplated_path.factor])
    if result.bare_beam_fails_in_shear and limit is not None:
        points, _ = _split_at(limit, points[:, 1], points[:, 0])
    ax.plot(points[:, 0], points[:, 1] * fe.case.total_load / 1e3, label="FE without the plate", **style.look(0))


def _draw_events(ax: Axes, fe: Failure, moved: Array) -> None:
    for number, event in enumerate(fe.events):
        look: dict[str, Any] = {"marker": _EVENT_MARKERS[number % len(_EVENT_MARKERS)], "markersize": 8}
        if event.name == fe.mode and event.factor == fe.factor:
            look = {"marker": "*", "markersize": 15}
        look |= {"color": style.GREY if event.beyond_model else "black", "markeredgecolor": "white", "zorder": 4}
        at, load = _displacement_at(event, fe.path.factor, moved), event.factor * fe.case.total_load / 1e3
        ax.plot(at, load, linestyle="none", label=event.name, **look)


def _shortened(name: str) -> str:
    if len(name) <= _LONGEST_LABEL:
        return name
    half = _LONGEST_LABEL // 2
    return f"{name[: half - 1]}…{name[-half:]}"


def _draw_measured(ax: Axes, result: FailureOutcome, quantity: str) -> None:
    loads = result.solution.path.factor * result.case.total_load / 1e3
    for number, match in enumerate(result.curves):
        if match.quantity != quantity:
            continue
        load = match.curve.load
        thinned = np.arange(0, len(load), len(load) // _MOST_POINTS + 1)
        kept = np.union1d(thinned, [np.abs(load).argmax()])
        look = style.data_look(number)
        look.update(linewidth=0.8, markevery=0.06 if len(kept) > _MOST_MARKERS else None)
        ax.plot(match.measured[kept], load[kept] / 1e3, label=_shortened(match.curve.name), **look)
        place = place_of(match)
        if place:
            ax.plot(match.computed, loads, label=f"FE{place}", **style.look(number + 2))
    if result.tested_load:
        level = np.sign(result.case.total_load) * result.tested_load / 1e3
        ax.axhline(level, label="failure load of the test", **_TESTED)


def _frame_the_valid_part(ax: Axes, result: FailureOutcome, moved: Array) -> None:
    """An elastic beam's path may run on far past its strength. That part is cut off, with the events on it."""
    fe = result.solution
    highest = _SHOWN_PAST_FAILURE * fe.factor
    if fe.has_cracks or result.curves or result.tested_load or not 0 < highest < fe.path.factor.max():
        return
    shown, _ = _split_at(highest, fe.path.factor, moved)
    top = highest * fe.case.total_load / 1e3
    for line in list(ax.lines):
        if np.abs(np.asarray(line.get_ydata(), float)).min() > abs(top):
            line.remove()
    ax.set_ylim(min(-0.04 * top, top), max(-0.04 * top, top))
    low, high = shown[:, 0].min(), shown[:, 0].max()
    if high > low:
        ax.set_xlim(low - 0.04 * (high - low), high + 0.04 * (high - low))


@explained
def load_path(result: FailureOutcome, against: str = "deflection", ax: Axes | None = None) -> Axes:
    """The load against the deflection or the slip, with the events, the bare beam and your own curves.

    Args:
        result: What `comparisons.failure` returned.
        against: "deflection" or "slip". Both count from the start of loading, in mm.
        ax: The axes to draw on.
    """
    fe, quantity, ax = result.solution, pick(against, ("deflection", "slip"), "quantity"), style.axes_or_new(ax)
    _draw_path(ax, result, quantity)
    if quantity == "deflection":
        _draw_bare_beam(ax, result)
    _draw_events(ax, fe, _displacement(fe.path, quantity))
    _draw_measured(ax, result, quantity)
    _frame_the_valid_part(ax, result, _displacement(fe.path, quantity))
    style.legend_inside(ax)
    return style.labelled(ax, _displacement_label(result.case, quantity), "Load (kN)")


@explained
def failure_loads(result: FailureOutcome, ax: Axes | None = None) -> Axes:
    """The failure load of each formula, beside those of FE and of the test.

    Args:
        result: What `comparisons.failure` returned.
        ax: The axes to draw on. An open marker is a formula that is used outside its validity.
    """
    ax = style.axes_or_new(ax)
    loads = {name: abs(found.load) / 1e3 for name, found in result.models.items() if found.load is not None}
    inside: dict[str, Any] = {"marker": "o", "color": style.PALETTE[0], "linestyle": "none"}
    outside = inside | {"markerfacecolor": "white", "label": style.OUTSIDE_RANGE}
    for row, (name, load) in enumerate(loads.items()):
        ax.plot([0, load], [row, row], color=style.GREY, linewidth=0.8)
        ax.plot(load, row, **(outside if result.models[name].outside else inside))
    if result.load is not None:
        ax.axvline(abs(result.load) / 1e3, label="FE", **style.FE)
    if result.tested_load:
        ax.axvline(result.tested_load / 1e3, label="test", **style.look(1))
    ax.set_yticks(range(len(loads)), [formula_label(name) for name in loads], parse_math=False)
    ax.set(xlim=(0, 1.05 * ax.get_xlim()[1]), ylim=(max(len(loads), 1) - 0.5, -0.5))
    style.legend_inside(ax)
    return style.labelled(ax, "Failure load (kN)", "")


def _debonding_zone(fe: Failure, quantity: str) -> tuple[float, float]:
    """Return the length round the start of the debond in which a stress is high at failure, with a margin."""
    length, profile = fe.case.plate_length, fe.profile(fe.failure_step)
    places = [event.x for event in fe.events if event.is_of_the_bond and event.x is not None]
    start = places[-1] if places else 0.0
    if not fe.debonds and profile.governing_notch is not None:
        start = fe.case.beam.notches[profile.governing_notch].at - fe.case.plate_start
    x = np.linspace(0, length, 4001)
    stress = np.abs(getattr(profile, quantity)(x))
    near = np.abs(x - start) <= length / 3
    high = x[near & (stress >= 0.5 * np.nanmax(stress[near]))]
    thicknesses = 12 if quantity == "peel" else 20  # The peel dies out sooner than the shear.
    reach = 2 * np.abs(high - start).max() + thicknesses * fe.case.adhesive.thickness
    return max(start - reach, 0.0), min(start + reach, length)


def _window(fe: Failure, quantity: str) -> tuple[float, float]:
    """Return the zone that comes off, for the bond's stresses on an elastic beam. Else the plate, or half of it."""
    length = fe.case.plate_length
    if fe.has_cracks and fe.case.is_symmetric:
        return 0.0, length / 2
    if fe.has_cracks or fe.case.loads.pull or quantity not in ("shear", "peel"):
        return 0.0, length
    return _debonding_zone(fe, quantity)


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
    fe, ax = result.solution, style.axes_or_new(ax)
    quantity = pick(quantity, ("shear", "peel", "strain", "plate_force"), "quantity")
    if fe.case.is_control:
        return style.lacking(ax, "A control beam has no bond.")
    if quantity == "peel" and not fe.has_peel:
        return style.lacking(ax, "In the cracking analysis the plate only slips, so there is no peel.")
    low, high = _window(fe, quantity)
    x = np.unique(np.append(np.linspace(low, high, 600), graded_sample(result.case, 60)))
    x = x[(x >= low) & (x <= high)]

    def draw(profile: Profile | None, **look: Any) -> None:
        curve = curve_of(profile, quantity) if profile else None
        if curve:
            ax.plot(x, curve(x) * SHOWN[quantity][2], **look)

    if steps is not None:
        drawn = [checked_step(fe, step) for step in steps]
    elif fe.has_cracks and quantity == "shear":
        drawn = [fe.failure_step]
    else:
        drawn = few_steps(fe)
    for number, step in enumerate(drawn):
        factor = float(fe.path.factor[step])
        label = f"FE at {kN(factor * fe.case.total_load)} kN"
        if step == fe.failure_step:
            label += f", {stage_of(fe, step)}"
        look = style.FE | {"linewidth": 1.3} if step == drawn[-1] else style.family_look(number)
        draw(fe.profile(step), label=label, **look)
        draw(result.elastic_profile(factor), label="FE without cracks, at the same loads", **_ELASTIC)
    return finished(ax, quantity, result.case.gaps)
