"""Solving a case to a tolerance, or on one fixed mesh."""

from dataclasses import dataclass, replace

import meshes
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.errors import pick
from bondline.notes import Note, gathered
from bondline.reading import units
from fem.beam import recovery
from fem.beam.estimate import LOWER_ORDER_ALLOWANCE, Readings, difference
from fem.beam.intensity import Intensities, intensity_notes, unplated
from fem.beam.ladder import LADDER, Refinement, checked_tolerance, climb, estimated, mesh_for, model_at
from fem.beam.model import Field, Model, Solver, TunedSolver, build_model
from fem.beam.notes import gap_notes, model_notes
from fem.core import elements
from meshes.options import Resolution

from .coverage import PLANE_STRESS
from .plain import PlainSolver, Term, WeakForm
from .solution import Solution

DEFAULT_TOLERANCE = 1e-3
SOLVERS = ("tuned", "scikit-fem")
# Up to this many linear or quadratic elements, the plain solver takes less than three times as long as the tuned one.
_MOST_PLAIN_CELLS = 15_000


def checked_solver(solver: str | None) -> str | None:
    """One of `SOLVERS`, or None for the default."""
    return None if solver is None else pick(solver, SOLVERS, "solver")


@dataclass(frozen=True)
class Method:
    """The solver that was asked for, if any, and a term of the user's own for the plain one."""

    name: str | None = None
    term: Term | None = None

    def solver(self, model: Model) -> Solver:
        """Unless one was asked for, a conventional mesh of ordinary size goes to the plain solver."""
        space = model.problem.space
        ordinary = space.element.order <= 2 and len(space.mesh.cells) <= _MOST_PLAIN_CELLS
        plain = self.name == "scikit-fem" or (self.name is None and ordinary)
        return PlainSolver(model, self.term) if plain else TunedSolver(model)

    def mesh(self, case: Case, resolution: Resolution, element: elements.Element) -> meshes.Mesh:
        """A term of the user's own may be unsymmetric, so it gets the whole beam."""
        return mesh_for(case, resolution, element, half=False if self.term else None)

    def on_mesh(self, case: Case, mesh: meshes.Mesh, element: elements.Element) -> Solver:
        return self.solver(build_model(case, mesh, element, solver=self.solver))

    def on_level(self, case: Case, level: Refinement, half: bool | None = None) -> Solver:
        """The tuned solver merges thin rows and lowers their order. The plain one takes the mesh as Gmsh made it."""
        if self.name != "scikit-fem":
            return TunedSolver(model_at(case, level, half))
        element = elements.of_order(level.order)
        return self.on_mesh(case, self.mesh(case, level.resolution, element), element)


TUNED = Method("tuned")


def field_on(case: Case, mesh: meshes.Mesh, element: elements.Element, solver: str | None = None) -> tuple[Field, int]:
    """The solution on one mesh, and its number of unknowns."""
    PLANE_STRESS.check(case)
    solved = Method(checked_solver(solver)).on_mesh(case, mesh, element)
    return solved.field, solved.unknowns


def _solution(case: Case, readings: Readings, field: Field, dofs: int, error: float, tolerance: float) -> Solution:
    middle = recovery.profile(case, field.total(), readings.mid_adhesive)
    paths = middle, readings.beam_adhesive, readings.adhesive_plate
    warnings = gathered(model_notes(case), PLANE_STRESS.left_out(case), gap_notes(case, middle))
    return Solution(case, *paths, field.space.element.name, dofs, error, tolerance, warnings, field)


def with_notches(solution: Solution, intensities: Intensities) -> Solution:
    """Return the solution with K of its notches, and with that of the bare beam, whose error counts too."""
    case = solution.case
    if not case.beam.notches:
        return solution
    bare = unplated(case, solution.tolerance)
    return replace(
        solution,
        estimated_error=max(solution.estimated_error, bare.estimated_error),
        warnings=gathered(solution.warnings, intensity_notes(case, intensities)),
        _intensities=intensities,
        _unplated=bare,
    )


