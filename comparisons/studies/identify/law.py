"""From a record to a law, with what the record does and does not show of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.formulas.strength.shear_lag import Joint, PullStates, peak_load, pull_states
from bondline import Note, SolveError
from bondline.beam.strength import ShearCurve
from bondline.curve import Array
from comparisons.text import listed, percent

from .fitting import Fit, fit_law
from .record import Series

_LONG = 0.98
"""A joint is long if it carries this share of what an endless one would."""
_MOST_UNSEEN = 0.04
"""The law's end may add this share to the toughness that the record shows. A longer end is cut short."""
_STILL_CARRYING = 0.3
"""A bond that keeps this share of its strength at the end of the record has not shown how it comes apart."""
_FAULTY_GAUGE, _LEAST_FAULT = 5, 0.05
"""A gauge is faulty if it misses the fit by so many times the usual miss, and by this share of the largest strain."""
_DIGITS = 4


def area_up_to(law: ShearCurve, slip: float) -> float:
    """Return the work (N/mm) that the law takes up to a slip."""
    slips = [*(each for each in law.slip if each < slip), slip]
    return ShearCurve(tuple(slips), tuple(np.interp(slips, *law))).toughness


def _closed(law: ShearCurve, reach: float) -> ShearCurve:
    """Return the law without what lies far beyond the slip that the test reached. It then falls to zero just after."""
    seen = area_up_to(law, reach)
    if law.toughness <= (1 + _MOST_UNSEEN) * seen:
        return law
    slips = [*(slip for slip in law.slip if slip < 0.99 * reach), reach]
    shears = np.interp(slips, *law).tolist()
    return ShearCurve((*slips, reach + 2 * _MOST_UNSEEN * seen / shears[-1]), (*shears, 0.0))


def _rounded(law: ShearCurve) -> ShearCurve:
    """Return the law as it is printed. Two points that would then coincide are kept apart."""
    slips = [0.0]
    for slip in law.slip[1:]:
        slips.append(float(f"{max(slip, 1.002 * slips[-1]):.{_DIGITS}g}"))
    return ShearCurve(tuple(slips), tuple(float(f"{shear:.{_DIGITS}g}") for shear in law.shear))


@dataclass(frozen=True, eq=False)
class FoundLaw:
    """A fit, and the law that it gives."""

    joint: Joint
    fit: Fit

    @cached_property
    def states(self) -> list[PullStates]:
        """For each series, the state at each of its readings."""
        return [pull_states(self.joint, self.fit.law, matched.levels) for matched in self.fit.matched]

    @cached_property
    def reach(self) -> float:
        """The largest slip that the record shows (mm). Gauges cannot see the plate slide as a whole."""
        slips = []
        for series, states in zip(self.fit.record, self.states, strict=True):
            seen = states.slip if series.is_slip else states.slip - states.smallest_slip
            slips.append(seen.max())
        return float(max(slips))

    @cached_property
    def law(self) -> ShearCurve:
        return _rounded(_closed(self.fit.law, self.reach))

    @property
    def shear_at_the_end(self) -> float:
        """The shear just before the largest slip, as a share of the strength. Noise decides the very last of it."""
        return float(np.interp(0.95 * self.reach, *self.fit.law)) / self.law.strength

    @property
    def is_whole(self) -> bool:
        """Whether the record follows the bond until it has come apart."""
        is_cut = self.fit.law.toughness > (1 + _MOST_UNSEEN) * area_up_to(self.fit.law, self.reach)
        return self.shear_at_the_end < (0.02 if is_cut else _STILL_CARRYING)

    @cached_property
    def share_of_a_long_joint(self) -> float:
        """What this joint carries, over what an endless one would."""
        return self.load / self.joint.long_joint_load(self.law.toughness)

    @property
    def is_long(self) -> bool:
        return self.share_of_a_long_joint >= _LONG

    @cached_property
    def effective_length(self) -> float:
        """The bonded length (mm) from which a joint with this law counts as long."""
        from scipy.optimize import brentq

        wanted = _LONG * self.joint.long_joint_load(self.law.toughness)
        shortest = wanted / (self.joint.width * self.law.strength)

        def excess(log: float) -> float:
            return peak_load(self.joint._replace(length=shortest * np.exp(log)), self.law) - wanted

        return float(shortest * np.exp(brentq(excess, -0.1, 12, xtol=1e-3)))

    @cached_property
    def load(self) -> float:
        """The highest load of this joint with the law (N)."""
        return peak_load(self.joint, self.law)

    @property
    def tested_load(self) -> float:
        """The highest load of the record (N); of several curves, the mean."""
        curves = [series.peak_load for series in self.fit.record if series.is_slip]
        return float(np.mean(curves)) if curves else max(series.peak_load for series in self.fit.record)

    def _error_of(self, quantity: Callable[[ShearCurve], float]) -> float:
        """Add up, as independent errors, the effect of the noise and half of that of one more point."""
        pairs = list(self.fit.variations())
        if self.fit.rival:
            pairs.append((self.fit.law, self.fit.rival))
        changes = [quantity(_closed(one, self.reach)) - quantity(_closed(other, self.reach)) for one, other in pairs]
        return float(np.linalg.norm(changes)) / 2 / quantity(self.law)

    @cached_property
    def toughness_error(self) -> float:
        """The relative standard error of the fit. It leaves out the errors of the instruments and of the case."""
        return self._error_of(lambda law: law.toughness)

    @cached_property
    def strength_error(self) -> float:
        return self._error_of(lambda law: law.strength)


def _gauge_misfits(series: Series, misfit: Array) -> Array:
    return np.asarray(
        np.sqrt(np.sum(misfit[:, 1:] ** 2, axis=0) / np.maximum(np.isfinite(series.values).sum(axis=0), 1))
    )


def _without_faulty_gauges(fit: Fit) -> tuple[list[Series], list[Note]]:
    record, notes = [], []
    for series, matched in zip(fit.record, fit.matched, strict=True):
        if series.x is not None and len(series.x) > 3:
            misfits = _gauge_misfits(series, matched.misfit)
            faulty = misfits > max(_FAULTY_GAUGE * np.percentile(misfits, 60), _LEAST_FAULT)
            if faulty.any():
                places = listed(f"{x:g}" for x in series.x[faulty])
                text = (
                    f"{series.name}: left out the strains at x = {places} mm. They miss the fit by"
                    f" {percent(misfits[faulty].max())} of the largest strain, and the other gauges do not."
                )
                notes.append(Note("faulty-gauge", text))
                series = series.gauges(~faulty)
        record.append(series)
    return record, notes


def find_law(joint: Joint, record: list[Series], adhesive_stiffness: float) -> tuple[FoundLaw, list[Note]]:
    """Fit a law to the record, and return it with notes on the gauges that were left out.

    A long joint breaks suddenly, so what follows its peak is no state of equilibrium. A short one softens steadily, and
    its falling load shows the end of the law.
    """
    rising = [series.rows(series.is_rising) for series in record]
    fit = fit_law(joint, rising, adhesive_stiffness)
    has_falling_slip = any(series.is_slip and not series.is_rising.all() for series in record)
    if has_falling_slip and not FoundLaw(joint, fit).is_long:
        whole = [series if series.is_slip else part for series, part in zip(record, rising, strict=True)]
        fit = fit_law(joint, whole, adhesive_stiffness)
    sound, notes = _without_faulty_gauges(fit)
    if notes:
        fit = fit_law(joint, sound, adhesive_stiffness)
    if not fit.converged:
        raise SolveError("the fit of the bond law did not converge; check the record's columns and units, and the case")
    return FoundLaw(joint, fit), notes
