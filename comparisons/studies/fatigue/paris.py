"""Paris' law, integrated from K at a few depths:  N = ∫ da / (growth·(ΔK / at_range)^exponent).

K jumps where the crack enters another width or material, so each layer is a piece of its own. Toward both faces of a
layer, K goes as a power of the distance. So within a piece it is a polynomial in t = ln((a − bottom) / (top − a)), on a
scale that is logarithmic for a large K and linear around zero. The piece with the largest error gets more depths.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.special import expit, logit

from bondline.beam.fatigue import Fatigue
from bondline.curve import Array, unit_nodes

# Each set of depths holds the one before it, so no solve is wasted.
_COUNTS = (5, 9, 17, 33)
# Over a longer stretch of t, five depths can miss a whole wave of K, and their error does not show it.
_LONG_PIECE = 4.0
# The polynomials are integrated at this many points, which leaves an error near 1e-5.
_DENSE = 513
# K has no limit on the face of a layer. Within this share of the thinner layer, it keeps its last value.
_SLIVER = 0.01
# The mesh takes a tip within 1e-4 of the beam's depth to lie on such a face.
_THINNEST_SLIVER = 2e-4
# Below this share of its largest value in a piece, K is interpolated as it is, and not as its logarithm.
_LINEAR_BELOW = 0.02
# The range is a result too, even where the crack spends few cycles. Its highest terms may be this many times the
# tolerance, and they overstate its error several times.
_CURVE_ALLOWANCE = 5


class Cycle(NamedTuple):
    """K (MPa·√mm) at both ends of the cycle of the loads, and the mesh's relative error in it."""

    at_full_load: float
    at_lowest_load: float
    error: float


def _signed_range(one: Array | float, other: Array | float) -> Array:
    return np.asarray(np.maximum(one, 0.0) - np.maximum(other, 0.0))


def intensity_range(one: Array | float, other: Array | float) -> Array:
    """Return ΔK = Kmax − max(Kmin, 0) from K at both ends of a cycle. A crack that never opens has no range."""
    return np.abs(_signed_range(one, other))


def growth_rate(law: Fatigue, ranges: Array) -> Array:
    """Return da/dN (mm in one cycle), which is zero below the threshold."""
    return np.where(ranges < (law.threshold or 0.0), 0.0, law.growth * (ranges / law.at_range) ** law.exponent)


def _cycles_in_steps(law: Fatigue, depth: Array, ranges: Array) -> Array:
    """Return the cycles from each depth to the next, by the trapezoid rule. They are infinite where the crack stops."""
    with np.errstate(divide="ignore", over="ignore"):
        per_mm = 1 / growth_rate(law, ranges)
    return np.diff(depth) * (per_mm[:-1] + per_mm[1:]) / 2


@dataclass(frozen=True)
class _Piece:
    """The crack grows from `start` to `end` in a layer from `bottom` to `top`. K is solved from `first` to `last`."""

    bottom: float
    top: float
    start: float
    end: float
    first: float
    last: float
    level: int = 0

    @property
    def bounds(self) -> Array:
        """t at the first and at the last depth."""
        return np.asarray(logit((np.array([self.first, self.last]) - self.bottom) / (self.top - self.bottom)))

    def depths(self, unit: Array) -> Array:
        """Return the depths at points of [0, 1], which are even in t."""
        low, high = self.bounds
        inner = self.bottom + (self.top - self.bottom) * expit(low + (high - low) * unit[1:-1])
        return np.concatenate([[self.first], inner, [self.last]])


def _pieces(start: float, end: float, faces: Sequence[float]) -> list[_Piece]:
    """Return the pieces between two depths. `faces` has those of all the layers, from the bonded face to the far."""
    thicknesses, thinnest = np.diff(faces), _THINNEST_SLIVER * faces[-1]
    pieces = []
    for index, (bottom, top) in enumerate(pairwise(faces)):
        low, high = max(start, bottom), min(end, top)
        if high - low <= 1e-9 * faces[-1]:
            continue
        neighbours = thicknesses[max(index - 1, 0) : index + 2]
        sliver = max(min(_SLIVER * float(neighbours.min()), (high - low) / 10), thinnest)
        first, last = low, high
        if index > 0 and low - bottom < thinnest:
            first = bottom + sliver
        if top - high < thinnest:
            last = top - sliver
        if first > last:  # the whole piece lies within a sliver
            first = last = first if first != low else last
        piece = _Piece(bottom, top, low, high, first, last)
        lowest, highest = piece.bounds
        pieces.append(replace(piece, level=int(highest - lowest > _LONG_PIECE)))
    return pieces


def _interpolated(nodes: Array, values: Array, dropped: int, points: Array) -> Array:
    """Return the polynomial through values at some points, less its `dropped` highest terms."""
    scale = _LINEAR_BELOW * np.abs(values).max()
    if values.min() < 0 < values.max():  # it passes smoothly through zero, which a logarithm would make a cliff
        scale = max(scale, 2 * np.median(np.abs(values)))
    if scale == 0:
        return np.zeros_like(points)
    series = Chebyshev.fit(nodes, np.arcsinh(values / scale), len(nodes) - 1)
    return np.asarray(scale * np.sinh(series.truncate(len(nodes) - dropped)(points)))


class _Crossing(NamedTuple):
    """How the crack crosses one piece. Its errors are in cycles, but those of depth and range are relative."""

    depth: Array
    ranges: Array
    steps: Array
    mesh_error: float
    integration_error: float
    depth_error: float
    range_error: float


