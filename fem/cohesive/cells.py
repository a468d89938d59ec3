"""The cells along the bond: short where a debond runs, and longer and longer away from there."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bondline import Case
from meshes.grading import Segment

from .law import Scales

_GROWTH = 0.7


class Lengths(NamedTuple):
    """The lengths (mm) over which things change along a bond. They size the cells, and no result is read from them."""

    sliding: float
    """Of a zone that softens in slip: π/2·√(s_f/(shear_strength·c)), with the axial compliance c of both parts."""
    opening: float
    """Of a zone that softens in opening: ⁴√(D·w_f/tensile_strength), with the bending stiffness D of the plate."""
    transfer: float
    """That in which the shear of an undamaged bond falls by the factor e."""

    @classmethod
    def of(cls, case: Case, scales: Scales) -> "Lengths":
        plate, beam, glue = case.plate_section, case.beam_section, case.adhesive_constants
        width, ta, (slip, opening) = case.plate.width, case.adhesive.thickness, scales.separation / scales.strength
        compliance = width * (1 / plate.axial_stiffness + 1 / beam.axial_stiffness)
        bending = plate.bending_stiffness / width + glue.E1 * ta**3 / 24
        # The beam gives in shear over about 10 mm under its face.
        give = ta / glue.G12 + plate.shear_compliance / 3 + 10 / case.layers[0].constants.G12
        sliding = math.pi / 2 * math.sqrt(slip / compliance)
        return cls(sliding, min(float(bending * opening) ** 0.25, sliding), math.sqrt(give / compliance))


class Stretch(NamedTuple):
    """From x to x, no cell is longer than `size` (mm)."""

    start: float
    end: float
    size: float


@dataclass(frozen=True)
class Spacing:
    """Short cells on some stretches of a bond that runs from x to x. Away from those, cells grow with the distance."""

    stretches: tuple[Stretch, ...]
    bond: tuple[float, float]

    def _divided(self, start: float, end: float) -> Iterator[Segment]:
        """One cell, halved until even cells suit each part."""
        low, high, sizes = np.array(self.stretches).T
        shortest = (sizes + _GROWTH * np.maximum(np.maximum(low - end, start - high), 0)).min()
        longest = (sizes + _GROWTH * np.maximum(np.maximum(low - start, end - high), 0)).min()
        count, middle = math.ceil((end - start) / shortest - 0.2), (start + end) / 2
        if count <= 2 or longest < 1.3 * shortest:
            yield Segment(start, end, max(count, 1), 1.0)
        else:
            yield from self._divided(start, middle)
            yield from self._divided(middle, end)

    def __call__(self, segments: list[Segment]) -> list[Segment]:
        """The segments, with their cells along the bond divided as far as needed."""
        divided: list[Segment] = []
        for segment in segments:
            if self.bond[0] < (segment.start + segment.end) / 2 < self.bond[1] and self.stretches:
                divided += [part for cell in pairwise(segment.nodes.tolist()) for part in self._divided(*cell)]
            else:
                divided.append(segment)
        return divided
