"""The failure of a case whose beam, adhesive and plate stay elastic."""

from collections.abc import Callable

import numpy as np

from bondline import Case, Note
from bondline.arguments import explained
from bondline.beam.bond import bond_law
from bondline.beam.strength import BondLaw
from bondline.notes import gathered
from fem.beam import recovery
from fem.beam.failure import FIRST_DAMAGE, Failure
from fem.beam.intensity import Intensities
from fem.beam.ladder import checked_tolerance
from fem.beam.notes import gap_notes, model_notes

from . import notes, readings
from .control import solve_control_beam
from .debond import Debond
from .events import history_of
from .interface import Interface
from .refinement import refined
from .result import CohesiveFailure
from .scope import check_scope
from .strength import BEAM_FAILS, StrengthCheck

_USUAL_STEPS = 150
"""The total that progress is first shown against."""


class _StepCounter:
    """Tells a listener the steps done, and an estimate of their total that grows if need be."""

    def __init__(self, progress: Callable[[int, int], object] | None) -> None:
        self._progress = progress
        self._done = 0

    def step(self) -> None:
        self._done += 1
        if self._progress:
            self._progress(self._done, max(_USUAL_STEPS, self._done + self._done // 4))

    def finish(self) -> None:
        if self._progress:
            self._progress(self._done + 1, self._done + 1)


def _failure(
    debond: Debond, law: BondLaw, error: float, tolerance: float, left_out: tuple[Note, ...]
) -> CohesiveFailure:
    specimen, case = debond.specimen, debond.specimen.case
    check = StrengthCheck(case)
    history = history_of(debond, check)
    verdict = history.verdict

    loads, state = np.array([history.held_share, verdict.factor]), history.states[verdict.step]
    field = specimen.field(loads, state)
    plate_force = recovery.plate_force(case, field)
    intensities = Intensities.of(case, field)

    warnings = [*model_notes(case), *left_out, *notes.of_the_law(case, law)]
    if not verdict.factor and not debond.is_held:
        warnings.append(notes.held_loads_exceed_a_strength())
    warnings += notes.of_the_debond(debond, state, law, error, tolerance)
    warnings += notes.of_cracks_in_the_beam(case, intensities)
    if verdict.name == BEAM_FAILS:
        warnings += check.notes(verdict.factor, plate_force)
    if case.gaps:
        warnings += gap_notes(case, readings.profile(specimen, loads, state))

    return CohesiveFailure(
        case=case,
        factor=verdict.factor,
        mode=verdict.name,
        first_damage=next(event.factor for event in history.events if event.name == FIRST_DAMAGE),
        events=history.events,
        path=readings.load_path(specimen, history.held_share, history.states, history.origin, history.peak),
        failure_step=verdict.step,
        estimated_error=error,
        bond=law,
        unplated_factor=check.unplated_factor,
        assumptions=tuple(notes.assumptions(case, law, verdict.name)),
        warnings=gathered(warnings),
        beam_stress=check.beam_stress(verdict.factor, plate_force),
        plate_stress=check.plate_stress(verdict.factor, plate_force),
        held_share=history.held_share,
        stress_intensities=tuple(intensities.under().tolist()),
        _specimen=specimen,
        _states=tuple(history.states),
        _right_end_governs=bool(specimen.plane.x[history.origin] > case.plate_length / 2),
    )


@explained
def solve_cohesive(
    case: Case, progress: Callable[[int, int], object] | None = None, tolerance: float = 0.01
) -> Failure:
    """Raise the mechanical load until the plate comes off, while all other loads are held.

    Args:
        case: A beam or a pull test, with a bond law that is given or follows from a published one. A control
            beam needs a strength instead.
        progress: Hears the steps done and an estimate of their total, which grows if need be.
        tolerance: The relative error of the failure load to refine to. `warnings` says if it was not reached.

    Returns:
        The failure load, the events on the way to it, and the path.

    Raises:
        InputError: If the case has a feature that the analysis does not cover, has no load to raise, or lacks a value
            of its bond.
        SolveError: If the path cannot be followed to its end. The message says how far it got.
    """
    tolerance = checked_tolerance(tolerance)
    if case.is_control:
        case = case.without_plate()
    left_out = check_scope(case)
    counter = _StepCounter(progress)
    failure: Failure
    if case.is_control:
        failure = solve_control_beam(case, left_out)
    else:
        law = bond_law(case)
        debond, error = refined(case, Interface.of(case, law), tolerance, counter.step)
        failure = _failure(debond, law, error, tolerance, left_out)
    counter.finish()
    return failure
