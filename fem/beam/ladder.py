"""Refining level by level until an estimate meets the tolerance. Every adaptive solve climbs through this loop."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, TypeVar

from bondline import Case, InputError, SolveError, limits
from bondline.notes import Note
from bondline.reading import units
from fem.core.elements import Element, of_order
from meshes.generate import generate
from meshes.merging import thinned
from meshes.mesh import Mesh
from meshes.options import Crack, Resolution

from .loading import Load
from .model import Model, build_model

# The difference from the next lower order nearly always exceeds the true error. This factor covers the rest.
SAFETY = 1.25
# A strong singularity's error hardly falls with the order, but it does with the size of the corner's elements. So at
# least this share of the change from one level to the next is taken to be left.
_REMAINDER = 1 / 3
# Changes that shrink more slowly than this, or grow, are taken to shrink at this rate.
_SLOWEST_RATE = 0.9
TOLERANCES = (1e-6, 0.1)


class Refinement(NamedTuple):
    """An order with the mesh that balances it, and the least error that it can be trusted to show."""

    order: int
    resolution: Resolution
    floor: float


LADDER = (
    Refinement(6, Resolution(), 3e-4),
    Refinement(7, Resolution(0.03, 2.8, 5.5, 0.7), 5e-5),
    Refinement(8, Resolution(0.008, 2.5, 3.8, 0.4), 8e-6),
    Refinement(9, Resolution(0.002, 2.4, 3.3, 0.2), 1.5e-6),
    Refinement(10, Resolution(0.0004, 2.3, 3.0, 0.1), 3e-7),
)


class Estimated(Protocol):
    @property
    def estimated_error(self) -> float: ...


Outcome = TypeVar("Outcome", bound=Estimated)
Step = TypeVar("Step")


def checked_tolerance(tolerance: float | str) -> float:
    value = units.named_quantity(tolerance, units.RATIO, "tolerance")
    if not TOLERANCES[0] <= value <= TOLERANCES[1]:
        raise InputError(f"must be between {TOLERANCES[0]:g} and {TOLERANCES[1]:g}", "tolerance", tolerance)
    return value


def climb(
    attempt: Callable[[Step, Outcome | None], Outcome], levels: Sequence[Step], tolerance: float
) -> tuple[Outcome, tuple[Note, ...]]:
    """The first result within the tolerance; or the finest, with a warning. `attempt` also gets the result before."""
    last, reason = None, "on its finest mesh"
    for level in levels:
        try:
            last = attempt(level, last)
        except SolveError as error:
            if last is None:
                raise
            reason = f"as {error}"
            break
        if last.estimated_error <= tolerance:
            return last, ()
    assert last is not None
    left = f"the mesh's error is about {last.estimated_error:.2g}"
    return last, (Note("tolerance-missed", f"FE did not reach the tolerance of {tolerance:g} {reason}; {left}."),)


def estimated(
    changes: Sequence[float], from_lower: Callable[[], float], tolerance: float, safety: float = SAFETY
) -> float:
    """A level's error, from the `changes` between all the levels so far, and from its own next lower order.

    If each change is r times the one before, then r/(1 − r) times the last one is still to come. A level is built to
    halve the error at least, and then less than the last change is left. Where that meets the tolerance, it spares the
    solve of the lower order. From the second change on, r is measured, and a slow rate raises the estimate.
    """
    if not changes:
        return safety * from_lower()
    rate = min(changes[-1] / changes[-2], _SLOWEST_RATE) if len(changes) > 1 and changes[-2] else 0.0
    to_come = changes[-1] * rate / (1 - rate)
    if changes[-1] <= tolerance:
        return max(changes[-1], to_come)
    return max(safety * from_lower(), _REMAINDER * changes[-1], to_come)


def mesh_for(
    case: Case, resolution: Resolution, element: Element, half: bool | None = None, crack: Crack | None = None
) -> Mesh:
    """The mesh, unless it would surely pass the limit on unknowns. A graded mesh has cells of lower orders."""
    order = element.order if resolution.subdivision else min(element.order, 3)
    per_cell = 2 * (order**2 if element.interior else 2 * order - 1)
    return generate(case, resolution, half=half, crack=crack, most_cells=limits.UNKNOWNS // per_cell)


def model_at(
    case: Case, level: Refinement, half: bool | None = None, crack: Crack | None = None, loads: Sequence[Load] = ()
) -> Model:
    element = of_order(level.order)
    mesh = mesh_for(case, level.resolution, element, half, crack)
    # The rows at the tip of a crack along the bond are all needed, so that mesh is not merged.
    return build_model(
        case, mesh if crack else thinned(case, mesh), element, orders=(level.order, level.order), loads=loads
    )
