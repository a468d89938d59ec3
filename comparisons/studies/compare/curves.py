"""Stresses, plate force, strain and deflection along the beam."""

import numpy as np
from matplotlib.axes import Axes

from analytic import LayerProfile
from analytic.formulas import cracked
from bondline import InputError, Profile
from bondline.arguments import explained
from bondline.beam.case import End
from bondline.curve import Array
from bondline.errors import pick
from bondline.profile import STRESSES
from comparisons.drawing import style
from comparisons.ends import chosen_end
from comparisons.scoring.figures import draw_data, finished
from comparisons.scoring.matches import curve_of
from comparisons.scoring.positions import end_positions, from_end, graded_sample, measurable, with_peaks
from comparisons.scoring.wording import SHOWN
from fem import Solution
from fem.beam.recovery import PATHS, singular_radius

from .result import Result
from .wording import coinciding


def needs_fe(result: Result) -> Solution:
    if result.fe is None:
        raise InputError("this plot needs the FE solution, and the comparison has none")
    return result.fe


def _profiles(result: Result) -> list[Profile]:
    solved = [*([result.fe.mid_adhesive] if result.fe else []), *([result.fe3d.mean] if result.fe3d else [])]
    return [*solved, *(result.models[g[0]] for g in coinciding(result))]


def shown_end(result: Result) -> End:
    """The scored end, unless the user's data lie at the other and no end was asked for."""
    ends, quantities = result.case.plate_ends, (*STRESSES, "strain", "plate_force")
    nearest = {
        end: min((m.distances(end, *quantities).min(initial=np.inf) for m in result.matches), default=np.inf)
        for end in ends
    }
    closest = min(ends, key=nearest.__getitem__)
    there = nearest[result.end] <= max(nearest[closest], result.case.beam.section.depth / 4)
    return result.end if there or "--end" in result.options else closest


def near_end(result: Result, which: str, end: End, reach: float | None = None) -> Array:
    """Positions at a plate end, up to `reach`; or until the stress has died away, and past gaps and data near by."""
    case, half = result.case, result.case.plate_length / 2
    reference = next((profile for profile in _profiles(result) if curve_of(profile, which)), None)
    if reference and not reach:
        distance = np.geomspace(min(case.adhesive.thickness, half / 4), half, 80)
        size, peaks = np.abs(getattr(reference, which)(from_end(case, end, distance))), reference.ends[end]
        past = distance > from_end(case, end, getattr(peaks, f"peak_{which}_at"))
        faded = distance[past & (size < (0.2 if which == "shear" else 0.1) * abs(getattr(peaks, f"peak_{which}")))]
        reach = faded.min(initial=case.beam.section.depth) * (1.5 if which == "shear" else 5)
        data = [1.1 * at for match in result.matches for at in match.distances(end, which)[:2]]
        data += [1.2 * from_end(case, end, np.array(gap)).max() for gap in case.gaps]
        reach = max([reach, *(at for at in data if at < 5 * reach)])
    distance = np.concatenate(
        [np.linspace(-case.fillet_length, 0, 40)[:-1], min(reach or half, half) * np.linspace(0, 1, 200) ** 2]
    )
    x = np.sort(from_end(case, end, distance))
    if case.gaps:
        graded = graded_sample(case, 60)
        x = np.union1d(x, graded[(graded > x[0]) & (graded < x[-1])])
    return with_peaks(case, x, _profiles(result))


def _curves(ax: Axes, result: Result, x: Array, quantity: str, label: str = "FE") -> None:
    scale, own = SHOWN[quantity][2], result.own
    if result.fe and (curve := curve_of(result.fe.mid_adhesive, quantity)):
        ax.plot(x, curve(x) * scale, label=label, **style.FE)
    if result.fe3d and quantity in STRESSES:
        ax.plot(x, getattr(result.fe3d.mean, quantity)(x), label="FE 3D, mean across the width", **style.FE_3D)
    for names in coinciding(result):
        look = style.own_look(own.index(names[0])) if names[0] in own else style.model_look(names[0], faint=bool(own))
        if curve := curve_of(result.models[names[0]], quantity):
            ax.plot(x, curve(x) * scale, label=" = ".join(names), **look)
    for number, match in enumerate(result.matches):
        if match.at_own_load and quantity in match.given:
            draw_data(ax, number, match.overlay.name, match.overlay.x, match.given[quantity] * scale, (x[0], x[-1]))


def _whole(ax: Axes, result: Result) -> Array:
    """Positions along the plate, with a fixed support's share shaded."""
    case = result.case
    for edge, counted in zip(case.bondline, case.counted, strict=True):
        if edge != counted:
            ax.axvspan(edge, counted, color="#f0f0f0", linewidth=0, zorder=0)
    return with_peaks(case, graded_sample(case, 120), _profiles(result))


