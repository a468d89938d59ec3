"""What the cracking analysis describes. Every other key is refused by name."""

from collections.abc import Iterator

from bondline import Case, InputError, Isotropic

from .layout import cover
from .loading import bends

_NOT_DESCRIBED = "is not part of the cracking analysis"


def _undescribed(case: Case) -> Iterator[tuple[str, object, str]]:
    """Each key that cannot be used, whether the case has it, and what to do instead."""
    beam, adhesive, bond = case.beam, case.adhesive, case.bond
    by_loads = "; the beam is cracked by loads.before_bonding instead"
    by_concrete = "; the cover breaks by beam.concrete.tensile_strength and toughness instead"
    yield "loads.pull", case.loads.pull, ""
    yield "beam.damage", beam.damage, by_loads
    yield "beam.damage_zones", beam.damage_zones, by_loads
    yield "beam.strength", beam.strength, "; give beam.concrete.strength"
    yield "beam.material.creep", beam.material.creep, ""
    yield "adhesive.material.creep", adhesive.material.creep, ""
    yield "adhesive.material.shrinkage", adhesive.material.shrinkage, ""
    yield "adhesive.fillet", adhesive.fillet, ""
    yield "plate.taper", case.plate.taper, ""
    yield "bond.tensile_strength", bond and bond.tensile_strength, by_concrete
    yield "bond.tensile_toughness", bond and bond.tensile_toughness, by_concrete


def _check_beam(case: Case) -> None:
    beam = case.beam
    if not beam.concrete or not beam.bars:
        raise InputError(
            "is missing, and the cracking analysis needs it", "beam.bars" if beam.concrete else "beam.concrete"
        )
    if beam.section.shape not in ("rectangle", "T"):
        raise InputError(
            'must be "rectangle" or "T" for the cracking analysis', "beam.section.shape", beam.section.shape
        )
    if case.statics.is_redundant:
        raise InputError("must be two pinned ends or a cantilever for the cracking analysis", "beam.ends", beam.ends)
    if not isinstance(beam.material, Isotropic):
        raise InputError("must be isotropic for the cracking analysis: give E and nu", "beam.material")
    if beam.concrete.law == "mazars" and case.beam_constants.nu12 < 0.1:
        raise InputError("must be at least 0.1 for Mazars' law, in which it causes the crushing", "beam.material.nu")
    if beam.span < 2 * beam.section.depth:
        raise InputError("must be at least twice the depth for the cracking analysis", "beam.span", beam.span)


def _check_loads(case: Case) -> None:
    """Loads press on the top face. One that pulled on it would only tear the surface off."""
    for table, statics in (("loads", case.statics), ("loads.before_bonding", case.statics_at_bonding)):
        loads = {"udl": statics.udl} | {f"points.{k}.force": point.force for k, point in enumerate(statics.points)}
        for key, load in loads.items():
            if load < 0:
                raise InputError("must act downward for the cracking analysis", f"{table}.{key}")
    if not bends(case.statics):
        raise InputError("must have a udl or points that bend the beam, for the failure analysis to raise", "loads")


def _check_tension_side(case: Case) -> None:
    """The loads must stretch the plate's face, and bars must lie near it."""
    if case.plate.face != (stretched := "top" if "fixed" in case.beam.ends else "bottom"):
        raise InputError(f'must be "{stretched}", the face that the loads stretch', "plate.face", case.plate.face)
    if cover(case) >= case.beam.section.depth / 2:
        raise InputError("must have a level in the plate's half of the depth for the cracking analysis", "beam.bars")


def check_scope(case: Case) -> None:
    """Raise an InputError that names the first key which the cracking analysis cannot follow."""
    for key, given, advice in _undescribed(case):
        if given:
            raise InputError(_NOT_DESCRIBED + advice, key)
    _check_beam(case)
    _check_loads(case)
    _check_tension_side(case)
