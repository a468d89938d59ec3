"""The failure of a case whose beam, adhesive and plate stay elastic."""

import math
from collections.abc import Callable
from itertools import count

import numpy as np

from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.bond import bond_law
from bondline.beam.strength import BondLaw
from bondline.notes import gathered
from fem.beam import recovery
from fem.beam.failure import Event, LoadPath
from fem.beam.ladder import checked_tolerance
from fem.beam.notes import gap_notes, model_notes

from . import events, notes
from .debond import Debond
from .law import Scales
from .path import State
from .refinement import refined
from .result import CohesiveFailure
from .strength import BEAM_FAILS, StrengthCheck

_USUAL_STEPS = 150


def _check(case: Case) -> None:
    for key, material in case.materials.items():
        if creep := getattr(material, "creep", None):
            rule = "has no place in a failure analysis, whose load rises within minutes; leave it out"
            raise InputError(rule, f"{key}.creep", creep)
    if not (case.total_load if case.loads.pull else case.statics.strips):
        raise InputError("there is no load to raise; give udl, points or pull, and a factor that is not 0", "loads")
    moment = case.statics.moment_of_loads(case.plate_start + np.linspace(0, case.plate_length, 1001))
    forces = sum(abs(intensity) * (end - start) for start, end, intensity in case.statics.strips)
    if not case.loads.pull and np.abs(moment).max() <= 1e-9 * forces * case.beam.span:
        raise InputError("do not bend the beam where the plate is, so no multiple of them takes it off", "loads")


def _with_steps_at(states: list[State], places: list[float]) -> tuple[list[State], list[int]]:
    """The states with further ones at places counted in steps, and the new number of each of those places."""
    every = sorted({*range(len(states)), *places})
    between = (states[math.floor(at)].towards(states[math.ceil(at)], at % 1) for at in every)
    return list(between), [every.index(at) for at in places]


def _failure(debond: Debond, law: BondLaw, error: float, tolerance: float) -> CohesiveFailure:
    specimen, course = debond.specimen, debond.course
    case, check = specimen.case, StrengthCheck(specimen.case)
    states, peak, held_share = course.states, course.peak, 1.0
    kind, node = events.origin(specimen, states[peak], course.tips[peak])
    if debond.is_held:
        states, peak, held_share = [states[peak]._replace(factor=0.0)], 0, debond.peak.factor

    # Each strength that is reached gets a step of its own. The first of them is the verdict, or else the debond is.
    reached = events.strengths_reached(specimen, check, held_share, states[: peak + 1])
    states, (*steps, peak) = _with_steps_at(states, [*(at for at, _, _ in reached), peak])
    limits = [Event(name, states[step].factor, step, x) for step, (_, name, x) in zip(steps, reached, strict=True)]
    of_bond = events.of_the_bond(debond, states, peak, kind, float(specimen.plane.x[node]))
    verdict = (limits or of_bond[-1:])[0]
    in_order = sorted([*of_bond[:-1], *limits, of_bond[-1]], key=lambda event: event.factor)

    loads = np.array([(held_share, state.factor) for state in states])
    slip = np.array([specimen.jump(state)[node, 0] for state in states])
    force = recovery.plate_force(case, specimen.field(loads[verdict.step], states[verdict.step]))
    warnings = [*model_notes(case), *notes.warnings(debond, verdict, law, error, tolerance)]
    warnings += check.notes(verdict.factor, force) if verdict.name == BEAM_FAILS else ()
    warnings += gap_notes(case, specimen.profile(loads[verdict.step], states[verdict.step])) if case.gaps else ()
    return CohesiveFailure(
        case=case,
        factor=verdict.factor,
        mode=verdict.name,
        first_damage=of_bond[0].factor,
        events=tuple(event._replace(beyond_model=k > in_order.index(verdict)) for k, event in enumerate(in_order)),
        path=LoadPath(loads[:, 1], specimen.deflections(loads, states), slip * np.copysign(1, slip[peak]) + 0.0),
        failure_step=verdict.step,
        estimated_error=error,
        bond=law,
        unplated_factor=check.unplated_factor,
        assumptions=tuple(notes.assumptions(case, law)),
        warnings=gathered(warnings),
        beam_stress=check.beam_stress(verdict.factor, force),
        plate_stress=check.plate_stress(verdict.factor, force),
        held_share=held_share,
        _specimen=specimen,
        _states=tuple(states),
        _right_end_governs=bool(specimen.plane.x[node] > case.plate_length / 2),
    )


@explained
def solve_cohesive(
    case: Case, progress: Callable[[int, int], object] | None = None, tolerance: float = 0.01
) -> CohesiveFailure:
    """Raise the mechanical load until the plate comes off, while all other loads are held.

    Args:
        case: A beam or a pull test, with a bond law that is given or follows from a published one.
        progress: Hears the steps done and an estimate of their total, which grows if need be.
        tolerance: The relative error of the failure load to refine to. `warnings` says if it was not reached.

    Returns:
        The failure load, the events on the way to it, and the path.

    Raises:
        InputError: If the case has creep, has no load to raise, or lacks a value of its bond.
        SolveError: If the path cannot be followed to its end. The message says how far it got.
    """
    tolerance, steps, tell = checked_tolerance(tolerance), count(1), progress or (lambda *_: None)

    def step_done() -> None:
        tell(done := next(steps), max(_USUAL_STEPS, done + done // 4))

    _check(case)
    law = bond_law(case)
    debond, error = refined(case, Scales.of(law), tolerance, step_done)
    failure = _failure(debond, law, error, tolerance)
    tell(done := next(steps), done)
    return failure
