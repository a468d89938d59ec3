"""A beam of metal or timber without a plate. It stays elastic until it reaches its strength."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from bondline import Case, InputError, Note, Profile
from bondline.beam.first_yield import bare_limit, beam_strengths
from bondline.beam.strength import BondLaw
from bondline.curve import Curve
from bondline.notes import gathered
from fem.beam import recovery
from fem.beam.failure import Event, Failure, LoadPath
from fem.beam.intensity import Intensities
from fem.beam.ladder import LADDER, model_at
from fem.beam.model import Field, TunedSolver
from fem.beam.notes import model_notes
from fem.beam.sampling import sample
from meshes.fields import FieldMesh

from . import notes
from .bonded import held_and_raised
from .strength import BEAM_FAILS, StrengthCheck

_NO_BOND = BondLaw(0.0, None, 0.0, None, {})


def _under(solution: Field, factor: float) -> Field:
    """Return the field under the held loads, and the scaled loads times a factor."""
    held, raised = held_and_raised(solution.loads)
    return solution.combined(held + factor * raised)


def _along_the_span(case: Case, value: float) -> Curve:
    return Curve.through(np.array([0.0, case.beam.span]), np.full((1, 2), value))


@dataclass(frozen=True, eq=False)
class ControlFailure(Failure):
    """The straight path of a control beam. Its profiles have a deflection, and no bond."""

    analysis: ClassVar[str] = "cohesive"
    has_peel: ClassVar[bool] = False

    _unknowns: int = field(repr=False)
    _solution: Field = field(repr=False)

    @property
    def unknowns(self) -> int:
        return self._unknowns

    def profile(self, step: int) -> Profile:
        deflection = recovery.deflection(self.case, _under(self._solution, self.path.factor[step]))
        zero = _along_the_span(self.case, 0.0)
        return Profile(zero, _along_the_span(self.case, np.nan), zero, deflection, case=self.case)

    def fields(self, step: int) -> FieldMesh:
        return sample(self.case, _under(self._solution, self.path.factor[step]), right_end_governs=False)


def _straight_path(case: Case, solution: Field, factor: float) -> LoadPath:
    factors = np.unique([0.0, factor])
    x = case.beam.span / 2
    if "free" in case.beam.ends:
        x = case.beam.span * case.beam.ends.index("free")
    deflections = [recovery.deflection(case, _under(solution, each))(x) for each in factors]
    return LoadPath(factors, np.array(deflections), np.zeros_like(factors))


def solve_control_beam(case: Case, left_out: tuple[Note, ...]) -> ControlFailure:
    """Return the load at which a control beam reaches its strength. FE gives its deflection and its K."""
    if not beam_strengths(case):
        problem = "is missing; an elastic beam without a plate has no other limit"
        if case.beam.concrete:
            problem += ". For reinforced concrete, give beam.bars"
        raise InputError(problem, "beam.strength")
    limit = bare_limit(case)
    if limit is None:
        raise InputError("stress no part of the beam that has a strength, so no multiple of them breaks it", "loads")

    solver = TunedSolver(model_at(case, LADDER[0]))
    path = _straight_path(case, solver.field, limit.factor)
    intensities = Intensities.of(case, _under(solver.field, limit.factor))
    check = StrengthCheck(case)

    warnings = [*model_notes(case), *left_out, *check.notes(limit.factor, None)]
    if not limit.factor:
        warnings.append(notes.held_loads_exceed_a_strength())
    warnings += notes.of_cracks_in_the_beam(case, intensities)

    last_step = len(path.factor) - 1
    return ControlFailure(
        case=case,
        factor=limit.factor,
        mode=BEAM_FAILS,
        first_damage=None,
        events=(Event(BEAM_FAILS, limit.factor, last_step, limit.x),),
        path=path,
        failure_step=last_step,
        estimated_error=0.0,  # The load is that of beam theory, which needs no mesh.
        bond=_NO_BOND,
        unplated_factor=limit.factor,
        assumptions=tuple(notes.assumptions_of_a_control_beam(case)),
        warnings=gathered(warnings),
        unplated_path=path,
        unplated_mode=BEAM_FAILS,
        beam_stress=check.beam_stress(limit.factor, None),
        stress_intensities=tuple(intensities.under().tolist()),
        _unknowns=solver.unknowns,
        _solution=solver.field,
    )
