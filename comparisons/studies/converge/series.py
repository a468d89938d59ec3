"""What a series of values on finer and finer meshes does.

The method is that of Celik et al. (2008), except that the order keeps its sign. Their absolute value turns the
diverging series h^−0.3 into one of order +0.3 with a finite limit.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from scipy.optimize import brentq

Verdict = Literal["converging", "oscillating", "diverging", "too coarse"]

ROUND_OFF = 1e-8
# No few meshes can tell steps that shrink more slowly than this from the endless growth of log h.
_LEAST_ORDER = 0.2
_MOST_ORDER = 30.0
"""The search for an order stops here, far above that of any element."""
_AGREEMENT = 0.3
"""An order is reported if that of the levels before is within this share of it."""
_SETTLED = 1e-3
"""Within this share of the adaptive solution, the last steps no longer matter."""
_LIMIT_ALLOWANCE = 0.01
"""A limit that is further than this share from the adaptive solution would mislead."""


@dataclass(frozen=True)
class Series:
    """Only a converging series has an extrapolated value and a GCI (as a fraction of the last value)."""

    values: tuple[float, ...]
    verdict: Verdict
    order: float | None = None
    extrapolated: float | None = None
    gci: float | None = None
    growth: float | None = None
    """s in value ≈ a + b·h^−s, for a series that diverges steadily."""


def apparent_order(sizes: Sequence[float], values: Sequence[float]) -> float | None:
    """The p for which three values lie on a + b·h^p; None unless they are monotonic."""
    first, second = values[1] - values[0], values[2] - values[1]
    if not (min(first, second) > 0 or max(first, second) < 0):
        return None
    coarse, fine = math.log(sizes[0] / sizes[1]), math.log(sizes[1] / sizes[2])

    def misfit(p: float) -> float:
        """Compare the ratio of the two steps with that of h^p, which for p = 0 is that of log h."""
        expected = math.expm1(p * coarse) / -math.expm1(-p * fine) if p else coarse / fine
        return math.log(expected * second / first)

    if misfit(-_MOST_ORDER) * misfit(_MOST_ORDER) > 0:
        return math.copysign(_MOST_ORDER, -misfit(0))
    return float(brentq(misfit, -_MOST_ORDER, _MOST_ORDER))


def classify(
    sizes: Sequence[float], values: Sequence[float], noise: float = 0.0, most_order: float = math.inf
) -> Series:
    """Judge three or more values at falling element sizes.

    A step below `noise` is round-off. An order above `most_order` is taken for
    luck. With four or more levels, an order must also agree with that of the levels before.
    """
    found, noise = tuple(values), max(noise, ROUND_OFF * max(map(abs, values)))
    steps, last = [new - old for old, new in pairwise(values)], values[-1]
    if abs(steps[-1]) <= noise:
        return Series(found, "converging", None, last, abs(steps[-1] / last) if abs(last) > noise else None)
    order = apparent_order(sizes[-3:], values[-3:])
    if order is None:
        swelling = len(steps) > 2 and all(abs(new) > abs(old) for old, new in pairwise(steps))
        return Series(found, "diverging" if swelling else "oscillating")
    before = apparent_order(sizes[-4:-1], values[-4:-1]) if len(values) > 3 else order
    if order < _LEAST_ORDER:
        # One step that grows, after steps that shrank or turned round, is irregular but no trend.
        steady = before is not None and before < 1
        if not steady:
            return Series(found, "oscillating")
        return Series(found, "diverging", growth=-order if order < 0 else None)
    supported = before is not None and abs(before - order) <= _AGREEMENT * order and order <= most_order

    def remainder(p: float) -> float:
        return steps[-1] / math.expm1(p * math.log(sizes[-2] / sizes[-1]))

    # Roache's safety factors. Without an order to rely on, the index assumes no better than first order.
    if supported:
        band, likely = 1.25 * remainder(order), order
    else:
        band = 3 * remainder(min(order, 1))
        likely = min((order + max(order, before or 0)) / 2, most_order)
    gci = abs(band / last) if abs(last) > noise else None
    return Series(found, "converging", order if supported else None, last + remainder(likely), gci)


def _unless_settled(series: Series, reference: float) -> Series:
    """Return a series that has no limit, or a converging one if its last two values agree with the reference."""
    before, last = series.values[-2:]
    error = max(abs(before - reference), abs(last - reference), abs(last - before))
    if error >= _SETTLED * abs(reference):
        return series
    return Series(series.values, "converging", extrapolated=last, gci=error / abs(last))


def checked(series: Series, reference: float, uncertainty: float, scale: float) -> Series:
    """The series, unless a `reference` that is good to `uncertainty` contradicts its limit or its divergence.

    The reference must lie within the GCI of the finest value, and within 1% of the limit, however wide the GCI.
    A value below a tenth of its `scale` is allowed as much as that tenth.
    """
    too_coarse = Series(series.values, "too coarse")
    if series.extrapolated is None:
        return _unless_settled(series if series.verdict == "oscillating" else too_coarse, reference)
    last, allowance = series.values[-1], _LIMIT_ALLOWANCE * max(abs(reference), abs(scale) / 10)
    excess = max(
        abs(last - reference) - abs(last) * (series.gci or 0), abs(series.extrapolated - reference) - allowance
    )
    return series if excess <= uncertainty else _unless_settled(too_coarse, reference)
