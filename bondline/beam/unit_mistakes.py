"""Values that are valid, but more likely meant in another unit."""

from collections.abc import Iterator

from bondline.reading.schema import Table

from .case import Case
from .loads import BeforeBonding, Loads
from .materials import FibrePly, Graded

# Below these a modulus in MPa is more likely one in GPa. Rubbery adhesives are real, so they get more room.
_SOFTEST = {"beam": 500.0, "plate": 500.0, "adhesive": 20.0}
_STIFFEST = 2e6
TOUGHEST = 20.0
"""Above this, a toughness in N/mm is more likely one in J/m²."""


def _material_slips(key: str, material: Table, softest: float) -> Iterator[str]:
    if isinstance(material, FibrePly):
        yield from _material_slips(f"{key}.fibre", material.fibre, softest)
        yield from _material_slips(f"{key}.matrix", material.matrix, _SOFTEST["adhesive"])
        return
    if isinstance(material, Graded):
        yield from _material_slips(f"{key}.inner", material.inner, softest)
        yield from _material_slips(f"{key}.outer", material.outer, softest)
        return
    if (shrinkage := vars(material).get("shrinkage") or 0) < 0:
        yield f"{key}.shrinkage = {shrinkage:g} makes it swell: a contraction is positive here"
    for name, given in vars(material).items():
        if given is None or not name.startswith(("E", "G", "alpha", "beta")):
            continue
        value = max(given) if isinstance(given, tuple) else given
        least = softest if name in ("E", "E1") else softest / 25
        if name.startswith("alpha") and abs(value) > 1e-3:
            yield f"{key}.{name} = {value:g} per °C is very large: did you mean {value:g}e-6?"
        elif name.startswith("beta") and abs(value) > 2:
            yield f"{key}.{name} = {value:g} is very large: it is the strain over the moisture change, both in one unit"
        elif name[0] in "EG" and value < least:
            yield f'{key}.{name} = {value:g} MPa is very soft: did you mean "{value:g} GPa"?'
        elif name[0] in "EG" and value > _STIFFEST:
            yield f'{key}.{name} = {value:g} MPa is stiffer than diamond: did you mean "{value:g} Pa"?'


def _load_slips(case: Case, key: str, loads: Loads | BeforeBonding, factor: float) -> Iterator[str]:
    span, section, whole = case.beam.span, case.beam.section, case.beam_section
    moment_at_1_mpa = section.second_moment / section.centroid
    for index, load in enumerate(loads.points):
        if 0 < abs(load.force) < min(1000, 0.4 * moment_at_1_mpa / span):
            yield f'{key}.points.{index}.force = {load.force:g} N is very small: did you mean "{load.force:g} kN"?'
        if 0 < load.at < span / 500:
            yield f'{key}.points.{index}.at = {load.at:g} mm is almost on the support: did you mean "{load.at:g} m"?'
    if abs(loads.udl * factor) * span**2 / 8 * whole.lever > 0.05 * whole.bending_stiffness:
        yield f"{key}.udl = {loads.udl:g} N/mm strains the beam by over 5%: check its unit and the beam's modulus"


def _service_slips(case: Case) -> Iterator[str]:
    loads = case.loads
    if loads.before_bonding:
        yield from _load_slips(case, "loads.before_bonding", loads.before_bonding, 1.0)
    if (profile := loads.temperature_profile) and profile.height[-1] < case.beam.section.depth / 200:
        yield f"loads.temperature_profile.height ends at {profile.height[-1]:g} mm: did you mean metres?"
    changes = {"temperature_change": [loads.temperature_change], "temperature_profile": profile and profile.change}
    for name, values in changes.items():
        if (hottest := max(values or [0])) > 250:
            yield f"loads.{name} reaches {hottest:g} °C: it is a change since bonding, not a temperature in kelvin"
    if abs(wet := loads.moisture_change) > 0.25:
        yield f'loads.moisture_change = {wet:g} is {wet:.0%}, which is very large: did you mean "{wet:g} %"?'


def _strength_slips(case: Case) -> Iterator[str]:
    pull, test, concrete = case.loads.pull, case.test, case.beam.concrete
    pulled = pull.force if pull and case.loads.factor == 1 else None  # else it may be a unit load
    forces = {"loads.pull.force": pulled, "test.failure_load": test.failure_load if test else None}
    for key, force in forces.items():
        if force and force < min(1000, 5e-5 * case.plate_section.axial_stiffness):
            yield f'{key} = {force:g} N is very small: did you mean "{force:g} kN"?'
    if pull and case.loads.factor < 0:
        yield "loads.factor is negative, so the plate is pushed and not pulled. It may buckle, which is not analysed"
    if (strength := case.plate.strength) and strength < 10:
        yield f'plate.strength = {strength:g} MPa is very small: did you mean "{strength:g} GPa"?'
    if concrete and concrete.ft > concrete.strength / 3:
        yield f"beam.concrete.tensile_strength = {concrete.ft:g} MPa is very large: it is about a tenth of the strength"
    if concrete and (softest := min(layer.constants.E1 for layer in case.layers)) > 80e3:
        yield f"beam.concrete says that the beam is concrete, but its modulus is {softest / 1000:g} GPa"
    toughnesses = {f"bond.{name}": value for name, value in case.bond or () if name.endswith("toughness")}
    for key, value in (toughnesses | {"beam.concrete.toughness": concrete.toughness if concrete else None}).items():
        if value and value > TOUGHEST:
            yield f'{key} = {value:g} N/mm is very large: did you mean "{value:g} J/m2"?'


def unit_slips(case: Case) -> Iterator[str]:
    """A warning for each, which names its key."""
    for key, material in case.materials.items():
        yield from _material_slips(key, material, _SOFTEST[key.partition(".")[0]])
    for index, bar in enumerate(case.beam.bars):
        yield from _material_slips(f"beam.bars.{index}", bar, _SOFTEST["plate"])
        if not 1e-5 < bar.area / case.beam.section.area < 0.2:
            yield f"beam.bars.{index}.area = {bar.area:g} mm² is unlikely in this section: check its unit"
        if bar.height < case.beam.section.depth / 200:
            yield f"beam.bars.{index}.height = {bar.height:g} mm is almost on the soffit: did you mean metres?"
    plate, beam, loads = case.plate, case.beam, case.loads
    if 0 < abs(plate.prestress) < 2 * plate.width * plate.thickness and abs(plate.prestress) < 1000:
        yield f'plate.prestress = {plate.prestress:g} N is very small: did you mean "{plate.prestress:g} kN"?'
    yield from _load_slips(case, "loads", loads, loads.factor)
    yield from _service_slips(case)
    yield from _strength_slips(case)
    if 0 < max(plate.end_distances) < min(1.0, beam.span / 2000):
        yield f"plate.end_distance = {max(plate.end_distances):g} mm is almost nothing: did you mean metres?"
    if beam.span < 2 * beam.section.depth and not loads.pull:
        yield f"beam.span = {beam.span:g} mm is under twice the depth, where beam theory does not hold"
