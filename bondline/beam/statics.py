"""The statics of the span. Loads act downward, moments sag, and positions run from the span's left end."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from bondline.curve import Array
from bondline.reading.units import positions

from .loads import BeforeBonding, Loads, Precracking

Support = Literal["pinned", "fixed", "free"]


class Point(NamedTuple):
    """A force, which the formulas take `at` a point and FE spreads from `start` to `end`."""

    at: float
    force: float
    start: float
    end: float


class Strip(NamedTuple):
    """An even force per length."""

    start: float
    end: float
    intensity: float


@dataclass(frozen=True)
class Statics:
    """Any span is a simply supported one with a moment at its fixed end. `loads.factor` is applied."""

    span: float
    ends: tuple[Support, Support]
    udl: float
    points: tuple[Point, ...]
    free_moment: float = 0.0
    """The moment that would bend the unplated beam as its free strains do. A redundant support resists that."""

    @classmethod
    def of(
        cls,
        span: float,
        ends: tuple[Support, Support],
        loads: Loads | BeforeBonding | Precracking,
        free_moment: float = 0.0,
        overhang: float = 0.0,
    ) -> Self:
        factor = loads.factor if isinstance(loads, Loads) else 1.0
        points = (Point(min(load.at, span), load.force * factor, *load.extent(span, overhang)) for load in loads.points)
        return cls(span, ends, loads.udl * factor, tuple(points), free_moment)

    @property
    def unloaded(self) -> "Statics":
        """What is left without the loads: the moment with which a redundant support resists the free strains."""
        return Statics(self.span, self.ends, 0.0, (), self.free_moment)

    def plus(self, other: "Statics", share: float = 1.0) -> "Statics":
        """These loads together with a share of some others on the same span."""
        points = (*self.points, *(point._replace(force=share * point.force) for point in other.points))
        udl, free_moment = self.udl + share * other.udl, self.free_moment + share * other.free_moment
        return Statics(self.span, self.ends, udl, points, free_moment)

    @property
    def is_redundant(self) -> bool:
        return set(self.ends) == {"fixed", "pinned"}

    @property
    def total(self) -> float:
        return self.udl * self.span + sum(point.force for point in self.points)

    @cached_property
    def end_moments(self) -> tuple[float, float]:
        """With a redundant support, those of the unplated beam without shear deformation."""
        if "fixed" not in self.ends:
            return 0.0, 0.0
        span, left = self.span, self.ends[0] == "fixed"
        arms = [(point.force, point.at if left else span - point.at) for point in self.points]
        if self.is_redundant:
            moment = self.udl * span**2 / 8 + 1.5 * self.free_moment
            moment += sum(force * a * (span - a) * (2 * span - a) for force, a in arms) / (2 * span**2)
        else:
            moment = self.udl * span**2 / 2 + sum(force * a for force, a in arms)
        return (-moment, 0.0) if left else (0.0, -moment)

    @cached_property
    def reactions(self) -> tuple[float, float]:
        """Upward, at the left and the right end."""
        left, right = self.end_moments
        turning = self.udl * self.span**2 / 2 + sum(point.force * point.at for point in self.points)
        far = (turning + left - right) / self.span
        return self.total - far, far

    def moment(self, at: Array | float) -> Array:
        at, span, (left, right) = positions(at), self.span, self.end_moments
        moment = (self.udl * at / 2 + left / span) * (span - at) + right * at / span
        for point in self.points:
            moment = moment + point.force * np.minimum(at, point.at) * (span - np.maximum(at, point.at)) / span
        return moment

    def moment_of_loads(self, at: Array) -> Array:
        """The part of the moment that grows with the loads."""
        return self.moment(at) - self.unloaded.moment(at)

    def shear_force(self, at: Array | float, origin: float = 0.0) -> Array:
        """dM/dx at positions that run from `origin`. Right under a load it is the mean of its two sides."""
        at = positions(at)
        force = self.reactions[0] - self.udl * (at + origin)
        for point in self.points:
            force = force - point.force * (1 + np.sign(at - (point.at - origin))) / 2
        return force

    @property
    def strips(self) -> list[Strip]:
        """The loads as FE spreads them."""
        spread = (Strip(point.start, point.end, point.force / (point.end - point.start)) for point in self.points)
        return [strip for strip in (Strip(0.0, self.span, self.udl), *spread) if strip.intensity]

    def bearing_strips(self, length: float) -> list[Strip]:
        """The even pressures, centred on the two support lines, that carry `strips`."""
        right = sum(q * (end - start) * (start + end) / 2 for start, end, q in self.strips) / self.span
        reactions = ((0.0, self.total - right), (self.span, right))
        return [Strip(at - length / 2, at + length / 2, -force / length) for at, force in reactions]

    @property
    def is_symmetric(self) -> bool:
        rows = [(point.start, point.end, point.force) for point in self.points]
        return self.ends[0] == self.ends[1] and mirror_each_other(self.span, rows)


def mirror_each_other(span: float, rows: list[tuple[float, float, float]] | list[tuple[float, ...]]) -> bool:
    """Whether rows of (start, end, values...) are the same set when seen from the span's other end."""
    images = [(span - end, span - start, *values) for start, end, *values in rows]
    return not rows or bool(np.allclose(sorted(rows), sorted(images), rtol=1e-12, atol=1e-13 * span))
