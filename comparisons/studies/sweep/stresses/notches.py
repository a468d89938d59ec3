"""The columns of a sweep for a beam with notches: the stress intensity K, and the adhesive's peaks beside them.

The columns `fe.notches.*` hold the largest of all the notches. If there are several, each also has its own.
"""

import math
from collections.abc import Container, Iterable, Sequence
from itertools import count, takewhile

from bondline import Profile
from comparisons.studies.sweep.rows import Row
from fem import Solution

INTENSITY = "fe.notches.stress_intensity"
_INTENSITIES = ("stress_intensity", "unplated")
_PEAKS = ("peak_shear", "peak_peel")


def _known(values: Iterable[float]) -> list[float]:
    return [value for value in values if math.isfinite(value)]


def _largest_peaks(source: str, notches: Sequence[object]) -> Row:
    return {
        f"{source}.notches.{name}": max(_known(getattr(notch, name) for notch in notches), key=abs, default=None)
        for name in _PEAKS
    }


def of_fe(solution: Solution) -> Row:
    """The largest K is the one that opens its notch most. If any K is unknown, so is the largest."""
    notches = solution.notches
    if not notches:
        return {}
    cells = _largest_peaks("fe", notches) | {"fe.governing_notch": solution.mid_adhesive.governing_notch}
    for name in _INTENSITIES:
        known = _known(getattr(notch, name) for notch in notches)
        cells[f"fe.notches.{name}"] = max(known) if len(known) == len(notches) else None
    if len(notches) > 1:
        for index, notch in enumerate(notches):
            for name in (*_INTENSITIES, *_PEAKS):
                value = getattr(notch, name)
                cells[f"fe.notches.{index}.{name}"] = value if math.isfinite(value) else None
    return cells


def of_users_model(name: str, profile: Profile) -> Row:
    return _largest_peaks(name, [peaks for peaks in profile.notches if peaks])


def in_order(users: Sequence[str], filled: Container[str]) -> list[str]:
    """Return those of the columns that a case has filled."""
    names = [*(f"fe.notches.{name}" for name in (*_INTENSITIES, *_PEAKS)), "fe.governing_notch"]
    names += [f"{user}.notches.{name}" for user in users for name in _PEAKS]
    for index in takewhile(lambda index: f"fe.notches.{index}.unplated" in filled, count()):
        names += [f"fe.notches.{index}.{name}" for name in (*_INTENSITIES, *_PEAKS)]
    return [name for name in names if name in filled]
