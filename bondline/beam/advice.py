"""Warnings about a case that is valid but probably not what its author meant."""

from collections.abc import Iterator

from bondline.reading.schema import Table

from .case import Case
from .materials import AdhesiveMaterial, FibrePly, Graded, PlateMaterial

# Below these a modulus in MPa is more likely one in GPa. Rubbery adhesives are real, so they get more room.
_SOFTEST = {"beam": 500.0, "plate": 500.0, "adhesive": 20.0}
_STIFFEST = 2e6


def _material_slips(key: str, material: Table, softest: float) -> Iterator[str]:
    if isinstance(material, FibrePly):
        yield from _material_slips(f"{key}.fibre", material.fibre, softest)
        yield from _material_slips(f"{key}.matrix", material.matrix, _SOFTEST["adhesive"])
        return
    if isinstance(material, Graded):
        yield from _material_slips(f"{key}.inner", material.inner, softest)
        yield from _material_slips(f"{key}.outer", material.outer, softest)
        return
    for name, given in material:
        value = max(given) if isinstance(given, tuple) else given
        if value is None or not name.startswith(("E", "G", "alpha")):
            continue
        least = softest if name in ("E", "E1") else softest / 25
        if name.startswith("alpha") and abs(value) > 1e-3:
            yield f"{key}.{name} = {value:g} per °C is very large: did you mean {value:g}e-6?"
        elif name[0] in "EG" and value < least:
            yield f'{key}.{name} = {value:g} MPa is very soft: did you mean "{value:g} GPa"?'
        elif name[0] in "EG" and value > _STIFFEST:
            yield f'{key}.{name} = {value:g} MPa is stiffer than diamond: did you mean "{value:g} Pa"?'


def materials(case: Case) -> dict[str, PlateMaterial | AdhesiveMaterial]:
    """Those that are in use, by key."""
    layers = {
        f"beam.section.layers.{index}.material" if band.material else "beam.material": band.material
        or case.beam.material
        for index, band in enumerate(case.beam.section.bands)
    }
    return {**layers, "plate.material": case.plate.material, "adhesive.material": case.adhesive.material}


def _unit_slips(case: Case) -> Iterator[str]:
    for key, material in materials(case).items():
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
    section, whole = beam.section, case.beam_section
    moment_at_1_mpa = section.second_moment / section.centroid
    for index, load in enumerate(loads.points):
        if 0 < abs(load.force) < min(1000, 0.4 * moment_at_1_mpa / beam.span):
            yield f'loads.points.{index}.force = {load.force:g} N is very small: did you mean "{load.force:g} kN"?'
        if 0 < load.at < beam.span / 500:
            yield f'loads.points.{index}.at = {load.at:g} mm is almost on the support: did you mean "{load.at:g} m"?'
    if abs(loads.udl * loads.factor) * beam.span**2 / 8 * whole.lever > 0.05 * whole.bending_stiffness:
        yield f"loads.udl = {loads.udl:g} N/mm strains the beam by over 5%: check its unit and the beam's modulus"
    if 0 < max(plate.end_distances) < min(1.0, beam.span / 2000):
        yield f"plate.end_distance = {max(plate.end_distances):g} mm is almost nothing: did you mean metres?"
    if beam.span < 2 * section.depth:
        yield f"beam.span = {beam.span:g} mm is under twice the depth, where beam theory does not hold"


def case_warnings(case: Case) -> tuple[str, ...]:
    """Likely unit slips and omissions, each naming its key."""
    warnings = list(_unit_slips(case))
    for key, material in materials(case).items() if case.loads.temperature_change else ():
        if not material.has_expansion:
            effect = ". An epoxy's 30e-6 to 60e-6 can change the peel by half" if key == "adhesive.material" else ""
            warnings.append(f"{key} lacks a thermal expansion (alpha); what is absent is taken as 0{effect}")
    return tuple(warnings)
