"""The record as points of shear against slip, to be drawn behind the law. The fit does not use them."""

from typing import NamedTuple

import numpy as np

from analytic.formulas.strength.shear_lag import PullStates
from bondline.curve import Array

from .law import FoundLaw, area_up_to
from .record import Series

_GROUPS = 20
"""A curve is averaged into so many groups before its slope is taken."""
_MOST_PAIRS = 12


class Points(NamedTuple):
    """Shear (MPa) against slip (mm), from one series."""

    name: str
    from_gauges: bool
    slip: Array
    shear: Array


def _from_the_curve(found: FoundLaw, series: Series, states: PullStates) -> Points:
    """The work of the bond up to the end's slip is P²/(2·b·EA), plus that at the smallest slip. Its slope is τ."""
    joint = found.joint
    work = (series.load / joint.long_joint_load(1.0)) ** 2
    if joint.held_far:
        work *= min(joint.block_stiffness / joint.plate_stiffness, 1) ** 2
    work += [area_up_to(found.fit.law, slip) for slip in states.smallest_slip]
    groups = np.array_split(np.arange(len(work)), min(_GROUPS, len(work)))
    slips = np.array([series.values[rows, 0].mean() for rows in groups])
    works = np.array([work[rows].mean() for rows in groups])
    steps = np.diff(slips)
    kept = steps > 0.2 * np.ptp(slips) / len(slips)  # over a shorter step, the slope is only noise
    return Points(series.name, False, (slips[:-1] + steps / 2)[kept], np.diff(works)[kept] / steps[kept])


def _from_the_gauges(found: FoundLaw, series: Series, states: PullStates) -> Points:
    """The shear between two gauges is EA/b·Δε/Δx. It is drawn at the fit's slip midway between them."""
    assert series.x is not None
    joint = found.joint
    bonded = np.flatnonzero(series.x <= joint.length)
    bonded = bonded[np.unique(series.x[bonded], return_index=True)[1]]
    bonded = bonded[:: max(len(bonded) // _MOST_PAIRS, 1)]
    x = series.x[bonded]
    shear = joint.plate_stiffness / joint.width * np.diff(series.values[:, bonded]) / np.diff(x)
    slip = states.slips((x[:-1] + x[1:]) / 2)
    known = np.isfinite(shear)
    return Points(series.name, True, slip[known], shear[known])


def measured_points(found: FoundLaw) -> list[Points]:
    """Return what each series says of the shear, by differences, as a laboratory would reduce it."""
    points = []
    for series, states in zip(found.fit.zeroed_record, found.states, strict=True):
        if series.is_slip:
            points.append(_from_the_curve(found, series, states))
        else:
            points.append(_from_the_gauges(found, series, states))
    return points
