"""From closed-form stresses to a profile, with the plate force and the deflection that follow from them."""

from itertools import pairwise

import numpy as np

from bondline import Profile
from bondline.curve import Array, Curve

from .decay import Stresses
from .joint import Joint

# Seventeen points on pieces that double in length hold every exponential to about 1e-10.
_POINTS = 17


def _distinct(x: Array, scale: float) -> Array:
    x = np.unique(x)
    return x[np.diff(x, prepend=-np.inf) > 1e-13 * scale]


def _pieces(j: Joint, rate: float) -> Array:
    sources = np.unique([0.0, j.length, *(at for at, _ in j.point_loads)])
    breaks = [sources]
    for start, end in pairwise(sources):
        steps = 2.0 ** np.arange(np.ceil(np.log2(rate * (end - start) / 2))) / rate
        breaks += [start + steps, end - steps, np.array([(start + end) / 2])]
    return _distinct(np.concatenate(breaks), j.length)


def _deflection(j: Joint, force: Curve) -> Curve:
    """Brahim et al. (2025), Eqs. 92 and 96, integrated twice and set to zero at the supports."""
    case = j.case
    left, right = -case.plate_start, case.beam.span - case.plate_start
    marks = [left, right, *(load.at + left for load in case.loads.points)]
    breaks = _distinct(np.concatenate([force.breaks, marks]), case.beam.span)

    def curvature(x: Array) -> Array:
        middle = x.mean(axis=1, keepdims=True)
        moment = j.moment(x)
        plated = (moment - force(np.clip(x, 0, j.length)) * j.lever) / (j.EI1 + j.EI2)
        return -np.where((middle > 0) & (middle < j.length), plated, moment / j.EI1)

    sag = Curve.sampling(curvature, breaks, _POINTS).integral().integral()
    return Curve.sampling(lambda x: sag(x) - sag(right) * (x - left) / (right - left), breaks, _POINTS)


def profile(j: Joint, stresses: Stresses, notes: tuple[str, ...]) -> Profile:
    """Plate force is b·∫τ, less the remainder that the papers' end conditions leave at the far end."""
    breaks = _pieces(j, stresses.rate)
    shear = Curve.sampling(stresses.shear, breaks, _POINTS)
    summed = shear.integral()
    force = Curve.sampling(lambda x: j.b * (summed(x) - summed(j.length) * x / j.length), breaks, _POINTS)
    return Profile(shear, Curve.sampling(stresses.peel, breaks, _POINTS), force, _deflection(j, force), notes)
