"""Warnings that an elastic result lies beyond the strength of the beam or the plate, by the transformed section."""

from collections.abc import Iterator

import numpy as np

from bondline import Case
from bondline.beam.concrete import is_concrete, layers_with_strength

from .cracked import Sections, along_span

CHECKED = ("beam.strength", "plate.strength", "plate.yield_strength")
_ELASTIC_STRAIN = 1.1e-3
"""Mild steel yields at this strain. Hardly any metal or timber beam stops being elastic below it."""


def largest_stresses(case: Case, factor: float) -> tuple[float, float]:
    """The size (MPa) of the largest stress in the beam, and of the plate's largest force over its area.

    The mechanical load is multiplied by the factor. The load at bonding and the free strains count.
    """
    at, statics = along_span(case), case.statics
    dead = case.statics_at_bonding.moment(at)
    sections = Sections(case, at, before := Sections(case, at).balanced(dead))
    state = sections.balanced(dead + factor * statics.moment(at) + (1 - factor) * statics.unloaded.moment(at))
    checked = [layer.constants for layer in layers_with_strength(case)]
    own = [layer for layer, _ in sections.layers if layer.constants in checked]
    faces = ((layer, y) for layer in own for y in (layer.bottom, layer.top))
    in_beam = [sections.modulus(layer) * sections.stretch(state, layer.constants, y) for layer, y in faces]
    plated = (at >= case.plate_start) & (at <= case.plate_start + case.plate_length)
    plate, (e, kappa) = case.plate_section, (state - before)[:, plated]
    force = plate.axial_stiffness * (e + kappa * (case.adhesive.thickness + plate.lever) - case.plate_free.strain)
    return float(np.abs(in_beam).max()), float(np.abs(force).max()) / (case.plate.width * case.plate.thickness)


def past_strength(case: Case, factor: float | None = None) -> Iterator[str]:
    """A warning for each strength that is passed under the case's loads, or at a factor that a study has found.

    At such a factor, a beam that has no strength gets a warning if it may well have passed it.
    """
    beam, plate = case.beam, case.plate
    if case.loads.pull or not (factor or beam.strength or plate.strength or plate.yield_strength):
        return
    in_beam, in_plate = largest_stresses(case, 1.0 if factor is None else factor)
    when = "Under these loads" if factor is None else f"At {factor:.3g} times the mechanical load"
    limits = (in_beam, beam.strength), (in_plate, plate.strength), (in_plate, plate.yield_strength)
    for key, (stress, strength) in zip(CHECKED, limits, strict=True):
        if strength and stress > strength:
            yield (
                f"{when} the {key.partition('.')[0]} stands at {stress:.0f} MPa, above {key} = {strength:g} MPa. This"
                " elastic result does not hold there."
            )
    if factor and not (beam.strength or is_concrete(case)) and in_beam > _ELASTIC_STRAIN * case.beam_constants.E1:
        yield f"{when} the beam stands at {in_beam:.0f} MPa, so it may fail first. Give beam.strength to check that."
