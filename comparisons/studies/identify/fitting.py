"""A bond law of a few points, fitted to a record by least squares. No measured value is ever differentiated.

A trial law gives a path of states, by the one-dimensional theory. Each reading is set against the nearest state, since
the load and the slip both have noise, and since the load stands still while the debond runs. The law starts as a
triangle, and gains a point only while that lowers the misfit by more than noise would.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from analytic.formulas.strength.shear_lag import Joint, PullStates, pull_path
from bondline.beam.strength import ShearCurve
from bondline.curve import Array

from .record import Series

_MOST_CORNERS = 5
"""The points of the law, besides its start and its end."""
_STATES = 240
_GAUGES_THAT_COUNT = 4
"""Gauges share their errors, such as that of the gauge factor. So more than these few add no weight."""
_OUTLIER = 3
"""Beyond so many deviations of the noise, a misfit counts by its size and no longer by its square."""
_OVERLAP = 0.8
"""A reading before the peak may be set against states after it, and the reverse, down to this share of the peak."""
_FREEDOM = 3.0
"""A weak pull keeps each logarithm of the law within about this of its start, where the record says nothing."""
_STIFFER_THAN_ADHESIVE = 0.3
"""A law cannot start stiffer than its adhesive. Passing that by this logarithm costs as much as one reading."""
_GOOD_ENOUGH = 0.0005
"""A misfit of this share of the readings is below what any rig measures."""
_TRIAL_STEPS, _FINAL_STEPS = 15, 80


class Matched(NamedTuple):
    """The readings of a series beside their nearest states.

    `misfit` has a row for each reading: the load first, and then the slip or the strains, as shares of the largest.
    `levels` numbers the states, as `pull_states` does. `zero` is what each sensor reads on the unloaded joint.
    """

    misfit: Array
    levels: Array
    zero: Array


class _Target:
    """A series as points, in a space in which its noise is about the same in every direction."""

    def __init__(self, series: Series) -> None:
        self.series, gauges = series, series.values.shape[1]
        # The load is one channel beside many gauges, but it is the surest.
        self.scales = np.array([series.peak_load / np.sqrt(gauges), *np.full(gauges, series.largest)])
        points = np.column_stack([series.load, series.values]) / self.scales
        self.is_known = np.isfinite(points).astype(float)
        self.points, self.is_rising = np.nan_to_num(points), series.is_rising
        self.weight = np.sqrt(min(1, _GAUGES_THAT_COUNT / gauges)) / series.noise
        self.count = len(points) * min(gauges, _GAUGES_THAT_COUNT)

    def nearest(self, path: PullStates, offset: float) -> Matched:
        """Find the nearest place on the path for each reading. The path runs straight from state to state."""
        if self.series.x is None:
            computed, zero = path.slip[:, None], np.array([offset])
        else:
            computed = path.strains(self.series.x)
            rising = np.maximum.accumulate(path.load)
            zero = -np.array([np.interp(self.series.zeroed_at, rising, strains) for strains in computed.T])
        states = np.column_stack([path.load, computed + zero]) / self.scales
        starts, chords = states[:-1], np.diff(states, axis=0)
        points, known = self.points, self.is_known

        # These have a row for each reading and a column for each chord.
        along = points @ chords.T - known @ (starts * chords).T
        lengths = np.maximum(known @ (chords**2).T, 1e-30)
        share = np.clip(along / lengths, 0, 1)
        distance = known @ (starts**2).T - 2 * points @ starts.T - share * (2 * along - share * lengths)

        high = np.flatnonzero(path.load >= _OVERLAP * path.load.max())
        snap_back = int(path.slip.argmax())
        distance[self.is_rising, min(high[-1], snap_back) + 1 :] = np.inf
        distance[~self.is_rising, : max(high[0] - 1, 0)] = np.inf
        chord = distance.argmin(axis=1)
        share = share[np.arange(len(chord)), chord]
        misfit = known * (points - starts[chord] - share[:, None] * chords[chord])
        return Matched(misfit, path.levels[chord] + share * np.diff(path.levels)[chord], zero)


def _logarithms(law: ShearCurve) -> Array:
    """The unknowns are the logarithms of each piece's length and of each corner's shear, so any values give a law."""
    return np.log(np.concatenate([np.diff(law.slip), law.shear[1:-1]]))


def _law(logarithms: Array) -> ShearCurve:
    lengths, shears = np.split(np.exp(logarithms), [len(logarithms) // 2 + 1])
    return ShearCurve((0.0, *np.cumsum(lengths).tolist()), (0.0, *shears.tolist(), 0.0))


class _Problem:
    """The misfit of a law. After the law's own unknowns comes the zero of each slip that starts near no load."""

    def __init__(self, joint: Joint, record: list[Series], adhesive_stiffness: float) -> None:
        self.joint, self.adhesive_stiffness = joint, adhesive_stiffness
        self.targets = [_Target(series) for series in record]
        self.unzeroed = [k for k, series in enumerate(record) if series.is_slip and series.starts_low]
        self.count = sum(target.count for target in self.targets)

    def law(self, unknowns: Array) -> ShearCurve:
        return _law(unknowns[: len(unknowns) - len(self.unzeroed)])

    def offsets(self, unknowns: Array) -> Array:
        """Return what each series reads without slip (mm)."""
        offsets = np.zeros(len(self.targets))
        offsets[self.unzeroed] = unknowns[len(unknowns) - len(self.unzeroed) :]
        return offsets * [target.series.largest for target in self.targets]

    def matched(self, unknowns: Array) -> list[Matched]:
        path = pull_path(self.joint, self.law(unknowns), _STATES)
        pairs = zip(self.targets, self.offsets(unknowns), strict=True)
        return [target.nearest(path, offset) for target, offset in pairs]

    def residuals(self, unknowns: Array, start: Array) -> Array:
        law, pairs = self.law(unknowns), zip(self.targets, self.matched(unknowns), strict=True)
        of_readings = [target.weight * matched.misfit.ravel() for target, matched in pairs]
        too_stiff = max(np.log(law.shear[1] / law.slip[1] / self.adhesive_stiffness), 0) / _STIFFER_THAN_ADHESIVE
        return np.concatenate([*of_readings, (unknowns - start) / _FREEDOM, [too_stiff]])

    def start(self, law: ShearCurve) -> Array:
        return np.append(_logarithms(law), np.zeros(len(self.unzeroed)))

    def solve(self, start: Array, steps: int) -> "Fit":
        found = least_squares(
            self.residuals,
            start,
            args=(start,),
            bounds=(start - 2 * _FREEDOM, start + 2 * _FREEDOM),
            loss="soft_l1",
            f_scale=_OUTLIER,
            ftol=1e-4,
            xtol=1e-6,
            max_nfev=steps,
        )
        return Fit(self, found.x, 2 * float(found.cost), found.jac, found.status > 0)


