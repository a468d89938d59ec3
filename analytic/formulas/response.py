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
    """Return breaks along the plate that close in on its ends and on the loads' x."""
    sources = np.unique([0.0, length, *loads])
    breaks = [sources]
    for start, end in pairwise(sources):
        steps = 2.0 ** np.arange(np.ceil(np.log2(rate * (end - start) / 2))) / rate
        breaks += [start + steps, end - steps, np.array([(start + end) / 2])]
    return _distinct(np.concatenate(breaks), length)


def _deflection(j: Joint, force: Curve) -> Curve:
    """Integrate the curvature of Brahim et al. (2025), Eqs. 92 and 96, twice, and fit it to the supports."""
    case = j.case
    left, right = -case.plate_start, case.beam.span - case.plate_start
    marks = [left, right, *(point.at + left for point in j.statics.points)]
    breaks = _distinct(np.concatenate([force.breaks, marks]), case.beam.span)

    def curvature(x: Array) -> Array:
        middle = x.mean(axis=1, keepdims=True)
        moment = j.moment(x)
        plated = (moment + j.free_moment - force(np.clip(x, 0, j.length)) * j.lever) / (j.EI1 + j.EI2)
        bare = moment / j.EI1 + j.kappa1
        on_plate = (middle > 0) & (middle < j.length)
        return -case.side * np.where(on_plate, plated, bare)

    slope = Curve.sampling(curvature, breaks, POINTS).integral()
    sag = slope.integral()
    held = right if case.beam.ends[0] == "free" else left
    tilt = slope(held) if "free" in case.beam.ends else sag(right) / (right - left)
    return Curve.sampling(lambda x: sag(x) - sag(held) - tilt * (x - held), breaks, POINTS)


def _plate_strain(j: Joint, force: Curve, peel: Curve) -> Curve:
    """Return the strain of the plate's outer face.

    The peel is Kn times the gap, so σ″/Kn is the beam's curvature less the plate's. Without a peel, the two are taken
    to be equal.
    """
    nodes = unit_nodes(POINTS)
    x = spread(force.breaks, nodes)

    def at_nodes(curve: Curve) -> Array:
        return np.asarray(chebyshev.chebval(2 * nodes - 1, np.nan_to_num(curve.coefficients.T)))

    N = at_nodes(force)
    gap = at_nodes(peel.derivative().derivative())
    curvature = (j.moment(x) + j.free_moment - N * j.lever - j.EI1 * gap / j.Kn) / (j.EI1 + j.EI2)
    outward = j.case.plate.thickness - j.y2
    return Curve.through(force.breaks, j.case.plate_free.strain + N / j.EA2 + outward * curvature)


def _plate_force(j: Joint, shear: Curve, breaks: Array) -> Curve:
    """Return b·∫τ from a free end, less the remainder that the papers' end conditions leave at the other."""
    summed = shear.integral()
    total = summed(j.length)
    left_is_free, right_is_free = j.free_ends

    def remainder(x: Array) -> Array | float:
        if not right_is_free:
            return 0.0
        if not left_is_free:
            return total
        return total * (x / j.length)

    return Curve.sampling(lambda x: j.b * (summed(x) - remainder(x)), breaks, POINTS)


def profile(j: Joint, stresses: Stresses, notes: tuple[Note, ...]) -> Profile:
    """Sample the stresses as curves, and add all that follows from them."""
    breaks = pieces(j.length, (at for at, _ in j.point_loads), stresses.rate)
    shear = Curve.sampling(stresses.shear, breaks, POINTS)
    peel = Curve.sampling(stresses.peel, breaks, POINTS)
    force = _plate_force(j, shear, breaks)
    return completed(j, shear, peel, force, notes)


def completed(j: Joint, shear: Curve, peel: Curve, force: Curve, notes: tuple[Note, ...]) -> Profile:
    """Add the deflection and the plate's strain to three curves that have the same breaks."""
    return Profile(shear, peel, force, _deflection(j, force), notes, _plate_strain(j, force, peel), j.case)
