"""Warnings that an elastic result lies beyond the strength of the beam or the plate, by the transformed section."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bondline import Case, SolveError
from bondline.beam.concrete import is_concrete, layers_with_strength

from .cracked import Sections, along_span, first_crack, past_yield

CHECKED = ("beam.strength", "plate.strength", "plate.yield_strength")
_ELASTIC_STRAIN = 1.1e-3
"""Mild steel yields at this strain. Hardly any metal or timber beam stops being elastic below it."""


def largest_stresses(case: Case, factor: float) -> tuple[float, float]:
    """The size (MPa) of the largest stress in the beam, and of the plate's largest force over its area.

    The mechanical load is multiplied by the factor. The load at bonding and the free strains count.
    """
    if case.loads.pull:
        pull = abs(factor * case.total_load)
        return pull / case.beam.section.area, pull / (case.plate.width * case.plate.thickness)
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


def past_first_crack(case: Case) -> Iterator[str]:
    """Warnings if a beam that the case gives as reinforced or as concrete is cracked under its loads."""
    if not (case.beam.bars or case.beam.concrete) or not (first := first_crack(case)) or first.factor >= 1:
        return
    when = f"at {abs(first.load) / 1e3:.3g} kN" if first.factor else "under the held loads"
    yield (
        f"The concrete first cracks {when}, and the load is {abs(case.total_load) / 1e3:.3g} kN. Elastic stresses are"
        " those of a beam that does not crack. `bondline failure` follows the cracks."
    )
    with suppress(SolveError):  # the cracked section has no equilibrium
        yield from filter(None, [past_yield(case)])


def past_strength(case: Case, factor: float | None = None) -> Iterator[str]:
    """A warning for each strength that is passed under the case's loads, or at a factor that a study has found.

    At such a factor, a beam that has no strength gets a warning if it may well have passed it.
    """
    beam, plate = case.beam, case.plate
    if not (factor or beam.strength or plate.strength or plate.yield_strength):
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
    if beam.strength and beam.damage_zones and in_beam <= beam.strength:
        yield "beam.strength is checked here without the damage zones. `bondline failure` counts them."
    if factor and not (beam.strength or is_concrete(case)) and in_beam > _ELASTIC_STRAIN * case.beam_constants.E1:
        yield f"{when} the beam stands at {in_beam:.0f} MPa, so it may fail first. Give beam.strength to check that."
