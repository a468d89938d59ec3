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
# Ripples above this share of the load call for shorter cells along the whole of a crack.
_ROUGH = 0.05
# The last level is slow. It serves only a tolerance below this.
_FINE = 0.005


class Discretisation(NamedTuple):
    """A mesh with the steps that balance it."""

    resolution: Resolution
    division: float
    """It divides the size of the cells on every stretch."""
    stepping: Stepping


LEVELS = (
    Discretisation(Resolution(0.5, 3.5, 4.5), 1.5, Stepping(0.3, 0.006)),
    Discretisation(Resolution(0.25, 3.0, 3.5, 0.7), 3, Stepping(0.2, 0.003)),
    Discretisation(Resolution(0.15, 2.8, 3.2, 0.55), 4.5, Stepping(0.17, 0.002)),
    Discretisation(Resolution(0.09, 2.5, 2.9, 0.4), 7, Stepping(0.13, 0.001)),
    Discretisation(Resolution(0.05, 2.2, 2.5, 0.3), 12, Stepping(0.09, 0.0005)),
)


def _runs(chosen: NDArray[np.bool_]) -> Indices:
    """The first and the last node of each run of chosen nodes, as rows."""
    return np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2) - np.array([0, 1])


def _starts(case: Case, lengths: Lengths) -> list[tuple[float, float]]:
    """x of each plate end and each edge of a gap, and how far from it a debond has usually passed its peak."""
    ends = [(0.0 if end == "left" else case.plate_length, 5 * lengths.opening) for end in case.plate_ends]
    return ends + [(x, 2 * lengths.opening) for gap in case.gaps for x in gap]


def _where_it_may_start(case: Case, lengths: Lengths) -> Iterator[Stretch]:
    for x, reach in _starts(case, lengths):
        yield Stretch(x - reach, x + reach, lengths.opening)
        yield Stretch(x - lengths.sliding, x + lengths.sliding, lengths.sliding / 3)


def _where_it_went(coarser: Debond) -> Iterator[Stretch]:
    specimen, course = coarser.specimen, coarser.course
    x, (sliding, opening, _) = specimen.plane.x, specimen.lengths
    damage, is_apart = course.states[-1].damage, coarser.peak.damage >= 1
    # Where it started, and its first way past an early peak. Long cells there would show a second, false peak.
    for start, usual in _starts(specimen.case, specimen.lengths):
        if worst := damage[np.abs(x - start) < usual].max(initial=0):
            near = np.abs(x - start) < 2.5 * usual
            way = specimen.length(near & (damage >= 1)) if specimen.length(near & is_apart) < usual else 0.0
            reach = max(usual, 1.2 * way)
            yield Stretch(start - reach, start + reach, opening if worst > 0.5 else 2 * opening)
    # All that it damaged. The longer that is, the longer are the cells, which bounds their number.
    size = max(sliding / 3, specimen.length(damage > 0) / 10)
    for first, last in x[_runs(damage > 0)]:
        yield Stretch(first - size, last + size, size)
    # The way to the highest load, if a ripple on that way may have set off another debond.
    if course.ripples[: course.peak + 1].max() > _ROUGH:
        for first, last in x[_runs(is_apart)]:
            room = (last - first) / 3
            yield Stretch(first - room, last + room, max(opening, specimen.length(is_apart) / 15))
    # The tip of every crack at the highest load.
    for tip in (x.searchsorted(course.tips[course.peak]), *_runs(is_apart).ravel()):
        reach = max(2 * opening, specimen.plane.cell_lengths[tip])
        yield Stretch(x[tip] - reach, x[tip] + reach, reach / 2)


def _spacing(case: Case, lengths: Lengths, level: Discretisation, coarser: Debond | None) -> Spacing:
    """A pull test debonds from end to end, so its cells are even. A beam's follow the debond of the level before."""
    if case.loads.pull:
        stretches = [Stretch(0.0, case.plate_length, max(lengths.sliding / 4, case.plate_length / 60))]
    else:
        stretches = list(_where_it_went(coarser) if coarser else _where_it_may_start(case, lengths))
    return Spacing(tuple(each._replace(size=each.size / level.division) for each in stretches), case.bondline)


def _specimen(case: Case, bonded: Bonded, level: Discretisation, coarser: Debond | None) -> Specimen:
    element, spacing = of_order(_ORDER), _spacing(case, bonded.lengths, level, coarser)
    mesh = thinned(case, mesh_for(case, replace(level.resolution, columns=spacing), element))
    if (nodes := _ORDER * len(mesh.boundaries["mid_adhesive"].cells)) > _MOST_NODES:
        raise SolveError(f"the bond would need {nodes:,} nodes, and the limit is {_MOST_NODES:,}")
    return Specimen(case, bonded, Plane(case, build_model(case, mesh, element)))


def _error(found: Debond, coarser: Debond, level: Discretisation) -> float:
    """The error falls with the square of the cells, so less than the change is left. Ripples and steps set a floor."""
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
