"""The outcome of a design check, as values and as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from analytic.formulas.design.code import Check, Code
from analytic.formulas.design.sizing import Sizing
from analytic.formulas.design.working import Step
from bondline import Case
from bondline.notes import Note
from comparisons.files.formats import stamped

from .margin import Margin
from .units import BASE, SYSTEMS, Units


def _step_data(step: Step) -> dict[str, Any]:
    return {
        "name": step.name,
        "symbol": step.symbol,
        "formula": BASE.formula(step),
        "numbers": BASE.numbers(step),
        "value": step.result.value,
        "unit": BASE.unit(step.result.dimension),
        "recalled": step.recalled,
    }


@dataclass(frozen=True, eq=False)
class CheckOutcome:
    """What a design check found. `DesignCheck` documents the attributes."""

    case: Case
    code: Code
    basis: tuple[Step, ...]
    checks: Mapping[str, Check]
    least_width: Sizing | None
    shortest_plate: Sizing | None
    fe: Margin | None
    units: str
    warnings: tuple[Note, ...]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks.values())

    @property
    def governing(self) -> str:
        """The name of the check that is used the most."""
        return max(self.checks, key=lambda name: self.checks[name].utilisation)

    @property
    def not_checked(self) -> tuple[str, ...]:
        return self.code.not_checked

    @property
    def system(self) -> Units:
        """The units in which people read it."""
        return SYSTEMS[self.units]

    def _check_data(self, check: Check) -> dict[str, Any]:
        return {
            "demand": check.demand,
            "capacity": check.capacity,
            "unit": BASE.unit(check.dimension),
            "utilisation": check.utilisation,
            "passed": check.passed,
            "x": check.at - self.case.plate_start,
            "at": check.at,
            "working": [_step_data(step) for step in check.working],
        }

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline check --json` prints, in N and mm."""
        sizing, margin = None, None
        if self.least_width and self.shortest_plate:
            sizing = {"least_width": vars(self.least_width), "shortest_plate": vars(self.shortest_plate)}
        if self.fe:
            margin = {key: value for key, value in vars(self.fe).items() if key != "warnings"}
        return stamped(
            {
                "case": self.case.to_dict(),
                "code": self.code.title,
                "passed": self.passed,
                "governing": self.governing,
                "basis": [_step_data(step) for step in self.basis],
                "checks": {name: self._check_data(check) for name, check in self.checks.items()},
                "sizing": sizing,
                "fe": margin,
                "not_checked": self.not_checked,
                "warnings": self.warnings,
            }
        )
