"""The cracking analysis of a case, from the unloaded beam to its failure."""

from collections.abc import Callable
from itertools import count

from bondline import Case, InputError, SolveError
from bondline.arguments import explained
from bondline.beam.bond import bond_law
from bondline.notes import gathered
from bondline.reading import units

from . import mechanism, notes, stages, tested
from .layout import Layout, cover, default_cell
from .loading import yield_displacement
from .outcome import Outcome, outcome
from .parts import concrete_of
from .path import STEPS_TO_YIELD, Stage, Step, follow, reached_limit, start_of
from .result import CrackingFailure
from .scope import check_scope


def _length(given: float | None, name: str, default: float, low: float, high: float) -> float:
    length = default if given is None else units.named_quantity(given, units.LENGTH, name)
    if not low <= length <= high:
        raise InputError(f"must be from {low:.3g} to {high:.3g} mm for this beam", name, given)
    return length


def _to_failure(stage: Stage, fineness: float, tell: Callable[[Step], object]) -> Outcome:
    """Apply the free strains, which may already break the beam, and then raise the scaled loads."""
    for exposed in stages.exposed(stage):
        before, stage = stage.start.response, exposed
        if reached_limit(start_of(stage)):
            return outcome(stage, [start_of(stage)])
        if mechanism.is_mostly_detached(stage.layout, stage.start.response):
            how = mechanism.loss_of_plate(stage.layout, before, stage.start.response)
            return Outcome(stage, [start_of(stage)], 0.0, 0, how)
    if not stage.start.converged:
        raise SolveError("the beam finds no equilibrium under its prestress, temperature and other free strains")
    return outcome(stage, follow(stage, fineness, tell))


@explained
def solve_cracking(
    case: Case,
    cell: float | None = None,
    step: float | None = None,
    progress: Callable[[int, int], object] | None = None,
    *,
    bare: bool = True,
) -> CrackingFailure:
    """Follow a plated beam of reinforced concrete to its failure, while `udl` and `points` grow by one factor.

    Args:
        case: A case with `beam.concrete` and `beam.bars`.
        cell: The size of the cells (mm). The scatter against tests holds only for the default, which follows the cover.
        step: How far the loads move in each step (mm). The default takes about 50 steps to the yield of the bars,
            and four times as many if the beam fails far below that.
        progress: Hears the steps done and an estimate of their total, which grows if need be.
        bare: Whether to solve the beam without its plate too.

    Returns:
        The failure load with its mode, the path and the events that lead to it, and how far to trust it.

    Raises:
        InputError: For a key that the analysis does not describe.
        SolveError: If the model is too large, or finds no equilibrium.
    """
    if case.is_control:
        case, bare = case.without_plate(), False
    left_out = check_scope(case)
    at_yield = yield_displacement(case, case.statics)
    cell = _length(cell, "cell", default_cell(case), cover(case) / 100, cover(case))
    first_step = _length(step, "step", at_yield / STEPS_TO_YIELD, at_yield / 500, at_yield / 5)
    if case.plate_length < 4 * cell:
        rule = f"must leave the plate at least four cells long, {4 * cell:.3g} mm, for the cracking analysis"
        raise InputError(rule, "plate.end_distance", case.plate.end_distance)
    fineness = first_step / at_yield
    done, expected = count(1), round((2 + 3 * bare) / fineness)

    def tell(_: Step) -> None:
        if progress:
            progress(number := next(done), max(expected, number + 1))

    virgin = stages.unloaded(Layout.of(case, cell, expected))
    at_bonding = stages.preloaded(virgin, fineness)
    repaired = at_bonding if case.is_control else stages.bonded(at_bonding)
    plated = _to_failure(repaired, fineness, tell)
    if step is None and 0 < plated.failure_step < STEPS_TO_YIELD / 2:
        # A load that is reached in few steps is known only to one of them.
        first_step /= 4
        plated = _to_failure(repaired, fineness / 4, tell)
    unplated = _to_failure(at_bonding, fineness, tell) if bare else None
    if case.is_control:
        unplated = plated
    if progress:
        progress(number := next(done), number)
    events = plated.events
    return CrackingFailure(
        case=case,
        factor=plated.factor,
        mode=plated.mechanism.mode,
        first_damage=next((event.factor for event in events if event.name == "bond first damaged"), None),
        events=events,
        path=plated.load_path(at_bonding),
        failure_step=plated.failure_step,
        estimated_error=None,
        bond=bond_law(case),
        unplated_factor=unplated.factor if unplated else None,
        assumptions=tuple(notes.assumptions(case, cell)),
        warnings=gathered(left_out, notes.warnings(case, cell, plated, unplated)),
        cell=cell,
        cells=len(virgin.layout.grid.cells),
        step=first_step,
        unplated_path=unplated.load_path(at_bonding) if unplated else None,
        unplated_mode=unplated.mechanism.mode if unplated else None,
        equivalent_damage=stages.equivalent_damage(virgin, at_bonding),
        scatter=tested.scatter(concrete_of(case).law),
        _outcome=plated,
        _at_bonding=at_bonding,
    )
