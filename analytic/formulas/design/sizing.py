"""The narrowest and the shortest plate that pass a code. Each changes one size of the case, and keeps the others."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bondline import Case
from bondline.beam.case import ENDS, End

from .code import Code

_TRIALS = 9
"""More plate is not always better, so this many sizes are tried before the search narrows."""


@dataclass(frozen=True)
class Sizing:
    """The least plate that passes. Sizes are in mm, and are rounded to a whole one on the safe side.

    Attributes:
        size: The width, or the length. It is 0 if no plate is needed, and None if no size passes.
        prevented_by: The checks that prevent every size from passing.
        size_for_the_rest: The size that passes all the other checks. It is None if bending prevents every size.
        end_distances: For a length, the distances from the span's ends that go with `size_for_the_rest`.
    """

    size: float | None
    prevented_by: tuple[str, ...] = ()
    size_for_the_rest: float | None = None
    end_distances: tuple[float, float] | None = None


def _failed(code: Code, case: Case, ends: Sequence[End]) -> list[str]:
    return [name for name, check in code.checks(case, ends).items() if not check.passed]


def _with_plate(case: Case, **sizes: object) -> Case:
    return case.model_copy(update={"plate": case.plate.model_copy(update=sizes)})


def _first_that_passes(failed: Callable[[float], list[str]], trials: Sequence[float]) -> tuple[float, list[str]]:
    """Return the size nearest to the first trial that fails the fewest checks, and the checks that it still fails."""
    results = []
    for trial in trials:
        results.append(failed(trial))
        if not results[-1]:
            break
    # Of two sizes that fail as often, the better one fails only where the most plate does too.
    ranks = [(len(names), not set(names) <= set(results[-1])) for names in results]
    best = ranks.index(min(ranks))
    if best == 0:
        return trials[0], results[0]
    too_little, enough, unavoidable = trials[best - 1], trials[best], results[best]
    while abs(enough - too_little) > 1:
        middle = float(round((too_little + enough) / 2))
        if set(failed(middle)) <= set(unavoidable):
            enough = middle
        else:
            too_little = middle
    return enough, unavoidable


def _sizing(size: float, prevented_by: Sequence[str], end_distances: tuple[float, float] | None = None) -> Sizing:
    if not prevented_by:
        return Sizing(size, (), size, end_distances)
    if "bending" in prevented_by:
        return Sizing(None, tuple(prevented_by))
    return Sizing(None, tuple(prevented_by), size, end_distances)


def _without_plate(code: Code, case: Case) -> Sizing | None:
    """Return a size of 0 if the beam needs no plate. A plate does not help in shear, so that is no reason for one."""
    failed = _failed(code, case.without_plate(), ())
    if set(failed) <= {"shear", "bare_shear"}:
        return _sizing(0.0, failed)
    return None


def least_width(code: Code, case: Case) -> Sizing:
    """Return the least width that passes, for a plate of the case's thickness and length."""

    def failed(width: float) -> list[str]:
        return _failed(code, _with_plate(case, width=width), case.plate_ends)

    widest = case.bonded_width
    trials = sorted(
        {min(float(math.ceil(width)), widest) for width in np.linspace(1, widest, _TRIALS)} | {case.plate.width}
    )
    return _without_plate(code, case) or _sizing(*_first_that_passes(failed, trials))


def _largest_distance(code: Code, case: Case, end: End, least: dict[End, float]) -> float:
    """Return how far from the span's end this plate end may lie, while the other one is at its `least` distance."""
    span = case.beam.span

    def failed(distance: float) -> list[str]:
        distances = least | {end: distance}
        return _failed(code, _with_plate(case, end_distance=(distances["left"], distances["right"])), [end])

    # An end may pass only under a wrap, so the edges of the wraps are tried too.
    edges = [wrap.end if end == "left" else span - wrap.start for wrap in case.beam.wraps]
    farthest = math.floor(span - sum(least.values()) + least[end]) - 1
    own = case.plate.end_distances[ENDS.index(end)]
    spread = least[end] + (farthest - least[end]) * np.linspace(0, 1, _TRIALS) ** 2
    trials = {float(math.floor(distance)) for distance in (*spread, own, *(edge - 1 for edge in edges))}
    within = {min(max(trial, least[end]), farthest) for trial in trials}
    return _first_that_passes(failed, sorted(within, reverse=True))[0]


def _with_room_for_the_ends(case: Case, distances: dict[End, float], least: dict[End, float]) -> tuple[float, float]:
    """Return the end distances, with the plate made longer if its anchors or its tapers would overlap."""
    movable = [end for end, support in zip(ENDS, case.beam.ends, strict=True) if support != "fixed"]
    at_each_end = max((part.length for part in (case.plate.anchors, case.plate.taper) if part), default=0.0)
    found = dict(distances)
    for end in movable:
        missing = len(movable) * at_each_end - (case.beam.span - sum(found.values()))
        if missing > 0:
            found[end] = max(found[end] - math.ceil(missing), least[end])
    return found["left"], found["right"]


def shortest_plate(code: Code, case: Case) -> Sizing:
    """Return the least length that passes, for a plate of the case's width and thickness.

    A plate on a cantilever runs through the fixed end, since the moment is largest there.
    """
    needless = _without_plate(code, case)
    if needless:
        return needless
    clearance = case.beam.bearings.length / 2 if case.beam.bearings else 0.0
    least: dict[End, float] = dict.fromkeys(ENDS, clearance)
    found = dict(least)
    for end, support in zip(ENDS, case.beam.ends, strict=True):
        if support != "fixed":
            found[end] = _largest_distance(code, case, end, least)
    if sum(found.values()) >= case.beam.span:  # no length helps, so the longest plate shows what prevents it
        found = least
    distances = _with_room_for_the_ends(case, found, least)
    shortest = _with_plate(case, end_distance=distances)
    return _sizing(shortest.plate_length, _failed(code, shortest, shortest.plate_ends), distances)
