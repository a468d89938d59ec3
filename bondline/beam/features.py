"""What a case has beyond the plain beam. Every method declares what it makes of each; see `coverage`.

The plain beam is a simply supported rectangle of one isotropic material under a uniform load. Its plate is isotropic,
centred, as wide as the beam and underneath it.
"""

from collections.abc import Callable
from enum import Enum
from typing import Self

from .case import Case
from .materials import Graded, Isotropic, TemperatureTable

PLAIN_KEYS = (
    *("format", "title", "loads.udl", "loads.factor"),
    *("beam.span", "beam.section.width", "beam.section.depth", "adhesive.thickness"),
    *("plate.thickness", "material.E", "material.G", "material.nu"),
)
"""The keys that every method reads. `material` stands for a material in any place."""


def _value(case: Case, key: str) -> object:
    """Return the value of a dotted key, or None if a table on the way to it is absent."""
    found: object = case
    for name in key.split("."):
        found = getattr(found, name, None)
    return found


def _table(key: str, names: str) -> tuple[str, ...]:
    """Return a table's own key, and then the keys inside it."""
    return key, *(f"{key}.{name}" for name in names.split())


def _loads(key: str) -> tuple[str, ...]:
    return _table(key, "udl points.force points.at points.over")


def _is_laminate(case: Case) -> bool:
    return not isinstance(case.plate.material, Isotropic | Graded)


def _has_angled_plies(case: Case) -> bool:
    return _is_laminate(case) and any(angle % 180 for angle in case.plate.layup)


def _has_temperature_profile(case: Case) -> bool:
    profile = case.loads.temperature_profile
    return profile is not None and any(profile.change)


def _has_load_at_bonding(case: Case) -> bool:
    before = case.loads.before_bonding
    return before is not None and (before.udl != 0 or any(point.force for point in before.points))


def _is_precracked(case: Case) -> bool:
    earlier = case.loads.precracking
    return earlier is not None and (earlier.udl != 0 or any(point.force for point in earlier.points))


def _has_mixed_layers(case: Case) -> bool:
    return any(band.material for band in case.beam.section.bands)


def _beam_shrinks(case: Case) -> bool:
    return any((band.material or case.beam.material).shrinkage for band in case.beam.section.bands)


def _beam_creeps(case: Case) -> bool:
    return any((band.material or case.beam.material).creep for band in case.beam.section.bands)


