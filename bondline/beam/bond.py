"""The bond law of a case: what the case gives, completed by a published law."""

from bondline.errors import InputError

from .case import Case
from .concrete import concrete_layers
from .materials import TemperatureTable
from .strength import Bond, BondLaw, lu, xia_teng

GIVEN, LU, XIA_TENG, CONCRETE = "given", "Lu et al. (2005)", "Xia and Teng (2005)", "the concrete's own"
_NUMBERS = ("shear_strength", "tensile_strength", "shear_toughness", "tensile_toughness")
_SOFTEST_METAL, _ROOM_TEMPERATURE = 60e3, 20.0


def cold_shear_modulus(case: Case) -> float:
    """The adhesive's shear modulus (MPa) without the softening above room temperature, at which its strength holds."""
    material = case.adhesive.material
    if isinstance(material, TemperatureTable):
        return material.constants_at(min(case.bond_temperature, _ROOM_TEMPERATURE)).G12
    return case.adhesive_constants.G12


def _published(case: Case, given: Bond) -> dict[str, tuple[float, str]]:
    """The value and the source of each key that a law offers for the bonded face."""
    face, concrete = case.layers[0], case.beam.concrete
    if concrete and face in concrete_layers(case):
        strength, _, toughness = lu(case.plate.width / face.width, concrete.ft)
        return {
            "shear_strength": (strength, LU),
            "shear_toughness": (toughness, LU),
            "tensile_strength": (concrete.ft, CONCRETE),
            "tensile_toughness": (concrete.Gf, CONCRETE),
        }
    if given.tensile_strength and face.constants.E1 >= _SOFTEST_METAL:
        strength, toughness = xia_teng(given.tensile_strength, cold_shear_modulus(case), case.adhesive.thickness)
        return {"shear_strength": (strength, XIA_TENG), "shear_toughness": (toughness, XIA_TENG)}
    return {}


def bond_law(case: Case) -> BondLaw:
    """The bond's strengths and toughnesses. A key that is needed, and that no law gives, is refused by name."""
    given = case.bond or Bond()
    known = _published(case, given)
    known |= {key: (getattr(given, key), GIVEN) for key in _NUMBERS if getattr(given, key) is not None}
    if given.curve:
        known["shear_strength"] = given.curve.strength, GIVEN
        known["shear_toughness"] = given.curve.toughness, GIVEN
    for key in _NUMBERS:
        if key not in known and not (case.loads.pull and key.startswith("tensile")):
            advice = "on concrete, beam.concrete gives it"
            advice += "; on a metal, bond.tensile_strength does" if key.startswith("shear") else ""
            raise InputError(f"is missing, and a failure load needs it; {advice}", f"bond.{key}")
    values = {key: value for key, (value, _) in known.items()}
    return BondLaw(
        values["shear_strength"],
        values.get("tensile_strength"),
        values["shear_toughness"],
        values.get("tensile_toughness"),
        {key: known[key][1] for key in _NUMBERS if key in known},
        given.curve,
    )
