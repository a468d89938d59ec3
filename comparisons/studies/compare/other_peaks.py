"""FE's peaks away from the plate ends and the notches. No formula is scored against them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bondline import Case, Profile
from bondline.profile import STRESSES, Stress, notch_zones
from comparisons.scoring.positions import BESIDE_A_NOTCH, from_end, landmarks

IN_THE_FILLET, ON_THE_FREE_FACE, ALONG_THE_PLATE = "in the fillet", "on the fillet's free face", "along the plate"
_SHARE = 0.5
"""A local peak is listed from this share of the larger peak at the plate ends."""
_CLEARLY_LARGER = 1.002
"""Two peaks that differ by less than this factor are the same, within the error of the mesh."""


class OtherPeak(NamedTuple):
    """A signed peak (MPa), its x, and the kind of place where it is."""

    stress: Stress
    value: float
    at: float
    where: str


class _Stretch(NamedTuple):
    """A length of the bondline in which one peak is sought."""

    start: float
    stop: float
    is_fillet: bool = False


def _places(case: Case) -> list[tuple[float, str]]:
    return [(x, name) for x, name in landmarks(case) if name != BESIDE_A_NOTCH]


def _clear_of_notches(case: Case, start: float, stop: float) -> Iterator[_Stretch]:
    """Yield the parts of a length that lie outside the zones of the notches, which have peaks of their own."""
    for low, high in sorted(zone for zone in notch_zones(case) if zone):
        yield _Stretch(start, min(low, stop))
        start = max(start, high)
    yield _Stretch(start, stop)


def _stretches(case: Case) -> Iterator[_Stretch]:
    """Yield the fillets, the length around each landmark, and all that lies between the plate ends' zones."""
    low, high = case.counted
    for end in case.plate_ends:
        if case.fillet_length:
            first, last = sorted(from_end(case, end, np.array([-case.fillet_length, 0])))
            yield _Stretch(first, last, is_fillet=True)
        if end == "left":
            low = case.end_zone(end)[1]
        else:
            high = case.end_zone(end)[0]
    depth = case.beam.section.depth
    for x, _ in _places(case):
        yield from _clear_of_notches(case, max(x - depth, low), min(x + depth, high))
    yield from _clear_of_notches(case, low, high)


def _where(case: Case, profile: Profile, at: float, stretch: _Stretch) -> str:
    if stretch.is_fillet:
        from_free_face = np.abs(profile.peel.breaks[[0, -1]] - at).min()
        return ON_THE_FREE_FACE if from_free_face < case.adhesive.thickness / 100 else IN_THE_FILLET
    distance, name = min(((abs(x - at), name) for x, name in _places(case)), default=(np.inf, ""))
    return name if distance <= case.beam.section.depth else ALONG_THE_PLATE


def _peaks_of(case: Case, profile: Profile, stress: Stress, floor: float) -> list[OtherPeak]:
    curve = getattr(profile, stress)
    at_ends = max(abs(getattr(peaks, f"peak_{stress}")) for peaks in profile.ends.values())
    at_notches = max((abs(getattr(peaks, f"peak_{stress}")) for peaks in profile.notches if peaks), default=0.0)
    found: dict[str, OtherPeak] = {}
    for stretch in _stretches(case):
        first, last = max(stretch.start, curve.breaks[0]), min(stretch.stop, curve.breaks[-1])
        if first >= last:
            continue
        value, at = curve.extreme(first, last)
        from_edge = min(abs(at - stretch.start), abs(at - stretch.stop))
        if stretch.is_fillet or from_edge < 1e-6 * (stretch.stop - stretch.start):
            least = _CLEARLY_LARGER * max(at_ends, at_notches)  # it is only the flank of one of their peaks
        else:
            least = _SHARE * at_ends
        where = _where(case, profile, at, stretch)
        if where in found:
            least = max(least, _CLEARLY_LARGER * abs(found[where].value))
        if abs(value) > max(least, floor):
            found[where] = OtherPeak(stress, value, at, where)
    return list(found.values())


def other_peaks(case: Case, profile: Profile, floor: float) -> tuple[OtherPeak, ...]:
    """Return the largest of each stress at each kind of place, if it is at least half that at the plate ends."""
    return tuple(peak for stress in STRESSES for peak in _peaks_of(case, profile, stress, floor))
