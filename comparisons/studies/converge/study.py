"""Solving a family of meshes and following each quantity through it."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

import fem
from analytic.formulas.overload import CHECKED, past_first_crack, past_strength
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.idle import failure_only
from bondline.curve import Array
from bondline.profile import STRESSES
from bondline.reading.lists import lengths
from comparisons.progress import Progress, silent
from comparisons.text import listed
from fem.beam.model import Field
from fem.beam.singularities import singular_exponents
from fem.elastic.solver import checked_solver, field_on, measured

from .failure_loads import Refinements, Values, doubts, refine
from .families import Family, Member
from .result import CORNERS, Level, Result
from .series import ROUND_OFF, Series, checked, classify

_REFERENCE_TOLERANCE = 1e-4


class Convergence(Result):
    """A family of meshes, and what each quantity does over it."""

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html and results.json.

        Args:
            folder: Where to write. Only Bondline's own earlier files are replaced.
            figures: Formats in which to save every figure as well: svg, pdf or png.
            tables: Formats in which to save every table as well: csv or tex.
        """
        from . import report

        report.page(self).save(folder, "converge", self.to_dict(), figures, tables=tables)


class FailureConvergence(Refinements):
    """The failure load with the default settings of its analysis, and with others."""

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html and results.json. The arguments are those of `Convergence.save`."""
        from . import failure_report

        failure_report.page(self).save(folder, "converge", self.to_dict(), figures, tables=tables)


def _finite_values(solution: fem.Solution, x: Array) -> dict[str, float]:
    middle = solution.mid_adhesive
    names = ["peak_shear", "peak_peel"] + ["midspan_deflection", "tip_deflection"] * (not solution.case.loads.pull)
    values = {name: value for name in names if (value := getattr(middle, name)) is not None}
    return values | {f"{stress}_at_{at:.10g}": float(getattr(middle, stress)(at)) for at in x for stress in STRESSES}


def _corner_values(solution: fem.Solution, right: bool) -> dict[str, float]:
    case, values = solution.case, {}
    for name, path in CORNERS.items():
        beyond = case.fillet_length if path == "beam_adhesive" else 0.0
        peel = replace(getattr(solution, path).peel, singular=())
        values[name] = float(peel(case.plate_length + beyond if right else -beyond))
    return values


def _judged(
    name: str, values: list[float], members: list[Member], reference: fem.Solution, exact: float | None
) -> Series:
    """The series, as far as theory and the reference's `exact` value allow. A singular corner has no such value."""
    middle, stress = reference.mid_adhesive, next((stress for stress in STRESSES if stress in name), None)
    noise = max(ROUND_OFF * max(abs(middle.peak_shear), abs(middle.peak_peel)), reference.stress_floor / 100)
    spacings, most_order = [member.spacing for member in members], 2 * members[-1].element.order + 0.5
    series = classify(spacings, values, noise if stress else 0.0, most_order)
    if exact is None:
        return (
            Series(series.values, "diverging") if series.verdict != "diverging" and np.ptp(values) > noise else series
        )
    scale = getattr(middle, f"peak_{stress}") if stress else exact
    error = max(reference.estimated_error, _REFERENCE_TOLERANCE)
    return checked(series, exact, error * abs(scale) + (reference.stress_floor if stress else 0.0), scale)


def _doubts(quantities: dict[str, Series], exact: dict[str, float]) -> Iterator[str]:
    if coarse := [name for name in exact if quantities[name].verdict == "too coarse"]:
        yield f"These meshes are too coarse to show the limit of {listed(coarse)}; the adaptive solution gives it."
    for name, series in quantities.items():
        if name not in exact and series.verdict == "diverging" and series.growth is None:
            yield f"{name}: these meshes do not show a steady growth yet, but a singular corner has no limit."


@explained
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
    solver: str | None = None,
    progress: Progress = silent,
) -> Convergence:
    """Solve a family of meshes, and judge what each quantity does over it.

    Args:
        case: The beam or the pull test.
        by: "size" (the default) makes the elements smaller, and "order" raises their order on one mesh.
        element: For a study by size: Q4, Q8 (the default), Q9, or P3 to P10.
        size: The first element size at the plate ends, in mm. The default is half the adhesive's thickness.
        levels: The number of meshes, from 3 to 10.
        sizes: The element sizes in mm, in place of `size` and `levels`.
        orders: The orders of a study by order.
        at: Positions, in mm from the plate's left end, at which the mid-adhesive stresses are followed too.
        solver: "tuned" or "scikit-fem", for the levels. The default is chosen for each mesh, as in `fem.solve`.
        progress: Called with the meshes done and their total.

    Returns:
        The levels, and the verdict on each quantity.
    """
    x, family = np.array(lengths(at, "at")), Family(by, element, size, levels, sizes, orders)
    ta, solver = case.adhesive.thickness, checked_solver(solver)
    reach = case.fillet_length * (1 - ta / 2 / (ta + case.plate.end_thickness))  # of the mid-adhesive path
    low, high = max(case.bondline[0], 0 - reach), min(case.bondline[1], case.plate_length + reach)
    for position in x[(x < low) | (x > high)].tolist():
        raise InputError(f"must be on the plate, {low:g} to {high:g} mm", "at", position)
    members = family.members(case)
    fields: list[tuple[Field, int]] = []
    for member in reversed(members):  # the finest first, in case it is past a limit
        progress(len(fields), len(members) + 1)
        fields.insert(0, field_on(case, member.mesh, member.element, solver))
    progress(len(members), len(members) + 1)
    reference = fem.solve(case, _REFERENCE_TOLERANCE)
    right = reference.right_end_governs
    found = tuple(
        Level(measured(case, solved, dofs, reference), member.element.order, member.size, member.mesh)
        for member, (solved, dofs) in zip(members, fields, strict=True)
    )
    followed = [_finite_values(level.solution, x) | _corner_values(level.solution, right) for level in found]
    exponents = singular_exponents(case, right)
    regular = {name: at for name, at in _corner_values(reference, right).items() if exponents[CORNERS[name]] is None}
    exact, quantities = _finite_values(reference, x) | regular, {}
    for name in followed[0]:
        series = _judged(name, [each[name] for each in followed], members, reference, exact.get(name))
        quantities[name] = series if family.kind == "size" else replace(series, order=None)
    progress(len(members) + 1, len(members) + 1)
    strengths = (*past_strength(case), *past_first_crack(case), *filter(None, [failure_only(case, CHECKED)]))
    warnings = (*reference.warnings, *strengths, *_doubts(quantities, exact))
    return Convergence(case, family.kind, found, quantities, exponents, reference, exact, warnings, solver)


@explained
def converge_failure(
    case: Case, *, cells: Values = None, steps: Values = None, tolerances: Values = None, progress: Progress = silent
) -> FailureConvergence:
    """Repeat the failure analysis with one setting changed at a time, to see how far the load moves.

    Args:
        case: The beam or the pull test.
        cells: Cell sizes of the cracking analysis, in mm. The default is 2/3 and 1/2 of the usual size.
        steps: Steps of the cracking analysis, in mm. The default is twice and half the usual step.
        tolerances: Relative errors allowed in the cohesive analysis. By default, two that each refine the mesh.
        progress: Called with the analyses done and their total.

    Returns:
        The runs of each setting, beside the one with the default settings.
    """
    default, series = refine(case, {"cell": cells, "step": steps, "tolerance": tolerances}, progress)
    return FailureConvergence(case, default, series, doubts(default, series))
