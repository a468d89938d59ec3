"""The life of a case with the strengths that are passed on the way, and the same case with its plate loose."""

import math
from functools import lru_cache
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.beam.parts import Gap

from .crack import GrowingCrack, Limit, bond_strengths
from .governing import Grown, first_to_arrive, unbonded_around
from .paris import Growth
from .result import Life, Passed

# The result keeps every so many of the integration's points.
_THINNING = 4


def _passed(case: Case, grown: Grown, tolerance: float) -> tuple[Passed, ...]:
    """Return the strengths that are passed. One that the case does not give counts only beside the notch."""
    number, crack, growth = grown
    has_bond = bond_strengths(case) is not None
    is_given = {"bond": has_bond, "other_bond": has_bond, "net_section": bool(case.beam.strength), "plate": True}
    found = []
    for limit in get_args(Limit):
        if limit == "other_bond" and not has_bond:
            continue
        depth = crack.first_past(limit, growth.reached)
        if crack.case != case:  # its model lacks the far notches, where a strength may be passed from the start
            whole = GrowingCrack(case, crack.law, number, tolerance)
            depth = whole.first_past(limit, crack.notch.depth) or depth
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
    """Return the life of the notch that first reaches the final depth.

    Variants of a plate share their bare beam, so lives are remembered.
    """
    assert case.fatigue
    grown = first_to_arrive(case, case.fatigue, tolerance)
    number, crack, growth = grown
    first = crack.at(crack.notch.depth)
    kept, arrives = _kept_points(growth), math.isfinite(growth.life)
    curves = growth.depth[kept], growth.range[kept], growth.cycles[kept]
    for curve in curves:
        curve.flags.writeable = False
    return Life(
        number,
        growth.life if arrives else None,
        *curves,
        stops_at=None if arrives else growth.reached,
        estimated_error=growth.estimated_error,
        peak_shear=first.peak_shear,
        slides=bool(first.intensities.slides()[crack.index]),
        passed=_passed(case, grown, tolerance) if with_limits else (),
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
        start, end = unbonded_around(case, notch)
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
