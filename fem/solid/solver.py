"""Solving a case in three dimensions, on the side view's mesh carried across the width."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from bondline import Case, Graded, Isotropic, PathStresses, Profile, SolveError
from bondline.arguments import explained
from bondline.beam.coverage import Coverage
from bondline.beam.features import Feature
from bondline.notes import Note, gathered
from fem.beam import recovery
from fem.beam.estimate import difference
from fem.beam.ladder import checked_tolerance, climb, estimated, mesh_for
from fem.beam.model import Field, Model, TunedSolver, build_model
from fem.beam.notes import gap_notes, model_notes
from fem.core import elements
from meshes.coverage import GEOMETRY, LEFT_OUT, NOT_ELASTIC, STRAINS
from meshes.extrusion import extrude, web
from meshes.merging import thinned
from meshes.options import Resolution

from .solution import Solution3D
from .views import Across

DEFAULT_TOLERANCE = 0.01
SOLID = Coverage(
    "the 3D analysis",
    covers=(GEOMETRY | STRAINS) - {Feature.NOTCHES},
    unaffected_by=NOT_ELASTIC,
    ignores=LEFT_OUT,
    advice={Feature.NOTCHES: "plane stress solves them, so leave out --3d"},
)


class SolidRefinement(NamedTuple):
    """Orders along the span, in depth and across; the mesh; and the least error that it can be trusted to show."""

    orders: tuple[int, int, int]
    resolution: Resolution
    first: float
    """The width of the slices at the plate's side, in adhesive thicknesses."""
    growth: float
    floor: float


LADDER = (
    SolidRefinement((4, 4, 4), Resolution(0.2, 3.3, 8.0, 1.5, flatness=0.5), 1.5, 3.7, 1.2e-2),
    SolidRefinement((5, 5, 4), Resolution(0.2, 3.6, 9.0, 1.5, flatness=0.5), 1.0, 3.7, 5e-3),
    SolidRefinement((6, 6, 5), Resolution(0.1, 3.5, 8.0, flatness=0.5), 0.5, 3.7, 1.5e-3),
    SolidRefinement((7, 7, 6), Resolution(0.05, 3.3, 7.0, 0.7, flatness=0.5), 0.25, 3.7, 5e-4),
)
# At these low orders each one gains a factor of three or more, and the corners leave less than the floor.
_SAFETY = 0.45


def is_symmetric_across(case: Case) -> bool:
    """Fibres at an angle spoil the symmetry across the width, and that about mid-span with it."""
    return isinstance(case.plate.material, Isotropic | Graded) or not any(angle % 90 for angle in case.plate.layup)


def model_at(case: Case, level: SolidRefinement, whole: bool = False) -> Model:
    halved, element = is_symmetric_across(case) and not whole, elements.of_order(max(level.orders), 3)
    mesh = thinned(case, mesh_for(case, level.resolution, element.side, half=halved))
    extrusion = extrude(case, mesh, level.first, level.growth, halved)
    return build_model(case, mesh, element, orders=level.orders, extrusion=extrusion)


def _views(case: Case, field: Field) -> list[Across]:
    return [Across.mean(field, case.plate.width / 2), Across.line(field, 0.0)]


def _paths(case: Case, field: Field) -> list[PathStresses]:
    return [recovery.path_stresses(case, view, "mid_adhesive") for view in _views(case, field)]


def solve_level(
    case: Case,
    level: SolidRefinement,
    tolerance: float,
    coarser: Solution3D | None = None,
    whole: bool = False,
    progress: Callable[[float], object] = lambda _: None,
) -> Solution3D:
    """One level's solution, with its error estimated as in plane stress."""
    solver = TunedSolver(model_at(case, level, whole), progress)
    field = solver.field.total()
    paths, views = _paths(case, field), _views(case, field)

    def distance(others: list[PathStresses]) -> float:
        return max(difference(case, [own], [other]) for own, other in zip(paths, others, strict=True))

    changes = (*coarser._changes, distance([coarser.mean, coarser.centre])) if coarser else ()
    error = estimated(changes, lambda: distance(_paths(case, solver.lower().total())), tolerance, _SAFETY)
    along = recovery.plate_force(case, views[0]), recovery.deflection(case, Across.line(field, web(case)[0]))
    mean, centre = (
        Profile(path.shear, path.peel, *along, plate_strain=recovery.plate_strain(view), case=case)
        for path, view in zip(paths, views, strict=True)
    )
    warnings = gathered(model_notes(case, 3), SOLID.left_out(case), gap_notes(case, mean))
    return Solution3D(case, mean, centre, solver.unknowns, max(error, level.floor), tolerance, warnings, field, changes)


@explained
def solve_3d(
    case: Case, tolerance: float = DEFAULT_TOLERANCE, *, progress: Callable[[int, int], object] | None = None
) -> Solution3D:
    """Solve a case in three dimensions. The mesh is refined until the estimated error meets the tolerance.

    Args:
        case: The beam.
        tolerance: The error allowed in the mid-adhesive stresses, as a fraction of their peaks.
        progress: A function of the steps done and their total. The total grows if a finer mesh is needed.

    Returns:
        The solution. Its `converged` and `warnings` say if it missed the tolerance.
    """
    SOLID.check(case)
    tolerance = checked_tolerance(tolerance)
    steps = 0

    def report(done: int) -> None:
        if progress:
            progress(done, steps)

    def attempt(level: SolidRefinement, coarser: Solution3D | None) -> Solution3D:
        """Each level adds a hundred steps."""
        nonlocal steps
        before, steps = steps, steps + 100
        report(before)
        return solve_level(case, level, tolerance, coarser, progress=lambda share: report(before + int(99 * share)))

    def climbed(first: int) -> tuple[Solution3D, tuple[Note, ...]]:
        try:
            return climb(attempt, LADDER[first:], tolerance)
        except SolveError as error:
            if not first:
                raise SolveError(f"3D: {error}; plane stress needs far less") from None
        return climbed(first - 1)  # a coarser answer that says how coarse is better than none

    solution, missed = climbed(sum(level.floor > tolerance for level in LADDER[:-1]))
    report(steps)
    return replace(solution, warnings=solution.warnings + tuple(note.reworded(f"3D {note}") for note in missed))
