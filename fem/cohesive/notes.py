"""What a failure load rests on, and what a user should know about this one."""

from collections.abc import Iterator

import numpy as np

from bondline import Case, Note
from bondline.beam.first_yield import beam_strengths, is_metal_or_timber
from bondline.beam.strength import BondLaw
from bondline.curve import Array
from fem.beam.intensity import Intensities, intensity_notes

from .debond import Debond, Outcome
from .interface import adhesive_compliance, initial_compliance
from .joint import BondState
from .strength import BEAM_FAILS, PLATE_RUPTURE, PLATE_YIELDS

_NOTABLE_OPENING = 0.2
"""A pull test whose softening zone opens by this share of its slip depends on its tensile values."""
_NOTABLY_EARLY = 0.9
"""A debond that starts below this share of the highest load must stop for that load to be reached."""
_NOTABLY_STIFFER = 1.05
"""A law that is stiffer than its adhesive by less than this factor differs only by the rounding of its points."""
_CRACK_LIKE = 0.9
"""A narrow zone with this much damage stands for a crack."""

_TRUST_IN_THE_BOND = (
    "The debonding load is a mean value that is only as good as the bond's strengths and toughnesses, and repeated"
    " tests of one joint differ by about 10%."
)
_TRUST_IN_A_STRENGTH = (
    "This load is where the first fibre reaches the strength that the case gives, without a safety factor and without a"
    " check of shear or buckling."
)


def _lacking(law: BondLaw) -> str:
    """Return the keys of the tensile values that a pull test lacks, joined by "and"."""
    return " and ".join(f"bond.{key}" for key in ("tensile_strength", "tensile_toughness") if getattr(law, key) is None)


def assumptions_of_the_beam(case: Case) -> Iterator[str]:
    """Yield how the beam's own strength is checked."""
    if not beam_strengths(case):
        return
    if case.beam.compressive_strength:
        checked = "beam.strength holds in tension and beam.compressive_strength in compression"
    else:
        checked = "beam.strength holds for tension and compression alike"
    yield f"{checked}, by the axial stress of beam theory. Neither the beam's shear nor its buckling is checked."
    if case.beam.notches:
        yield "At a notch that stress is the one on the net section. The notch does not grow."


def assumptions_of_a_control_beam(case: Case) -> Iterator[str]:
    """Yield what the load of a beam without a plate rests on. The first sentence says how far to trust it."""
    yield _TRUST_IN_A_STRENGTH
    yield "The beam stays elastic, so its curve is straight. A ductile metal carries more as it yields."
    yield from assumptions_of_the_beam(case)


def assumptions(case: Case, law: BondLaw, mode: str) -> Iterator[str]:
    """Yield what the load of a plated beam or a pull test rests on. The first sentence says how far to trust it."""
    if mode in (BEAM_FAILS, PLATE_RUPTURE, PLATE_YIELDS):
        yield _TRUST_IN_A_STRENGTH
    yield _TRUST_IN_THE_BOND
    yield (
        "The bond's values must hold for these surfaces, this temperature and a short load. The estimated error is that"
        " of the mesh and the steps alone."
    )
    softens = "follows the given points" if law.curve else "softens linearly"
    yield (
        "Beam, adhesive and plate stay elastic, in plane stress and with small displacements. The bond fails at"
        f" mid-adhesive, across its whole width at once, by a law that {softens} and has no friction."
    )
    if law.curve:
        yield (
            "The given slips include the adhesive's own shear, which is counted once. Opening softens in the same"
            " shape, and a damaged bond unloads towards the origin."
        )
    if _lacking(law):
        yield f"The shear value stands in for {_lacking(law)}, which matters only if the joint opens."
    if case.loads.pull:
        return
    yield (
        "The debonding load is the highest load before the plate loses its anchorage at the section where its force is"
        " largest."
    )
    if case.is_symmetric:
        yield "The beam is symmetric, so both halves debond together. In a test one end goes first, at the same load."
    if len(case.plate_ends) == 1:
        yield "The bond is taken to stay whole within half the depth of the fixed end that the plate runs through."
    yield from assumptions_of_the_beam(case)


def of_the_law(case: Case, law: BondLaw) -> Iterator[Note]:
    """Yield the notes on a bond law that does not suit its adhesive."""
    thickness, compliance = case.adhesive.thickness, adhesive_compliance(case)
    if law.curve and compliance > _NOTABLY_STIFFER * initial_compliance(law.curve):
        text = (
            f"The bond law starts at {1 / initial_compliance(law.curve):.3g} MPa/mm, which is stiffer than the adhesive"
            f" alone: G/t = {1 / compliance:.3g} MPa/mm. FE starts with the adhesive's stiffness, and keeps the law's"
            " strength and toughness. Check the adhesive's modulus and thickness, and that bond.slip has its shear."
        )
        yield Note("law-stiffer-than-adhesive", text, "bond.slip")

    modes = [("shear", "τ²·t/2G", law.shear_strength**2 * compliance / 2, law.shear_toughness)]
    if not case.loads.pull and law.tensile_strength and law.tensile_toughness:
        stored = law.tensile_strength**2 * thickness / (2 * case.adhesive_constants.E1)
        modes.append(("tensile", "σ²·t/2E", stored, law.tensile_toughness))
    for mode, formula, stored, toughness in modes:
        if stored > toughness:
            text = (
                f"At its {mode} strength the adhesive stores {formula} = {stored:.2g} N/mm, which is more than the"
                f" {mode} toughness of {toughness:.2g} N/mm. So the strength sets the debonding load, and a small flaw"
                " at the edge would lower it a lot. Check that the bond's values are those of this adhesive."
            )
            key = "bond.slip" if law.curve and mode == "shear" else f"bond.{mode}_toughness"
            yield Note("stored-energy", text, key)
            break


