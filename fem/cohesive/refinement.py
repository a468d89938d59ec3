"""Following a debond on finer and finer meshes, until its highest load settles."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bondline import Case, SolveError
from fem.beam.ladder import mesh_for
from fem.beam.model import build_model
from fem.core.elements import of_order
from meshes.merging import thinned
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


class Level(NamedTuple):
    """A mesh with the steps that balance it."""

    resolution: Resolution
    cells: float
    """Along the length of the zone that has to be resolved."""
    stepping: Stepping


LEVELS = (
    Level(Resolution(0.5, 3.5, 4.5), 1.5, Stepping(0.3, 0.006)),
    Level(Resolution(0.25, 3.0, 3.5, 0.7), 3, Stepping(0.2, 0.003)),
    Level(Resolution(0.12, 2.6, 3.0, 0.5), 6, Stepping(0.13, 0.0015)),
    Level(Resolution(0.06, 2.3, 2.6, 0.35), 12, Stepping(0.09, 0.0007)),
    Level(Resolution(0.03, 2.0, 2.3, 0.25), 24, Stepping(0.06, 0.0003)),
)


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
    course, nodes = coarser.course, coarser.specimen.plane.x
    damage, tip = course.states[-1].damage, course.tips[course.peak]
    for x, reach in starts:
        if worst := damage[np.abs(nodes - x) < reach].max(initial=0):
            yield Stretch(x - reach, x + reach, opening / cells * (1 if worst > 0.5 else 2))
    yield Stretch(tip - 2 * opening, tip + 2 * opening, opening / cells)
    size = max(sliding / 3, coarser.specimen.length(damage > 0) / 10) / cells
    for first, after in np.flatnonzero(np.diff(damage > 0, prepend=False, append=False)).reshape(-1, 2):
        yield Stretch(nodes[first] - 3 * size, nodes[after - 1] + 3 * size, size)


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
    for level in LEVELS:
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
