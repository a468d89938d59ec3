"""Values that are valid, but more likely meant in another unit."""

from collections.abc import Iterator

from bondline.notes import Note
from bondline.reading.schema import Table

from .case import Case
from .loads import BeforeBonding, Loads, Precracking
from .materials import FibrePly, Graded

# Below these a modulus in MPa is more likely one in GPa. Rubbery adhesives are real, so they get more room.
_SOFTEST = {"beam": 500.0, "plate": 500.0, "adhesive": 20.0}
_ACROSS_THE_FIBRES = 25
"""A shear modulus, or a modulus across the fibres, may be this many times lower still."""
_STIFFEST = 2e6
TOUGHEST = 20.0
"""Above this, a toughness in N/mm is more likely one in J/m²."""
_LEAST_FORCE = 1000.0
"""A force below this may be one in kN, if it is also small for the beam at hand."""
_LEAST_STRENGTH = 10.0
"""A strength of fibres below this is more likely one in GPa."""
_LONGEST_SLIP = 20.0
"""The last slip of a bond law above this is more likely one in µm."""
_SPECIFIED_STRENGTHS = {"concrete_strength": (8, 250), "yield_strength": (150, 2500), "stirrup_strength": (150, 2500)}
"""Below its range (MPa) a specified strength is more likely one in ksi, and above it one in psi."""


def _mistake(key: str, remark: str) -> Note:
    return Note("unlikely-value", f"{key} {remark}", key)


def _too_small(key: str, value: float, unit: str, larger_unit: str) -> Note:
    return _mistake(key, f'= {value:g} {unit} is very small: did you mean "{value:g} {larger_unit}"?')


def _in_material(key: str, material: Table, softest: float) -> Iterator[Note]:
    if isinstance(material, FibrePly):
        yield from _in_material(f"{key}.fibre", material.fibre, softest)
        yield from _in_material(f"{key}.matrix", material.matrix, _SOFTEST["adhesive"])
        return
    if isinstance(material, Graded):
        yield from _in_material(f"{key}.inner", material.inner, softest)
        yield from _in_material(f"{key}.outer", material.outer, softest)
        return
    for name, given in vars(material).items():
        if given is None or not name.startswith(("E", "G", "alpha", "beta", "shrinkage")):
            continue
        value = max(given) if isinstance(given, tuple) else given
        remark = _on_constant(name, value, softest)
        if remark:
            yield _mistake(f"{key}.{name}", f"= {value:g} {remark}")


def _on_constant(name: str, value: float, softest: float) -> str | None:
    """Say what is unlikely about one constant of a material, if anything is."""
    if name == "shrinkage" and value < 0:
        return "makes it swell: a contraction is positive here"
    if name.startswith("alpha") and abs(value) > 1e-3:
        return f"per °C is very large: did you mean {value:g}e-6?"
    if name.startswith("beta") and abs(value) > 2:
        return "is very large: it is the strain over the moisture change, both in one unit"
    if name.startswith(("E", "G")):
        if name not in ("E", "E1"):
            softest /= _ACROSS_THE_FIBRES
        if value < softest:
            return f'MPa is very soft: did you mean "{value:g} GPa"?'
        if value > _STIFFEST:
            return f'MPa is stiffer than diamond: did you mean "{value:g} Pa"?'
    return None


def _in_bars(case: Case) -> Iterator[Note]:
    section = case.beam.section
    for index, bar in enumerate(case.beam.bars):
        key = f"beam.bars.{index}"
        yield from _in_material(key, bar, _SOFTEST["plate"])
        if not 1e-5 < bar.area / section.area < 0.2:
            yield _mistake(f"{key}.area", f"= {bar.area:g} mm² is unlikely in this section: check its unit")
        if bar.height < section.depth / 200:
            yield _mistake(f"{key}.height", f"= {bar.height:g} mm is almost on the soffit: did you mean metres?")


def _in_loads(case: Case, key: str, loads: Loads | BeforeBonding | Precracking, factor: float) -> Iterator[Note]:
    span, section, whole = case.beam.span, case.beam.section, case.beam_section
    moment_at_1_mpa = section.second_moment / section.centroid
    for index, load in enumerate(loads.points):
        if 0 < abs(load.force) < min(_LEAST_FORCE, 0.4 * moment_at_1_mpa / span):
            yield _too_small(f"{key}.points.{index}.force", load.force, "N", "kN")
        if 0 < load.at < span / 500:
            remark = f'= {load.at:g} mm is almost on the support: did you mean "{load.at:g} m"?'
            yield _mistake(f"{key}.points.{index}.at", remark)
    moment = abs(loads.udl * factor) * span**2 / 8
    if moment * whole.lever / whole.bending_stiffness > 0.05:
        remark = f"= {loads.udl:g} N/mm strains the beam by over 5%: check its unit and the beam's modulus"
        yield _mistake(f"{key}.udl", remark)


def _in_exposure(case: Case) -> Iterator[Note]:
    loads, profile = case.loads, case.loads.temperature_profile
    hottest = {"loads.temperature_change": loads.temperature_change}
    if profile:
        hottest["loads.temperature_profile"] = max(profile.change)
        if profile.height[-1] < case.beam.section.depth / 200:
            remark = f"ends at {profile.height[-1]:g} mm: did you mean metres?"
            yield _mistake("loads.temperature_profile.height", remark)
    for key, change in hottest.items():
        if change > 250:
            yield _mistake(key, f"reaches {change:g} °C: it is a change since bonding, not a temperature in kelvin")
    wet = loads.moisture_change
    if abs(wet) > 0.25:
        remark = f'= {wet:g} is {wet:.0%}, which is very large: did you mean "{wet:g} %"?'
        yield _mistake("loads.moisture_change", remark)


