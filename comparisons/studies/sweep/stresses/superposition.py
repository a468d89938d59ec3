"""The peaks of a case from the solutions of a few unit loads, at a small share of the cost of its own solution.

The analyses say what may be added up: `Family.fits` for the case, and `superposable` for FE and for each model.
"""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from analytic.formulas import calibration
from analytic.formulas.models import CALIBRATED
from analytic.protocol import Model, Peaks
from bondline import Case, Profile, SolveError
from bondline.beam.case import End
from bondline.curve import Array, Curve, spread
from bondline.profile import RIGHT_END_MARGIN, EndPeaks
from comparisons.studies.sweep.job import FIRST_TRIALS
from fem import Solution
from fem.elastic.superposition import Family, LoadBasis, load_sizes

_SAMPLES_PER_PIECE = 64


def unit_loads(first: Sequence[Case], others: Sequence[Case]) -> Array | None:
    """A few unit loads, (unit, load), of which the given cases of a sweep are sums.

    None unless the `first` cases of the sweep differ only in the sizes of their loads; fewer are solved sooner
    one by one. A case that the units do not reach is solved by itself, so a poor choice costs time and never accuracy.
    """
    if len(first) < FIRST_TRIALS or not all(map(Family(first[0]).fits, first)):
        return None
    return np.array([load_sizes(unit) for unit in Family.spanning([*first, *others]).units])


class SampledCurves:
    """Each unit load's curves, sampled once, so that the peaks of a sum of them cost a few array operations.

    `Curve.extreme` searches one curve in one zone at a time, which would make each case ten times as slow.
    """

    def __init__(self, case: Case, curves: Sequence[Sequence[Curve]]) -> None:
        """`curves[unit][quantity]` all run along the same stretch of the bondline."""
        breaks = max((curve.breaks for curve in curves[0]), key=len)
        low, high = np.clip(case.counted, breaks[0], breaks[-1])
        halves = pairwise([low, (low + high) / 2, high])
        zones = [*halves, *map(case.end_zone, case.plate_ends)]
        bounds = np.unique(zones)
        is_apart = np.abs(breaks[:, None] - bounds).min(axis=1) > 1e-9 * (high - low)
        breaks = np.unique([*breaks[is_apart], *bounds])
        self._x = np.append(spread(breaks, np.arange(_SAMPLES_PER_PIECE) / _SAMPLES_PER_PIECE), breaks[-1])
        self._first, self._last = np.searchsorted(self._x, np.transpose(zones))[..., None]  # each (zone, 1)
        self._zones = [slice(first, last + 1) for first, last in np.searchsorted(self._x, zones).tolist()]
        self._samples = np.array([[curve(self._x) for curve in each] for each in curves])  # (unit, quantity, x)

    def summed(self, weights: Array) -> Array:
        """The sum of the units with these weights, (quantity, x)."""
        return (weights @ self._samples.reshape(len(weights), -1)).reshape(-1, len(self._x))

    def peaks(self, values: Array, sizes: Array) -> tuple[Array, Array]:
        """The `values` where their `sizes` are largest, and x there.

        Both are (place, quantity). The places are those of a `Profile`: anywhere, and then each plate end.
        """
        best = np.array([sizes[:, zone].argmax(axis=1) for zone in self._zones]) + self._first
        around = np.clip(best + np.array([-1, 0, 1])[:, None, None], self._first, self._last)
        (x0, x1, x2), (y0, y1, y2) = self._x[around], values[np.arange(len(values)), around]
        # The peak is the vertex of the parabola through the best sample and its neighbours. A zone's end has none.
        with np.errstate(all="ignore"):
            slope = (y1 - y0) / (x1 - x0)
            bend = ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0)
            step = -(slope + bend * (x1 - x0)) / (2 * bend)
            found = np.where(np.isfinite(step), [y1 - bend * step**2, x1 + step], [y1, x1])
        left, right, at_ends = found[:, :1], found[:, 1:2], found[:, 2:]
        anywhere = np.where(np.abs(right[0]) > RIGHT_END_MARGIN * np.abs(left[0]), right, left)
        peak, x = np.concatenate([anywhere, at_ends], axis=1)
        return peak, x


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ProfileWithPeaks(Profile):
    """A profile that is given its peaks, and so need not search for them."""

    peak_shear: float = 0.0
    peak_shear_at: float = 0.0
    peak_peel: float = 0.0
    peak_peel_at: float = 0.0
    ends: dict[End, EndPeaks] = field(default_factory=dict)


