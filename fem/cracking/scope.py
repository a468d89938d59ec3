"""What the cracking analysis describes. It refuses every other feature of a case by name."""

from bondline import Case, InputError, Note
from bondline.beam.coverage import EXPOSURES, FLAT_PLATES, OF_OTHER_COMMANDS, REPAIRS, Coverage
from bondline.beam.features import Feature

from .cells import cover
from .loading import bends

_BY_LOADS = "the beam is cracked by loads.precracking or loads.before_bonding instead"
_BY_CONCRETE = "the cover breaks by beam.concrete.tensile_strength and toughness instead"
_BY_STRENGTH = "give beam.concrete.strength"

COVERAGE = Coverage(
    "the cracking analysis",
    covers={
        *FLAT_PLATES,
        *EXPOSURES,
        *REPAIRS,
        Feature.CONTROL_BEAM,
        Feature.T_SECTION,
        Feature.CONCRETE,
        Feature.BARS,
        Feature.STIRRUPS,
        Feature.BEARINGS,
        Feature.CANTILEVER,
        Feature.PRESTRESS,
        Feature.GAPS,
        Feature.POINT_LOADS,
        Feature.LOAD_AT_BONDING,
        Feature.PLATE_STRENGTH,
        Feature.YIELDING_PLATE,
        Feature.BOND_IN_SHEAR,
        Feature.MEASURED_BOND,
    },
    unaffected_by={Feature.TEST},
    ignores=OF_OTHER_COMMANDS,
    advice={
        Feature.DAMAGE: _BY_LOADS,
        Feature.DAMAGE_ZONES: _BY_LOADS,
        Feature.NOTCHES: _BY_LOADS,
        Feature.BEAM_STRENGTH: _BY_STRENGTH,
        Feature.COMPRESSIVE_STRENGTH: _BY_STRENGTH,
        Feature.BOND_TENSILE_STRENGTH: _BY_CONCRETE,
        Feature.BOND_TENSILE_TOUGHNESS: _BY_CONCRETE,
        Feature.REDUNDANT_SUPPORT: "it takes two pinned ends or a cantilever",
        Feature.ORTHOTROPIC_BEAM: "give E and nu",
    },
)


def _check_beam(case: Case) -> None:
    beam = case.beam
    if not beam.concrete:
        raise InputError("is missing, and the cracking analysis needs it", "beam.concrete")
    if not beam.bars:
        raise InputError("is missing, and the cracking analysis needs it", "beam.bars")
    if beam.concrete.law == "mazars" and case.beam_constants.nu12 < 0.1:
        raise InputError("must be at least 0.1 for Mazars' law, in which it causes the crushing", "beam.material.nu")
    if beam.span < 2 * beam.section.depth:
        raise InputError("must be at least twice the depth for the cracking analysis", "beam.span", beam.span)


def _check_loads(case: Case) -> None:
    """Loads press on the top face. One that pulled on it would only tear the surface off."""
    tables = {
        "loads": case.statics,
        "loads.before_bonding": case.statics_at_bonding,
        "loads.precracking": case.statics_of_precracking,
    }
    for table, statics in tables.items():
        loads = {"udl": statics.udl}
        loads |= {f"points.{number}.force": point.force for number, point in enumerate(statics.points)}
        for key, load in loads.items():
            if load < 0:
                raise InputError("must act downward for the cracking analysis", f"{table}.{key}")
    if not bends(case.statics):
        raise InputError("must have a udl or points that bend the beam, for the failure analysis to raise", "loads")


def _check_tension_side(case: Case) -> None:
    """The loads must stretch the plate's face, and bars must lie near it."""
    stretched = "top" if "fixed" in case.beam.ends else "bottom"
    if case.plate.face != stretched:
        raise InputError(f'must be "{stretched}", the face that the loads stretch', "plate.face", case.plate.face)
    if cover(case) >= case.beam.section.depth / 2:
        rule = f"must have a level in the {stretched} half of the depth, which the loads stretch"
        raise InputError(rule, "beam.bars")


def check_scope(case: Case) -> tuple[Note, ...]:
    """Refuse the first key that the cracking analysis cannot follow, or else return the notes on the ignored ones."""
    left_out = COVERAGE.check(case)
    _check_beam(case)
    _check_loads(case)
    _check_tension_side(case)
    return left_out
