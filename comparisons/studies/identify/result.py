"""What `bondline identify` finds."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analytic.formulas.strength.shear_lag import pull_path
from bondline import Case, Note
from bondline.beam.strength import ShearCurve
from bondline.curve import Array
from comparisons.files.formats import stamped
from comparisons.studies.failure.stages import profile_at
from fem.beam.failure import Failure

from .evidence import Points, measured_points
from .law import FoundLaw
from .record import Series

ASSUMPTIONS = (
    "The method has been tried on computed records with noise, and on no measured one.",
    "The law is that of this one joint. Repeats of a test differ by about 10% in load, and 20% in toughness.",
    "The plate and the block stay elastic, and one law holds along the whole bond.",
    "The slip is that between plate and block at the loaded end of the bond, with the adhesive's own shear.",
    "The standard errors are those of the fit alone. An error of 1% in the load is one of 2% in the toughness.",
)
_LEVELS = (0.3, 0.6, 0.9)
"""The shares of the highest load at which the gauges are shown."""


class GaugeLevel(NamedTuple):
    """The gauges at one load (N), and the strain along the bond with the law that was found."""

    load: float
    gauge_x: Array
    gauges: Array
    x: Array
    computed: Array


@dataclass(frozen=True, eq=False)
class IdentifiedLaw:
    """A law with its evidence. `case` is the joint with that law as its bond."""

    case: Case = field(repr=False)
    found: FoundLaw = field(repr=False)
    fe: Failure | None = field(repr=False)
    reading: tuple[str, ...] = field(repr=False)
    warnings: tuple[Note, ...]
    options: tuple[str, ...] = field(default=(), repr=False)
    """The command's words that repeat this run."""

    @property
    def law(self) -> ShearCurve:
        """The points of the law: its `slip` in mm and its `shear` in MPa."""
        return self.found.law

    @property
    def toughness(self) -> float:
        """The area under the law (N/mm)."""
        return self.law.toughness

    @property
    def strength(self) -> float:
        """The highest shear of the law (MPa)."""
        return self.law.strength

    @property
    def bond_table(self) -> str:
        """The law as a table for a case file."""
        slips, shears = (", ".join(f"{value:g}" for value in values) for values in self.law)
        return f"[bond]\nslip = [{slips}]\nshear = [{shears}]"

    @cached_property
    def points(self) -> list[Points]:
        return measured_points(self.found)

    @cached_property
    def curve(self) -> tuple[Array, Array]:
        """The slip (mm) and the load (N) of the joint with this law: by FE, or else by the one-dimensional theory."""
        if self.fe:
            return self.fe.path.measured_slip, self.fe.path.factor * self.case.total_load
        path = pull_path(self.found.joint, self.law)
        return path.slip, path.load

    def _strains(self, load: float, x: Array) -> Array | None:
        if self.fe:
            profile = profile_at(self.fe, load / self.case.total_load)
            return profile.plate_strain(x) if profile and profile.plate_strain else None
        path = pull_path(self.found.joint, self.law, 2000)
        reached = np.flatnonzero(path.load >= load)
        return path.strains(x)[reached[0]] if len(reached) else None

    def gauge_levels(self, series: Series) -> list[GaugeLevel]:
        """Return a series of gauges at a few loads on the way up."""
        assert series.x is not None
        x, levels = np.linspace(0, self.case.plate_length, 400), []
        for row in sorted({int(np.argmax(series.load >= share * series.peak_load)) for share in _LEVELS}):
            computed = self._strains(series.load[row], x)
            if computed is not None:
                levels.append(GaugeLevel(series.load[row], series.x, series.values[row], x, computed))
        return levels

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline identify --json` prints."""
        found = self.found
        series = [
            {"name": each.name, "quantity": "slip" if each.is_slip else "strain", "misfit": misfit}
            for each, misfit in zip(found.fit.record, found.fit.misfits, strict=True)
        ]
        return stamped(
            {
                "case": self.case.to_dict(),
                "law": self.law._asdict(),
                "toughness": self.toughness,
                "strength": self.strength,
                "toughness_error": found.toughness_error if found.is_whole else None,
                "strength_error": found.strength_error,
                "whole_law": found.is_whole,
                "largest_slip": found.reach,
                "effective_length": found.effective_length,
                "tested_load": found.tested_load,
                "fe_load": self.fe.load if self.fe else None,
                "series": series,
                "reading": self.reading,
                "assumptions": ASSUMPTIONS,
                "warnings": self.warnings,
            }
        )
