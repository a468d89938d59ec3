"""What each dotted case key holds, for code that varies keys without a valid case in hand."""

from bondline.errors import InputError, suggestion

from . import units
from .overrides import key_parts
from .schema import folded

_LENGTHS = "span width depth thickness flange_thickness web_thickness wall_thickness end_distance end_thickness length"
_BY_KIND: dict[units.Kind | None, str] = {
    units.LENGTH: f"{_LENGTHS} start end height at over overhang diameter spacing free_length slip growth final_depth",
    units.AREA: "area",
    units.STRESS: "E G E1 E2 G12 strength shear_strength tensile_strength yield_strength compressive_strength shear"
    " concrete_strength plate_strength stirrup_strength wrap_strength",
    units.INTENSITY: "at_range threshold",
    units.TOUGHNESS: "toughness shear_toughness tensile_toughness",
    units.RATIO: "nu nu12 nu23 damage fibre_fraction exponent porosity factor"
    " moisture_change beta beta1 beta2 shrinkage creep coverage lowest_factor dead_share dead_factor live_factor",
    units.EXPANSION: "alpha alpha1 alpha2",
    units.FORCE: "prestress force failure_load capacity",
    units.LINE_LOAD: "udl",
    units.TEMPERATURE: "temperature reference_temperature",
    units.TEMPERATURE_CHANGE: "temperature_change change",
    units.ANGLE: "layup",
    None: "format title beam adhesive plate loads section shape material fibre matrix damage_zones fillet taper points"
    " bars bearings layers ends face inner outer before_bonding temperature_profile gaps pull held bond concrete law"
    " stirrups test notches fatigue anchors wraps precracking design code exposure",
}
KINDS = {name: kind for kind, names in _BY_KIND.items() for name in names.split()}
_SPELLED = {folded(name): name for name in KINDS}


def is_known(name: str) -> bool:
    """Whether some table of a case has a key of this name."""
    return folded(name) in _SPELLED


def canonical(key: str) -> str:
    """The key as the manual spells it."""
    parts = key_parts(key)
    for part in parts:
        if not part.isdecimal() and not is_known(part):
            raise InputError(f"unknown key; {suggestion(part, KINDS) or 'see the case format'}", key[:80])
    return ".".join(_SPELLED.get(folded(part), part) for part in parts)


def kind_of(key: str) -> units.Kind | None:
    """The dimension of a canonical key; None for text and tables."""
    return next((KINDS[part] for part in reversed(key.split(".")) if part in KINDS), None)
