"""Notes that an elastic result lies beyond the strength of the beam or the plate, or that the concrete has cracked."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bondline import Case, SolveError
from bondline.beam.concrete import concrete_layers, is_concrete
from bondline.beam.fibres import BeamSections, PlateSections
from bondline.beam.first_yield import CheckedSections, beam_strengths
from bondline.beam.places import place
from bondline.curve import Array, Curve
from bondline.notes import Note, gathered

from .cracked import FirstCrack, first_crack, past_yield, when_it_cracks

CHECKED = ("beam.strength", "beam.compressive_strength", "plate.strength", "plate.yield_strength")
"""The keys of the strengths that `past_strength` checks."""
_ELASTIC_STRAIN = 1.1e-3
"""Mild steel yields at this strain. Hardly any metal or timber beam stops being elastic below it."""
_CONCRETE_POISSON = 0.25
"""A material with a larger Poisson's ratio may well be timber with rods in it."""


def _beam_stresses(sections: CheckedSections, factor: float, plate_force: Curve | None) -> Array:
    if plate_force is None:
        return sections.stresses_without_slip(factor)
    return sections.stresses(factor, plate_force)


def _plate_stress(case: Case, factor: float, plate_force: Curve | None) -> float:
    if plate_force is not None:
        return float(np.abs(PlateSections(case).stresses(factor, plate_force)).max())
    force = BeamSections(case).force_without_slip(factor)
    return float(np.abs(force).max()) / (case.plate.width * case.plate.thickness)


def largest_stresses(case: Case, factor: float, plate_force: Curve | None = None) -> tuple[float, float]:
    """Return the size (MPa) of the largest stress in the beam, and of the plate's largest force over its area.

    Args:
        case: A plated beam or a pull test. Its load at bonding and its free strains count.
        factor: Multiplies the mechanical load.
        plate_force: FE's force in the plate at that factor. Without it, the plate is taken not to slip.
    """
    in_beam = _beam_stresses(CheckedSections(case), factor, plate_force)
    return float(np.abs(in_beam).max()), _plate_stress(case, factor, plate_force)


def _cracked_concrete(case: Case, first: FirstCrack) -> Note:
    text = when_it_cracks(case, first, f"{abs(first.load) / 1e3:,.1f} kN, which this case passes")
    text += " The elastic stresses are those of a beam that does not crack, so they do not describe a test."
    if case.beam.bars:
        text += " `bondline failure` follows the cracks."
    if not case.beam.concrete and min(layer.constants.nu12 for layer in concrete_layers(case)) > _CONCRETE_POISSON:
        text += " If the beam is not concrete, give beam.strength."
    return Note("concrete-cracked", text)


def past_first_crack(case: Case) -> Iterator[Note]:
    """Yield a note if the concrete is cracked under the case's loads, and another if its bars then yield."""
    first = first_crack(case)
    if not first or first.factor >= 1:
        return
    yield _cracked_concrete(case, first)
    with suppress(SolveError):  # the cracked section has no equilibrium
        yield from gathered([past_yield(case)])


def _past_beam_strength(case: Case, factor: float, plate_force: Curve | None, when: str) -> Iterator[Note]:
    strengths = beam_strengths(case)
    if not strengths:
        return
    sections = CheckedSections(case)
    stresses = _beam_stresses(sections, factor, plate_force)
    used = strengths.used(stresses)
    section, fibre = np.unravel_index(used.argmax(), used.shape)
    if used[section, fibre] <= 1:
        return
    stress = stresses[section, fibre]
    key, strength = "beam.strength", strengths.tension
    if stress < 0 and case.beam.compressive_strength:
        key, strength = "beam.compressive_strength", strengths.compression
    text = (
        f"{when} the beam stands at {abs(stress):.0f} MPa, above {key} = {strength:g} MPa, at"
        f" {place(case, float(sections.x[section]))}. This elastic result does not hold there."
    )
    if plate_force is None and case.beam.notches:
        text += " Without FE the plate is not taken to bridge a notch, so the real stress there is lower."
    yield Note("past-strength", text, key)


def _past_plate_strength(case: Case, factor: float, plate_force: Curve | None, when: str) -> Iterator[Note]:
    strengths = {"plate.strength": case.plate.strength, "plate.yield_strength": case.plate.yield_strength}
    if not any(strengths.values()):
        return
    stress = _plate_stress(case, factor, plate_force)
    for key, strength in strengths.items():
        if strength and stress > strength:
            text = f"{when} the plate stands at {stress:.0f} MPa, above {key} = {strength:g} MPa."
            yield Note("past-strength", f"{text} This elastic result does not hold there.", key)


def past_strength(case: Case, factor: float | None = None, plate_force: Curve | None = None) -> Iterator[Note]:
    """Yield a note for each strength that is passed.

    Args:
        case: A plated beam or a pull test.
        factor: A factor on the mechanical load that a study has found. Without it, the case's own loads are checked.
            At such a factor, a beam that has no strength gets a note if it may well have passed it.
        plate_force: FE's force in the plate under those loads. Without it, the plate is taken not to slip.
    """
    if factor is None:
        times, when = 1.0, "Under these loads"
    else:
        times, when = factor, f"At {factor:.3g} times the mechanical load"
    yield from _past_beam_strength(case, times, plate_force, when)
    yield from _past_plate_strength(case, times, plate_force, when)
    if factor and not (case.beam.strength or is_concrete(case)):
        stress, _ = largest_stresses(case, times, plate_force)
        if stress > _ELASTIC_STRAIN * case.beam.material.constants().E1:
            text = f"{when} the beam stands at {stress:.0f} MPa, so it may fail first."
            yield Note("no-beam-strength", f"{text} Give beam.strength to check that.", "beam.strength")