def solve_level(
    case: Case,
    level: Refinement,
    tolerance: float,
    half: bool | None = None,
    coarser: Solution | None = None,
    method: Method = TUNED,
) -> Solution:
    """Solve on one level. The error is estimated from the next lower order, and from the level before."""
    solver = method.on_level(case, level, half)
    readings = Readings.of(case, solver.field.total())
    intensities = Intensities.of(case, solver.field)

    def from_lower() -> float:
        lower = solver.lower()
        in_stress = difference(case, readings, Readings.of(case, lower.total()), LOWER_ORDER_ALLOWANCE)
        return max(in_stress, intensities.error_from(Intensities.of(case, lower)))

    changes: tuple[float, ...] = ()
    if coarser:
        change = difference(case, readings, [getattr(coarser, path) for path in Readings._fields])
        if coarser._intensities:
            change = max(change, intensities.difference(coarser._intensities))
        changes = *coarser._changes, change
    error = max(estimated(changes, from_lower, tolerance), level.floor)
    solution = _solution(case, readings, solver.field, solver.unknowns, error, tolerance)
    return with_notches(replace(solution, _changes=changes), intensities)


def _term_notes(case: Case, method: Method) -> tuple[Note, ...]:
    if not (method.term and case.beam.notches):
        return ()
    text = "K without the plate leaves out your own term. K with the plate holds only if the term is zero near the tip."
    return (Note("left-out", text, "beam.notches"),)


def _refined(case: Case, tolerance: float, method: Method) -> Solution:
    def attempt(level: Refinement, coarser: Solution | None) -> Solution:
        return solve_level(case, level, tolerance, coarser=coarser, method=method)

    solution, missed = climb(attempt, LADDER, tolerance)
    return replace(solution, warnings=gathered(solution.warnings, _term_notes(case, method), missed))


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
    intensities = Intensities.of(case, field)
    if reference._intensities:
        error = max(error, reference._intensities.difference(intensities))
    solution = _solution(case, readings, field, dofs, error + reference.estimated_error, reference.tolerance)
    return with_notches(solution, intensities)


@explained
def solve(
    case: Case,
    tolerance: float = DEFAULT_TOLERANCE,
    *,
    element: str | None = None,
    size: float | str | None = None,
    solver: str | None = None,
    term: Term | None = None,
) -> Solution:
    """Solve a case in plane stress. The mesh is refined until the estimated error meets the tolerance.

    With `element` or `size`, one conventional mesh is solved instead. Its error is measured against a converged
    solution.

    Args:
        case: The beam.
        tolerance: The error allowed in the mid-adhesive stresses, as a fraction of their peaks: 1e-6 to 0.1.
        element: One of `ELEMENTS`, or CPS4 or CPS8. It is Q8 if only `size` is given.
        size: The element size at the plate ends (mm). It is a quarter of the adhesive if only `element` is given.
        solver: "tuned", or "scikit-fem", which is slower and easier to read. By default, scikit-fem solves a fixed
            mesh of up to 15,000 linear or quadratic elements, and the tuned solver all else.
        term: A function that takes a `WeakForm` and returns a sparse matrix (N/mm) to add to the stiffness. It needs
            the scikit-fem solver, and so selects it.

    Returns:
        The solution. Its `converged` and `warnings` say if it missed the tolerance.
    """
    PLANE_STRESS.check(case)
    tolerance, solver = checked_tolerance(tolerance), checked_solver(solver)
    if term and solver == "tuned":
        raise InputError('a term of your own needs solver="scikit-fem"', "solver", solver)
    method = Method("scikit-fem" if term else solver, term)
    if element is None and size is None:
        return _refined(case, tolerance, method)
    chosen, length = fixed_mesh(case, element, size)
    solved = method.on_mesh(case, method.mesh(case, Resolution.conventional(case, length), chosen), chosen)
    reference = _refined(case, tolerance, method if term else TUNED)
    solution = measured(case, solved.field, solved.unknowns, reference)
    solution = replace(solution, size=length, warnings=gathered(solution.warnings, _term_notes(case, method)))
    if solution.converged:
        return solution
    what = "mid-adhesive stresses or its K" if case.beam.notches else "mid-adhesive stresses"
    text = (
        f"This fixed mesh ({chosen.name}, {length:g} mm) is not converged: its {what} are up to "
        f"{solution.estimated_error:.2%} of the peak from the converged ones."
    )
    return replace(solution, warnings=(*solution.warnings, Note("fixed-mesh", text)))


@explained
def weak_form(case: Case, *, element: str | None = None, size: float | str | None = None) -> WeakForm:
    """The mesh, the basis and the forms of a whole beam, for your own use with scikit-fem.

    Args:
        case: The beam.
        element: As in `solve`; Q8 by default.
        size: The element size at the plate ends (mm); a quarter of the adhesive by default.
    """
    left_out = PLANE_STRESS.check(case)
    chosen, length = fixed_mesh(case, element, size)
    mesh = mesh_for(case, Resolution.conventional(case, length), chosen, half=False)
    return WeakForm(build_model(case, mesh, chosen), left_out)
