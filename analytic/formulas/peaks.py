"""A profile's peaks straight from the stresses, for sweeps and maps, which have no time to build the profile."""

from collections.abc import Callable

import numpy as np

from analytic.protocol import Peaks
from bondline import Case
from bondline.curve import Array, magnitude
from bondline.notes import Note
from bondline.profile import RIGHT_END_MARGIN

_FROM_END = np.concatenate([[0], np.geomspace(0.02, 2e5, 100)])
_AROUND_LOAD = np.concatenate([-_FROM_END[50:0:-4], _FROM_END[:51:4]])
_EVEN, _CLOSER = np.linspace(0, 1, 25), np.linspace(0, 1, 129)


def no_peaks(reason: object) -> Peaks:
    """Return the peaks of a model that does not cover a case, with the reason as their note."""
    return Peaks(None, None, (Note("not-applicable", f"{reason}."),))


def _sample(case: Case, rate: float, bounds: Array) -> Array:
    """Positions that close in on the plate's ends and on the loads."""
    length, near = case.plate_length, _FROM_END / rate
    loads = [load.at - case.plate_start + _AROUND_LOAD / rate for load in case.loads.all_points]
    x = np.unique(np.concatenate([near, length - near, length * _EVEN, bounds, *loads]))
    return x[(x >= 0) & (x <= length)]


def search(case: Case, stresses: Callable[[Array], Array], rate: float) -> Peaks:
    """`stresses(x)` gives shear and peel as two rows; `rate` (1/mm) is the fastest at which they change."""
    low, high = np.clip(case.counted, 0, case.plate_length)
    ends, middle = case.plate_ends, (low + high) / 2
    zones = np.array([(low, middle), (middle, high), *map(case.end_zone, ends)])
    x = _sample(case, rate, zones.ravel())
    values = stresses(x)
    for rounds_left in (2, 1, 0):
        within = (x >= zones[:, :1]) & (x <= zones[:, 1:])
        best = np.where(within[:, None], magnitude(values), -1).argmax(axis=2)
        inner = np.unique(best[(best > 0) & (best < len(x) - 1) & ~np.isnan(values[:, 0])])
        if not rounds_left or not len(inner):
            break
        closer = np.unique((x[inner - 1, None] * (1 - _CLOSER) + x[inner + 1, None] * _CLOSER)[:, 1:-1])
        x, kept = np.unique(np.concatenate([x, closer]), return_index=True)
        values = np.concatenate([values, stresses(closer)], axis=1)[:, kept]
    left, right, *at_ends = values[[0, 1], best]

    def numbers(pair: Array) -> tuple[float, float | None]:
        return float(pair[0]), None if np.isnan(pair[1]) else float(pair[1])

    largest = np.where(np.abs(right) > RIGHT_END_MARGIN * np.abs(left), right, left)
    return Peaks(*numbers(largest), (), {end: Peaks(*numbers(pair)) for end, pair in zip(ends, at_ends, strict=True)})
