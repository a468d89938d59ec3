"""The cells along the bond: short where a debond runs, and longer and longer away from there."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from bondline import Case
from meshes.grading import Segment

from .interface import Interface, adhesive_compliance

_GROWTH = 0.7
"""Away from a stretch of short cells, a cell is longer by this share of its distance."""
_SHEARED_DEPTH = 10.0
"""The beam gives in shear over about this depth under its face (mm)."""
_EVEN = 1.3
"""Where the sizes that are wanted differ by less than this factor, even cells will do."""
_SLACK = 0.2
"""A cell may be too long by this share before it is divided."""


class Lengths(NamedTuple):
    """The lengths (mm) over which things change along a bond. They are estimates, and no result is read from them."""

    sliding: float
    """Of a zone that softens linearly in slip: π/2·√(s_f/(shear_strength·c)), with the parts' axial compliance c."""
    zone: float
    """The same with the law's own shape. A long tail makes it longer."""
    opening: float
    """Of a zone that softens in opening: ⁴√(D·w_f/tensile_strength), with the bending stiffness D of the plate."""
    transfer: float
    """That in which the shear of an undamaged bond falls by the factor e."""
    taper: float
    """That of the plate's taper, or 0."""

    @classmethod
    def of(cls, case: Case, interface: Interface) -> "Lengths":
        plate, beam, width = case.plate_section, case.beam_section, case.plate.width
        in_slip, in_opening = interface.separation / interface.strength
        axial_compliance = width * (1 / plate.axial_stiffness + 1 / beam.axial_stiffness)
        sliding = math.pi / 2 * math.sqrt(in_slip / axial_compliance)

        # Half of the adhesive comes off with the plate.
        bending_stiffness = (
            plate.bending_stiffness / width + case.adhesive_constants.E1 * case.adhesive.thickness**3 / 24
        )
        opening = min(float(bending_stiffness * in_opening) ** 0.25, sliding)

        shear_compliance = adhesive_compliance(case) + interface.spring
        shear_compliance += plate.shear_compliance / 3 + _SHEARED_DEPTH / case.layers[0].constants.G12
        transfer = math.sqrt(shear_compliance / axial_compliance)
        taper = case.plate.taper.length if case.plate.taper else 0.0
        return cls(sliding, sliding * interface.shape.zone_length, opening, transfer, taper)

    @property
    def take_up(self) -> float:
        """That in which an undamaged bond gives the plate 98% of its force."""
        return 4 * self.transfer


def cuts_under_the_plate(case: Case) -> list[float]:
    """Return x of each notch, and of each edge of a damage zone, between the plate's ends."""
    on_span = [notch.at for notch in case.beam.notches]
    on_span += [at for zone in case.beam.damage_zones for at in (zone.start, zone.end)]
    return [at - case.plate_start for at in on_span if 0 < at - case.plate_start < case.plate_length]


class Stretch(NamedTuple):
    """From x to x, no cell is longer than `size` (mm)."""

    start: float
    end: float
    size: float

    @classmethod
    def around(cls, x: float, reach: float, size: float) -> "Stretch":
        return cls(x - reach, x + reach, size)


@dataclass(frozen=True)
class Spacing:
    """Short cells on some stretches of a bond that runs from x to x. Away from those, cells grow with the distance."""

    stretches: tuple[Stretch, ...]
    bond: tuple[float, float]

    def __call__(self, segments: list[Segment]) -> list[Segment]:
        """Return the segments, with their cells along the bond divided as far as needed."""
        low, high = self.bond
        divided: list[Segment] = []
        for segment in segments:
            if self.stretches and low < (segment.start + segment.end) / 2 < high:
                divided += self._cell_by_cell(segment)
            else:
                divided.append(segment)
        return divided

    def _cell_by_cell(self, segment: Segment) -> Iterator[Segment]:
        """Divide each cell of a segment. Cells that stay whole also stay together, since Gmsh's time is by segments."""
        parts = [list(self._divided(start, end)) for start, end in pairwise(segment.nodes.tolist())]
        for is_whole, group in groupby(parts, key=lambda part: len(part) == part[0].count == 1):
            pieces = [piece for part in group for piece in part]
            if is_whole:
                yield Segment(pieces[0].start, pieces[-1].end, len(pieces), segment.ratio)
            else:
                yield from pieces

    def _divided(self, start: float, end: float) -> Iterator[Segment]:
        """Halve one cell until even cells suit each part."""
        low, high, sizes = np.array(self.stretches).T
        nearest = np.maximum(np.maximum(low - end, start - high), 0)
        farthest = np.maximum(np.maximum(low - start, end - high), 0)
        shortest = (sizes + _GROWTH * nearest).min()
        longest = (sizes + _GROWTH * farthest).min()
        count = math.ceil((end - start) / shortest - _SLACK)
        if count <= 2 or longest < _EVEN * shortest:
            yield Segment(start, end, max(count, 1), 1.0)
        else:
            middle = (start + end) / 2
            yield from self._divided(start, middle)
            yield from self._divided(middle, end)
