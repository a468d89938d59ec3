"""What every design code gives, and the loads and sections that it checks. N and mm."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.beam.case import End
from bondline.beam.coverage import Coverage
from bondline.beam.statics import Statics
from bondline.curve import Array
from bondline.notes import Note

from .working import Dimension, Step

_STATIONS = 401
HAIR = 1e-9
"""As a share of the span, this is how far beside a jump a section lies."""


class Diagram(NamedTuple):
    """The sizes of a demand and of the resistance to it, at distances from the span's left end."""

    at: Array
    demand: Array
    capacity: Array

    @property
    def worst(self) -> int:
        """The section that is used the most. Of several that are equal, it is the first."""
        utilisation = self.demand / self.capacity
        return int(np.argmax(utilisation >= utilisation.max() * (1 - 1e-9)))


@dataclass(frozen=True)
class Check:
    """One check of a design code, at the section that governs it.

    Attributes:
        demand: What the loads ask for, in N and mm.
        capacity: What the code allows, in the same unit.
        dimension: The powers of force and of length in that unit.
        at: The section, from the span's left end (mm).
        working: The steps of the calculation.
        diagram: The demand and the capacity along the span, for bending and for shear.
        notes: What limits this check.
    """

    demand: float
    capacity: float
    dimension: Dimension
    at: float
    working: tuple[Step, ...] = field(repr=False)
    diagram: Diagram | None = field(default=None, repr=False, compare=False)
    notes: tuple[Note, ...] = ()

    @property
    def utilisation(self) -> float:
        """The demand over the capacity."""
        return self.demand / self.capacity

    @property
    def passed(self) -> bool:
        return self.demand <= self.capacity


class Code(NamedTuple):
    """A design code."""

    title: str
    provenance: str
    """Where its rules were taken from."""
    coverage: Coverage
    not_checked: tuple[str, ...]
    admit: Callable[[Case], Iterable[Note]]
    """It refuses the values that the rules do not cover, and returns the notes on the case."""
    basis: Callable[[Case], tuple[Step, ...]]
    """It returns the given values, and what all the checks derive from them."""
    checks: Callable[[Case, Sequence[End]], dict[str, Check]]
    """It returns the checks by name. Those of a plate end look at the given ends only."""


def combined(case: Case, dead_factor: float, live_factor: float) -> Statics:
    """Return the statics of a combination of the dead and the live loads."""
    assert case.design
    share = case.design.dead_share
    nothing = Statics(case.beam.span, case.beam.ends, 0.0, ())
    later = share * dead_factor + (1 - share) * live_factor
    return nothing.plus(case.statics_at_bonding, dead_factor).plus(case.statics, later)


def end_place(case: Case, end: End) -> float:
    """Return where one end of the plate lies, from the span's left end."""
    return case.plate_start if end == "left" else case.plate_start + case.plate_length


def stations(case: Case, marks: Iterable[float] = ()) -> Array:
    """Return sections that lie close together, and on both sides of each mark, load, plate end and wrap's edge."""
    span = case.beam.span
    jumps = [*marks, *(load.at for load in case.loads.all_points), end_place(case, "left"), end_place(case, "right")]
    for wrap in case.beam.wraps:
        jumps += [wrap.start, wrap.end]
    beside = np.add.outer(jumps, [-HAIR * span, 0.0, HAIR * span]).ravel()
    return np.unique(np.clip([*np.linspace(0, span, _STATIONS), *beside], HAIR * span, (1 - HAIR) * span))
