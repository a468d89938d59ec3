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
from .debond import Debond, OnStep, Outcome, follow_debond
from .events import factor_at_strength
from .interface import Interface
from .joint import runs
from .path import Stepping
from .plane import Plane
from .plateaus import followed_lengths
from .specimen import Specimen

_ORDER = 3
_MOST_NODES = 1300
"""The dense matrices of this many nodes take about 0.2 GB."""
_MOST_SETBACKS = 2
_ROUGH = 0.05
"""Ripples above this share of the load call for shorter cells along the whole of a crack."""
_OF_THE_RIPPLES = 1 / 8
"""The error of a mean is below this share of the ripples about it, on the cases that were solved more finely."""
_ROOM = 1 / 3
"""On a finer mesh a crack may get further. Each tip gets room for this share of the crack's length."""
_BEYOND_A_GAP = 2.0
"""That room is at most this many times the way that the tip has come from a gap."""
_SMALL_LOAD = 0.5
"""Below this share of its highest load, the curve of a pull test needs no shorter steps than it has there."""
_FINE = 0.005
"""The last level is slow. It serves only a tolerance below this."""

# Before a level divides them, a length has at most this many cells. That bounds the number of nodes.
_CELLS_IN_A_PULL_TEST = 60
_CELLS_IN_THE_DAMAGE = 10
_CELLS_IN_A_ROUGH_CRACK = 45
"""On every level."""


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
PULL_LEVELS = (
    Discretisation(Resolution(1.0, 5.0, 12.0), 1.0, Stepping(0.45, 0.01, while_rising=50.0)),
    Discretisation(Resolution(0.5, 3.5, 8.0), 2.0, Stepping(0.25, 0.003)),
    *LEVELS[1:],
)
"""A pull test fails mostly in slip, whose zone is long. So it starts on coarser meshes.

The path of the first level is never shown, and only its highest load is used. So it rises in a few long steps.
"""


def _starts(case: Case, lengths: Lengths) -> list[tuple[float, float]]:
    """Return x of each place where a debond may start, and how far from it a debond has usually passed its peak."""
    ends = [0.0 if end == "left" else case.plate_length for end in case.plate_ends]
    inner = [edge for gap in case.gaps for edge in gap]
    inner += [notch.at - case.plate_start for notch in case.beam.notches]
    return [(x, 5 * lengths.opening) for x in ends] + [(x, 2 * lengths.opening) for x in inner]


def _along_a_pull_test(case: Case, lengths: Lengths) -> Iterator[Stretch]:
    """Yield even cells wherever the crack of a pull test is followed."""
    followed = followed_lengths(case, lengths.zone)
    total = sum(end - start for start, end in followed)
    size = max(lengths.sliding / 4, total / _CELLS_IN_A_PULL_TEST)
    for start, end in followed:
        yield Stretch(start, end, size)


def _where_it_may_start(case: Case, lengths: Lengths) -> Iterator[Stretch]:
    """Yield the stretches for a beam's first mesh: one for a zone that opens, and a longer one for one that slips."""
    for x, reach in _starts(case, lengths):
        yield Stretch.around(x, reach, lengths.opening)
        yield Stretch.around(x, lengths.sliding, lengths.sliding / 3)


def _where_it_started(coarser: Debond) -> Iterator[Stretch]:
    """Yield each start that was damaged, with its first way past an early peak. Long cells would show a false peak."""
    specimen, opening = coarser.specimen, coarser.specimen.lengths.opening
    damage, is_apart_at_peak = coarser.states[-1].damage, coarser.peak.state.damage >= 1
    for start, usual in _starts(specimen.case, specimen.lengths):
        distances = np.abs(specimen.plane.x - start)
        worst = damage[distances < usual].max(initial=0)
        if not worst:
            continue
        is_near, reach = distances < 2.5 * usual, usual
        if specimen.length(is_near & is_apart_at_peak) < usual:
            reach = max(usual, 1.2 * specimen.length(is_near & (damage >= 1)))
        yield Stretch.around(start, reach, opening if worst > 0.5 else 2 * opening)


def _with_room(case: Case, first: float, last: float) -> tuple[float, float]:
    """Return a crack from x to x, with room to grow at each tip.

    A gap within the crack counts to its length. But a tip that has hardly left the gap needs little room.
    """
    gaps = [(start, end) for start, end in case.gaps if first < (start + end) / 2 < last]
    before = after = _ROOM * (last - first)
    if gaps:
        before = min(before, _BEYOND_A_GAP * (min(gaps)[0] - first))
        after = min(after, _BEYOND_A_GAP * (last - max(gaps)[1]))
    return first - before, last + after


