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
from fem.model import Field
from fem.singularities import singular_exponents
from fem.solver import field_on, measured
from meshes import Mesh

from ..compared.comparison import stations
from ..compared.scores import STRESSES
from ..files.formats import stamped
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
        return stamped({"case": self.case.to_dict(), **body, "warnings": self.warnings})

    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = ()) -> None:
        """Write report.html and results.json; `figures` may name svg, pdf and png."""
        from ..reports import convergence
        from ..reports.page import save

        save(convergence.page(self), self.to_dict(), folder, "converge", figures)


def _finite_values(solution: fem.Solution, x: Array) -> dict[str, float]:
    middle = solution.mid_adhesive
    values = {name: getattr(middle, name) for name in ("peak_shear", "peak_peel", "midspan_deflection")}
    return values | {f"{stress}_at_{at:.10g}": float(getattr(middle, stress)(at)) for at in x for stress in STRESSES}


def _corner_values(case: Case, solved: Field, right: bool) -> dict[str, float]:
    values = {}
    for name, path in CORNERS.items():
        beyond = case.fillet_length if path == "beam_adhesive" else 0.0
        peel = recovery.path_stresses(case, solved.total(), path, masked=False).peel
        values[name] = float(peel(case.plate_length + beyond if right else -beyond))
    return values


def _judged(
    name: str, values: list[float], members: list[Member], reference: fem.Solution, singular: bool
) -> tuple[Series, str]:
    """The series, and a warning where theory or the reference contradicts it."""
    peak = max(abs(reference.mid_adhesive.peak_shear), abs(reference.mid_adhesive.peak_peel))
    noise = 0.0 if name == "midspan_deflection" else max(ROUND_OFF * peak, reference.stress_floor / 100)
    series = classify([member.spacing for member in members], values, noise, 2 * members[-1].element.order + 0.5)
    if singular and series.verdict != "diverging" and np.ptp(values) > noise:
        note = f"{name}: these meshes do not show its growth yet, but a singular corner has no limit."
        return Series(series.values, "diverging"), note
    if name not in CORNERS and series.verdict == "diverging":
        return series, f"{name} is finite in theory; these levels are too coarse to show its limit."
    if name in ("peak_shear", "peak_peel") and series.gci is not None:
        off = abs(getattr(reference.mid_adhesive, name) / values[-1] - 1)
        if off > series.gci + reference.estimated_error:
            return series, f"{name} is {off:.3%} from the adaptive solution, which is more than its GCI."
    return series, ""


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
    ta = case.adhesive.thickness
    reach = case.fillet_length * (1 - ta / 2 / (ta + case.plate.end_thickness))  # of the mid-adhesive path
    for position in x[(x < -reach) | (x > case.plate_length + reach)].tolist():
        raise InputError(f"must be on the plate, {0 - reach:g} to {case.plate_length + reach:g} mm", "at", position)
    members = family.members(case)
    fields: list[tuple[Field, int]] = []
    for member in reversed(members):  # the finest first, in case it is past a limit
        progress(len(fields), len(members) + 1)
        fields.insert(0, field_on(case, member.mesh, member.element))
    progress(len(members), len(members) + 1)
    reference = fem.solve(case, _REFERENCE_TOLERANCE)
    right = reference.right_end_governs
    found, followed = [], []
    for member, (solved, dofs) in zip(members, fields, strict=True):
        found.append(Level(measured(case, solved, dofs, reference), member.element.order, member.size, member.mesh))
        followed.append(_finite_values(found[-1].solution, x) | _corner_values(case, solved, right))

    exponents, quantities, warnings = singular_exponents(case, right), {}, [*case_warnings(case), *reference.warnings]
    for name in followed[0]:
        singular = name in CORNERS and exponents[CORNERS[name]] is not None
        series, warning = _judged(name, [each[name] for each in followed], members, reference, singular)
        quantities[name] = series if family.kind == "size" else replace(series, order=None)
        warnings += [warning] if warning else []
    progress(len(members) + 1, len(members) + 1)
    exact = _finite_values(reference, x)
    return Convergence(case, family.kind, tuple(found), quantities, exponents, reference, exact, tuple(warnings))
