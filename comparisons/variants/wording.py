"""Case keys and their values as a reader would name them."""

from collections.abc import Mapping
from typing import Any

from comparisons.text import unit_of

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
    "layers": "layer",
    "layup": "ply",
    "bearings": "bearing",
    "damage_zones": "damage zone",
}


def name_of(key: str) -> str:
    """adhesive.material.E is "adhesive modulus E". Items of a list are counted from 1."""
    *owners, last = key.split(".")
    parts = [*(part for part in owners if part not in ("material", "section", "loads")), last]
    words = (str(int(part) + 1) if part.isdecimal() else _PARTS.get(part, part.replace("_", " ")) for part in parts)
    return _WHOLE.get(key) or " ".join(words)


def heading_of(key: str) -> str:
    name = name_of(key)
    return name[0].upper() + name[1:] + (f" ({unit_of(key)})" if unit_of(key) else "")


def value_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    return "none" if value is None else str(value).replace('"', "")[:60]


def quantity_text(key: str, value: Any) -> str:
    unit = unit_of(key) if isinstance(value, float) else ""
    return f"{float(f'{value:.4g}'):.8g}{' ' * (unit != '°')}{unit}" if unit else value_text(value)[:30]


def variant_text(values: Mapping[str, Any]) -> str:
    """One variant in words, such as "temperature change -25 K, plate thickness 2 mm"."""
    return ", ".join(f"{name_of(key)} {quantity_text(key, value)}" for key, value in values.items())
