"""The notes on an elastic case. `compare`, `converge` and each row of a sweep take theirs from here."""

from collections.abc import Iterable

import numpy as np

from analytic.formulas.overload import CHECKED, past_first_crack, past_strength
from analytic.formulas.scope import simplifications
from bondline import Case, InputError, Profile
from bondline.beam.advice import case_warnings
from bondline.beam.bond import bond_law
from bondline.beam.idle import failure_only
from bondline.beam.strength import BondLaw
from bondline.notes import Note, gathered
from comparisons.scoring.positions import graded_sample, with_peaks
from fem.elastic import width_effect
from fem.elastic.coverage import PLANE_STRESS


def _law_to_check(case: Case) -> BondLaw | None:
    """None if the case gives no whole bond law. A concrete beam without `bond` is told of its first crack instead."""
    if not (case.bond or case.loads.pull):
        return None
    try:
        return bond_law(case)
    except InputError:
        return None


def _past_first_damage(case: Case, law: BondLaw, fe: Profile) -> Note | None:
    """Return a note if the bond law's criterion of damage, (τ/τ_max)² + (σ/σ_max)² = 1, is passed."""
    x = with_peaks(case, graded_sample(case, 400), [fe])
    opening = np.maximum(fe.peel(x), 0) / (law.tensile_strength or np.inf)
    used = np.nanmax(np.hypot(fe.shear(x) / law.shear_strength, opening))
    if used <= 1:
        return None
    text = (
        f"The adhesive's stresses are {used:.2f} times those that first damage the bond. The real bond is then"
        " softer, or has come off. `bondline failure` follows that."
    )
    return Note("past-bond-strength", text, "bond")


def elastic_notes(
    case: Case,
    fe: Profile | None = None,
    of_solvers: Iterable[str] = (),
    *,
    with_formulas: bool = True,
    three_d: bool = False,
) -> tuple[Note, ...]:
    """Return what limits the elastic stresses of a case. A case that they cannot describe is refused by its key.

    Args:
        case: A plated beam or a pull test.
        fe: FE's profile at mid-adhesive, or None if FE was not run.
        of_solvers: The warnings of the FE solutions, in plane stress and in 3D.
        with_formulas: Whether any formula is solved, so that what they all leave out matters.
        three_d: Whether the solid was solved too, so that nobody needs to be sent there.
    """
    notes: list[str | None] = [*PLANE_STRESS.check(case), *case_warnings(case)]
    notes += past_strength(case, plate_force=fe.plate_force if fe else None)
    notes += past_first_crack(case)

    checked = list(CHECKED)
    law = _law_to_check(case)
    if fe and law:
        checked.append("bond")
        notes.append(_past_first_damage(case, law, fe))
    notes.append(failure_only(case, checked))

    if with_formulas:
        notes += simplifications(case)
    notes += of_solvers
    if fe and not three_d:
        notes.append(width_effect.advice(fe))
    return gathered(notes)
