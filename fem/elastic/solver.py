"""Solving a case to a tolerance, or on one fixed mesh."""

from dataclasses import replace

import meshes
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.reading import units
from fem.beam import recovery
from fem.beam.estimate import LOWER_ORDER_ALLOWANCE, Readings, difference
from fem.beam.ladder import LADDER, Refinement, checked_tolerance, climb, estimated, mesh_for, model_at
from fem.beam.model import Field, TunedSolver, build_model
from fem.beam.notes import model_notes
from fem.core import elements
from meshes.options import Resolution

from .solution import Solution

DEFAULT_TOLERANCE = 1e-3


def field_on(case: Case, mesh: meshes.Mesh, element: elements.Element) -> tuple[Field, int]:
    """The solution on one mesh, and its number of unknowns."""
    solver = TunedSolver(build_model(case, mesh, element))
    return solver.field, solver.unknowns


def _solution(case: Case, readings: Readings, field: Field, dofs: int, error: float, tolerance: float) -> Solution:
    paths = (
        recovery.profile(case, field.total(), readings.mid_adhesive),
        readings.beam_adhesive,
        readings.adhesive_plate,
    )
    return Solution(case, *paths, field.space.element.name, dofs, error, tolerance, model_notes(case), field)


def solve_level(
    case: Case, level: Refinement, tolerance: float, half: bool | None = None, coarser: Solution | None = None
) -> Solution:
    """One level's solution. Its error is estimated from the next lower order, and from the level before."""
    solver = TunedSolver(model_at(case, level, half))
    readings = Readings.of(case, solver.field.total())

    def from_lower() -> float:
        return difference(case, readings, Readings.of(case, solver.lower().total()), LOWER_ORDER_ALLOWANCE)

    change = difference(case, readings, [getattr(coarser, path) for path in Readings._fields]) if coarser else None
    error = estimated(change, from_lower, tolerance)
    return _solution(case, readings, solver.field, solver.unknowns, max(error, level.floor), tolerance)


def _refined(case: Case, tolerance: float) -> Solution:
    def attempt(level: Refinement, coarser: Solution | None) -> Solution:
        return solve_level(case, level, tolerance, coarser=coarser)

    solution, missed = climb(attempt, LADDER, tolerance)
    return replace(solution, warnings=solution.warnings + missed)


def checked_size(case: Case, size: float | str) -> float:
    """An element size at the plate ends, in mm."""
    length = units.named_quantity(size, units.LENGTH, "size")
    if not length >= case.adhesive.thickness / 1e4:
        raise InputError(f"must be at least {case.adhesive.thickness / 1e4:g} mm", "size", size)
    return length


def fixed_mesh(case: Case, element: str | None, size: float | str | None) -> tuple[elements.Element, float]:
    """The element and its size at the plate ends (mm), with their defaults: Q8, and a quarter of the adhesive."""
    length = case.adhesive.thickness / 4 if size is None else checked_size(case, size)
    return elements.element(element or "Q8"), length


def measured(case: Case, field: Field, dofs: int, reference: Solution) -> Solution:
    """A fixed mesh's solution, with its error measured against a converged one."""
    readings = Readings.of(case, field.total())
    error = difference(case, [reference.mid_adhesive], readings[:1])
    return _solution(case, readings, field, dofs, error + reference.estimated_error, reference.tolerance)


@explained
def solve(
    case: Case, tolerance: float = DEFAULT_TOLERANCE, *, element: str | None = None, size: float | str | None = None
) -> Solution:
    """Mesh, solve and refine until the estimated error meets `tolerance`; `converged` and `warnings` say if not.

    With `element` or `size` (mm, at the plate ends), solve that one conventional mesh instead. Its error is then
    measured against a converged solution.
    """
    tolerance = checked_tolerance(tolerance)
    if element is None and size is None:
        return _refined(case, tolerance)
    chosen, length = fixed_mesh(case, element, size)
    field, dofs = field_on(case, mesh_for(case, Resolution.conventional(case, length), chosen), chosen)
    solution = replace(measured(case, field, dofs, _refined(case, tolerance)), size=length)
    note = (
        f"This fixed mesh ({chosen.name}, {length:g} mm) is not converged: its mid-adhesive stresses are up to "
        f"{solution.estimated_error:.2%} of the peak from the converged ones."
    )
    return solution if solution.converged else replace(solution, warnings=(*solution.warnings, note))
