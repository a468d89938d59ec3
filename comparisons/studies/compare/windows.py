"""Which length of the bondline a close-up shows."""

import numpy as np

from bondline import Case, InputError, Profile
from bondline.beam.case import End
from bondline.curve import Array
from bondline.errors import pick
from bondline.profile import STRESSES, Stress, notch_zones
from comparisons.scoring.positions import from_end, graded_sample, notch_positions, with_peaks

from .result import ComparisonOutcome

_FADED = {"shear": 0.2, "peel": 0.1}
"""A stress has died away where it is below this share of its peak."""
_PAST_FADING = {"shear": 1.5, "peel": 5.0}
"""A close-up reaches this many times as far. The peel needs more, because it changes its sign and goes on."""


def chosen_stress(which: str) -> Stress:
    """Return the stress that a user has named, or refuse the name."""
    return "shear" if pick(which, STRESSES, "stress") == "shear" else "peel"


def drawn_profiles(result: ComparisonOutcome) -> list[Profile]:
    """Return the profile of each curve of a figure, with FE's first."""
    solved = []
    if result.fe:
        solved.append(result.fe.mid_adhesive)
    if result.fe3d:
        solved.append(result.fe3d.mean)
    return solved + [result.models[names[0]] for names in result.coinciding]


def shown_end(result: ComparisonOutcome) -> End:
    """Return the scored end, unless the user's data lie at the other and no end was asked for."""
    if result.is_end_chosen:
        return result.end

    def to_nearest_data(end: End) -> float:
        distances = (match.distances(end, *STRESSES, "strain", "plate_force") for match in result.matches)
        return min((float(each.min(initial=np.inf)) for each in distances), default=np.inf)

    closest = min(result.case.plate_ends, key=to_nearest_data)
    if to_nearest_data(result.end) <= max(to_nearest_data(closest), result.case.beam.section.depth / 4):
        return result.end
    return closest


def _reach_from_end(result: ComparisonOutcome, stress: Stress, end: End) -> float:
    """Return how far from a plate end the stress has died away, or else how far gaps and data near by reach."""
    case, half = result.case, result.case.plate_length / 2
    profiles = drawn_profiles(result)
    if not profiles:
        return half
    peaks = profiles[0].ends[end]
    distance = np.geomspace(min(case.adhesive.thickness, half / 4), half, 80)
    size = np.abs(getattr(profiles[0], stress)(from_end(case, end, distance)))
    is_past_peak = distance > from_end(case, end, getattr(peaks, f"peak_{stress}_at"))
    faded = distance[is_past_peak & (size < _FADED[stress] * abs(getattr(peaks, f"peak_{stress}")))]
    reach = _PAST_FADING[stress] * faded.min(initial=case.beam.section.depth)
    others = [1.1 * at for match in result.matches for at in match.distances(end, stress)[:2]]
    others += [1.2 * from_end(case, end, np.array(gap)).max() for gap in case.gaps]
    return float(max([reach, *(at for at in others if at < 5 * reach)]))


def _with_details(result: ComparisonOutcome, x: Array) -> Array:
    """Return the positions with every peak between them, and with more beside the gaps and notches."""
    if result.case.gaps or result.case.beam.notches:
        graded = graded_sample(result.case, 60)
        x = np.union1d(x, graded[(graded > x[0]) & (graded < x[-1])])
    return with_peaks(result.case, x, drawn_profiles(result))


def near_end(result: ComparisonOutcome, stress: Stress, end: End, reach: float | None = None) -> Array:
    """Return positions at a plate end, up to `reach` or else until the stress has died away."""
    case = result.case
    length = min(reach or _reach_from_end(result, stress, end), case.plate_length / 2)
    in_fillet = np.linspace(-case.fillet_length, 0, 40)[:-1]
    distance = np.concatenate([in_fillet, length * np.linspace(0, 1, 200) ** 2])
    return _with_details(result, np.sort(from_end(case, end, distance)))


def checked_notch(case: Case, notch: int) -> int:
    """Return the number of a notch that has a bond beside it."""
    if notch not in range(len(case.beam.notches)):
        raise InputError(f"must count from 0, and the case has {len(case.beam.notches)} of them", "notch", notch)
    if notch_zones(case)[int(notch)] is None:
        raise InputError("lies beyond the plate, so it has no bond beside it", "notch", notch)
    return int(notch)


def unbonded_at(case: Case, notch: int) -> tuple[float, float]:
    """Return from x to x the gap that a notch lies in. Without a gap, both are the notch's own x."""
    x = notch_positions(case)[notch]
    return next((gap for gap in case.gaps if gap[0] <= x <= gap[1]), (x, x))


def near_notch(result: ComparisonOutcome, stress: Stress, notch: int, reach: float | None = None) -> Array:
    """Return positions on both sides of a notch, up to `reach` or else until the stress has died away."""
    case, (left, right) = result.case, unbonded_at(result.case, notch)
    if reach is None:
        reach = case.beam.section.depth / 4
        if result.fe:
            curve = getattr(result.fe.mid_adhesive, stress)
            distance = np.geomspace(case.adhesive.thickness / 20, case.beam.section.depth, 120)
            size = np.nan_to_num(np.abs([curve(left - distance), curve(right + distance)])).max(axis=0)
            faded = distance[(distance > distance[size.argmax()]) & (size < _FADED[stress] * size.max())]
            reach = _PAST_FADING[stress] * float(faded.min(initial=distance[-1]))
    reach = max(reach, (right - left) / 4)
    return _with_details(result, np.linspace(max(left - reach, 0), min(right + reach, case.plate_length), 301))
