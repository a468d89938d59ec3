"""How the results of a sweep scatter if its inputs do: their statistics, and which inputs matter most.

Each sampling error is one standard error, as for independent draws. A Sobol sample covers the inputs more evenly, so
its real error is usually smaller.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from bondline import Note
from bondline.curve import Array
from comparisons.variants.distributions import Distribution

from .rows import IMPOSSIBLE, Row, is_usable

_FEWEST_DRAWS = 2
_DRAWS_FOR_A_FRACTILE = 60
"""With fewer, less than three draws lie beyond a fractile of 5%."""
_DRAWS_PER_TERM = 4
"""A fit with fewer would explain any result."""
_HIGHEST_DEGREE = 3
_ROUND_OFF = 1e-9
_MOST_BINS = 40


class Outcome(NamedTuple):
    """A result of each case that is worth summing up."""

    column: str
    quantity: str
    """Such as "failure load"."""
    method: str
    """Such as "FE"."""
    unit: str
    """The unit that a reader expects."""
    scale: float = 1.0
    """The size of that unit in N and mm."""
    is_magnitude: bool = True
    """Whether its sign tells only a direction, and is dropped."""
    is_main: bool = True
    """Whether it belongs in a short summary."""
    is_resistance: bool = False
    """Whether a low value is the dangerous one."""

    @property
    def label(self) -> str:
        return f"{self.quantity} by {self.method}"

    def value_in(self, row: Row) -> float:
        """Return a case's value in N and mm, or NaN if it has none."""
        value = row.get(self.column)
        if value is None or not is_usable(row):
            return math.nan
        return abs(value) if self.is_magnitude else value


class Estimate(NamedTuple):
    """A statistic of a sample, and its sampling error."""

    value: float
    error: float


def mean_of(values: Array) -> Estimate:
    """The error of a mean is s/√n."""
    return Estimate(float(values.mean()), float(values.std(ddof=1)) / math.sqrt(len(values)))


def cov_of(values: Array) -> Estimate:
    """The coefficient of variation is c = s/mean. With the skewness γ and the kurtosis κ, the delta method gives

    var(c) = c² · (c² − c·γ + (κ − 1)/4) / n.
    """
    mean, deviation = float(values.mean()), float(values.std(ddof=1))
    if mean == 0:
        return Estimate(math.nan, math.nan)
    if deviation <= _ROUND_OFF * abs(mean):
        return Estimate(0.0, 0.0)
    standardised = (values - mean) / values.std()
    skewness, kurtosis = np.mean(standardised**3), np.mean(standardised**4)
    cov = deviation / mean
    variance = cov**2 * (cov**2 - cov * skewness + (kurtosis - 1) / 4) / len(values)
    return Estimate(abs(cov), math.sqrt(max(variance, 0)))


def fractile_of(values: Array, share: float) -> Estimate:
    """The share p of the draws below a given value has the error √(p·(1 − p)/n).

    The slope of the sorted values, over twice that error on either side of p, turns it into the fractile's error.
    """
    count = len(values)
    error_of_share = math.sqrt(share * (1 - share) / count)
    # Sorted draw i stands for the share (i − ½)/n, so the sample says nothing beyond its first and last one.
    first, last = 0.5 / count, 1 - 0.5 / count
    middle = min(max(share, first), last)
    below, above = max(middle - 2 * error_of_share, first), min(middle + 2 * error_of_share, last)
    low, fractile, high = np.quantile(values, [below, share, above], method="hazen")
    return Estimate(float(fractile), float((high - low) / (above - below) * error_of_share))


def _terms(draws: Sequence[Any], degree: int) -> Array:
    """Return one input's columns in the fit: the powers of a number, or a column for each choice from a list."""
    if all(isinstance(draw, float) for draw in draws):
        numbers = np.array(draws)
        standardised = (numbers - numbers.mean()) / (numbers.std() or 1)
        terms = standardised[:, None] ** np.arange(1, degree + 1)
    else:
        choices, chosen = np.unique([str(draw) for draw in draws], return_inverse=True)
        terms = (chosen[:, None] == np.arange(1, len(choices))).astype(float)
    return terms - terms.mean(axis=0)


def shares_of_variance(inputs: Mapping[str, Sequence[Any]], values: Array) -> dict[str, float]:
    """Return the share of the variance that each input causes by itself, largest first: its first-order Sobol index.

    The values are fitted by a sum of polynomials, one for each input. What the shares leave of 1 comes from inputs
    acting together, or from jumps. There are no shares if the draws are too few, or if the values do not scatter.
    """
    if not inputs or values.std() <= _ROUND_OFF * abs(values.mean()):
        return {}
    for degree in range(_HIGHEST_DEGREE, 0, -1):
        blocks = {key: _terms(draws, degree) for key, draws in inputs.items()}
        matrix = np.hstack(list(blocks.values()))
        if _DRAWS_PER_TERM * matrix.shape[1] <= len(values):
            break
    else:
        return {}
    centred = values - values.mean()
    coefficients = np.linalg.lstsq(matrix, centred)[0]
    rest = np.sum((centred - matrix @ coefficients) ** 2) / (len(values) - matrix.shape[1] - 1)
    variances, start = {}, 0
    for key, terms in blocks.items():
        variances[key] = np.var(terms @ coefficients[start : start + terms.shape[1]], ddof=1)
        start += terms.shape[1]
    total = sum(variances.values()) + rest
    return {key: float(variances[key] / total) for key in sorted(variances, key=lambda key: -variances[key])}


