"""A reinforced concrete section that stays plane, up to its ultimate moment. N, mm, MPa.

y runs inward from the face in tension. The strain is e − κ·y, tension positive. Concrete carries no tension, and
follows ACI 440.2R's parabola in compression. Bars, and a steel plate, are elastic and then perfectly plastic.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from bondline import Case
from bondline.beam.concrete import yield_strength

from .search import peak, root

CRUSHING_STRAIN = 0.003
"""ACI's value. The fib Model Code 2010 gives no lower one for any concrete."""
_TRIAL_STRAINS = 5
"""The search for the highest moment starts from this many strains past the parabola's peak."""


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
        """Return the tension (N) in the plane of strain e − κ·y."""
        stress = self.E * (e - kappa * self.y + self.prestrain)
        return self.area * max(-self.yield_strength, min(stress, self.yield_strength))


class Plane(NamedTuple):
    """A plane of strain at which the section carries no axial force, and its moment (N·mm)."""

    e: float
    kappa: float
    moment: float

    def strain(self, y: float) -> float:
        """Return the strain at y."""
        return self.e - self.kappa * y

    @property
    def neutral_axis(self) -> float:
        """y where the strain is zero."""
        return self.e / self.kappa


UNSTRAINED = Plane(0.0, 0.0, 0.0)


class Cracked(NamedTuple):
    """A cracked section that is still elastic. Depths run from the face in compression."""

    neutral_axis: float
    second_moment: float
    """Of the section transformed into concrete."""
    concrete_centre: float
    """The depth at which the concrete's force acts."""


def aci_modulus(fc: float) -> float:
    """Return the concrete's modulus (MPa) by ACI 318, Ec = 4700·√fc."""
    return 4700 * math.sqrt(fc)