def of_cracks_in_the_beam(case: Case, intensities: Intensities) -> Iterator[Note]:
    """Yield the notes on notches, given their K at failure, and on damage zones that look like notches."""
    if case.beam.notches:
        text = "Brittle fracture from a notch is not checked."
        known = [intensity for intensity in intensities.under() if np.isfinite(intensity)]
        if known:
            largest = max(known) / np.sqrt(1000)
            text += f" At this load K is {largest:.3g} MPa·√m. If the beam's toughness is less, it breaks sooner."
        yield Note("fracture-not-checked", text, "beam.notches")
        yield from intensity_notes(case, intensities)
    if not is_metal_or_timber(case):
        return
    for zone in case.beam.damage_zones:
        if zone.damage >= _CRACK_LIKE and zone.end - zone.start <= zone.height / 2:
            text = (
                f"The damage zone from {zone.start:g} to {zone.end:g} mm is narrow and deep, like a crack. Give a crack"
                " as beam.notches, which has a sharp tip, parts the adhesive and gives the stress intensity."
            )
            yield Note("zone-like-notch", text, "beam.damage_zones")


def held_loads_exceed_a_strength() -> Note:
    """Return the note on a failure load of zero that the bond has no part in."""
    text = "The held loads alone exceed a strength of the beam or the plate, before any other load acts."
    return Note("held-loads-fail", text)


def _of_held_loads(debond: Debond) -> Iterator[Note]:
    if debond.is_held:
        text = (
            "The held loads alone take the plate off, before any other load acts. The bond bears"
            f" {debond.factor:.0%} of them. Held loads are prestress, temperature, moisture and shrinkage."
        )
        yield Note("held-loads-fail", text)
        return
    unloaded = debond.states[0]
    apart = debond.specimen.length_apart(unloaded)
    if apart >= 1:
        yield Note("held-loads-debond", f"The held loads alone debond {apart:.0f} mm of the plate.")
    elif unloaded.damage.max() > debond.specimen.interface.shape.first_damage:
        text = "The held loads alone damage the bond. Repeated cycles of them are not analysed."
        yield Note("held-loads-damage", text)


def _of_pull_test(debond: Debond, law: BondLaw) -> Iterator[Note]:
    peak = debond.peak.state
    softening = (peak.damage > 0) & (peak.damage < 1)
    slip, opening = debond.specimen.plane.areas[softening] @ np.abs(peak.jump[softening])
    if _lacking(law) and opening > _NOTABLE_OPENING * slip:
        text = f"This joint opens as well as slips, so it may fail at a lower load. Give {_lacking(law)}."
        yield Note("joint-opens", text, "bond")


def _force_ahead_of_the_tip(debond: Debond) -> Array:
    """Return the bonded plate's force at the highest load, a little way from the tip towards the key section."""
    specimen, bonded = debond.specimen, debond.specimen.bonded
    tip, reach = specimen.plane.x[debond.peak.tip], 2 * specimen.lengths.transfer
    ahead = np.clip(bonded.key, tip - reach, tip + reach)
    return bonded.held_force(ahead) + debond.factor * bonded.raised_force(ahead)


def _of_beam(debond: Debond, at_failure: BondState) -> Iterator[Note]:
    """Yield the notes on a beam's debond, as far as it comes before the failure. A strength may be reached first."""
    if debond.outcome == Outcome.GRADUAL and at_failure.factor >= debond.factor:
        text = (
            "This debond is gradual, and its load has no peak. The debonding load is that at which the plate counts as"
            " off: it has lost its anchorage, or half of its bond, or half of its force where it bridges no crack."
        )
        yield Note("gradual-debond", text)
    if debond.start.factor < _NOTABLY_EARLY * at_failure.factor:
        apart = debond.specimen.length_apart(at_failure)
        text = (
            f"A debond starts at a load factor of {debond.start.factor:.3g}, and {apart:.0f} mm of the bond are apart"
            " at the failure load. A debond that stops in this slow analysis may run on in a real beam."
        )
        yield Note("early-debond", text)
    if _force_ahead_of_the_tip(debond) < 0:
        text = "The plate is in compression where it debonds. It may buckle away sooner, which is not analysed."
        yield Note("plate-in-compression", text)


def of_the_debond(
    debond: Debond, at_failure: BondState, law: BondLaw, error: float, tolerance: float
) -> Iterator[Note]:
    """Yield the notes on the way in which the plate comes off, and on the error of that load."""
    yield from _of_held_loads(debond)
    if debond.outcome == Outcome.LOST:
        text = (
            f"The debond could not be followed beyond a load factor of {debond.factor:.3g}, so the debonding load is"
            " not known. A strength is reached before that, and the failure load holds."
        )
        yield Note("lost-path", text)
    elif not debond.is_held:
        yield from _of_pull_test(debond, law) if debond.specimen.case.loads.pull else _of_beam(debond, at_failure)
    if error > tolerance:
        load = "failure load" if debond.outcome == Outcome.LOST else "debonding load"
        text = f"FE did not reach the tolerance of {tolerance:g}; the error of the {load} is about {error:.2g}."
        yield Note("tolerance-missed", text)
