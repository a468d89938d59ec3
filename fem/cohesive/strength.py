"""Where on the path of a debond the plate or the beam reaches its strength.

The stresses are those of beam theory with FE's force in the plate; see `bondline.beam.fibres`.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bondline import Case
from bondline.beam.fibres import PlateSections
from bondline.beam.first_yield import CheckedSections, Strengths, bare_limit, beam_strengths
from bondline.curve import Array, Curve
from bondline.notes import Note

PLATE_YIELDS, PLATE_RUPTURE, BEAM_FAILS = "plate yields", "plate rupture", "beam reaches its strength"

_NOTABLE_TENSION = 0.8
"""If the largest tension is below this share of the compression, a second strength would clearly raise the load."""


class Reached(NamedTuple):
    """A strength that is reached on a path."""

    steps: float
    """How far along the path, counted in steps. It may lie between two of them."""
    name: str
    x: float


class _Limit(NamedTuple):
    name: str
    strengths: Strengths
    sections: CheckedSections | PlateSections


class StrengthCheck:
    """Holds the stresses of a case's beam and plate against the strengths that the case gives."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self._beam = CheckedSections(case)
        self._plate = PlateSections(case)

    @property
    def unplated_factor(self) -> float | None:
        """The factor at which the bare beam reaches its strength, or None if it has none."""
        limit = bare_limit(self.case)
        return limit.factor if limit else None

    def beam_stress(self, factor: float, plate_force: Curve | None) -> float:
        """Return the size of the largest stress in the beam (MPa)."""
        return float(np.abs(self._beam.stresses(factor, plate_force)).max())

    def plate_stress(self, factor: float, plate_force: Curve) -> float:
        """Return the size of the plate's largest force over its area (MPa)."""
        return float(np.abs(self._plate.stresses(factor, plate_force)).max())

    def reached(self, factors: Array, plate_force: Callable[[int], Curve]) -> list[Reached]:
        """Return each strength that is reached on a path, in the order of the path.

        Args:
            factors: The factor on the mechanical load at each step.
            plate_force: Gives the plate's force at a step. It is called more than once for some, so cache it.
        """
        found = [_first_reached(limit, factors, plate_force) for limit in self._limits()]
        return sorted(each for each in found if each)

    def notes(self, factor: float, plate_force: Curve | None) -> list[Note]:
        """Return the notes on a beam that reaches its strength at this load."""
        stresses = self._beam.stresses(factor, plate_force)
        tension, compression = max(stresses.max(), 0), -stresses.min()
        if self.case.beam.compressive_strength or tension >= _NOTABLE_TENSION * compression:
            return []
        text = (
            f"The beam reaches beam.strength in compression, while its largest tension is {tension:.3g} MPa. If it is"
            " stronger in compression, as cast iron is, give beam.compressive_strength."
        )
        return [Note("fails-in-compression", text, "beam.compressive_strength")]

    def _limits(self) -> list[_Limit]:
        plate, limits = self.case.plate, []
        for name, strength in ((PLATE_YIELDS, plate.yield_strength), (PLATE_RUPTURE, plate.strength)):
            if strength:
                limits.append(_Limit(name, Strengths(strength, strength), self._plate))
        of_beam = beam_strengths(self.case)
        if of_beam:
            limits.append(_Limit(BEAM_FAILS, of_beam, self._beam))
        return limits


def _first_reached(limit: _Limit, factors: Array, plate_force: Callable[[int], Curve]) -> Reached | None:
    """Find where on the path one strength is first reached.

    The load may first relieve the stress of the held loads. Once it adds to that stress it goes on doing so. So it is
    enough to look at the start, and then among the steps that bring a higher load than any before.
    """

    def stresses(step: int) -> Array:
        return limit.sections.stresses(factors[step], plate_force(step))

    def used(step: int) -> float:
        return float(limit.strengths.used(stresses(step)).max())

    records = np.flatnonzero(factors == np.maximum.accumulate(factors)).tolist()
    if used(0) >= 1:
        step = 0
    elif used(records[-1]) >= 1:
        step = records[bisect_left(records, 1.0, key=used)]
    else:
        return None
    before = max(step - 1, 0)
    share, section = limit.strengths.reached(stresses(before), stresses(step))
    return Reached(before + share, limit.name, float(limit.sections.x[section]))