def _reached(depth: Array, steps: Array) -> float:
    """Return the depth before the first step that never ends, or else the last depth."""
    return float(depth[np.argmax(np.append(np.isinf(steps), True))])


def _cross(law: Fatigue, piece: _Piece, cycle_at: Callable[[float], Cycle]) -> _Crossing:
    nodes, dense = unit_nodes(_COUNTS[piece.level]), np.linspace(0, 1, _DENSE)
    full, lowest, errors = np.array([cycle_at(depth) for depth in piece.depths(nodes).tolist()]).T
    # A point at each end carries K across the slivers.
    depth = np.clip([piece.start, *piece.depths(dense), piece.end], piece.start, piece.end)
    points = np.array([0.0, *dense, 1.0])
    distinct = np.diff(depth, prepend=-1.0) > 0
    depth, points = depth[distinct], points[distinct]

    def ranges_of(dropped: int) -> Array:
        """The swing is interpolated by itself, since a large dead load would hide it in a difference."""
        base, swing = (_interpolated(nodes, values, dropped, points) for values in (lowest, full - lowest))
        signed = _signed_range(base + swing, base)
        # Where the two ends of the cycle change places, the range is zero between two points. No crack gets past that.
        signed[1:][signed[:-1] * signed[1:] < 0] = 0.0
        return np.abs(signed)

    ranges, coarser = ranges_of(0), ranges_of(max(2, len(nodes) // 4))
    steps = _cycles_in_steps(law, depth, ranges)
    # The errors are those of a law without its threshold, or a coarser curve that dips below it would have no life.
    smooth = law.model_copy(update={"threshold": None})
    own, other = _cycles_in_steps(smooth, depth, ranges), _cycles_in_steps(smooth, depth, coarser)
    growing = np.isfinite(own) & np.isfinite(other)
    mesh_error = law.exponent * own[growing] @ np.interp(points[1:], nodes, errors)[growing]
    integration_error = abs((own[growing] - other[growing]).sum())
    depth_error = abs(_reached(depth, _cycles_in_steps(law, depth, coarser)) / _reached(depth, steps) - 1)
    typical = np.median(ranges) + np.finfo(float).tiny
    range_error = (np.abs(ranges - coarser) / np.maximum(ranges, typical)).max()
    return _Crossing(depth, ranges, steps, float(mesh_error), float(integration_error), depth_error, float(range_error))


@dataclass(frozen=True, eq=False)
class Growth:
    """A crack on its way from its first depth to the last.

    Attributes:
        depth: In mm, rising.
        range: ΔK at each depth (MPa·√mm).
        cycles: The cycles that it takes to each depth. They are infinite beyond a depth at which the crack stops.
        estimated_error: The relative error of the life, by mesh and integration. If the crack stops, it is that of
            the depth at which it does.
    """

    depth: Array
    range: Array
    cycles: Array
    estimated_error: float

    @property
    def life(self) -> float:
        """The cycles to the last depth. They are infinite if the crack never gets there."""
        return float(self.cycles[-1])

    @property
    def reached(self) -> float:
        """The depth (mm) at which the crack stops, or else the last."""
        return float(self.depth[np.isfinite(self.cycles)][-1])

    def cycles_to(self, depth: float) -> float:
        """Return the cycles to a depth that the crack reaches."""
        growing = np.isfinite(self.cycles)
        return float(np.interp(depth, self.depth[growing], self.cycles[growing]))


def _joined(crossings: Sequence[_Crossing], error: float) -> Growth:
    """Join the pieces. The face between two is the last point of the first one, so the depths keep rising."""
    depth = np.concatenate([crossings[0].depth[:1], *(each.depth[1:] for each in crossings)])
    ranges = np.concatenate([crossings[0].ranges[:1], *(each.ranges[1:] for each in crossings)])
    cycles = np.cumsum(np.concatenate([[0.0], *(each.steps for each in crossings)]))
    return Growth(depth, ranges, cycles, error)


def grow(
    law: Fatigue, start: float, faces: Sequence[float], cycle_at: Callable[[float], Cycle], tolerance: float
) -> Growth:
    """Grow a crack from a depth to the law's final depth.

    Args:
        law: Paris' law.
        start: The first depth (mm).
        faces: The depths of the faces of the layers, from 0 to the beam's depth.
        cycle_at: K at a depth. It is asked again for depths that it has had, so it should remember them.
        tolerance: The relative error allowed in the life.
    """
    pieces = _pieces(start, law.final_depth, faces)
    while True:
        crossings = [_cross(law, piece, cycle_at) for piece in pieces]
        life = sum(float(each.steps.sum()) for each in crossings)
        if math.isinf(life):
            stop = next(index for index, each in enumerate(crossings) if np.isinf(each.steps).any())
            in_mesh = cycle_at(pieces[stop].first).error
            in_pieces = [each.depth_error for each in crossings[: stop + 1]]
        else:
            in_mesh = sum(each.mesh_error for each in crossings) / life
            in_pieces = [each.integration_error / life for each in crossings]
        worst = int(np.argmax(in_pieces))
        # More depths cannot mend the mesh's error, so a quarter of the tolerance is always left for the integration.
        is_good = sum(in_pieces) <= max(tolerance - in_mesh, tolerance / 4)
        wanted = [] if is_good else [worst]
        wanted += [index for index, each in enumerate(crossings) if each.range_error > _CURVE_ALLOWANCE * tolerance]
        possible = [index for index in wanted if pieces[index].level < len(_COUNTS) - 1]
        if not possible:
            return _joined(crossings, in_mesh + sum(in_pieces))
        pieces[possible[0]] = replace(pieces[possible[0]], level=pieces[possible[0]].level + 1)