@dataclass(frozen=True)
class PlaneSection:
    """A section of concrete with the cylinder strength `fc`. Its parabola peaks no sooner than `least_peak_strain`."""

    fc: float
    strips: tuple[Strip, ...]
    ties: tuple[Tie, ...]
    least_peak_strain: float = 0.0

    @property
    def depth(self) -> float:
        return self.strips[-1].top

    @property
    def peak_strain(self) -> float:
        """The shortening at which the concrete's stress is highest, ε0 = 1.7·fc/Ec."""
        return max(1.7 * self.fc / aci_modulus(self.fc), self.least_peak_strain)

    def turned_over(self) -> Self:
        """Return the same section under a moment of the other sign."""
        strips = (Strip(self.depth - top, self.depth - bottom, width) for bottom, top, width in self.strips[::-1])
        ties = (tie._replace(y=self.depth - tie.y) for tie in self.ties)
        return replace(self, strips=tuple(strips), ties=tuple(ties))

    def with_tie(self, tie: Tie) -> Self:
        """Return the section with one more tie, which comes last."""
        return replace(self, ties=(*self.ties, tie))

    def compression(self, e: float, kappa: float) -> tuple[float, float]:
        """Return the concrete's force (N, positive) and its first moment about the face in tension, for κ > 0.

        The stress is fc·(2η − η²), where η is the shortening over the `peak_strain`. Two Gauss points in each strip
        integrate that parabola and its moment exactly.
        """
        peak_strain = self.peak_strain
        force = first_moment = 0.0
        for strip in self.strips:
            low = max(strip.bottom, e / kappa)
            high = min(strip.top, (e + 2 * peak_strain) / kappa)
            if high <= low:
                continue
            for side in (-1, 1):
                y = (low + high) / 2 + side * (high - low) / math.sqrt(12)
                eta = (kappa * y - e) / peak_strain
                part = self.fc * eta * (2 - eta) * strip.width * (high - low) / 2
                force += part
                first_moment += part * y
        return force, first_moment

    def resultants(self, e: float, kappa: float) -> tuple[float, float]:
        """Return the axial force (N), and the moment about the face in tension (N·mm), for κ > 0."""
        compression, moment = self.compression(e, kappa)
        axial = -compression
        for tie in self.ties:
            force = tie.force(e, kappa)
            axial += force
            moment -= force * tie.y
        return axial, moment

    def width_steps(self) -> list[tuple[float, float]]:
        """Return each depth from the face in compression at which the width changes, and by how much it grows there."""
        steps, width = [], 0.0
        for strip in reversed(self.strips):
            if strip.width != width:
                steps.append((self.depth - strip.top, strip.width - width))
            width = strip.width
        return steps

    def cracked(self, Ec: float) -> Cracked:
        """Return the elastic section whose concrete has this modulus and no tension. Prestrains do not count."""
        steps = self.width_steps()

        def of_concrete(axis: float, power: int) -> float:
            """Return ∫ b·s^power ds over the concrete in compression, where s is the distance from the axis."""
            return sum(width * max(axis - depth, 0.0) ** (power + 1) for depth, width in steps) / (power + 1)

        def of_ties(axis: float, power: int) -> float:
            return sum(tie.E / Ec * tie.area * (self.depth - tie.y - axis) ** power for tie in self.ties)

        axis = root(lambda axis: of_concrete(axis, 1) - of_ties(axis, 1), 0.0, self.depth)
        return Cracked(
            axis, of_concrete(axis, 2) + of_ties(axis, 2), axis - of_concrete(axis, 2) / of_concrete(axis, 1)
        )

    def shortening(self, plane: Plane) -> float:
        """Return the strain by which the face in compression has shortened."""
        return -plane.strain(self.depth)

    def _turned_about(self, y: float, strain: float, most: float) -> Plane | None:
        """Return the plane with this strain at y, and a curvature up to `most`, if there is one."""

        def axial_force(kappa: float) -> float:
            return self.resultants(strain + kappa * y, kappa)[0]

        least = 1e-9 * most
        if axial_force(least) * axial_force(most) > 0:
            return None
        kappa = root(axial_force, least, most)
        e = strain + kappa * y
        return Plane(e, kappa, self.resultants(e, kappa)[1])

    def shortened_by(self, strain: float) -> Plane | None:
        """Return the plane in which the face in compression has shortened by this strain."""
        if strain == 0:
            return UNSTRAINED
        return self._turned_about(self.depth, -strain, 1e4 * strain / self.depth)

    def crushing(self) -> Plane | None:
        """Return the plane in which the concrete crushes; None if a prestress alone is too much for the section."""
        return self.shortened_by(CRUSHING_STRAIN)

    def _moment_at(self, shortening: float) -> float:
        plane = self.shortened_by(shortening)
        return plane.moment if plane else 0.0

    def strongest(self) -> Plane | None:
        """Return the plane with the highest moment on the way to crushing.

        The parabola falls after its peak. In weak concrete it falls so early that the moment does too.
        """
        if self.peak_strain >= CRUSHING_STRAIN:
            return self.crushing()
        strains = np.linspace(self.peak_strain, CRUSHING_STRAIN, _TRIAL_STRAINS).tolist()
        strains.insert(-1, 0.999 * CRUSHING_STRAIN)
        best = strains.index(max(strains, key=self._moment_at))
        if best == len(strains) - 1:
            return self.crushing()
        return self.shortened_by(peak(self._moment_at, strains[max(best - 1, 0)], strains[best + 1]))

    def stretched_to(self, y: float, strain: float, shortening: float = CRUSHING_STRAIN) -> Plane | None:
        """Return the plane with this tensile strain at y; None if the concrete reaches that `shortening` first."""
        return self._turned_about(y, strain, (strain + shortening) / (self.depth - y))

    def under(self, moment: float, strongest: Plane | None = None) -> Plane:
        """Return the plane of a section without prestrain, under a moment between zero and that of `strongest`."""
        last = strongest or self.strongest() or UNSTRAINED
        shortening = root(lambda strain: self._moment_at(strain) - moment, 0.0, self.shortening(last))
        return self.shortened_by(shortening) or UNSTRAINED


def bare_section(case: Case) -> PlaneSection:
    """Return the case's section without its plate, with y running inward from the bonded face."""
    assert case.beam.concrete
    strips = (Strip(layer.bottom, layer.top, layer.width) for layer in case.layers)
    bars = (Tie(case.upright(bar.height), bar.area, bar.E, yield_strength(bar)) for bar in case.beam.bars)
    return PlaneSection(case.beam.concrete.strength, tuple(strips), tuple(bars))


class Chord(NamedTuple):
    """The bars on the side of the tension, as the rules for shear see them."""

    area: float
    axial_stiffness: float
    d: float
    """The effective depth, from their centroid to the face in compression."""
    web_width: float
    """The least width between them and the force in the concrete."""


def tension_chord(section: PlaneSection) -> Chord:
    """Return the bars in the half of the section that is in tension, or else the level that is nearest to it.

    A level fades out over the next tenth of the depth, so that moving it a little changes little.
    """
    nearest = min(tie.y for tie in section.ties)
    area = stiffness = first_moment = 0.0
    for tie in section.ties:
        beyond = (tie.y - max(nearest, section.depth / 2)) / (section.depth / 10)
        counted = tie.area * min(max(1 - beyond, 0.0), 1.0)
        area += counted
        stiffness += counted * tie.E
        first_moment += counted * tie.y
    y = first_moment / area
    d = section.depth - y
    width = min(strip.width for strip in section.strips if strip.top > y and strip.bottom < y + 0.9 * d)
    return Chord(area, stiffness, d, width)