def _where_it_went(coarser: Debond, level: Discretisation) -> Iterator[Stretch]:
    """Yield the stretches that the debond of the level before calls for."""
    specimen, lengths, x = coarser.specimen, coarser.specimen.lengths, coarser.specimen.plane.x
    is_damaged, is_apart = coarser.states[-1].damage > 0, coarser.peak.state.damage >= 1
    yield from _where_it_started(coarser)

    # All that it damaged.
    size = max(lengths.sliding / 3, specimen.length(is_damaged) / _CELLS_IN_THE_DAMAGE)
    for first, last in x[runs(is_damaged)]:
        yield Stretch(first - size, last + size, size)

    # The way to the highest load, if a ripple on that way may have set off another debond. Each of its nodes costs
    # several steps, and its mean is good on long cells. So later levels make those no shorter.
    if is_apart.any() and max(station.ripple for station in coarser.course[: coarser.peak_step + 1]) > _ROUGH:
        ways = [_with_room(specimen.case, first, last) for first, last in x[runs(is_apart)]]
        is_on_a_way = np.any([(start <= x) & (x <= end) for start, end in ways], axis=0)
        length = max(specimen.length(is_apart), specimen.length(is_on_a_way) / (1 + 2 * _ROOM))
        size = max(lengths.opening, level.division * length / _CELLS_IN_A_ROUGH_CRACK)
        for start, end in ways:
            yield Stretch(start, end, size)

    # The tip of every crack at the highest load.
    for tip in (coarser.peak.tip, *runs(is_apart).ravel()):
        reach = max(2 * lengths.opening, specimen.plane.cell_lengths[tip])
        yield Stretch.around(x[tip], reach, reach / 2)


def _specimen(case: Case, bonded: Bonded, level: Discretisation, coarser: Debond | None) -> Specimen:
    """Mesh a case for one level, and condense it onto its bond."""
    if case.loads.pull:
        wanted = _along_a_pull_test(case, bonded.lengths)
    elif coarser:
        wanted = _where_it_went(coarser, level)
    else:
        wanted = _where_it_may_start(case, bonded.lengths)
    stretches = tuple(stretch._replace(size=stretch.size / level.division) for stretch in wanted)
    resolution = replace(level.resolution, columns=Spacing(stretches, case.bondline))
    element = of_order(_ORDER)
    mesh = thinned(case, mesh_for(case, resolution, element))
    nodes = _ORDER * len(mesh.boundaries["mid_adhesive"].cells)
    if nodes > _MOST_NODES:
        raise SolveError(f"the bond would need {nodes:,} nodes, and the limit is {_MOST_NODES:,}")
    return Specimen(case, bonded, Plane(case, build_model(case, mesh, element)))


def _stepping(case: Case, level: Discretisation, coarser: Debond | None) -> Stepping:
    """Return the steps of a level.

    A pull test is first damaged at a small share of its highest load. Steps that were precise beside so small a load
    would be a third of all. A beam keeps them, since its debond may start at an early peak.
    """
    if case.loads.pull and coarser and not coarser.specimen.joint.held.any():
        return level.stepping._replace(small_factor=_SMALL_LOAD * coarser.factor)
    return level.stepping


def _error(found: Debond, coarser: Debond | None, level: Discretisation) -> float:
    """Estimate the relative error of the highest load.

    It falls with the square of the cells, so less than the last change is left. Ripples and steps set a floor.
    """
    if coarser is None or found.is_held != coarser.is_held:
        return math.inf
    change = abs(coarser.factor / found.factor - 1)
    return max(change, _OF_THE_RIPPLES * found.peak.ripple, level.stepping.precision)


def _up_to_a_strength(attempts: list[tuple[Debond, Discretisation]]) -> tuple[Debond, float] | None:
    """Return the last path and its error, if it and the one before reached a strength of the beam or the plate."""
    if len(attempts) < 2:
        return None
    (coarser, _), (found, level) = attempts[-2:]
    before, factor = factor_at_strength(coarser), factor_at_strength(found)
    if before is None or factor is None:
        return None
    change = abs(before / factor - 1) if factor else 0.0
    return replace(found, outcome=Outcome.LOST), max(change, level.stepping.precision)


def refined(case: Case, interface: Interface, tolerance: float, on_step: OnStep) -> tuple[Debond, float]:
    """Return the debond on the first level that meets the tolerance, or else on the finest that works, and its error.

    A level whose path is lost is passed over, since other cells often get through. One level alone is no result. But
    a path that is lost after the beam or the plate has reached its strength still gives that verdict.
    """
    bonded = solve_bonded(case, interface)
    best, error = None, math.inf
    attempts, setbacks = [], []
    levels = PULL_LEVELS if case.loads.pull else LEVELS
    for level in levels if tolerance < _FINE else levels[:-1]:
        try:
            found = follow_debond(_specimen(case, bonded, level, best), _stepping(case, level, best), on_step)
        except SolveError as setback:
            setbacks.append(setback)
        else:
            attempts.append((found, level))
            if found.outcome == Outcome.LOST:
                setbacks.append(found.as_error())
            else:
                best, error = found, _error(found, best, level)
        if error <= tolerance or len(setbacks) == _MOST_SETBACKS:
            break
    if best and error < math.inf:
        return best, error
    partial = _up_to_a_strength(attempts)
    if partial:
        return partial
    if setbacks:
        raise setbacks[0]
    raise SolveError("the held loads alone are too close to taking the plate off")
