"""What `bondline converge` finds."""

from dataclasses import asdict, dataclass, field
from typing import Any

import fem
from bondline import Case
from comparisons.files.formats import stamped
from meshes import Mesh

from .series import Series

CORNERS = {"corner_peel": "beam_adhesive", "plate_corner_peel": "adhesive_plate"}


@dataclass(frozen=True, eq=False)
class Level:
    """One mesh's solution. Its `estimated_error` is measured against the study's reference."""

    solution: fem.Solution
    order: int
    size: float | None
    mesh: Mesh = field(repr=False)

    @property
    def label(self) -> str:
        return self.solution.element + (f", {self.size:.3g} mm" if self.size else "")


@dataclass(frozen=True, eq=False)
class Result:
    """The levels, what each quantity does over them, and the exponent s of each corner (None if it has none)."""

    case: Case = field(repr=False)
    by: str
    levels: tuple[Level, ...]
    quantities: dict[str, Series]
    singular_exponents: dict[str, float | None]
    reference: fem.Solution
    """An adaptive solution, independent of the levels."""
    reference_values: dict[str, float]
    warnings: tuple[str, ...]
    solver: str | None = None
    """The one that was asked for."""

    def to_dict(self) -> dict[str, Any]:
        """What `bondline converge --json` prints."""
        levels = [
            {"element": each.element, "size": level.size, "dofs": each.dofs, "error": each.estimated_error}
            for level in self.levels
            for each in [level.solution]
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
