"""Case keys and their values as a reader would name them."""

from collections.abc import Mapping
from typing import Any

from comparisons.text import capitalised, short, unit_of

from .typed_units import in_unit

_WHOLE = {
    "beam.span": "span",
    "beam.ends": "supports",
    "beam.ends.0": "left support",
    "beam.ends.1": "right support",
    "plate.end_distance": "plate end distance",
    "plate.end_distance.0": "left plate end distance",
    "plate.end_distance.1": "right plate end distance",
    "loads.before_bonding.udl": "uniform load before bonding",
    "test.failure_load": "measured failure load",
    "plate.layup": "fibre angle",
    "plate.material.exponent": "plate grading exponent",
    "loads.factor": "load factor",
    "beam.concrete.strength": "concrete strength",
    "loads.precracking.udl": "uniform load that cracked the beam",
}
_PARTS = {
    "E": "modulus E",
    "E1": "modulus E1",
    "E2": "modulus E2",
    "G": "shear modulus G",
    "G12": "shear modulus G12",
    "nu": "Poisson's ratio ν",
    "nu12": "Poisson's ratio ν12",
    "nu23": "Poisson's ratio ν23",
    "alpha": "expansion α",
    "alpha1": "expansion α1",
    "alpha2": "expansion α2",
    "beta": "swelling β",
    "beta1": "swelling β1",
    "beta2": "swelling β2",
    "creep": "creep coefficient",
    "gaps": "gap",
    "before_bonding": "before bonding:",
    "udl": "uniform load",
    "at": "position",
    "over": "spread",
    "points": "point load",
    "bars": "bar level",
    "stirrups": "stirrup",
    "layers": "layer",
    "layup": "ply",
    "bearings": "bearing",
    "damage_zones": "damage zone",
    "notches": "notch",
    "anchors": "anchor",
    "wraps": "wrap",
    "precracking": "precracking:",
}
_UNSAID = ("material", "section", "loads")
"""The tables of a case that a reader does not name."""
_ONLY_IN_THE_BEAM = ("notches", "wraps", "damage_zones", "bars", "stirrups", "concrete", "bearings")


def name_of(key: str) -> str:
    """Name a key in words: adhesive.material.E is "adhesive modulus E". Items of a list are counted from 1."""
    if key in _WHOLE:
        return _WHOLE[key]
    *tables, last = key.split(".")
    if tables[1:2] and tables[1] in _ONLY_IN_THE_BEAM:
        del tables[0]
    words = []
    for part in [*(table for table in tables if table not in _UNSAID), last]:
        if part.isdecimal():
            words.append(str(int(part) + 1))
        else:
            words.append(_PARTS.get(part, part.replace("_", " ")))
    return " ".join(words)


def title_of(key: str) -> str:
    """Name a key with a capital letter."""
    return capitalised(name_of(key))


def heading_of(key: str, unit: str = "") -> str:
    """Name a key for an axis or a column, with the unit that it was typed in, or else the case file's own."""
    unit = unit or unit_of(key)
    if not unit:
        return title_of(key)
    return f"{title_of(key)} ({unit})"


def value_text(key: str, value: Any, unit: str = "") -> str:
    """Write a value for the column that `heading_of(key, unit)` heads."""
    if isinstance(value, float):
        return short(in_unit(key, value, unit), 6)
    if value is None:
        return "none"
    return str(value).replace('"', "")[:60]


def quantity_text(key: str, value: Any, unit: str = "", is_difference: bool = False) -> str:
    """Write a value with the unit that it was typed in, or else the case file's own. Numbers get four digits.

    A difference of two values, such as a standard deviation, is not shifted by the zero of a unit such as °F.
    """
    shown_unit = unit or unit_of(key)
    if not (isinstance(value, float) and shown_unit):
        return value_text(key, value)[:30]
    converted = in_unit(key, value, unit)
    if is_difference:
        converted -= in_unit(key, 0.0, unit)
    rounded = float(f"{converted:.4g}")
    if shown_unit == "°":
        return f"{short(rounded)}°"
    return f"{short(rounded)} {shown_unit}"


def variant_text(values: Mapping[str, Any], units: Mapping[str, str] | None = None) -> str:
    """Describe one variant, such as "temperature change -25 °C, plate thickness 2 mm". `units` are its plan's."""
    units = units or {}
    return ", ".join(f"{name_of(key)} {quantity_text(key, value, units.get(key, ''))}" for key, value in values.items())
