"""FE's peaks away from the plate ends' bonded length. No formula is scored against them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bondline import Case, Profile
from bondline.profile import STRESSES, Stress
from comparisons.scoring.positions import from_end, landmarks

_SHARE = 0.5
"""Of the larger end peak, below which a local peak is not listed."""


class OtherPeak(NamedTuple):
    stress: Stress
    value: float
    at: float
    where: str


def _stretches(case: Case) -> Iterator[tuple[float, float, str]]:
    depth, (low, high) = case.beam.section.depth, case.counted
    for end in case.plate_ends:
        if case.fillet_length:
            first, last = sorted(from_end(case, end, np.array([-case.fillet_length, 0])))
            yield first, last, "in the fillet"
        low, high = (case.end_zone(end)[1], high) if end == "left" else (low, case.end_zone(end)[0])
    for x, name in landmarks(case):
        yield max(x - depth, low), min(x + depth, high), name
    yield low, high, "along the plate"


def _named(case: Case, profile: Profile, at: float, where: str) -> str:
    if where == "in the fillet":
        free = np.abs(profile.peel.breaks[[0, -1]] - at).min() < case.adhesive.thickness / 100
        return "on the fillet's free face" if free else where
    distance, name = min(((abs(x - at), name) for x, name in landmarks(case)), default=(np.inf, ""))
    return name if distance <= case.beam.section.depth else "along the plate"


def other_peaks(case: Case, profile: Profile, floor: float) -> tuple[OtherPeak, ...]:
    """The largest of each stress at each kind of place, if it is at least half that at the plate ends."""
    found: dict[tuple[Stress, str], OtherPeak] = {}
    for stress in STRESSES:
        at_ends = max(abs(getattr(peaks, f"peak_{stress}")) for peaks in profile.ends.values())
        curve = getattr(profile, stress)
        for start, stop, kind in _stretches(case):
            first, last = max(start, curve.breaks[0]), min(stop, curve.breaks[-1])
            if first >= last:
                continue
            value, at = curve.extreme(first, last)
            # What is only the flank of a plate end's peak counts if it is larger.
            leans = kind == "in the fillet" or min(abs(at - start), abs(at - stop)) < 1e-6 * (stop - start)
            peak = OtherPeak(stress, value, at, _named(case, profile, at, kind))
            rival = found.get((stress, peak.where))
            if abs(value) > max(
                floor, at_ends * (1.002 if leans else _SHARE), 1.002 * abs(rival.value) if rival else 0
            ):
                found[stress, peak.where] = peak
    return tuple(found.values())
