"""Solving a family of meshes and following each quantity through it."""

import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

import fem
from bondline import Case, InputError
from bondline.advice import case_warnings
from bondline.curve import Array
from fem import recovery
from fem.singularities import singular_exponents
from fem.solver import field_on, measured
from meshes import Mesh

from ..compared.comparison import stations
from ..compared.results import heading
from ..compared.scores import STRESSES
from ..files.formats import plain
from ..progress import Progress, silent
from .families import Family, Member
from .series import ROUND_OFF, Series, classify

CORNERS = {"corner_peel": "beam_adhesive", "plate_corner_peel": "adhesive_plate"}
_REFERENCE_TOLERANCE = 1e-4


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
class Convergence:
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
        return dict(plain(heading(self.case) | body | {"warnings": self.warnings}))

    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = ()) -> None:
        """Write report.html and results.json; `figures` may name svg, pdf and png."""
        from ..reports import convergence
        from ..reports.page import save

        save(convergence.page(self), self.to_dict(), folder, "converge", figures)


def _finite_values(solution: fem.Solution, x: Array) -> dict[str, float]:
    middle = solution.mid_adhesive
    values = {name: getattr(middle, name) for name in ("peak_shear", "peak_peel", "midspan_deflection")}
    return values | {f"{stress}_at_{at:.10g}": float(getattr(middle, stress)(at)) for at in x for stress in STRESSES}


def _solved(
    case: Case, member: Member, reference: fem.Solution, x: Array, right: bool
) -> tuple[Level, dict[str, float]]:
    solved, dofs = field_on(case, member.mesh, member.element)
    solution = measured(case, solved, dofs, reference)
    values = _finite_values(solution, x)
    for name, path in CORNERS.items():
        beyond = case.fillet_length if path == "beam_adhesive" else 0.0
        peel = recovery.path_stresses(case, solved.total(), path, masked=False).peel
        values[name] = float(peel(case.plate_length + beyond if right else -beyond))
    return Level(solution, member.element.order, member.size, member.mesh), values


def converge(
    case: Case,
    *,
    by: str | None = None,
    element: str | None = None,
    size: float | str | None = None,
    levels: int | None = None,
    sizes: Iterable[float | str] | None = None,
    orders: Iterable[int] | None = None,
    at: Iterable[float | str] = (),
    progress: Progress = silent,
) -> Convergence:
    """Refine `by` "size" (halving from `size`, or the given `sizes`) or by "order" (on one mesh).

    `at` adds the mid-adhesive stresses at those x.
    """
    x, family = stations(at), Family(by, element, size, levels, sizes, orders)
    for position in x[~case.on_bondline(x)]:
        raise InputError(f"must be on the plate, 0 to {case.plate_length:g} mm", "at", float(position))
    members = family.members(case)
    progress(0, len(members) + 1)
    reference = fem.solve(case, _REFERENCE_TOLERANCE)
    right = reference.right_end_governs
    solved = []
    for done, member in enumerate(members, 1):
        progress(done, len(members) + 1)
        solved.append(_solved(case, member, reference, x, right))

    exponents, spacings = singular_exponents(case, right), [member.spacing for member in members]
    peak = max(abs(reference.mid_adhesive.peak_shear), abs(reference.mid_adhesive.peak_peel))
    quantities, warnings = {}, [*case_warnings(case), *reference.warnings]
    for name in solved[0][1]:
        values = [each[name] for _, each in solved]
        noise = 0.0 if name == "midspan_deflection" else max(ROUND_OFF * peak, reference.stress_floor / 100)
        series = classify(spacings, values, noise, most_order=2 * members[-1].element.order + 0.5)
        singular = name in CORNERS and exponents[CORNERS[name]] and np.ptp(values) > noise
        if singular and series.verdict != "diverging":
            series = Series(series.values, "diverging")
            warnings.append(f"{name}: these meshes do not show its growth yet, but a singular corner has no limit.")
        elif name not in CORNERS and series.verdict == "diverging":
            warnings.append(f"{name} is finite in theory; these levels are too coarse to show its limit.")
        elif name in ("peak_shear", "peak_peel") and series.gci is not None:
            off = abs(getattr(reference.mid_adhesive, name) / values[-1] - 1)
            if off > series.gci + reference.estimated_error:
                warnings.append(f"{name} is {off:.3%} from the adaptive solution, which is more than its GCI.")
        quantities[name] = series if family.kind == "size" else replace(series, order=None)
    progress(len(members) + 1, len(members) + 1)
    found = tuple(level for level, _ in solved)
    return Convergence(
        case, family.kind, found, quantities, exponents, reference, _finite_values(reference, x), tuple(warnings)
    )
