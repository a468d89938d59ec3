"""The life of a case: which of its notches ends it, and the same beam with its plate loose."""

import math
from functools import lru_cache
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.beam.fatigue import Fatigue
from bondline.beam.parts import Gap

from .crack import GrowingCrack, Limit, bond_strengths
from .paris import Growth, growth_rate, intensity_range
from .result import Life, Passed

# A notch is not grown if a first guess at its life is this many times the shortest life found.
_FAR_LONGER = 10.0
# The result keeps every so many of the integration's points.
_THINNING = 8


def _guessed_life(crack: GrowingCrack, first_range: float) -> float:
    """Return the life of a notch whose range of K grows as √depth from its first value."""
    if math.isnan(first_range):
        return 0.0
    depth = np.geomspace(crack.notch.depth, crack.law.final_depth, 50)
    rates = growth_rate(crack.law, first_range * np.sqrt(depth / depth[0]))
    if rates[0] == 0:
        return math.inf
    return float(np.trapezoid(1 / rates, depth))


def _candidates(case: Case, law: Fatigue, tolerance: float) -> list[tuple[float, GrowingCrack]]:
    """Return the notches, each after the guess at its life, the shortest first. A mirror image is left out."""
    cracks = [GrowingCrack(case, law, index, tolerance) for index in range(len(case.beam.notches))]
    if case.is_symmetric:
        cracks = [crack for crack in cracks if crack.notch.at <= case.beam.span / 2 * (1 + 1e-9)]
    found = cracks[0].at(cracks[0].notch.depth).intensities
    ranges = intensity_range(found.under(1.0), found.under(law.lowest_factor))
    cracks.sort(key=lambda crack: -ranges[crack.index])
    guesses = [(_guessed_life(crack, float(ranges[crack.index])), crack) for crack in cracks]
    return sorted(guesses, key=lambda pair: pair[0])


def _passed(crack: GrowingCrack, growth: Growth) -> tuple[Passed, ...]:
    """Return the strengths that are passed. One that the case does not give counts only beside the notch."""
    case = crack.case
    has_bond = bond_strengths(case) is not None
    is_given = {"bond": has_bond, "other_bond": has_bond, "net_section": bool(case.beam.strength), "plate": True}
    found = []
    for limit in get_args(Limit):
        if limit == "other_bond" and not has_bond:
            continue
        depth = crack.first_past(limit, growth.reached)
        if depth is not None:
            found.append(Passed(limit, depth, growth.cycles_to(depth), assumed=not is_given[limit]))
    return tuple(found)


def _kept_points(growth: Growth) -> NDArray[np.bool_]:
    """Return which points the result keeps: every few, the ends, those around a jump, and the last that is reached."""
    kept = np.arange(len(growth.depth)) % _THINNING == 0
    steps = np.abs(np.diff(growth.range)) > 0.05 * growth.range[:-1]
    kept[:-1] |= steps
    kept[1:] |= steps
    kept[growth.depth == growth.reached] = kept[-1] = True
    return kept


@lru_cache(maxsize=64)
def life_of(case: Case, tolerance: float, with_limits: bool = True) -> Life:
    """Return the life of the notch that first reaches the final depth. Each grows while the others keep their depths.

    Variants of a plate share their bare beam, so lives are remembered.
    """
    assert case.fatigue
    (_, crack), *others = _candidates(case, case.fatigue, tolerance)
    growth = crack.grow()
    for guess, other in others:
        if guess < _FAR_LONGER * growth.life:
            rival = other.grow()
            if rival.life < growth.life:
                crack, growth = other, rival
    kept, arrives = _kept_points(growth), math.isfinite(growth.life)
    curves = growth.depth[kept], growth.range[kept], growth.cycles[kept]
    for curve in curves:
        curve.flags.writeable = False
    return Life(
        crack.index,
        growth.life if arrives else None,
        *curves,
        stops_at=None if arrives else growth.reached,
        estimated_error=growth.estimated_error,
        peak_shear=crack.at(crack.notch.depth).peak_shear,
        passed=_passed(crack, growth) if with_limits else (),
    )


def loosened(case: Case, length: float) -> Case | None:
    """Return the case with `length` more of its plate loose at each notch, half of it on each side.

    At least half of the bond between a notch and a plate end stays. It is None if no notch lies under the plate.
    """
    first, last = case.plate_start, case.plate_start + case.plate_length
    gaps = [(gap.start, gap.end) for gap in case.adhesive.gaps]
    added = []
    for notch in case.beam.notches:
        if case.is_control or not length or not first < notch.at < last:
            continue
        start, end = next((gap for gap in gaps if gap[0] <= notch.at <= gap[1]), (notch.at, notch.at))
        added.append((max(start - length / 2, (first + start) / 2), min(end + length / 2, (end + last) / 2)))
    if not added:
        return None
    merged: list[Gap] = []
    for start, end in sorted(gaps + added):
        # A strip of adhesive that is shorter than its own thickness would hold nothing.
        if merged and start < merged[-1].end + case.adhesive.thickness:
            merged[-1] = merged[-1].model_copy(update={"end": max(end, merged[-1].end)})
        else:
            merged.append(Gap.model_construct(start=start, end=end))
    return case.model_copy(update={"adhesive": case.adhesive.model_copy(update={"gaps": tuple(merged)})})
