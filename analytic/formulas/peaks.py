"""A profile's peaks straight from the stresses, for sweeps and maps, which have no time to build the profile."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from analytic.protocol import Peaks
from bondline import Case
from bondline.curve import Array, magnitude
from bondline.notes import Note
from bondline.profile import RIGHT_END_MARGIN

_FROM_END = np.concatenate([[0], np.geomspace(0.02, 2e5, 100)])
"""The first samples lie at these distances from each plate end, in decay lengths of the fastest exponential."""
_AROUND_LOAD = np.concatenate([-_FROM_END[50:0:-4], _FROM_END[:51:4]])
"""Fewer of them serve on both sides of a point load, where the stresses are milder."""
_EVEN = np.linspace(0, 1, 25)
_CLOSER = np.linspace(0, 1, 129)
"""Each round of the search spreads these between the two neighbours of the best sample."""
_ROUNDS = 2


def no_peaks(reason: object) -> Peaks:
    """Return the peaks of a model that does not cover a case, with the reason as their note."""
    return Peaks(None, None, (Note("not-applicable", f"{reason}."),))


def _sample(case: Case, rate: float, bounds: Array) -> Array:
    """Return positions that close in on the plate's ends and on the loads."""
    length = case.plate_length
    near = _FROM_END / rate
    loads = [load.at - case.plate_start + _AROUND_LOAD / rate for load in case.loads.all_points]
    x = np.unique(np.concatenate([near, length - near, length * _EVEN, bounds, *loads]))
    return x[(x >= 0) & (x <= length)]


def _largest_samples(x: Array, values: Array, zones: Array) -> NDArray[np.intp]:
    """Return the number of the sample of largest size, with a row for each zone and a column for shear and for peel."""
    within = (x >= zones[:, :1]) & (x <= zones[:, 1:])
    return np.where(within[:, None], magnitude(values), -1).argmax(axis=2)


def _numbers(pair: Array) -> tuple[float, float | None]:
    """Return shear and peel as plain numbers. A formula without a peel has NaN for it, which becomes None."""
    shear, peel = pair.tolist()
    if math.isnan(peel):
        return shear, None
    return shear, peel


def search(case: Case, stresses: Callable[[Array], Array], rate: float) -> Peaks:
    """Find the peaks of the whole plate, and those of each end.

    `stresses(x)` gives shear and peel as two rows. `rate` (1/mm) is the fastest at which they change.
    """
    low, high = np.clip(case.counted, 0, case.plate_length)
    middle = (low + high) / 2
    ends = case.plate_ends
    zones = np.array([(low, middle), (middle, high), *map(case.end_zone, ends)])
    x = _sample(case, rate, zones.ravel())
    values = stresses(x)
    best = _largest_samples(x, values, zones)
    for _ in range(_ROUNDS):
        has_neighbours = (best > 0) & (best < len(x) - 1)
        inner = np.unique(best[has_neighbours & ~np.isnan(values[:, 0])])
        if not len(inner):
            break
        before, after = x[inner - 1, None], x[inner + 1, None]
        closer = np.unique((before * (1 - _CLOSER) + after * _CLOSER)[:, 1:-1])
        x, kept = np.unique(np.concatenate([x, closer]), return_index=True)
        values = np.concatenate([values, stresses(closer)], axis=1)[:, kept]
        best = _largest_samples(x, values, zones)

    left, right, *at_ends = values[[0, 1], best]
    largest = np.where(np.abs(right) > RIGHT_END_MARGIN * np.abs(left), right, left)
    of_ends: dict[str, Peaks] = {end: Peaks(*_numbers(pair)) for end, pair in zip(ends, at_ends, strict=True)}
    return Peaks(*_numbers(largest), (), of_ends)