class Superposition:
    """The unit loads of one family of cases, solved by FE and by the models that are linear in the loads."""

    def __init__(self, family: Family, models: Sequence[Model], tolerance: float | None) -> None:
        self._family, self._basis = family, LoadBasis(family, tolerance) if tolerance else None
        self._by_mesh: dict[int, SampledCurves] = {}
        self._equations: list[Hashable] = []
        curves: list[list[Curve]] = [[] for _ in family.units]
        for equations, model in {model.equations: model for model in models if model.superposable}.items():
            with suppress(SolveError):  # each case then says why
                for each, profile in zip(curves, [model.solve(unit) for unit in family.units], strict=True):
                    each += [profile.shear, profile.peel]
                self._equations.append(equations)
        self._formulas = SampledCurves(family.loaded, curves) if self._equations else None
        self._calibrated = calibration.superposed(family.units) if any(m.name == CALIBRATED for m in models) else None

    @staticmethod
    def family_of(case: Case, units: Array) -> Family | None:
        """The case's family, if the case is a sum of these units.

        The stresses jump at the edges of gaps and at notches, which the sampled curves cannot follow.
        """
        if not Solution.superposable or case.gaps or case.beam.notches or units.shape[1] != len(load_sizes(case)):
            return None
        family = Family(case, units)
        return family if family.fits(case) else None

    def covers(self, case: Case) -> bool:
        return self._family.fits(case)

    def of_formulas(self, case: Case) -> dict[Hashable, Peaks]:
        """The peaks by the models' `equations`."""
        weights = self._family.weights(case)
        found: dict[Hashable, Peaks] = {CALIBRATED: self._calibrated(case, weights)} if self._calibrated else {}
        if self._formulas:
            values = self._formulas.summed(weights)
            peaks, _ = self._formulas.peaks(values, np.abs(values))
            by_model = peaks.reshape(len(peaks), -1, 2).swapaxes(0, 1).tolist()  # (model, place, stress)
            for equations, (anywhere, *at_ends) in zip(self._equations, by_model, strict=True):
                ends = {
                    str(end): Peaks(shear, peel) for end, (shear, peel) in zip(case.plate_ends, at_ends, strict=True)
                }
                found[equations] = Peaks(anywhere[0], anywhere[1], ends=ends)
        return found

    def of_fe(self, case: Case) -> tuple[Solution, Profile, dict[End, float]]:
        """The solution, its profile at mid-adhesive, and the largest principal stress near each plate end."""
        assert self._basis
        solution = self._basis.solve(case)
        if solution.dofs not in self._by_mesh:
            self._by_mesh[solution.dofs] = SampledCurves(case, self._basis.stresses(solution))
        sampled = self._by_mesh[solution.dofs]
        shear, peel, axial = sampled.summed(self._family.weights(case))
        major = (axial + peel) / 2 + np.sqrt((axial - peel) ** 2 / 4 + shear**2)
        found = sampled.peaks(np.array([shear, peel, peel, major]), np.array([abs(shear), abs(peel), peel, major]))
        (anywhere, *at_ends), (x, *x_at_ends) = (each.tolist() for each in found)
        ends, principal = {}, {}
        for end, (tau, sigma, tension, largest), at in zip(case.plate_ends, at_ends, x_at_ends, strict=True):
            ends[end], principal[end] = EndPeaks(tau, at[0], sigma, at[1], max(tension, 0.0), at[2]), largest
        middle = solution.mid_adhesive
        profile = ProfileWithPeaks(
            middle.shear,
            middle.peel,
            middle.plate_force,
            middle.deflection,
            case=case,
            peak_shear=anywhere[0],
            peak_shear_at=x[0],
            peak_peel=anywhere[1],
            peak_peel_at=x[1],
            ends=ends,
        )
        return solution, profile, principal
