"""From closed-form stresses to a profile, with the plate force and the deflection that follow from them."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from bondline import Profile
from bondline.curve import Array, Curve, spread, unit_nodes
from bondline.notes import Note

from .decay import Stresses
from .joint import Joint

# Seventeen points on pieces that double in length hold every exponential to about 1e-10.
POINTS = 17


def _distinct(x: Array, scale: float) -> Array:
    x = np.unique(x)
    return x[np.diff(x, prepend=-np.inf) > 1e-13 * scale]


def pieces(length: float, loads: Iterable[float], rate: float) -> Array:
    """Breaks along the plate that close in on its ends and on the loads' x."""
    sources = np.unique([0.0, length, *loads])
    breaks = [sources]
    for start, end in pairwise(sources):
        steps = 2.0 ** np.arange(np.ceil(np.log2(rate * (end - start) / 2))) / rate
        breaks += [start + steps, end - steps, np.array([(start + end) / 2])]
    return _distinct(np.concatenate(breaks), length)


def _deflection(j: Joint, force: Curve) -> Curve:
    """Brahim et al. (2025), Eqs. 92 and 96, integrated twice and fitted to the supports."""
    case = j.case
    left, right = -case.plate_start, case.beam.span - case.plate_start
    marks = [left, right, *(point.at + left for point in j.statics.points)]
    breaks = _distinct(np.concatenate([force.breaks, marks]), case.beam.span)

    def curvature(x: Array) -> Array:
        middle = x.mean(axis=1, keepdims=True)
        moment = j.moment(x)
        plated = (moment + j.free_moment - force(np.clip(x, 0, j.length)) * j.lever) / (j.EI1 + j.EI2)
        return -case.side * np.where((middle > 0) & (middle < j.length), plated, moment / j.EI1 + j.kappa1)

    slope = Curve.sampling(curvature, breaks, POINTS).integral()
    sag = slope.integral()
    held = right if case.beam.ends[0] == "free" else left
    tilt = slope(held) if "free" in case.beam.ends else sag(right) / (right - left)
    return Curve.sampling(lambda x: sag(x) - sag(held) - tilt * (x - held), breaks, POINTS)


def _plate_strain(j: Joint, force: Curve, peel: Curve) -> Curve:
    """On the outer face. The peel is Kn times the gap, so σ″/Kn is the beam's curvature less the plate's.

    Without a peel, the two are taken to be equal.
    """
    plate, parting = j.case.plate, peel.derivative().derivative()
    x, unit = spread(force.breaks, unit_nodes(POINTS)), 2 * unit_nodes(POINTS) - 1
    N, gap = (chebyshev.chebval(unit, np.nan_to_num(curve.coefficients.T)) for curve in (force, parting))
    curvature = (j.moment(x) + j.free_moment - N * j.lever - j.EI1 * gap / j.Kn) / (j.EI1 + j.EI2)
    return Curve.through(force.breaks, j.case.plate_free.strain + N / j.EA2 + (plate.thickness - j.y2) * curvature)


def profile(j: Joint, stresses: Stresses, notes: tuple[Note, ...]) -> Profile:
    """Plate force is b·∫τ from a free end, less the remainder that the papers' end conditions leave at another."""
    breaks = pieces(j.length, (at for at, _ in j.point_loads), stresses.rate)
    shear, peel = (Curve.sampling(stress, breaks, POINTS) for stress in (stresses.shear, stresses.peel))
    summed, (left, right) = shear.integral(), j.free_ends
    total = summed(j.length)
    force = Curve.sampling(lambda x: j.b * (summed(x) - total * (x / j.length if left else 1) * right), breaks, POINTS)
    return completed(j, shear, peel, force, notes)


def completed(j: Joint, shear: Curve, peel: Curve, force: Curve, notes: tuple[Note, ...]) -> Profile:
    """With the deflection and the plate's strain. The three curves have the same breaks."""
    return Profile(shear, peel, force, _deflection(j, force), notes, _plate_strain(j, force, peel), j.case)