def _in_forces(case: Case) -> Iterator[Note]:
    plate, loads = case.plate, case.loads
    if 0 < abs(plate.prestress) < min(_LEAST_FORCE, 2 * plate.width * plate.thickness):
        yield _too_small("plate.prestress", plate.prestress, "N", "kN")
    forces = {}
    if loads.pull and loads.factor == 1:  # With a factor it may be a unit load.
        forces["loads.pull.force"] = loads.pull.force
    if case.test and case.test.failure_load:
        forces["test.failure_load"] = case.test.failure_load
    if plate.anchors:
        forces["plate.anchors.capacity"] = plate.anchors.capacity
    least = _LEAST_FORCE
    if not case.is_control:
        least = min(least, 5e-5 * case.plate_section.axial_stiffness)
    for key, force in forces.items():
        if force < least:
            yield _too_small(key, force, "N", "kN")
    if loads.pull and loads.factor < 0:
        remark = "is negative, so the plate is pushed and not pulled. It may buckle, which is not analysed"
        yield _mistake("loads.factor", remark)


def _in_strengths(case: Case) -> Iterator[Note]:
    concrete, bond = case.beam.concrete, case.bond
    strengths = {"plate.strength": case.plate.strength}
    strengths |= {f"beam.wraps.{index}.strength": wrap.strength for index, wrap in enumerate(case.beam.wraps)}
    if case.design:
        strengths["design.plate_strength"] = case.design.plate_strength
        strengths["design.wrap_strength"] = case.design.wrap_strength
    for key, strength in strengths.items():
        if strength and strength < _LEAST_STRENGTH:
            yield _too_small(key, strength, "MPa", "GPa")

    toughnesses: dict[str, float | None] = {}
    if bond:
        toughnesses["bond.shear_toughness"] = bond.shear_toughness
        toughnesses["bond.tensile_toughness"] = bond.tensile_toughness
        if bond.slip and bond.slip[-1] > _LONGEST_SLIP:
            yield _mistake("bond.slip", f"ends at {bond.slip[-1]:g} mm, which is very long: did you mean µm?")
    if concrete:
        toughnesses["beam.concrete.toughness"] = concrete.toughness
        if concrete.ft > concrete.strength / 3:
            remark = f"= {concrete.ft:g} MPa is very large: it is about a tenth of the strength"
            yield _mistake("beam.concrete.tensile_strength", remark)
        softest = min(layer.constants.E1 for layer in case.layers)
        if softest > 80e3:
            yield _mistake("beam.concrete", f"says that the beam is concrete, but its modulus is {softest / 1e3:g} GPa")
    for key, toughness in toughnesses.items():
        if toughness and toughness > TOUGHEST:
            yield _mistake(key, f'= {toughness:g} N/mm is very large: did you mean "{toughness:g} J/m2"?')


def _in_design(case: Case) -> Iterator[Note]:
    for name, (least, most) in _SPECIFIED_STRENGTHS.items():
        strength = getattr(case.design, name, None)
        if strength and strength < least:
            yield _too_small(f"design.{name}", strength, "MPa", "ksi")
        if strength and strength > most:
            yield _mistake(f"design.{name}", f'= {strength:g} MPa is very large: did you mean "{strength:g} psi"?')


def _in_lengths(case: Case) -> Iterator[Note]:
    beam, end_distance = case.beam, max(case.plate.end_distances)
    if 0 < end_distance < min(1.0, beam.span / 2000):
        yield _mistake("plate.end_distance", f"= {end_distance:g} mm is almost nothing: did you mean metres?")
    for index, notch in enumerate(beam.notches):
        if notch.at < beam.span / 500:
            remark = f'= {notch.at:g} mm is almost on the support: did you mean "{notch.at:g} m"?'
            yield _mistake(f"beam.notches.{index}.at", remark)
    for index, wrap in enumerate(beam.wraps):
        if wrap.end < beam.span / 500:
            yield _too_small(f"beam.wraps.{index}.end", wrap.end, "mm", "m")
    if beam.span < 2 * beam.section.depth and not case.loads.pull:
        text = f"beam.span = {beam.span:g} mm is under twice the depth, where beam theory does not hold"
        yield Note("deep-beam", text, "beam.span")


def unit_mistakes(case: Case) -> Iterator[Note]:
    """Yield a note on each unlikely value, which names its key."""
    for key, material in case.materials.items():
        part = key.partition(".")[0]
        yield from _in_material(key, material, _SOFTEST[part])
    for index, wrap in enumerate(case.beam.wraps):
        yield from _in_material(f"beam.wraps.{index}", wrap, _SOFTEST["plate"])
    yield from _in_bars(case)
    loads = case.loads
    yield from _in_loads(case, "loads", loads, loads.factor)
    if loads.before_bonding:
        yield from _in_loads(case, "loads.before_bonding", loads.before_bonding, 1.0)
    if loads.precracking:
        yield from _in_loads(case, "loads.precracking", loads.precracking, 1.0)
    yield from _in_exposure(case)
    yield from _in_forces(case)
    yield from _in_strengths(case)
    yield from _in_design(case)
    yield from _in_lengths(case)