@dataclass(frozen=True, eq=False)
class Fit:
    """A law that fits a record. Beyond the slip that the test reached, it is only a guess."""

    _problem: _Problem
    unknowns: Array
    cost: float
    """The sum of the squared misfits, in deviations of the noise."""
    _jacobian: Array
    converged: bool
    rival: ShearCurve | None = None
    """The law with one point more, which did not fit much better."""

    @property
    def law(self) -> ShearCurve:
        return self._problem.law(self.unknowns)

    @property
    def record(self) -> list[Series]:
        return [target.series for target in self._problem.targets]

    @cached_property
    def zeroed_record(self) -> list[Series]:
        """The record, counted from the unloaded joint."""
        pairs = zip(self.record, self.matched, strict=True)
        return [replace(series, values=series.values - matched.zero, zeroed_at=0.0) for series, matched in pairs]

    @cached_property
    def matched(self) -> list[Matched]:
        return self._problem.matched(self.unknowns)

    @property
    def misfits(self) -> list[float]:
        """The root mean square misfit of each series, as a share of its largest reading."""
        pairs = zip(self.matched, self.record, strict=True)
        return [float(np.sqrt(np.sum(each.misfit**2) / np.isfinite(series.values).sum())) for each, series in pairs]

    def variations(self) -> Iterator[tuple[ShearCurve, ShearCurve]]:
        """Yield pairs of laws that lie one standard error to each side, along each independent direction."""
        _, sizes, directions = np.linalg.svd(self._jacobian, full_matrices=False)
        deviation = np.sqrt(self.cost / max(self._problem.count - len(self.unknowns), 1))
        for size, direction in zip(sizes, directions, strict=True):
            step = min(deviation / size, 0.5) * direction  # further out, the linear estimate means nothing
            yield self._problem.law(self.unknowns - step), self._problem.law(self.unknowns + step)


