"""The plateaus of a long pull test, which a crack leaps over.

Away from every change of the joint, a crack runs at a steady load, and its softening zone moves along unchanged. So the
crack is followed only near each change, and once half-way between two of them. In between, its zone is moved on in one
step, and the cells may be long. The time and the memory then do not grow with the joint's length.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.curve import Array

from .cells import cuts_under_the_plate

# All three are in lengths of the softening zone.
_NEAR_A_CHANGE = 1.5
"""A crack's tip is followed this far from a change. Its zone then feels the change no more, or not yet."""
_HALF_WAY = 1.0
"""It is followed this far in the middle, which is enough to take the mean of the ripples."""
SHORTEST_STEADY_PART = 10.0
"""On a shorter part of the joint, two leaps would save nothing."""


class Plateau(NamedTuple):
    """From x to x, a length that the tip of a crack leaps over, either way."""

    start: float
    end: float

    def leap(self, x: Array, damage: Array) -> Array | None:
        """Return the damage after the leap, if a crack has just reached one end. The nodes lie at x."""
        at_start, at_end = damage[x.searchsorted([self.start, self.end])] >= 1
        if at_start == at_end:
            return None
        length = self.end - self.start
        if at_end:
            source, beyond = x + length, self.start - x
        else:
            source, beyond = x - length, x - self.end
        moved = np.where((beyond > 0) & (beyond < length / 2), np.interp(source, x, damage), 0.0)
        first, last = x.searchsorted([self.start, self.end])
        moved[first : last + 1] = 1.0
        return np.maximum(damage, moved)


def _changes(case: Case) -> list[float]:
    """Return x of each place where the joint changes, from one end of the bond to the other."""
    places = cuts_under_the_plate(case)
    places += [edge for gap in case.gaps for edge in gap]
    if case.plate.taper:
        places.append(case.plate.taper.length)
    return sorted({0.0, case.plate_length, *(x for x in places if 0 < x < case.plate_length)})


def plateaus_of(case: Case, zone: float) -> tuple[Plateau, ...]:
    """Return the plateaus of a case from left to right, given the length of its softening zone (mm).

    A beam has none, since its plate's force changes along the span.
    """
    if not case.loads.pull:
        return ()
    tapered = case.plate.taper.length if case.plate.taper else 0.0
    found = []
    for left, right in pairwise(_changes(case)):
        middle = (left + right) / 2
        is_steady = middle > tapered and not any(start < middle < end for start, end in case.gaps)
        if is_steady and right - left >= SHORTEST_STEADY_PART * zone:
            found.append(Plateau(left + _NEAR_A_CHANGE * zone, middle - _HALF_WAY * zone / 2))
            found.append(Plateau(middle + _HALF_WAY * zone / 2, right - _NEAR_A_CHANGE * zone))
    return tuple(found)


def followed_lengths(case: Case, zone: float) -> list[tuple[float, float]]:
    """Return each length, from x to x, through which the softening zone of a pull test passes."""
    edges = [0.0]
    for plateau in plateaus_of(case, zone):
        edges += [plateau.start + zone, plateau.end - zone]
    edges.append(case.plate_length)
    return list(zip(edges[::2], edges[1::2], strict=True))
