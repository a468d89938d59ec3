"""What `bondline converge` finds."""

from dataclasses import asdict, dataclass, field
from typing import Any

import fem
from bondline import Case, Note
from comparisons.files.formats import stamped
from comparisons.text import short
from meshes import Mesh

from .quantities import Quantity
from .series import Series


@dataclass(frozen=True, eq=False)
class Level:
    """One mesh's solution. Its `estimated_error` is measured against the study's reference."""

    solution: fem.Solution
    order: int
    size: float | None
    mesh: Mesh = field(repr=False)

    @property
    def label(self) -> str:
        if self.size:
            return f"{self.solution.element}, {short(self.size, 3)} mm"
        return self.solution.element


@dataclass(frozen=True, eq=False)
class ConvergenceOutcome:
    """The levels, what each quantity does over them, and the exponent s of each corner (None if it has none)."""

    case: Case = field(repr=False)
    by: str
    levels: tuple[Level, ...]
    quantities: dict[str, Series]
    singular_exponents: dict[str, float | None]
    reference: fem.Solution
    """An adaptive solution, independent of the levels."""
    reference_values: dict[str, float]
    warnings: tuple[Note, ...]
    solver: str | None = None
    """The one that was asked for."""
    followed: tuple[Quantity, ...] = ()
    """What each of the `quantities` is."""

    @property
    def notch(self) -> int | None:
        """The number of the notch beside which the shear is largest, or None if a plate end governs."""
        return self.reference.mid_adhesive.governing_notch

    @property
    def distinct(self) -> list[Quantity]:
        """The quantities, less a largest peak that only repeats a notch's."""
        at_notches = [self.quantities[each.name].values for each in self.followed if each.notch is not None]
        return [
            each
            for each in self.followed
            if each.notch is not None or self.quantities[each.name].values not in at_notches
        ]

    @property
    def leading(self) -> list[Quantity]:
        """The two peaks of the place that governs, and the largest K."""
        peaks = [each for each in self.followed if each.kind == "peak" and each.notch == self.notch]
        intensities = [each for each in self.followed if each.kind == "intensity"]
        if not intensities:
            return peaks
        return [max(intensities, key=lambda each: self.reference_values[each.name]), *peaks]

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline converge --json` prints."""
        levels = [
            {
                "element": level.solution.element,
                "size": level.size,
                "dofs": level.solution.dofs,
                "error": level.solution.estimated_error,
            }
            for level in self.levels
        ]
        quantities = {
            name: asdict(series) | {"reference": self.reference_values.get(name)}
            for name, series in self.quantities.items()
        }
        body = {
            "by": self.by,
            "levels": levels,
            "quantities": quantities,
            "singular_exponents": self.singular_exponents,
        }
        return stamped({"case": self.case.to_dict(), **body, "warnings": self.warnings})
