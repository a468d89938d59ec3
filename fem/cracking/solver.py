"""The cracking analysis of a case, from the unloaded beam to its failure."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bondline import Case, InputError, SolveError, limits
from bondline.arguments import explained
from bondline.beam.bond import bond_law
from bondline.notes import gathered
from bondline.reading import units
from fem.beam.failure import FIRST_DAMAGE

from . import cells, experience, notes, stages
from .layout import Layout
from .loading import yield_displacement
from .outcome import Outcome, follow_to_failure
from .path import STEPS_TO_YIELD
from .result import CrackingFailure
from .scope import check_scope

_FEWEST_STEPS = STEPS_TO_YIELD // 2
"""A load that is reached in fewer steps is known only to over 4%, so the path is followed again in finer ones."""
_FINER = 4
_FEWEST_CELLS_ON_PLATE = 4
_USUAL_PROGRESS = 2
"""A path ends at about this many times the displacement at yield. It serves only to estimate the steps to come."""


class _Solved(NamedTuple):
    """One beam, taken through all its stages."""

    outcome: Outcome
    fineness: float
    precracking_damage: float | None
    damage_at_bonding: float | None


class _StepCounter:
    """Tells the caller of each step, with an estimate of their total that grows if need be."""

    def __init__(self, progress: Callable[[int, int], object] | None, expected: int) -> None:
        self._progress = progress
        self._expected = expected
        self._done = 0

    def step(self) -> None:
        self._done += 1
        if self._progress:
            self._progress(self._done, max(self._expected, self._done + 1))

    def finish(self) -> None:
        if self._progress:
            self._progress(self._done + 1, self._done + 1)


def _length(given: float | str | None, name: str, default: float, low: float, high: float) -> float:
    if given is None:
        return default
    length = units.named_quantity(given, units.LENGTH, name)
    if not low <= length <= high:
        raise InputError(f"must be from {low:.3g} to {high:.3g} mm for this beam", name, given)
    return length


def _chosen_cell(case: Case, cell: float | str | None) -> float:
    return _length(cell, "cell", cells.default_cell(case), cells.cover(case) / 100, cells.largest_cell(case))


def _check_size(case: Case, cell: float) -> None:
    """Refuse a plate that the cells cannot resolve, and a model that would take too much memory."""
    shortest = _FEWEST_CELLS_ON_PLATE * cell
    if not case.is_control and case.plate_length < shortest:
        rule = f"must leave the plate at least four cells long, {shortest:.3g} mm, for the cracking analysis"
        raise InputError(rule, "plate.end_distance", case.plate.end_distance)

    needed = cells.model_bytes(case, cell)
    if needed <= limits.CRACKING_BYTES:
        return
    advice = "No value of --cell fits, so the beam is too large for it"
    for tenths in range(math.ceil(10 * cell), math.floor(10 * cells.largest_cell(case)) + 1):
        if cells.model_bytes(case, tenths / 10) <= limits.CRACKING_BYTES:
            advice = f"With --cell {tenths / 10:g} or more, it fits"
            break
    raise SolveError(
        f"with cells of {cell:.3g} mm the cracking analysis would take about {needed / 1e6:,.0f} MB, and the limit is"
        f" {limits.CRACKING_BYTES / 1e6:,.0f} MB. {advice}"
    )


def memory_needed(case: Case, cell: float | str | None = None) -> int:
    """Estimate how many bytes `solve_cracking` takes for a case, without meshing it.

    Raises:
        InputError: For a key that the analysis does not describe.
    """
    if case.is_control:
        case = case.without_plate()
    check_scope(case)
    return cells.model_bytes(case, _chosen_cell(case, cell))


def _before_repair(case: Case) -> Case:
    """Return the beam without its plate and its wraps."""
    return case.model_copy(update={"beam": case.beam.model_copy(update={"wraps": ()})}).without_plate()


def _solve(case: Case, cell: float, fineness: float, may_refine: bool, counter: _StepCounter) -> _Solved:
    stage = stages.unloaded(Layout.of(case, cell))
    stage, precracking_damage = stages.precracked(stage, fineness)
    stage, damage_at_bonding = stages.preloaded(stage, fineness)
    stage = stages.repaired(stage)
    outcome = follow_to_failure(stage, fineness, counter.step)
    if may_refine and 0 < outcome.failure_step < _FEWEST_STEPS:
        fineness /= _FINER
        outcome = follow_to_failure(stage, fineness, counter.step)
    return _Solved(outcome, fineness, precracking_damage, damage_at_bonding)


@explained
def solve_cracking(
    case: Case,
    cell: float | None = None,
    step: float | None = None,
    progress: Callable[[int, int], object] | None = None,
    *,
    bare: bool = True,
) -> CrackingFailure:
    """Follow a beam of reinforced concrete to its failure, while `udl` and `points` grow by one factor.

    It misses the diagonal crack of a shear failure. `comparisons.failure` adds the check for that.

    Args:
        case: A case with `beam.concrete` and `beam.bars`. It may be a control beam.
        cell: The size of the cells (mm). The scatter against tests holds only for the default, which follows the cover.
        step: How far the loads move in each step (mm). The default takes about 50 steps to the yield of the bars,
            and four times as many if the beam fails far below that.
        progress: Hears the steps done and an estimate of their total, which grows if need be.
        bare: Whether to solve the beam without its plate and wraps too.

    Returns:
        The failure load with its mode, the path and the events that lead to it, and how far to trust it.

    Raises:
        InputError: For a key that the analysis does not describe, or an earlier load that breaks the bare beam.
        SolveError: If the model is too large, or finds no equilibrium.
    """
    if case.is_control:
        case = case.without_plate()
    left_out = check_scope(case)
    cell = _chosen_cell(case, cell)
    _check_size(case, cell)
    at_yield = yield_displacement(case, case.statics)
    fineness = _length(step, "step", at_yield / STEPS_TO_YIELD, at_yield / 500, at_yield / 5) / at_yield

    bare_case = _before_repair(case)
    is_repaired = not case.is_control or bool(case.beam.wraps)
    paths = 2 if bare and is_repaired else 1
    counter = _StepCounter(progress, round(paths * _USUAL_PROGRESS / fineness))
    solved = _solve(case, cell, fineness, step is None, counter)
    outcome = solved.outcome
    bare_outcome = None
    if bare and is_repaired:
        # The bare beam has cells of its own, which a given size scales alike.
        bare_cell = cells.default_cell(bare_case) * cell / cells.default_cell(case)
        bare_outcome = _solve(bare_case, bare_cell, fineness, step is None, counter).outcome
    counter.finish()

    unplated = bare_outcome if is_repaired else outcome
    events = outcome.events
    anchor_forces = None
    if case.plate.anchors:
        anchor_forces = np.array([step.plate.anchor_force for step in outcome.steps if step.plate])
    return CrackingFailure(
        case=case,
        factor=outcome.factor,
        mode=outcome.mechanism.mode,
        first_damage=next((event.factor for event in events if event.name == FIRST_DAMAGE), None),
        events=events,
        path=outcome.load_path(),
        failure_step=outcome.failure_step,
        estimated_error=None,
        bond=bond_law(case),
        unplated_factor=unplated.factor if unplated else None,
        unplated_path=unplated.load_path() if unplated else None,
        unplated_mode=unplated.mechanism.mode if unplated else None,
        assumptions=tuple(notes.assumptions(case, cell)),
        warnings=gathered(left_out, notes.warnings(case, outcome, bare_outcome)),
        cell=cell,
        cells=len(outcome.stage.layout.grid.cells),
        step=solved.fineness * at_yield,
        equivalent_damage=solved.damage_at_bonding,
        precracking_damage=solved.precracking_damage,
        anchor_forces=anchor_forces,
        scatter=experience.scatter(case),
        _outcome=outcome,
    )