def _scale_to(ax: Axes, start: float, stop: float) -> None:
    """A fixed support's own spike would flatten the rest."""
    points = np.vstack([np.zeros((1, 2)), *(line.get_xydata() for line in ax.lines)])
    values = points[(points[:, 0] >= start) & (points[:, 0] <= stop), 1]
    if (low := np.nanmin(values, initial=0)) < (high := np.nanmax(values, initial=0)):
        ax.set_ylim(low - (high - low) / 20, high + (high - low) / 20)


@explained
def stress(
    result: Result, which: str = "shear", ax: Axes | None = None, *, whole: bool = False, end: str | None = None
) -> Axes:
    """Draw the shear or the peel (MPa) by FE and by the models, with your data at the case's load.

    Args:
        result: What `compare` returned.
        which: "shear" or "peel".
        ax: The axes to draw on. By default pyplot makes new ones.
        whole: Whether to draw the whole plate, with its ends stretched, instead of one plate end.
        end: "left" or "right". The default is the scored end, or else the one where your data are.
    """
    which, ax, case = pick(which, STRESSES, "stress"), style.axes_or_new(ax), result.case
    x = _whole(ax, result) if whole else near_end(result, which, (end and chosen_end(case, end)) or shown_end(result))
    _curves(ax, result, x, which, "FE, mid-adhesive")
    finished(ax, which, case.gaps)
    if whole and case.counted != case.bondline:
        _scale_to(ax, *case.counted)
    if whole:
        edges = list(case.gaps[0]) if len(case.gaps) == 1 else []  # more would leave no room for the plate ends
        style.stretched(ax, (x[0], x[-1]), end_positions(case) + edges, case.adhesive.thickness)
    return ax


@explained
def paths(result: Result, which: str = "shear", ax: Axes | None = None) -> Axes:
    """Draw FE's shear or peel (MPa) at mid-adhesive and on the two interfaces, near the scored plate end.

    The interfaces' curves stop short of their singular points. The model `high-order` is drawn too, if it was solved.

    Args:
        result: What `compare` returned.
        which: "shear" or "peel".
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    which, ax, fe = pick(which, STRESSES, "stress"), style.axes_or_new(ax), needs_fe(result)
    ta, radius = result.case.adhesive.thickness, singular_radius(result.case)
    x, zones = near_end(result, which, result.end, 6 * ta + result.case.plate.thickness), set()
    looks = {
        "beam_adhesive": style.family_look(0) | {"color": "#0072B2"},
        "adhesive_plate": style.family_look(2) | {"color": "#D55E00"},
    }
    for path in PATHS:
        curve = getattr(getattr(fe, path), which)
        zones |= {at for at in curve.singular if x[0] <= at <= x[-1]}
        clear = np.abs(x[:, None] - np.array(curve.singular)).min(axis=1, initial=np.inf) >= radius
        ax.plot(x, np.where(clear, curve(x), np.nan), label=path.replace("_", "-"), **looks.get(path, style.FE))
    for name, profile in result.models.items():
        if isinstance(profile, LayerProfile):
            for path in PATHS if which == "peel" else ["mid_adhesive"]:
                colour = looks.get(path, style.FE)["color"]
                ax.plot(x, getattr(getattr(profile, path, profile), which)(x), color=colour, linewidth=0.7)
            ax.plot([], [], label=f"{name} (thin lines)", color="black", linewidth=0.7)
    for at in sorted(zones):
        low, high = max(at - radius, x[0]), min(at + radius, x[-1])
        ax.axvspan(
            low, high, facecolor="#f0f0f0", edgecolor="#aaaaaa", hatch="////", linewidth=0, label="singular zone"
        )
    return finished(ax, which, result.case.gaps)


def _along_plate(result: Result, quantity: str, ax: Axes | None) -> Axes:
    ax = style.axes_or_new(ax)
    x = _whole(ax, result)
    if result.case.loads.pull:
        x = np.append(x, np.linspace(x[-1], measurable(result.case, quantity)[1], 60)[1:])
    _curves(ax, result, x, quantity)
    if result.cracked:
        values = cracked.cracked(result.case, x)[quantity == "strain"] * SHOWN[quantity][2]
        ax.plot(x, values, label="cracked section", color="black", **style.CRACKED)
    return finished(ax, quantity, result.case.gaps)


@explained
def plate_force(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the plate's axial force (kN). A concrete beam with bars also gets that of the cracked section.

    Args:
        result: What `compare` returned.
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    return _along_plate(result, "plate_force", ax)


@explained
def plate_strain(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the strain (µε) of the plate's outer face since bonding, also for the cracked section if there is one.

    Args:
        result: What `compare` returned.
        ax: The axes to draw on. By default pyplot makes new ones.
    """
    return _along_plate(result, "strain", ax)


@explained
def deflection(result: Result, ax: Axes | None = None) -> Axes:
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