class Feature(Enum):
    """Something that a case may have.

    Each is defined by its words, the keys of the case file that belong to it, and a test of whether a case has it.
    Without a test, a case has it if the first key is given and is not zero.
    """

    keys: tuple[str, ...]
    _test: Callable[[Case], object] | None

    def __new__(cls, words: str, keys: tuple[str, ...] = (), test: Callable[[Case], object] | None = None) -> Self:
        feature = object.__new__(cls)
        feature._value_ = words
        feature.keys = keys
        feature._test = test
        return feature

    # The kind of case.
    CONTROL_BEAM = "a beam without a plate", ("plate",), lambda case: case.is_control
    PULL_TEST = "a pull test", _table("loads.pull", "force held free_length")

    # The beam.
    I_SECTION = (
        "an I-section",
        ("beam.section.shape", "beam.section.flange_thickness", "beam.section.web_thickness"),
        lambda case: case.beam.section.shape == "I",
    )
    T_SECTION = "a T-section", ("beam.section.shape",), lambda case: case.beam.section.shape == "T"
    BOX_SECTION = (
        "a box section",
        ("beam.section.shape", "beam.section.wall_thickness"),
        lambda case: case.beam.section.shape == "box",
    )
    LAYERED_SECTION = (
        "a layered section",
        ("beam.section.shape", "beam.section.layers.width", "beam.section.layers.thickness"),
        lambda case: case.beam.section.shape == "layers",
    )
    MIXED_LAYERS = "layers of several materials", ("beam.section.layers",), _has_mixed_layers
    ORTHOTROPIC_BEAM = (
        "an orthotropic beam",
        ("beam.material",),
        lambda case: not isinstance(case.beam.material, Isotropic),
    )
    BARS = "bars", _table("beam.bars", "area height E alpha yield_strength diameter")
    STIRRUPS = "stirrups", _table("beam.stirrups", "area spacing yield_strength")
    DAMAGE = "a damaged beam", ("beam.damage",)
    DAMAGE_ZONES = "damage zones", _table("beam.damage_zones", "start end height damage")
    NOTCHES = "notches", _table("beam.notches", "at depth")

    # The supports.
    BEARINGS = "bearings", _table("beam.bearings", "length overhang")
    CANTILEVER = "a cantilever", ("beam.ends",), lambda case: "free" in case.beam.ends
    REDUNDANT_SUPPORT = "a propped fixed end", ("beam.ends",), lambda case: set(case.beam.ends) == {"fixed", "pinned"}

    # The plate and its adhesive.
    NARROW_PLATE = (
        "a plate narrower than the beam",
        ("plate.width",),
        lambda case: 0 < case.plate.width < case.bonded_width,
    )
    OFF_CENTRE_PLATE = (
        "a plate that is not centred",
        ("plate.end_distance",),
        lambda case: len(set(case.plate.end_distances)) > 1,
    )
    TOP_PLATE = (
        "a plate on the top face",
        ("plate.face",),
        lambda case: case.plate.face == "top" and not case.is_control,
    )
    LAMINATE = (
        "an orthotropic plate",
        ("plate.material", *_table("material", "E1 E2 G12 nu12 nu23 fibre matrix fibre_fraction")[1:]),
        _is_laminate,
    )
    ANGLED_PLIES = "plies at an angle", ("plate.layup",), _has_angled_plies
    GRADED_PLATE = (
        "a graded plate",
        ("plate.material", *_table("material", "inner outer exponent porosity")[1:]),
        lambda case: isinstance(case.plate.material, Graded),
    )
    PRESTRESS = "prestress", ("plate.prestress",)
    TAPER = "a taper", _table("plate.taper", "length end_thickness")
    FILLET = "a fillet", _table("adhesive.fillet", "length")
    GAPS = "gaps in the adhesive", _table("adhesive.gaps", "start end")
    ADHESIVE_TABLE = (
        "an adhesive that softens with heat",
        ("adhesive.material", "material.temperature", "loads.reference_temperature"),
        lambda case: isinstance(case.adhesive.material, TemperatureTable),
    )
    ANCHORS = "anchors", _table("plate.anchors", "length capacity slip")
    WRAPS = "wraps", _table("beam.wraps", "start end thickness E strength height coverage")

    # The loads and the free strains.
    POINT_LOADS = (
        "point loads",
        _table("loads.points", "force at over"),
        lambda case: case.loads.factor and any(point.force for point in case.loads.points),
    )
    LOAD_AT_BONDING = "a load at bonding", _loads("loads.before_bonding"), _has_load_at_bonding
    PRECRACKING = "precracking", _loads("loads.precracking"), _is_precracked
    TEMPERATURE = "temperature", ("loads.temperature_change", "material.alpha", "material.alpha1", "material.alpha2")
    TEMPERATURE_PROFILE = (
        "a temperature profile",
        _table("loads.temperature_profile", "height change"),
        _has_temperature_profile,
    )
    MOISTURE = "moisture", ("loads.moisture_change", "material.beta", "material.beta1", "material.beta2")
    BEAM_SHRINKAGE = "the beam's shrinkage", ("beam.material.shrinkage", "material.shrinkage"), _beam_shrinks
    BEAM_CREEP = "the beam's creep", ("beam.material.creep", "material.creep"), _beam_creeps
    ADHESIVE_SHRINKAGE = "the adhesive's shrinkage", ("adhesive.material.shrinkage",)
    ADHESIVE_CREEP = "the adhesive's creep", ("adhesive.material.creep",)

    # The strengths.
    CONCRETE = "concrete that cracks", _table("beam.concrete", "strength tensile_strength toughness law")
    BEAM_STRENGTH = "a strength of the beam", ("beam.strength",)
    COMPRESSIVE_STRENGTH = "a compressive strength of the beam", ("beam.compressive_strength",)
    PLATE_STRENGTH = "a strength of the plate", ("plate.strength",)
    YIELDING_PLATE = "a plate that yields", ("plate.yield_strength",)
    BOND_IN_SHEAR = (
        "a given bond in shear",
        ("bond", "bond.shear_strength", "bond.shear_toughness"),
        lambda case: case.bond and (case.bond.shear_strength or case.bond.shear_toughness),
    )
    BOND_TENSILE_STRENGTH = "a given tensile strength of the bond", ("bond.tensile_strength",)
    BOND_TENSILE_TOUGHNESS = "a given tensile toughness of the bond", ("bond.tensile_toughness",)
    MEASURED_BOND = "a bond law as points", ("bond.slip", "bond.shear")

    # Tables that one command reads.
    TEST = "a measured failure load", _table("test", "failure_load")
    FATIGUE = "a law of fatigue", _table("fatigue", "growth at_range exponent threshold lowest_factor final_depth")
    DESIGN = (
        "a design check",
        _table(
            "design",
            "code fibre exposure concrete_strength yield_strength plate_strength stirrup_strength wrap_strength"
            " dead_share dead_factor live_factor",
        ),
    )

    @property
    def words(self) -> str:
        """The feature as a reader names it, such as "a T-section"."""
        return str(self.value)

    @property
    def key(self) -> str:
        """The dotted key by which errors and notes name it."""
        return self.keys[0]

    def is_in(self, case: Case) -> bool:
        """Return whether the case has this feature."""
        if self._test:
            return bool(self._test(case))
        return bool(_value(case, self.key))


def features(case: Case) -> tuple[Feature, ...]:
    """Return what the case has beyond the plain beam. A control beam has none of the plate's features."""
    if case.is_control:
        case = case.without_plate()
    return tuple(feature for feature in Feature if feature.is_in(case))
