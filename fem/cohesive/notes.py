"""What a debonding load rests on, and what a user should know about this one."""

from collections.abc import Iterator

import numpy as np

from bondline import Case
from bondline.beam.strength import BondLaw
from fem.beam.failure import Event

from .debond import Debond

_NOTABLE_OPENING = 0.2


def _lacking(law: BondLaw) -> list[str]:
    return [f"bond.{key}" for key in ("tensile_strength", "tensile_toughness") if getattr(law, key) is None]


def assumptions(case: Case, law: BondLaw) -> Iterator[str]:
    yield (
        "The load is only as good as the bond's strengths and toughnesses, which must hold for these surfaces, this "
        "temperature and a short load. Repeated tests of one joint differ by about 10%, and the estimated error is "
        "that of the mesh and the steps alone."
    )
    yield (
        "Beam, adhesive and plate stay elastic, in plane stress and with small displacements. The bond fails at "
        "mid-adhesive, across its whole width at once, by a law that softens linearly and has no friction."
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
        yield (
            "beam.strength holds for tension and compression alike, by the axial stress of beam theory. Neither the "
            "beam's shear nor its buckling is checked."
        )


def _of_held_loads(debond: Debond) -> Iterator[str]:
    specimen, damage = debond.specimen, debond.course.states[0].damage
    if debond.is_held:
        yield (
            "The held loads alone take the plate off, before any other load acts. The bond bears "
            f"{debond.peak.factor:.0%} of them. Held loads are prestress, temperature, moisture and shrinkage."
        )
    elif (apart := specimen.length(damage >= 1) * (1 + specimen.is_half)) >= 1:
        yield f"The held loads alone debond {apart:.0f} mm of the plate."
    elif damage.any():
        yield "The held loads alone damage the bond. Repeated cycles of them are not analysed."


def _of_pull_test(debond: Debond, law: BondLaw) -> Iterator[str]:
    softening = (debond.peak.damage > 0) & (debond.peak.damage < 1)
    slip, opening = debond.specimen.plane.areas[softening] @ np.abs(debond.peak.jump[softening])
    if (lacking := _lacking(law)) and opening > _NOTABLE_OPENING * slip:
        yield f"This joint opens as well as slips, so it may fail at a lower load. Give {' and '.join(lacking)}."


def _of_beam(debond: Debond) -> Iterator[str]:
    specimen, course, peak = debond.specimen, debond.course, debond.peak
    bonded, apart = specimen.bonded, specimen.length(peak.damage >= 1) * (1 + specimen.is_half)
    if debond.is_gradual:
        yield (
            "This debond is gradual, and its load has no peak. The load given is that at which the plate counts as "
            "off: it has lost its anchorage and a tenth of its largest force, or half of that force, or half of its "
            "bond."
        )
    if debond.start.factor < 0.9 * peak.factor:
        yield (
            f"A debond starts at a load factor of {debond.start.factor:.3g}, and {apart:.0f} mm of the bond are apart "
            "at the highest load. A debond that stops in this slow analysis may run on in a real beam."
        )
    tip, reach = course.tips[course.peak], 2 * specimen.lengths.transfer
    ahead = np.clip(bonded.key, tip - reach, tip + reach)
    if bonded.held_force(ahead) + peak.factor * bonded.raised_force(ahead) < 0:
        yield "The plate is in compression where it debonds. It may buckle away at a lower load, which is not analysed."


def warnings(debond: Debond, verdict: Event, law: BondLaw, error: float, tolerance: float) -> Iterator[str]:
    if not verdict.factor and not debond.is_held:
        yield "The held loads alone exceed a strength of the beam or the plate, before any other load acts."
    yield from _of_held_loads(debond)
    if not debond.is_held:
        yield from _of_pull_test(debond, law) if debond.specimen.case.loads.pull else _of_beam(debond)
    if error > tolerance:
        yield f"FE did not reach the tolerance of {tolerance:g}; the error of the debonding load is about {error:.2g}."
