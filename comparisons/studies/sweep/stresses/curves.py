"""The stresses along the bond that a row keeps for the report, near each plate end and a notch."""

import numpy as np

from bondline import Case, Profile
from bondline.curve import Array
from bondline.profile import end_zone, notch_zones

Curves = dict[str, list[list[float]]]
"""By place: the distances from it, the shear and the peel."""

_GRADED = np.linspace(0, 1, 101) ** 2.5
"""Where the stresses are kept, as shares of a place's zone."""
_BESIDE_AN_EDGE = np.linspace(-1.5, 1.5, 31) ** 3
"""They are also kept around the edge of a gap, at so many adhesive thicknesses from it."""
_POINTS_IN_A_FILLET = 25
_BESIDE_A_NOTCH = 1e-4
"""In mm. The stresses jump at a notch, so they are read on each side of it."""


def _rounded(*rows: Array) -> list[list[float]]:
    """Five digits are enough for a figure, and keep the journal small."""
    return [[float(f"{value:.5g}") for value in row] for row in rows]


def _beside_gaps(case: Case, low: float, high: float) -> Array:
    """Return the x around each edge of a gap that lies from low to high."""
    edges = [edge for gap in case.gaps for edge in gap if low <= edge <= high]
    return np.add.outer(edges, case.adhesive.thickness * _BESIDE_AN_EDGE).ravel()


def _near_ends(case: Case, profile: Profile) -> Curves:
    """Return the curves of each plate end. A beam's right end is seen from behind, so that it looks like the left."""
    curves = {}
    for end in case.plate_ends:
        low, high = end_zone(case, end)
        beside_gaps = _beside_gaps(case, low, high)
        if end == "right":
            beside_gaps = high - beside_gaps
        in_fillet = np.linspace(-case.fillet_length, 0, _POINTS_IN_A_FILLET)
        distance = np.unique([*in_fillet, *(high - low) * _GRADED, *beside_gaps.clip(0, high - low)])
        x = distance if end == "left" else high - distance
        shear = profile.shear(x)
        if end == "right" and not case.loads.pull:
            shear = -shear
        curves[str(end)] = _rounded(distance, shear, profile.peel(x))
    return curves


def worst_notch(profile: Profile) -> int | None:
    """Return the index of the notch with the most shear beside it, or None if no notch lies in the bond."""
    shear = {index: abs(peaks.peak_shear) for index, peaks in enumerate(profile.notches) if peaks}
    return max(shear, key=shear.__getitem__, default=None)


def _near_notch(case: Case, profile: Profile, index: int) -> list[list[float]]:
    zone = notch_zones(case)[index]
    assert zone
    low, high = zone
    notch = case.beam.notches[index].at - case.plate_start
    # The stresses peak where the bond begins: at the notch, or at the edges of a gap around it.
    left, right = next((gap for gap in case.gaps if gap[0] <= notch <= gap[1]), (notch, notch))
    left, right = left - _BESIDE_A_NOTCH, right + _BESIDE_A_NOTCH
    x = np.unique([*(left + (low - left) * _GRADED), *(right + (high - right) * _GRADED), *_beside_gaps(case, *zone)])
    return _rounded(x - notch, profile.shear(x), profile.peel(x))


def kept(case: Case, profile: Profile, notch: int | None) -> Curves:
    """Return the curves at the plate's ends, and at the notch with this index."""
    curves = _near_ends(case, profile)
    if notch is not None:
        curves["notch"] = _near_notch(case, profile, notch)
    return curves