@dataclass(frozen=True, eq=False)
class Spread:
    """The statistics of one result, in N and mm, over the draws that have it."""

    outcome: Outcome = field(repr=False)
    draws: int
    mean: Estimate
    cov: Estimate
    fractile_5: Estimate
    fractile_95: Estimate
    shares: Mapping[str, float]
    """The share of the variance that each varied key causes by itself, largest first."""
    histogram: tuple[Array, Array] = field(repr=False)
    """The number of draws in each bin, and the edges of the bins."""

    @classmethod
    def of(cls, outcome: Outcome, values: Array, inputs: Mapping[str, Sequence[Any]]) -> "Spread":
        known = np.flatnonzero(np.isfinite(values))
        values = values[known]
        inputs = {key: [draws[place] for place in known.tolist()] for key, draws in inputs.items()}
        low, high = values.min(), values.max()
        if high - low <= _ROUND_OFF * abs(high):
            margin = 0.01 * abs(high) or 1
            counts, edges = np.histogram(values, 1, (low - margin, high + margin))
        else:
            counts, edges = np.histogram(values, min(_MOST_BINS, math.ceil(2 * len(values) ** (1 / 3))))
        return cls(
            outcome,
            len(values),
            mean_of(values),
            cov_of(values),
            fractile_of(values, 0.05),
            fractile_of(values, 0.95),
            shares_of_variance(inputs, values),
            (counts.astype(float), edges),
        )

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {"draws": self.draws}
        estimates = {"mean": self.mean, "cov": self.cov, "fractile_5": self.fractile_5, "fractile_95": self.fractile_95}
        for name, estimate in estimates.items():
            data[name] = estimate.value
            data[f"{name}_error"] = estimate.error
        return data | {"shares": self.shares}


@dataclass(frozen=True, eq=False)
class Scatter:
    """What a sample from distributions gives."""

    distributions: Mapping[str, Distribution]
    draws: int
    impossible: int
    """The draws whose values make no case."""
    unsolved: int
    """The possible draws that lack the first of the `results`."""
    results: Mapping[str, Spread]
    """By the result's column in results.csv."""

    @classmethod
    def of(
        cls,
        rows: Iterable[Row],
        keys: Sequence[str],
        distributions: Mapping[str, Distribution],
        outcomes: list[Outcome],
    ) -> "Scatter":
        """Sum up every row of a sweep."""
        inputs: dict[str, list[Any]] = {key: [] for key in keys}
        values: dict[Outcome, list[float]] = {outcome: [] for outcome in outcomes}
        is_impossible = Counter[bool]()
        for row in rows:
            is_impossible[IMPOSSIBLE in row] += 1
            for key in keys:
                inputs[key].append(row[key])
            for outcome in outcomes:
                values[outcome].append(outcome.value_in(row))
        results = {
            outcome.column: Spread.of(outcome, np.array(found), inputs)
            for outcome, found in values.items()
            if np.isfinite(found).sum() >= _FEWEST_DRAWS
        }
        solved = int(np.isfinite(values[outcomes[0]]).sum()) if outcomes else 0
        return cls(distributions, is_impossible.total(), is_impossible[True], is_impossible[False] - solved, results)

    @property
    def main(self) -> list[Spread]:
        """The results of a short summary."""
        return [spread for spread in self.results.values() if spread.outcome.is_main]

    def warnings(self) -> Iterator[Note]:
        if self.impossible:
            yield Note(
                "impossible-draws",
                f"{self.impossible:,} of the {self.draws:,} draws are impossible, and are left out. That cuts off a"
                " tail of the inputs. The status column of results.csv says why; a lognormal value is never negative.",
            )
        if self.unsolved:
            yield Note(
                "unsolved-draws",
                f"{self.unsolved:,} of the {self.draws:,} draws are possible, but have no result. They may be the"
                " extreme ones, so the statistics may be wrong by more than their sampling error.",
            )
        for spread in self.main:
            if spread.fractile_5.value < 0 < spread.fractile_95.value:
                yield Note(
                    "sign-changes",
                    f"The {spread.outcome.label} is positive in some draws and negative in others, as when the peak"
                    " moves to another place. Its mean and its CoV then say little, so read the histogram.",
                )
        solved = self.draws - self.impossible - self.unsolved
        if solved < _DRAWS_FOR_A_FRACTILE:
            yield Note(
                "few-draws",
                f"The number of draws with a result, {solved:,}, is too small for a fractile of 5%, or for its error."
                " Raise --samples to 128 or more. The draws that are solved are kept.",
            )

    def to_dict(self) -> dict[str, Any]:
        return {
            "distributions": {key: vars(distribution) for key, distribution in self.distributions.items()},
            "draws": self.draws,
            "impossible": self.impossible,
            "unsolved": self.unsolved,
            "results": {name: spread.to_dict() for name, spread in self.results.items()},
        }
