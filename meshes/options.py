"""What a mesh is asked to be: how fine, and whether cracked."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bondline import Case
from bondline.curve import Array

from .grading import Segment


@dataclass(frozen=True)
class Resolution:
    """How fine a mesh is, relative to the case's own dimensions."""

    corner: float = 0.1
    """Size of the elements at the singular corners, in adhesive thicknesses."""
    growth: float = 2.9
    """Size ratio of neighbouring elements in the adhesive and along it."""
    outer_growth: float = 6.5
    """The same elsewhere, where no stress is read."""
    remote: float = 1.0
    """Factor on the sizes at loads, supports and other places that are not singular."""
    longest: float = math.inf
    """The longest element, as a share of the span."""
    subdivision: float | None = None
    """If given, a conventional mesh instead: even near the plate ends, every element divided by this."""

    flatness: float = 0.75
    """The height of the elements at the corners over their length. Flat ones lower the error by a fifth."""
    columns: Callable[[list[Segment]], list[Segment]] | None = None
    """If given, it divides the segments along the span anew. It must keep a line at the ends of each."""

    @property
    def is_conventional(self) -> bool:
        return self.subdivision is not None

    @classmethod
    def conventional(cls, case: Case, size: float) -> "Resolution":
        """Elements of about `size` (mm) around the plate ends; the adhesive is always two or more thick.

        From half the adhesive's thickness down, halving the size halves every element.
        """
        relative = size / case.adhesive.thickness
        return cls(
            corner=max(0.5, relative), growth=2.6, outer_growth=3.5, longest=0.1, subdivision=max(1.0, 0.5 / relative)
        )


@dataclass(frozen=True)
class Crack:
    """The beam-adhesive interface is open from one plate end (and its fillet) over `length`."""

    length: float
    from_right: bool = False

    def tip(self, case: Case) -> float:
        return case.plate_length - self.length if self.from_right else self.length

    def is_open(self, case: Case, x: Array | float) -> NDArray[np.bool_]:
        return np.greater(x, self.tip(case)) if self.from_right else np.less(x, self.tip(case))
