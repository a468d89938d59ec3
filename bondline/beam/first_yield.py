"""When a metal or timber beam reaches its strength, and the stresses of its outer fibres on the way there."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bondline.curve import Array, Curve

from .case import Case
from .concrete import concrete_layers, layers_with_strength
from .fibres import BeamSections

_NOTCH_LEVELS = 100
"""Shallower notches are tried at steps of the beam's depth over this number."""
_ZONE_LEVELS = 20
"""The same for lower damage zones. Their effect is smooth, so these steps find its worst to about 0.1%."""
_ALIKE = 0.99
"""A section that has this share of the worst stress tells the same story as the worst one."""


class Strengths(NamedTuple):
    """The stresses (MPa) that a material bears. Both are positive, and one that is not known is infinite."""

    tension: float
    compression: float

    def used(self, stresses: Array) -> Array:
        """The share of its strength that each stress uses."""
        return np.maximum(stresses / self.tension, -stresses / self.compression)

    def reached(self, before: Array, after: Array) -> tuple[float, int]:
        """How far from `before` towards `after`, or beyond, a strength is first reached; and at which section.

        Both have a row of stresses for each section.
        """
        change = after - before
        room = np.where(change > 0, self.tension - before, self.compression + before)
        shares = np.divide(room, np.abs(change), out=np.full(change.shape, np.inf), where=change != 0)
        shares[self.used(before) >= 1] = 0.0
        by_section = shares.reshape(len(shares), -1).min(axis=1)
        return float(by_section.min()), int(by_section.argmin())


def beam_strengths(case: Case) -> Strengths | None:
    """`beam.strength`, with `beam.compressive_strength` if that is given. None if the case has neither."""
    beam = case.beam
    tension = beam.strength or math.inf
    compression = beam.compressive_strength or tension
    if math.isinf(compression):
        return None
    return Strengths(tension, compression)


def _with_zones_up_to(case: Case, height: float) -> Case:
    zones = tuple(zone.model_copy(update={"height": min(zone.height, height)}) for zone in case.beam.damage_zones)
    return case.model_copy(update={"beam": case.beam.model_copy(update={"damage_zones": zones})})


class CheckedSections:
    """The sections that are held against the beam's strength. They give damage no credit for relieving the beam.

    An elastic section can gain from a loss. A notch that takes off most of a thin stem leaves a larger section modulus
    than a shallower one. A loss near the centroid moves the centroid towards the worst fibre, which gains up to 3%. And
    a damage zone in a propped beam can draw moment away from the worst section. So the same beam with shallower
    notches and with lower zones is checked too, and a deeper loss never gives more strength.

    Attributes:
        x: The position of each section, from the plate's left end (mm).
    """

    def __init__(self, case: Case) -> None:
        step = case.beam.section.depth / _NOTCH_LEVELS
        cuts = []
        for notch in case.beam.notches:
            depths = [notch.depth, *np.arange(step, notch.depth, step).tolist()]
            cuts += [(notch.at, depth) for depth in depths]
        self._beams = [BeamSections(case, cuts)]
        highest = max((zone.height for zone in case.beam.damage_zones), default=0.0)
        for height in np.arange(0, highest, case.beam.section.depth / _ZONE_LEVELS).tolist():
            self._beams.append(BeamSections(_with_zones_up_to(case, height), cuts=[]))
        self.x = np.concatenate([beam.x for beam in self._beams])

    def stresses(self, factor: float, plate_force: Curve | None) -> Array:
        """Return the stresses as `BeamSections.stresses` does. None leaves the beam bare."""
        return _stacked([beam.stresses(factor, plate_force) for beam in self._beams])

    def stresses_without_slip(self, factor: float) -> Array:
        """Return the stresses with a plate that does not slip, which stands in where FE has not been run."""
        return _stacked([beam.stresses(factor, beam.force_without_slip(factor)) for beam in self._beams])


def _stacked(stresses: list[Array]) -> Array:
    """Join the sections of several beams. One that has fewer fibres is filled up with zeros."""
    fibres = max(each.shape[1] for each in stresses)
    return np.vstack([np.pad(each, [(0, 0), (0, fibres - each.shape[1])]) for each in stresses])


class BareLimit(NamedTuple):
    """The factor on the mechanical load at which the bare beam reaches its strength, and the x where it does."""

    factor: float
    x: float


def bare_limit(case: Case) -> BareLimit | None:
    """None for a pull test, and for a beam without a strength or a load that could reach it."""
    strengths = beam_strengths(case)
    if case.loads.pull or not strengths:
        return None
    sections = CheckedSections(case)
    factor, section = strengths.reached(sections.stresses(0.0, None), sections.stresses(1.0, None))
    if math.isinf(factor):
        return None
    return BareLimit(factor, float(sections.x[section]))


@dataclass(frozen=True)
class FibreStress:
    """The stress of one fibre (MPa). Tension is positive, and the load at bonding counts in all three."""

    at_bonding: float
    bare: float
    """Under all the loads, if there were no plate."""
    plated: float | None
    """None in a control beam."""


@dataclass(frozen=True)
class SectionStresses:
    """The stresses of the top and the bottom fibre at one section. At a notch they are those of the net section."""

    x: float
    """From the plate's left end (mm)."""
    at: float
    """From the span's left end (mm)."""
    is_notched: bool
    top: FibreStress
    bottom: FibreStress


def is_metal_or_timber(case: Case) -> bool:
    """Whether the beam is of neither concrete nor a pull test's block. It may carry a concrete slab."""
    concrete = concrete_layers(case)
    return not case.loads.pull and not any(layer in concrete for layer in layers_with_strength(case))


def _worst(used: Array) -> int:
    """The section that uses the most of its strength. Of several that are equal, this is the middle one."""
    equal = np.flatnonzero(used >= used.max() * (1 - 1e-9))
    return int(equal[len(equal) // 2])


def fibre_stresses(case: Case, factor: float = 1.0, plate_force: Curve | None = None) -> tuple[SectionStresses, ...]:
    """The outer fibres' stresses at the plated beam's worst section, at the bare beam's, and at each notch.

    Args:
        case: Any case. One that is no metal or timber beam has no such sections.
        factor: Multiplies the mechanical load.
        plate_force: FE's force in the plate at that factor. Without it, the plate is taken not to slip.
    """
    if not is_metal_or_timber(case):
        return ()
    sections = BeamSections(case)
    force: Curve | Array | None = plate_force
    if case.is_control:
        force = None
    elif plate_force is None:
        force = sections.force_without_slip(factor)

    strengths = beam_strengths(case) or Strengths(1.0, 1.0)
    used_plated = strengths.used(sections.stresses(factor, force)).max(axis=1)
    used_bare = strengths.used(sections.stresses(factor, None)).max(axis=1)
    listed = [_worst(used_plated), *np.flatnonzero(sections.cut).tolist()]
    if used_bare[listed].max() < _ALIKE * used_bare.max():
        listed.append(_worst(used_bare))

    at_bonding = BeamSections(case, at_bonding=True).outer_stresses(0.0, None)
    bare, plated = sections.outer_stresses(factor, None), sections.outer_stresses(factor, force)

    def fibre(face: int, section: int) -> FibreStress:
        with_plate = None if case.is_control else float(plated[face][section])
        return FibreStress(float(at_bonding[face][section]), float(bare[face][section]), with_plate)

    return tuple(
        SectionStresses(float(sections.x[k]), float(sections.at[k]), bool(sections.cut[k]), fibre(0, k), fibre(1, k))
        for k in dict.fromkeys(listed)
    )
