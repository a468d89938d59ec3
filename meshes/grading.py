"""Dividing one axis into elements that grow geometrically away from a few stations."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bondline.curve import Array

# Gmsh finds a progression's nodes by numerical integration, which needs a bounded ratio of sizes on a curve.
_WIDEST_RANGE = 1e4


class Station(NamedTuple):
    """A position, and the element size wanted there."""

    at: float
    size: float = math.inf


@dataclass(frozen=True)
class Segment:
    """`count` elements from `start` to `end`, each `ratio` times the one before."""

    start: float
    end: float
    count: int
    ratio: float

    @property
    def nodes(self) -> Array:
        summed = np.concatenate([[0], np.cumsum(self.ratio ** np.arange(self.count))])
        nodes = self.start + (self.end - self.start) * summed / summed[-1]
        nodes[-1] = self.end
        return nodes

    def subdivided(self, factor: float) -> "Segment":
        """About `factor` times the elements; a whole factor keeps every node."""
        count = max(1, round(self.count * factor))
        return Segment(self.start, self.end, count, self.ratio ** (self.count / count))

    def bounded(self) -> Iterator["Segment"]:
        """The same nodes, in segments that Gmsh can mesh."""
        parts = math.ceil((self.count - 1) * abs(math.log(self.ratio)) / math.log(_WIDEST_RANGE))
        if parts <= 1:
            yield self
            return
        nodes = self.nodes
        for first, last in pairwise(np.linspace(0, self.count, parts + 1).round().astype(int)):
            yield Segment(float(nodes[first]), float(nodes[last]), int(last - first), self.ratio)


def _graded(origin: float, far: float, first: float, growth: float) -> list[Segment]:
    """An element of size `first` at `origin`, then nodes whose distances from it grow by one ratio up to `far`."""
    length = abs(far - origin)
    count = math.ceil(math.log(length / first) / math.log(growth) - 0.25)
    if count < 1:
        return [Segment(min(origin, far), max(origin, far), 1, 1.0)]
    step = math.copysign(min(first, length / 2), far - origin)
    ratio = (length / abs(step)) ** (1 / count)
    if far > origin:
        return [Segment(origin, origin + step, 1, 1.0), Segment(origin + step, far, count, ratio)]
    return [Segment(far, origin + step, count, 1 / ratio), Segment(origin + step, origin, 1, 1.0)]


def _between(left: Station, right: Station, growth: float, largest: float) -> list[Segment]:
    """Return growth from the left, an even stretch if the largest size is reached, and growth from the right."""
    length, slope = right.at - left.at, growth - 1
    if length <= 2.5 * min(left.size, right.size):
        return [Segment(left.at, right.at, max(1, math.ceil(length / min(left.size, right.size) - 0.25)), 1.0)]
    reach = 1.5 * largest / slope
    # A station needs no grading of its own if the other's grading arrives there fine enough.
    arriving = min(length * slope / growth, largest)
    grade_left = left.size < arriving or left.size < right.size
    grade_right = right.size < arriving or right.size <= left.size

    low = left.at + reach if grade_left else left.at
    high = right.at - reach if grade_right else right.at
    if math.isinf(largest) or high - low <= largest:  # there is no room for an even stretch
        if not grade_right:
            low = high = right.at
        elif not grade_left:
            low = high = left.at
        else:
            low = high = (left.at + right.at) / 2

    segments = _graded(left.at, low, left.size, growth) if grade_left else []
    if high > low:
        segments.append(Segment(low, high, math.ceil((high - low) / largest), 1.0))
    if grade_right:
        segments += _graded(right.at, high, right.size, growth)
    return segments


def divide(
    required: Iterable[Station],
    wished: Iterable[Station],
    growth: Callable[[float], float],
    largest: float,
    nearest: float,
) -> list[Segment]:
    """Segments from the lowest required station to the highest, with a node at each.

    A required station within `nearest` of an earlier one merges into it. A wished station gets a node only
    where that leaves no sliver, but its size counts either way.
    """
    required, wished = list(required), list(wished)
    at, sizes = np.array(required + wished).T

    def size(position: float) -> float:
        return min(largest, float(np.maximum(sizes, (growth(position) - 1) * np.abs(at - position)).min()))

    kept: list[float] = []
    for station in required:
        if all(abs(station.at - other) > nearest for other in kept):
            kept.append(station.at)
    low, high = min(kept), max(kept)
    for station in wished:
        room = size(station.at) / 2
        if low < station.at < high and all(abs(station.at - other) > room for other in kept):
            kept.append(station.at)
    stations = [Station(position, size(position)) for position in sorted(kept)]
    return [
        part
        for left, right in pairwise(stations)
        for part in _between(left, right, growth((left.at + right.at) / 2), largest)
    ]
