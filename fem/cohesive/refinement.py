"""Following a debond on finer and finer meshes, until its highest load settles."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bondline import Case, SolveError
from fem.beam.ladder import mesh_for
from fem.beam.model import build_model
from fem.core.elements import of_order
from meshes.merging import thinned
from meshes.mesh import Indices
from meshes.options import Resolution

from .bonded import Bonded, solve_bonded
from .cells import Lengths, Spacing, Stretch
from .debond import Debond, Listener, debond
from .law import Scales
from .path import Stepping
from .plane import Plane
from .specimen import Specimen

_ORDER = 3
_MOST_NODES = 1300
_MOST_SETBACKS = 2
_ROUGH = 0.05
# The last level is slow. It serves only a tolerance below this.
_FINE = 0.005


class Level(NamedTuple):
    """A mesh with the steps that balance it."""

    resolution: Resolution
    cells: float
    """Along the length of the zone that has to be resolved."""
    stepping: Stepping


LEVELS = (
    Level(Resolution(0.5, 3.5, 4.5), 1.5, Stepping(0.3, 0.006)),
    Level(Resolution(0.25, 3.0, 3.5, 0.7), 3, Stepping(0.2, 0.003)),
    Level(Resolution(0.15, 2.8, 3.2, 0.55), 4.5, Stepping(0.17, 0.002)),
    Level(Resolution(0.09, 2.5, 2.9, 0.4), 7, Stepping(0.13, 0.001)),
    Level(Resolution(0.05, 2.2, 2.5, 0.3), 12, Stepping(0.09, 0.0005)),
)


def _runs(chosen: NDArray[np.bool_]) -> Indices:
    """The first and the last node of each run of chosen nodes, as rows."""
    return np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2) - np.array([0, 1])


def _stretches(case: Case, lengths: Lengths, cells: float, coarser: Debond | None) -> Iterator[Stretch]:
    """Short cells lie where a debond can start; or, after the first level, where it started, ran and peaked."""
    opening, sliding, length = lengths.opening, lengths.sliding, case.plate_length
    if case.loads.pull:
        yield Stretch(0.0, length, max(sliding / 4, length / 60) / cells)
        return
    starts = [(0.0 if end == "left" else length, 5 * opening) for end in case.plate_ends]
    starts += [(x, 2 * opening) for gap in case.gaps for x in gap]
    if not coarser:
        for x, reach in starts:
            yield Stretch(x - reach, x + reach, opening / cells)
            yield Stretch(x - sliding, x + sliding, sliding / 3 / cells)
        return
    plane, course = coarser.specimen.plane, coarser.course
    damage = course.states[-1].damage
    for x, reach in starts:
        if worst := damage[np.abs(plane.x - x) < reach].max(initial=0):
            yield Stretch(x - reach, x + reach, opening / cells * (1 if worst > 0.5 else 2))
    size = max(sliding / 3, coarser.specimen.length(damage > 0) / 10) / cells
    for first, last in plane.x[_runs(damage > 0)]:
        yield Stretch(first - 3 * size, last + 3 * size, size)
    if course.ripples[: course.peak + 1].max() > _ROUGH:  # a ripple on the way may have set off another debond
        size = max(opening, coarser.specimen.length(coarser.peak.damage >= 1) / 15) / cells
        for first, last in plane.x[_runs(coarser.peak.damage >= 1)]:
            yield Stretch(first - (last - first) / 3, last + (last - first) / 3, size)
    for tip in (plane.x.searchsorted(course.tips[course.peak]), *_runs(coarser.peak.damage >= 1).ravel()):
        reach = max(2 * opening, plane.cell_lengths[tip])
        yield Stretch(plane.x[tip] - reach, plane.x[tip] + reach, reach / 2 / cells)


def _specimen(case: Case, bonded: Bonded, level: Level, coarser: Debond | None) -> Specimen:
    element = of_order(_ORDER)
    spacing = Spacing(tuple(_stretches(case, bonded.lengths, level.cells, coarser)), case.bondline)
    mesh = thinned(case, mesh_for(case, replace(level.resolution, columns=spacing), element))
    if (nodes := _ORDER * len(mesh.boundaries["mid_adhesive"].cells)) > _MOST_NODES:
        raise SolveError(f"the bond would need {nodes:,} nodes, and the limit is {_MOST_NODES:,}")
    return Specimen(case, bonded, Plane(case, build_model(case, mesh, element)))


def _error(found: Debond, coarser: Debond, level: Level) -> float:
    """A level at least halves the error, so what is left is less than the change. Ripples and steps set a floor."""
    if found.is_held != coarser.is_held:
        return math.inf
    change = abs(coarser.peak.factor / found.peak.factor - 1)
    return max(change, float(found.course.ripples[found.course.peak]) / 3, level.stepping.precision)


def refined(case: Case, scales: Scales, tolerance: float, tell: Listener) -> tuple[Debond, float]:
    """The debond on the first level that meets the tolerance, or else on the finest that works, and its error.

    A level whose path is lost is passed over, since other cells often get through. One level alone is no result.
    """
    bonded, coarser, error, setbacks = solve_bonded(case, scales), None, math.inf, []
    for level in LEVELS if tolerance < _FINE else LEVELS[:-1]:
        try:
            found = debond(_specimen(case, bonded, level, coarser), level.stepping, tell)
        except SolveError as setback:
            setbacks.append(setback)
            if len(setbacks) == _MOST_SETBACKS:
                break
            continue
        coarser, error = found, _error(found, coarser, level) if coarser else math.inf
        if error <= tolerance:
            break
    if not coarser or error == math.inf:
        raise setbacks[0] if setbacks else SolveError("the held loads alone are too close to taking the plate off")
    return coarser, error
