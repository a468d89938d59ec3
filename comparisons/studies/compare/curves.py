"""Stresses, plate force, strain and deflection along the beam."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from analytic import LayerProfile
from analytic.formulas import cracked
from bondline import InputError
from bondline.arguments import explained
from bondline.curve import Array
from bondline.profile import STRESSES, notch_zones
from comparisons.drawing import style
from comparisons.drawing.emphasis import formula_looks
from comparisons.ends import chosen_end
from comparisons.labels import formula_label, formulas_label, quantity_label
from comparisons.scoring.figures import draw_data, finished
from comparisons.scoring.matches import curve_of
from comparisons.scoring.positions import end_positions, graded_sample, measurable, notch_positions, with_peaks, within
from comparisons.scoring.wording import SHOWN
from fem import Solution
from fem.beam.recovery import PATHS, singular_radius

from .result import ComparisonOutcome
from .windows import checked_notch, chosen_stress, drawn_profiles, near_end, near_notch, shown_end, unbonded_at

_NOTCH_LOOK: dict[str, Any] = {"color": style.GREY, "linewidth": 0.9, "linestyle": (0, (6, 2, 1, 2)), "zorder": 1.5}
_PATH_LOOKS = {
    "mid_adhesive": style.FE,
    "beam_adhesive": style.family_look(0) | {"color": "#0072B2"},
    "adhesive_plate": style.family_look(2) | {"color": "#D55E00"},
}
_SINGULAR_ZONE: dict[str, Any] = {"facecolor": "#f0f0f0", "edgecolor": "#aaaaaa", "hatch": "////", "linewidth": 0}


def needs_fe(result: ComparisonOutcome) -> Solution:
    if result.fe is None:
        raise InputError("this plot needs the FE solution, and the comparison has none")
    return result.fe


def _formulas(ax: Axes, result: ComparisonOutcome, x: Array, quantity: str) -> None:
    """Draw the user's formulas and a few others in front, and the rest faint behind them."""
    groups = {names[0]: names for names in result.coinciding}
    for name, look in formula_looks(list(groups), result.own).items():
        curve = curve_of(result.models[name], quantity)
        if not curve:
            continue
        if look["label"] != style.OTHER_FORMULAS:
            look["label"] = formulas_label(groups[name])
        ax.plot(x, curve(x) * SHOWN[quantity][2], **look)


def _curves(ax: Axes, result: ComparisonOutcome, x: Array, quantity: str, label: str = "FE") -> None:
    """Draw FE, the formulas, and the user's data at the case's own load."""
    scale = SHOWN[quantity][2]
    of_fe = curve_of(result.fe.mid_adhesive, quantity) if result.fe else None
    if of_fe:
        ax.plot(x, of_fe(x) * scale, label=label, **style.FE)
    if result.fe3d and quantity in STRESSES:
        ax.plot(x, getattr(result.fe3d.mean, quantity)(x), label="FE 3D, mean across the width", **style.FE_3D)
    _formulas(ax, result, x, quantity)
    for number, match in enumerate(result.matches):
        if match.at_own_load and quantity in match.given:
            draw_data(ax, result.matches, number, match.overlay.x, match.given[quantity] * scale, (x[0], x[-1]))


def _mark_notches(ax: Axes, result: ComparisonOutcome, x: Array) -> None:
    for at in notch_positions(result.case):
        if x[0] <= at <= x[-1]:
            ax.axvline(at, label="notch", **_NOTCH_LOOK)


def _whole(ax: Axes, result: ComparisonOutcome) -> Array:
    """Positions along the plate, with a fixed support's share shaded."""
    case = result.case
    for edge, counted in zip(case.bondline, case.counted, strict=True):
        if edge != counted:
            ax.axvspan(edge, counted, color="#f0f0f0", linewidth=0, zorder=0)
    return with_peaks(case, graded_sample(case, 120), drawn_profiles(result))


def _scale_to(ax: Axes, lengths: list[tuple[float, float]]) -> None:
    """Scale the axes to the curves over some lengths. A fixed support's own spike would flatten the rest."""
    x, values = np.vstack([np.zeros((1, 2)), *(line.get_xydata() for line in ax.lines)]).T
    values = values[np.any([within(x, length) for length in lengths], axis=0)]
    low, high = np.nanmin(values, initial=0), np.nanmax(values, initial=0)
    if low < high:
        ax.set_ylim(low - (high - low) / 20, high + (high - low) / 20)


def _stretched_places(result: ComparisonOutcome) -> list[float]:
    """Return where the whole plate's axis is stretched. More than two besides its ends would leave no room."""
    case = result.case
    if result.notch is not None:
        return end_positions(case) + sorted(set(unbonded_at(case, result.notch)))
    if len(case.gaps) == 1:
        return end_positions(case) + list(case.gaps[0])
    return end_positions(case)


