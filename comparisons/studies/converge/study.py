"""Solving a family of meshes and following each quantity through it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

import fem
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.curve import Array
from bondline.notes import Note, gathered
from bondline.reading.lists import lengths
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.studies.compare.notes import elastic_notes
from comparisons.text import Table, listed
from fem.beam.model import Field
from fem.beam.singularities import singular_exponents
from fem.elastic.coverage import PLANE_STRESS
from fem.elastic.solver import checked_solver, field_on, measured

from . import failure_wording, wording
from .failure_loads import Refinements, Values, doubts, refine
from .families import Family, Member
from .quantities import CORNERS, Quantity, followed
from .result import ConvergenceOutcome, Level
from .series import ROUND_OFF, Series, checked, classify

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

_REFERENCE_TOLERANCE = 1e-4


class Convergence(Reported, ConvergenceOutcome):
    """A family of meshes, and what each quantity does over it. `converge` returns it.

    Attributes:
        levels: Each mesh with its solution, from the coarsest to the finest.
        quantities: By its name in the JSON, each quantity's values, verdict, order, limit and GCI.
        singular_exponents: For each corner of the plate's end, s in r^−s, or None if the corner is not singular.
        reference: The adaptive solution, which is independent of the levels.
        warnings: What limits this result, as `Note`s.
    """

    _command = "converge"

    def _page(self) -> "Page":
        from .report import page

        return page(self)

    def _headline(self) -> str:
        return " ".join(wording.finding(self))

    def _short_tables(self) -> list[Table]:
        return [wording.verdict_table(self)]


class FailureConvergence(Reported, Refinements):
    """The failure load with the default settings of its analysis, and with others. `converge_failure` returns it.

    Attributes:
        default: The analysis with the default settings.
        series: For "tolerance", or for "cell" and "step", the runs from the coarsest to the finest.
        warnings: What limits this result, as `Note`s.
    """

    _command = "converge"

    def _page(self) -> "Page":
        from .failure_report import page

        return page(self)

    def _headline(self) -> str:
        return " ".join(failure_wording.finding(self))

    def _short_tables(self) -> list[Table]:
        return [failure_wording.table(self, setting) for setting in self.series]


def _check_positions(case: Case, positions: Array) -> None:
    """Refuse a position that the middle of the adhesive does not reach. It leaves a fillet through its slope."""
    thickness = case.adhesive.thickness
    into_fillet = case.fillet_length * (1 - thickness / 2 / (thickness + case.plate.end_thickness))
    low, high = max(case.bondline[0], 0 - into_fillet), min(case.bondline[1], case.plate_length + into_fillet)
    for position in positions.tolist():
        if not low <= position <= high:
            raise InputError(f"must be on the plate, {low:g} to {high:g} mm", "at", position)


def _solved(
    case: Case, members: list[Member], solver: str | None, progress: Progress
) -> tuple[tuple[Level, ...], fem.Solution]:
    """Solve each mesh and the adaptive reference. The finest mesh goes first, in case it is past a limit."""
    total = len(members) + 1
    fields: list[tuple[Field, int]] = []
    for member in reversed(members):
        progress(len(fields), total)
        fields.insert(0, field_on(case, member.mesh, member.element, solver))
    progress(len(members), total)
    reference = fem.solve(case, _REFERENCE_TOLERANCE)
    levels = tuple(
        Level(measured(case, field, dofs, reference), member.element.order, member.size, member.mesh)
        for member, (field, dofs) in zip(members, fields, strict=True)
    )
    progress(total, total)
    return levels, reference


def _judged(
    quantity: Quantity, values: list[float], members: list[Member], reference: fem.Solution, exact: float | None
) -> Series:
    """Return the series, as far as theory and the reference's `exact` value allow. A singular corner has none."""
    middle, noise, floor = reference.mid_adhesive, 0.0, 0.0
    if quantity.stress:
        floor = reference.stress_floor
        noise = max(ROUND_OFF * max(abs(middle.peak_shear), abs(middle.peak_peel)), floor / 100)
    # No quantity converges faster than the energy does, with twice the element's order.
    most_order = 2 * members[-1].element.order + 0.5
    series = classify([member.spacing for member in members], values, noise, most_order)
    if exact is None:
        if series.verdict != "diverging" and np.ptp(values) > noise:
            return Series(series.values, "diverging")
        return series
    scale = getattr(middle, f"peak_{quantity.stress}") if quantity.stress else exact
    error = max(reference.estimated_error, _REFERENCE_TOLERANCE)
    return checked(series, exact, error * abs(scale) + floor, scale)


def _doubts(study: Convergence) -> Iterator[Note]:
    case, exact = study.case, study.reference_values
    series = {quantity: study.quantities[quantity.name] for quantity in study.distinct}
    coarse = [f"the {wording.label(case, each)}" for each in series if series[each].verdict == "too coarse"]
    if coarse:
        text = f"These meshes are too coarse to show the limit of {listed(coarse)}. The adaptive solution gives it."
        yield Note("too-coarse", text)
    for quantity, each in series.items():
        if quantity.name not in exact and each.verdict == "diverging" and each.growth is None:
            text = f"The {wording.label(case, quantity)} does not grow steadily on these meshes yet."
            yield Note("no-steady-growth", f"{text} But a singular corner has no limit.")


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
    PLANE_STRESS.check(case)
    positions, solver = np.array(lengths(at, "at")), checked_solver(solver)
    _check_positions(case, positions)
    family = Family(by, element, size, levels, sizes, orders)
    members = family.members(case)
    found, reference = _solved(case, members, solver, progress)

    exponents = singular_exponents(case, reference.right_end_governs)
    exact: dict[str, float] = {}
    judged: dict[Quantity, Series] = {}
    for quantity in followed(reference, positions):
        is_singular = quantity.kind == "corner" and exponents[CORNERS[quantity.name]] is not None
        if not is_singular:
            exact[quantity.name] = quantity.value(reference, reference)
        values = [quantity.value(level.solution, reference) for level in found]
        series = _judged(quantity, values, members, reference, exact.get(quantity.name))
        judged[quantity] = series if family.kind == "size" else replace(series, order=None)

    by_name = {quantity.name: series for quantity, series in judged.items()}
    study = Convergence(case, family.kind, found, by_name, exponents, reference, exact, (), solver, tuple(judged))
    of_case = elastic_notes(case, reference.mid_adhesive, reference.warnings, with_formulas=False)
    return replace(study, warnings=gathered(of_case, _doubts(study)))


@explained
def converge_failure(
    case: Case, *, cells: Values = None, steps: Values = None, tolerances: Values = None, progress: Progress = silent
) -> FailureConvergence:
    """Repeat the failure analysis with one setting changed at a time, to see how far the load moves.

    Args:
        case: The beam, with or without a plate, or the pull test.
        cells: Cell sizes of the cracking analysis, in mm. The default is 2/3 and 1/2 of the usual size.
        steps: Steps of the cracking analysis, in mm. The default is twice and half the usual step.
        tolerances: Relative errors allowed in the cohesive analysis. By default, two that each refine the mesh.
        progress: Called with the analyses done and their total.

    Returns:
        The runs of each setting, beside the one with the default settings.
    """
    default, series = refine(case, {"cell": cells, "step": steps, "tolerance": tolerances}, progress)
    return FailureConvergence(case, default, series, doubts(default, series))
