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

Stretch = tuple[float, float]
"""From x to x."""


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


@dataclass(frozen=True)
class Spacing:
    """Cells of at most `shortest` (mm) on some stretches. Away from those they grow by `slope` times the distance."""

    stretches: tuple[Stretch, ...]
    shortest: float
    slope: float
    bond: Stretch

    def _allowed(self, start: float, end: float) -> float:
        low, high = np.array(self.stretches).T
        return self.shortest + self.slope * max(0.0, float(np.maximum(low - end, start - high).min()))

    def _divided(self, start: float, end: float) -> Iterator[Segment]:
        count, middle = math.ceil((end - start) / self._allowed(start, end) - 0.1), (start + end) / 2
        is_even = any(low <= start and end <= high for low, high in self.stretches)
        if count <= 3 or is_even:
            yield Segment(start, end, max(count, 1), 1.0)
        else:
            yield from self._divided(start, middle)
            yield from self._divided(middle, end)

    def __call__(self, segments: list[Segment]) -> list[Segment]:
        """The segments, with their cells along the bond divided as far as needed."""
        divided: list[Segment] = []
        for segment in segments:
            if self.bond[0] < (segment.start + segment.end) / 2 < self.bond[1]:
                divided += [part for cell in pairwise(segment.nodes.tolist()) for part in self._divided(*cell)]
            else:
                divided.append(segment)
        return divided