@explained
def stress(
    result: ComparisonOutcome,
    which: str = "shear",
    ax: Axes | None = None,
    *,
    whole: bool = False,
    end: str | None = None,
    notch: int | None = None,
) -> Axes:
    """Draw the shear or the peel (MPa) by FE and by the models, with your data at the case's load.

    It shows the notch if one governs, and else the scored plate end or the one where your data are. Of many built-in
    models, a few stand in front and the rest are faint.

    Args:
        result: What `compare` returned.
        which: "shear" or "peel".
        ax: The axes to draw on. By default pyplot makes new ones.
        whole: Whether to draw the whole plate, with its ends stretched, instead of one plate end.
        end: "left" or "right", to draw that plate end.
        notch: The number of a notch, from 0, to draw the bond beside it.
    """
    which, ax, case = chosen_stress(which), style.axes_or_new(ax), result.case
    if notch is None and end is None:
        notch = result.notch
    if whole:
        x = _whole(ax, result)
    elif notch is not None:
        x = near_notch(result, which, checked_notch(case, notch))
    else:
        x = near_end(result, which, chosen_end(case, end or "governing") or shown_end(result))
    _curves(ax, result, x, which, "FE, mid-adhesive")
    if whole and case.counted != case.bondline:
        _scale_to(ax, [case.counted, *(zone for zone in notch_zones(case) if zone)])
    _mark_notches(ax, result, x)
    finished(ax, which, case.gaps)
    if whole:
        style.stretched(ax, (x[0], x[-1]), _stretched_places(result), case.adhesive.thickness)
    return ax


def _layer_theories(ax: Axes, result: ComparisonOutcome, x: Array, which: str) -> None:
    """Draw in thin lines each formula that has stresses on the interfaces. Its shear is the same on all three paths."""
    for name, profile in result.models.items():
        if not isinstance(profile, LayerProfile):
            continue
        lines = {"mid_adhesive": getattr(profile, which)}
        if which == "peel":
            lines |= {"beam_adhesive": profile.beam_adhesive.peel, "adhesive_plate": profile.adhesive_plate.peel}
        for path, curve in lines.items():
            ax.plot(x, curve(x), color=_PATH_LOOKS[path]["color"], linewidth=0.7)
        style.legend_entry(ax, f"{formula_label(name)} (thin lines)", {"color": "black", "linewidth": 0.7})


@explained
def paths(result: ComparisonOutcome, which: str = "shear", ax: Axes | None = None) -> Axes:
    """Draw FE's shear or peel (MPa) at mid-adhesive and on the two interfaces, near the notch or end that governs.

    The interfaces' curves stop short of their singular points. The model `high-order` is drawn too, if it was solved.

    Args:
        result: What `compare` returned.
        which: "shear" or "peel".
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    which, ax, fe = chosen_stress(which), style.axes_or_new(ax), needs_fe(result)
    case, radius = result.case, singular_radius(result.case)
    reach = 6 * case.adhesive.thickness + case.plate.thickness
    if result.notch is None:
        x = near_end(result, which, result.end, reach)
    else:
        x = near_notch(result, which, result.notch, reach)
    singular_points = set()
    for path in PATHS:
        curve = getattr(getattr(fe, path), which)
        singular_points |= {at for at in curve.singular if x[0] <= at <= x[-1]}
        is_clear = np.abs(x[:, None] - np.array(curve.singular)).min(axis=1, initial=np.inf) >= radius
        ax.plot(x, np.where(is_clear, curve(x), np.nan), label=f"FE, {quantity_label(path)}", **_PATH_LOOKS[path])
    if result.notch is None:
        _layer_theories(ax, result, x, which)
    for at in sorted(singular_points):
        ax.axvspan(max(at - radius, x[0]), min(at + radius, x[-1]), label="singular zone", **_SINGULAR_ZONE)
    return finished(ax, which, case.gaps)


def _along_plate(result: ComparisonOutcome, quantity: str, ax: Axes | None) -> Axes:
    ax = style.axes_or_new(ax)
    x = _whole(ax, result)
    if result.case.loads.pull:
        x = np.append(x, np.linspace(x[-1], measurable(result.case, quantity)[1], 60)[1:])
    _curves(ax, result, x, quantity)
    if result.cracked:
        force, strain = cracked.cracked(result.case, x)
        values = strain if quantity == "strain" else force
        ax.plot(x, values * SHOWN[quantity][2], label="cracked section", color="black", **style.CRACKED)
    _mark_notches(ax, result, x)
    return finished(ax, quantity, result.case.gaps)


@explained
def plate_force(result: ComparisonOutcome, ax: Axes | None = None) -> Axes:
    """Draw the plate's axial force (kN). A concrete beam with bars also gets that of the cracked section.

    Args:
        result: What `compare` returned.
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    return _along_plate(result, "plate_force", ax)


@explained
def plate_strain(result: ComparisonOutcome, ax: Axes | None = None) -> Axes:
    """Draw the strain (µε) of the plate's outer face since bonding, also for the cracked section if there is one.

    Args:
        result: What `compare` returned.
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    return _along_plate(result, "strain", ax)


@explained
def deflection(result: ComparisonOutcome, ax: Axes | None = None) -> Axes:
    """Draw the deflection (mm, downward) along the span.

    Args:
        result: What `compare` returned.
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    ax, case = style.axes_or_new(ax), result.case
    if case.loads.pull:
        return style.lacking(ax, "A pull test has no deflection.")
    _curves(ax, result, np.linspace(0, case.beam.span, 121) - case.plate_start, "deflection")
    return finished(ax, "deflection")