def _slip_near_the_peak(joint: Joint, series: Series) -> float:
    row = int(np.argmax(series.load >= 0.97 * series.peak_load))
    if series.x is None:
        return float(series.values[row, 0])
    known = np.isfinite(series.values[row]) & (series.x < joint.length)
    x = np.concatenate([[0], series.x[known], [joint.length]])
    strain = np.concatenate([[0], series.values[row, known], [series.load[row] / joint.plate_stiffness]])
    return float(np.sum(np.diff(x) * (strain[1:] + strain[:-1]) / 2))


def _first_guesses(joint: Joint, record: list[Series], corners: int) -> list[ShearCurve]:
    """Return laws of the usual shapes, with the toughness of a long joint and the slip at which the load levels off."""
    peak = max(series.peak_load for series in record)
    leading = max(record, key=lambda series: (series.is_slip, series.peak_load))
    slip = max(_slip_near_the_peak(joint, leading), 1e-4)
    shapes: dict[int, list[tuple[tuple[float, ...], tuple[float, ...]]]] = {
        1: [((0, 0.15, 1.3), (0, 1, 0)), ((0, 0.7, 1.2), (0, 1, 0))],
        2: [
            ((0, 0.05, 0.7, 1.3), (0, 1, 1, 0)),  # a plateau
            ((0, 0.1, 0.4, 1.6), (0, 1, 0.35, 0)),  # a long tail
            ((0, 0.1, 0.9, 1.2), (0, 0.6, 1, 0)),  # hardening
        ],
    }
    guesses = []
    for slips, shears in shapes.get(corners, []):
        shape = ShearCurve(tuple(slip * share for share in slips), shears)
        as_long = (peak / joint.long_joint_load(shape.toughness)) ** 2
        strength = max(as_long, 1.05 * peak / (joint.width * joint.length))
        guesses.append(ShearCurve(shape.slip, tuple(strength * share for share in shears)))
    return guesses


def _with_another_corner(law: ShearCurve) -> list[ShearCurve]:
    """Return the law with a point added in the middle of each piece in turn."""
    laws = []
    for piece in range(1, len(law.slip)):
        slip, shear = list(law.slip), list(law.shear)
        slip.insert(piece, (slip[piece - 1] + slip[piece]) / 2)
        shear.insert(piece, (shear[piece - 1] + shear[piece]) / 2)
        laws.append(ShearCurve(tuple(slip), tuple(shear)))
    return laws


def _best(problem: _Problem, guesses: list[ShearCurve]) -> Fit:
    trials = [problem.solve(problem.start(law), _TRIAL_STEPS) for law in guesses]
    fit = problem.solve(min(trials, key=lambda trial: trial.cost).unknowns, _FINAL_STEPS)
    if fit.converged:
        return fit
    # A point that the record does not fix can creep on without end, while the misfit stays as it is.
    again = problem.solve(fit.unknowns, _FINAL_STEPS)
    return replace(again, converged=again.converged or again.cost > 0.99 * fit.cost)


def _is_better(richer: Fit, simpler: Fit, count: int) -> bool:
    """Apply Schwarz's criterion for two more unknowns. Real errors are not independent, so 5% is the least gain."""
    gain = np.log(simpler.cost / richer.cost)
    return bool(count * gain > 2 * np.log(count) and gain > 0.05)


def fit_law(joint: Joint, record: list[Series], adhesive_stiffness: float) -> Fit:
    """Fit the law with the fewest points that the record needs. The adhesive's stiffness is G/t, in MPa/mm."""
    problem = _Problem(joint, record, adhesive_stiffness)
    best = _best(problem, _first_guesses(joint, record, 1))
    for corners in range(2, _MOST_CORNERS + 1):
        too_few_readings = problem.count < 2 * (2 * corners + 1)
        if too_few_readings or max(best.misfits) < _GOOD_ENOUGH:
            break
        richer = _best(problem, _first_guesses(joint, record, corners) + _with_another_corner(best.law))
        if not _is_better(richer, best, problem.count):
            return replace(best, rival=richer.law)
        best = richer
    return best
