"""A reinforced concrete section that stays plane, up to its ultimate moment. N, mm, MPa.

y runs inward from the face in tension. The strain is e − κ·y, tension positive. Concrete carries no tension, and
follows ACI 440.2R's parabola in compression. Bars, and a steel plate, are elastic and then perfectly plastic.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

CRUSHING_STRAIN = 0.003


class Strip(NamedTuple):
    """Concrete of one width between two values of y."""

    bottom: float
    top: float
    width: float


class Tie(NamedTuple):
    """Bars, or the plate. `prestrain` is its own strain where the section has none."""

    y: float
    area: float
    E: float
    yield_strength: float = math.inf
    prestrain: float = 0.0

    def force(self, e: float, kappa: float) -> float:
        stress = self.E * (e - kappa * self.y + self.prestrain)
        return self.area * max(-self.yield_strength, min(stress, self.yield_strength))


class State(NamedTuple):
    """A plane of strain at which the section carries no axial force, and its moment (N·mm)."""

    e: float
    kappa: float
    moment: float

    def strain(self, y: float) -> float:
        return self.e - self.kappa * y


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    return brentq(function, low, high, xtol=1e-12 * (high - low), rtol=1e-10)


@dataclass(frozen=True)
class PlaneSection:
    """`fc` is the concrete's cylinder strength."""

    fc: float
    strips: tuple[Strip, ...]
    ties: tuple[Tie, ...]

    @property
    def depth(self) -> float:
        return self.strips[-1].top

    @property
    def peak_strain(self) -> float:
        """1.7·fc/Ec, with Ec = 4700·√fc."""
        return 1.7 * math.sqrt(self.fc) / 4700

    @property
    def softens_fully(self) -> bool:
        """Whether the parabola is back at zero before the concrete crushes, as it is below about 17 MPa."""
        return 2 * self.peak_strain < CRUSHING_STRAIN

    def turned_over(self) -> Self:
        """The same section under a moment of the other sign."""
        strips = (Strip(self.depth - top, self.depth - bottom, width) for bottom, top, width in self.strips[::-1])
        return replace(self, strips=tuple(strips), ties=tuple(tie._replace(y=self.depth - tie.y) for tie in self.ties))

    def resultants(self, e: float, kappa: float) -> tuple[float, float]:
        """The axial force (N), and the moment about the face in tension (N·mm), for κ > 0.

        The concrete's stress is fc·(2η − η²), where η is its shortening over the `peak_strain`.
        """
        forces, peak = [(tie.force(e, kappa), tie.y) for tie in self.ties], self.peak_strain
        for strip in self.strips:
            low, high = max(strip.bottom, e / kappa), min(strip.top, (e + 2 * peak) / kappa)
            for gauss in (-1, 1) if high > low else ():  # two points integrate a parabola and its moment exactly
                y = (low + high) / 2 + gauss * (high - low) / math.sqrt(12)
                eta = (kappa * y - e) / peak
                forces.append((-self.fc * eta * (2 - eta) * strip.width * (high - low) / 2, y))
        return sum(force for force, _ in forces), -sum(force * y for force, y in forces)

    def _turned_about(self, y: float, strain: float, most: float) -> State | None:
        """The state with this strain at y, and a curvature up to `most`, if there is one."""

        def axial_force(kappa: float) -> float:
            return self.resultants(strain + kappa * y, kappa)[0]

        if axial_force(least := 1e-9 / self.depth) * axial_force(most) > 0:
            return None
        kappa = _root(axial_force, least, most)
        return State(e := strain + kappa * y, kappa, self.resultants(e, kappa)[1])

    def shortened_by(self, strain: float) -> State | None:
        """The state in which the face in compression has shortened by this strain."""
        return self._turned_about(self.depth, -strain, 1e4 * strain / self.depth)

    def crushing(self) -> State | None:
        """The state in which the concrete crushes; None if a prestress alone is too much for the section."""
        return self.shortened_by(CRUSHING_STRAIN)

    def stretched_to(self, y: float, strain: float) -> State | None:
        """The state with this tensile strain at y; None if the concrete crushes first."""
        return self._turned_about(y, strain, (strain + CRUSHING_STRAIN) / (self.depth - y))

    def under(self, moment: float) -> State:
        """The state of a section without prestrain under a moment between zero and that at crushing."""

        def state(strain: float) -> State:
            return (strain and self.shortened_by(strain)) or State(0.0, 0.0, 0.0)

        return state(_root(lambda strain: state(strain).moment - moment, 0.0, CRUSHING_STRAIN))
