"""What a debonding load rests on, and what a user should know about this one."""

from collections.abc import Iterator

import numpy as np

from bondline import Case
from bondline.beam.strength import BondLaw

from .law import opened
from .refinement import Attempt

_NOTABLE_OPENING = 0.05


def _lacking(law: BondLaw) -> list[str]:
    return [f"bond.{key}" for key in ("tensile_strength", "tensile_toughness") if getattr(law, key) is None]


def assumptions(case: Case, law: BondLaw) -> Iterator[str]:
    yield (
        "Beam, adhesive and plate stay elastic, in plane stress and with small displacements. The bond fails at "
        "mid-adhesive, across its whole width at once, by a law that softens linearly and has no friction."
    )
    yield (
        "The estimated error is that of the mesh and the steps alone. The load is only as good as the bond's four "
        "values, which must hold for these surfaces, this temperature and a short load. Repeated tests of one joint "
        "differ by about 10%."
    )
    if lacking := _lacking(law):
        yield f"The shear value stands in for {' and for '.join(lacking)}, which matters only if the joint opens."
    if case.loads.pull:
        return
    yield (
        "The debonding load is the highest load before the plate loses its anchorage at the section where its force is "
        "largest."
    )
    if case.is_symmetric:
        yield "The beam is symmetric, so both halves debond together. In a test one end goes first, at the same load."
    if len(case.plate_ends) == 1:
        yield "The bond is taken to stay whole within half the depth of the fixed end that the plate runs through."
    if case.beam.strength:
        yield "The beam's stress is the axial one of beam theory. Neither its shear nor its buckling is checked."


def warnings(attempt: Attempt, law: BondLaw) -> Iterator[str]:
    specimen, course = attempt.specimen, attempt.course
    case, peak = specimen.case, course.states[course.peak]
    if not attempt.raised:
        yield (
            f"The held loads alone take the plate off, before any other load acts: the bond bears {peak.factor:.0%} of "
            "the prestress, temperature change, moisture and shrinkage that the case has."
        )
        return
    held = attempt.held.states[-1].damage
    if broken := specimen.length(held >= 1):
        yield f"The held loads alone debond {broken * (1 + specimen.is_half):.3g} mm of the plate."
    elif held.any():
        yield "The held loads alone damage the bond. Repeated cycles of them are not analysed."
    if case.loads.pull:
        opening = opened(peak.jump)[:, 1] ** 2 / np.maximum(np.hypot(*peak.jump.T), 1e-300) * (peak.damage < 1)
        if (lacking := _lacking(law)) and specimen.length(opening) > _NOTABLE_OPENING * specimen.length(
            peak.damage * (peak.damage < 1)
        ):
            yield f"This joint opens as well as slips, so it may fail at a lower load. Give {' and '.join(lacking)}."
        return
    if course.peak == len(course.states) - 1:
        yield (
            "The load was still rising when the plate lost its anchorage, so this debond is gradual and has no sharp "
            "peak. The load given is that at which the plate has lost a tenth of its force where it works hardest."
        )
    bonded, tip = specimen.bonded, np.clip(course.tips[course.peak], 0, case.plate_length)
    inward = tip + np.clip(bonded.key - tip, *(2 * specimen.lengths.transfer * np.array([-1, 1])))
    if bonded.held_force(inward) + peak.factor * bonded.raised_force(inward) < 0:
        yield "The plate is in compression where it debonds. It may buckle away at a lower load, which is not analysed."
