"""Following a debond on finer and finer meshes, until its highest load settles."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bondline import Case, SolveError
from fem.beam.ladder import climb, mesh_for
from fem.beam.model import build_model
from fem.core.elements import of_order
from meshes.merging import thinned
from meshes.options import Resolution

from .bonded import Bonded, solve_bonded
from .cells import Lengths, Spacing, Stretch
from .debond import Course, debond
from .law import Scales
from .path import Stepping
from .plane import Plane
from .specimen import Specimen

_ORDER = 3
_MOST_NODES = 1300


class Level(NamedTuple):
    """A mesh with the steps that balance it."""

    resolution: Resolution
    cells: float
    """Along the length of the zone that has to be resolved."""
    slope: float
    stepping: Stepping


LEVELS = (
    Level(Resolution(0.4, 3.0, 4.5), 1.5, 0.25, Stepping(0.3, 0.006)),
    Level(Resolution(0.2, 2.5, 3.5, 0.7), 3, 0.15, Stepping(0.2, 0.003)),
    Level(Resolution(0.1, 2.2, 3.0, 0.5), 6, 0.1, Stepping(0.13, 0.0015)),
    Level(Resolution(0.05, 2.0, 2.6, 0.35), 12, 0.07, Stepping(0.09, 0.0007)),
    Level(Resolution(0.025, 1.9, 2.3, 0.25), 24, 0.05, Stepping(0.06, 0.0003)),
)


@dataclass(frozen=True, eq=False)
class Attempt:
    """A debond on one level."""

    specimen: Specimen
    held: Course
    raised: Course | None
    estimated_error: float = np.inf

    @property
    def course(self) -> Course:
        """The one in which the plate comes off."""
        return self.raised or self.held

    @property
    def highest(self) -> float:
        return self.course.states[self.course.peak].factor


def _stretches(case: Case, lengths: Lengths, coarser: Attempt | None) -> tuple[Stretch, ...]:
    """Where the cells must be short: where a debond can start, and where the last one was at its highest load."""
    if case.loads.pull:
        return (case.bondline,)
    reach, length = 5 * lengths.opening, case.plate_length
    ends = {"left": (case.bondline[0], reach), "right": (length - reach, case.bondline[1])}
    found = [ends[end] for end in case.plate_ends]
    found += [(x - reach / 2, x + reach / 2) for gap in case.gaps for x in gap]
    if not coarser:
        return tuple(found)
    course, x = coarser.course, coarser.specimen.plane.x
    damaged, tip = x[course.states[-1].damage > 0], course.tips[course.peak]
    started = [(low, high) for low, high in found if np.any((low <= damaged) & (damaged <= high))]
    return (*started, (tip - reach / 2, tip + reach / 2))


def _attempt(
    case: Case, scales: Scales, bonded: Bonded, level: Level, coarser: Attempt | None, tell: Callable[[float], object]
) -> Attempt:
    lengths, element = Lengths.of(case, scales), of_order(_ORDER)
    zone = lengths.sliding / 4 if case.loads.pull else lengths.opening
    spacing = Spacing(_stretches(case, lengths, coarser), zone / level.cells, level.slope, case.bondline)
    mesh = thinned(case, mesh_for(case, replace(level.resolution, columns=spacing), element))
    if (nodes := _ORDER * len(mesh.boundaries["mid_adhesive"].cells)) > _MOST_NODES:
        raise SolveError(f"the bond would need {nodes:,} nodes, and the limit is {_MOST_NODES:,}")
    specimen = Specimen(case, scales, lengths, bonded, Plane(case, build_model(case, mesh, element)))
    attempt = Attempt(specimen, *debond(specimen, level.stepping, tell))
    if not coarser or bool(coarser.raised) != bool(attempt.raised):
        return attempt
    change = abs(coarser.highest / attempt.highest - 1)
    ripple = attempt.course.ripples[attempt.course.peak]
    return replace(attempt, estimated_error=max(change, ripple / 5, level.stepping.precision / 2))


def refined(
    case: Case, scales: Scales, tolerance: float, tell: Callable[[float], object]
) -> tuple[Attempt, tuple[str, ...]]:
    bonded = solve_bonded(case, scales, Lengths.of(case, scales))
    return climb(lambda level, coarser: _attempt(case, scales, bonded, level, coarser, tell), LEVELS, tolerance)
