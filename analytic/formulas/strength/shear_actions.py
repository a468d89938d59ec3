"""The shear force and the moment that each section is checked for, by the fib Model Code 2010. N and mm.

The code checks the sections that lie at least the effective depth d from a support and from a point load. Picking
such sections would make the result jump whenever one appears or vanishes. So every section is checked, and the rule is
applied to each load on its own:

- A section that is nearer than d to a support takes the load's effect at d. For a load that is itself within 2·d of
  the support, it takes the effect halfway between the two.
- Within that same distance of a point load, the load may count as lying on either side of the section. The shear force
  is then a range, and the section is checked for its least size.
- A point load near a support goes there by a strut, so only a share of its shear force counts.

Under the usual loads this gives the code's own sections. A load that is small has a small effect, wherever it stands.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.beam.statics import Point, Statics
from bondline.curve import Array

LEAST_STRUT_SHARE = 0.5
_PIECES = 16
"""Each wing of a widely spread load is cut into this many forces."""
_EDGE = 1e-9
"""A section at the edge of a load's zone, to within this share of the span, lies outside it."""


class Actions(NamedTuple):
    """What some loads do at each section. The actions of two sets of loads add up."""

    least_shear: Array
    most_shear: Array
    moment: Array
    """Sagging."""
    size: Array
    """The sum of the sizes of the loads' shear forces."""
    size_times_place: Array
    """The sum of each of those sizes times the position at which it was taken."""
    relief: Array
    """The part of the point loads' shear force that struts carry."""
    whole_shear: Array
    """The shear force with no allowance near a support. The struts must not crush under it."""

    def plus(self, other: "Actions", factor: float = 1.0) -> "Actions":
        """Return the actions of these loads together with a multiple, of 0 or more, of the other ones."""
        return Actions(*(own + factor * added for own, added in zip(self, other, strict=True)))

    def times(self, factor: float) -> "Actions":
        """Return the actions of a multiple, of 0 or more, of these loads."""
        return Actions(*(factor * each for each in self))

    @property
    def shear(self) -> Array:
        """The least size of the shear force within its range."""
        return np.maximum(np.maximum(self.least_shear, -self.most_shear), 0.0)

    def places(self, at: Array) -> Array:
        """Return the position that each section stands for. Near a support, that lies further into the span."""
        return np.divide(self.size_times_place, self.size, out=at.copy(), where=self.size > 0)


def strut_share(distance: float, half_widths: float, d: float) -> float:
    """Return the share of a point load's shear force that counts between the load and a support.

    It is av/2d, between 0.5 and 1, where av is the clear distance: that of the centres less the `half_widths` of load
    and bearing. A load that moves onto the bearing goes straight into it, so its share then falls to zero.
    """
    if distance < half_widths:
        return LEAST_STRUT_SHARE * distance / half_widths
    return float(np.clip((distance - half_widths) / (2 * d), LEAST_STRUT_SHARE, 1.0))


def _split(point: Point, d: float) -> tuple[Point, list[Point]]:
    """Split a load into its middle, which is at most d long and acts as a point load, and wings that are spread."""
    start, end = max(point.start, point.at - d / 2), min(point.end, point.at + d / 2)
    intensity = point.force / (point.end - point.start)
    wings = []
    for low, high in ((point.start, start), (end, point.end)):
        if high > low:
            piece = (high - low) / _PIECES
            centres = low + piece * (np.arange(_PIECES) + 0.5)
            wings += [Point(at, intensity * piece, at - piece / 2, at + piece / 2) for at in centres]
    return Point(point.at, intensity * (end - start), start, end), wings


@dataclass(frozen=True)
class CheckedSpan:
    """The span of a case, for a section with the effective depth d."""

    case: Case
    d: float

    def _zone(self, at: float) -> tuple[float, float]:
        """Return how far the zone of a point load reaches to its left and to its right."""
        beam = self.case.beam
        left = right = self.d
        if beam.ends[0] != "free":
            left = min(self.d, at / 2)
        if beam.ends[1] != "free":
            right = min(self.d, (beam.span - at) / 2)
        return left, right

    def _off_supports(self, at: Array, left: float, right: float) -> Array:
        """Move the positions to at least these distances from the left and the right support."""
        beam = self.case.beam
        if beam.ends[0] != "free":
            at = np.maximum(at, left)
        if beam.ends[1] != "free":
            at = np.minimum(at, beam.span - right)
        return at

    def edges(self) -> list[float]:
        """Return the positions at which the zones of the supports and of the point loads end."""
        found = [self.d, self.case.beam.span - self.d]
        for point in (*self.case.statics.points, *self.case.statics_at_bonding.points):
            left, right = self._zone(point.at)
            found += [point.at - left, point.at + right]
        return found

    def _of_spread_loads(self, statics: Statics, at: Array) -> Actions:
        margin = min(self.d, statics.span / 2)
        taken_at = self._off_supports(at, margin, margin)
        shear = statics.shear_force(taken_at)
        size = np.abs(shear)
        no_relief = np.zeros_like(at)
        return Actions(
            shear, shear, statics.moment(taken_at), size, size * taken_at, no_relief, statics.shear_force(at)
        )

    def _of_point_load(self, point: Point, at: Array) -> Actions:
        beam = self.case.beam
        alone = Statics(beam.span, beam.ends, 0.0, (point,))
        left, right = self._zone(point.at)
        at = self._off_supports(at, left, right)

        half_bearing = beam.bearings.length / 2 if beam.bearings else 0.0
        half_widths = half_bearing + max(point.at - point.start, point.end - point.at)
        whole_left, whole_right = alone.reactions[0], -alone.reactions[1]
        on_left = whole_left * strut_share(point.at, half_widths, self.d)
        on_right = whole_right * strut_share(beam.span - point.at, half_widths, self.d)

        is_left = at <= point.at - left + _EDGE * beam.span
        is_right = at >= point.at + right - _EDGE * beam.span
        least = np.select([is_left, is_right], [on_left, on_right], min(on_left, on_right))
        most = np.select([is_left, is_right], [on_left, on_right], max(on_left, on_right))
        relief = np.select([is_left, is_right], [abs(whole_left - on_left), abs(whole_right - on_right)], 0.0)
        size = np.minimum(np.abs(least), np.abs(most))

        # The part of a load that stands over a bearing needs no strut.
        strut_left = whole_left * min(point.at / half_widths, 1.0)
        strut_right = whole_right * min((beam.span - point.at) / half_widths, 1.0)
        whole = np.where(at < point.at, strut_left, strut_right)
        return Actions(least, most, alone.moment(at), size, size * at, relief, whole)

    def actions(self, statics: Statics, at: Array) -> Actions:
        """Return what some loads do at the sections `at` distances from the span's left end."""
        parts = [_split(point, self.d) for point in statics.points]
        wings = tuple(piece for _, pieces in parts for piece in pieces)
        total = self._of_spread_loads(replace(statics, points=wings), at)
        for middle, _ in parts:
            total = total.plus(self._of_point_load(middle, at))
        return total
