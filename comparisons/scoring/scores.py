"""How far one quantity of a model, or of a user's data, is from FE."""

from dataclasses import dataclass, replace

import numpy as np

from bondline import Case
from bondline.curve import Array

from .positions import from_nearest_end

BAND = 0.05


@dataclass(frozen=True)
class Score:
    """All None where FE finds nothing to compare with."""

    peak_ratio: float | None = None
    """|peak| over |fe_peak|."""
    error: float | None = None
    """√(∫(value − FE)² dx / ∫FE² dx)."""
    agrees_beyond: float | None = None
    """The distance (mm) from the nearer plate end beyond which the difference stays within 5% of the FE peak."""
    opposite_sign: bool = False
    peak: float | None = None
    fe_peak: float | None = None
    """For a model, FE's peak at the same plate end; for data, FE's largest value at their points."""

    @property
    def underestimates(self) -> bool:
        """By more than 5%."""
        return self.peak_ratio is not None and self.peak_ratio < 1 - BAND

    @property
    def overestimates(self) -> bool:
        return self.peak_ratio is not None and self.peak_ratio > 1 + BAND

    @property
    def distance(self) -> float:
        """From FE's peak, as a fraction of that."""
        if self.peak_ratio is None:
            return np.inf
        return self.peak_ratio + 1 if self.opposite_sign else abs(self.peak_ratio - 1)


def opposed(values: Array, reference: Array) -> bool:
    """Whether the two mostly differ in sign, where they are large."""
    products = values * reference
    return bool(np.nansum(products) < -0.5 * np.nansum(np.abs(products)))


def largest(values: Array) -> float:
    """The signed value of largest magnitude."""
    return float(values[np.abs(values).argmax()])


def peak_score(peak: float | None, reference: float, floor: float) -> Score:
    """Below the `floor`, a reference is round-off."""
    if peak is None or not np.isfinite(peak) or abs(reference) <= floor:
        return Score()
    return Score(abs(peak / reference), opposite_sign=bool(peak * reference < 0), peak=peak, fe_peak=reference)


def along(score: Score, case: Case, x: Array, values: Array, reference: Array, peak: float, floor: float) -> Score:
    """The score with what the values at rising x add to it. The band of agreement is a share of `peak`."""
    if score.peak_ratio is None:
        return score
    weights = np.ones(len(x))
    if x[-1] > x[0]:  # the trapezoidal rule
        spacing = np.diff(np.pad(x, 1, mode="edge"))
        weights = spacing[1:] + spacing[:-1]
    size = weights @ reference**2
    if size > weights.sum() * floor**2:
        score = replace(score, error=float(np.sqrt(weights @ (values - reference) ** 2 / size)))
    distance = from_nearest_end(case, x)
    disagrees = np.abs(values - reference) > BAND * abs(peak)
    beyond = distance[distance > distance[disagrees].max(initial=-np.inf)]
    if len(beyond):
        score = replace(score, agrees_beyond=max(0.0, float(beyond.min())))
    return score


def at_points(case: Case, x: Array, values: Array, reference: Array, peak: float, floor: float) -> Score:
    """Data against FE at the same x: each side's largest value there counts as its peak."""
    both = np.flatnonzero(np.isfinite(values + reference))
    both = both[np.argsort(x[both], kind="stable")]
    if not len(both):
        return Score()
    x, values, reference = x[both], values[both], reference[both]
    score = peak_score(largest(values), largest(reference), floor)
    score = replace(score, opposite_sign=score.peak_ratio is not None and opposed(values, reference))
    return along(score, case, x, values, reference, peak, floor)
