"""Warnings about a case that is valid but probably not what its author meant."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bondline.limits import exceeds
from bondline.reading.keys import canonical
from bondline.reading.schema import Table

from .case import Case
from .concrete import is_concrete, layers_with_strength
from .materials import FibrePly, Graded, Isotropic, Ply, TemperatureTable
from .slips import unit_slips

_FAILURE_ONLY = "it changes no elastic stress, and is for `bondline failure` and `sweep --failure`"


class Idle(NamedTuple):
    """A key whose value, whatever it is, cannot change the results of its case."""

    key: str
    reason: str
    given: object = False
    """Whether the case has it in a way that suggests a mistake. An unused expansion from a data sheet is none."""


def _ingredients(case: Case) -> dict[str, Table]:
    """The bars and the materials in use by their keys, with each one that is mixed from two replaced by those."""
    found: dict[str, Table] = {}
    for key, material in case.materials.items():
        if isinstance(material, FibrePly | Graded):
            found |= {f"{key}.{name}": part for name, part in material if isinstance(part, Isotropic)}
        else:
            found[key] = material
    return found | {f"beam.bars.{index}": bar for index, bar in enumerate(case.beam.bars)}


def _coefficients(tables: dict[str, Table], name: str) -> dict[str, float | None]:
    """Every alpha or every beta that the tables may have, by its key."""
    return {
        f"{key}.{field}": vars(table)[field]
        for key, table in tables.items()
        for field in ((f"{name}1", f"{name}2") if isinstance(table, Ply) else (name,))
        if field in vars(table)
    }


def _idle_exposure(case: Case, tables: dict[str, Table]) -> Iterator[Idle]:
    loads, tabulated = case.loads, isinstance(case.adhesive.material, TemperatureTable)
    alphas, betas = _coefficients(tables, "alpha"), _coefficients(tables, "beta")
    if not tabulated:
        reason = "only an adhesive with a table over temperature uses it"
        yield Idle("loads.reference_temperature", reason, loads.reference_temperature != 20)
    if not (loads.temperature_change or loads.temperature_profile):
        yield from (Idle(key, "the temperature does not change") for key in alphas)
    if not (tabulated or any(alphas.values())):
        for name in ("temperature_change", "temperature_profile"):
            yield Idle(f"loads.{name}", "no material has a thermal expansion (alpha)", getattr(loads, name))
    if not loads.moisture_change:
        forgotten = "moisture_change" not in loads.model_fields_set  # a 0 is meant, as in a sweep's first case
        yield from (Idle(key, "there is no loads.moisture_change", forgotten and beta) for key, beta in betas.items())
    if not any(betas.values()):
        yield Idle("loads.moisture_change", "no material has a swelling coefficient (beta)", loads.moisture_change)


def _idle_loads(case: Case) -> Iterator[Idle]:
    loads = case.loads
    if not (loads.udl or loads.pull or any(load.force for load in loads.points)):
        yield Idle("loads.factor", "it multiplies only udl, points and a pull, and there is none", loads.factor != 1)
    if not loads.factor:
        yield from (Idle(f"loads.{name}", "loads.factor is 0") for name in ("udl", "points", "pull.force"))
    for index in (index for index, load in enumerate(loads.points) if not load.force):
        yield from (Idle(f"loads.points.{index}.{name}", "its force is 0") for name in ("at", "over"))


def _idle_materials(case: Case, tables: dict[str, Table]) -> Iterator[Idle]:
    plate, used = case.plate, case.materials
    if isinstance(plate.material, Isotropic | Graded):
        reason = (
            "plate.material is isotropic, so it has no fibre direction; give it as a ply, with E1, E2, G12 and nu12"
        )
        yield Idle("plate.layup", reason, plate.layup != (0,))
    if isinstance(plate.material, Graded) and plate.material.inner == plate.material.outer:
        yield Idle("plate.material.exponent", "the inner and the outer material are the same", True)
    if "beam.material" not in used:
        yield Idle("beam.material", "every layer has a material of its own", True)
    for key, material in used.items():
        if isinstance(material, FibrePly) and material.fibre_fraction in (0, 1):
            absent = "matrix" if material.fibre_fraction else "fibre"
            yield Idle(f"{key}.{absent}", f"fibre_fraction is {material.fibre_fraction:g}", True)
    for key, table in tables.items():
        if isinstance(table, Isotropic) and table.E and table.G:
            yield Idle(f"{key}.nu", "E and G are both given, and they govern")


def _idle_shapes(case: Case) -> Iterator[Idle]:
    beam, plate = case.beam, case.plate
    if plate.taper and not exceeds(plate.thickness, plate.taper.end_thickness):
        yield Idle("plate.taper.length", "the taper's end is as thick as the plate", True)
    for index, zone in enumerate(beam.damage_zones):
        others = beam.damage_zones[:index] + beam.damage_zones[index + 1 :]
        around = (o for o in others if o.start <= zone.start and zone.end <= o.end and zone.height <= o.height)
        if any(other.damage > zone.damage for other in around):
            yield Idle(f"beam.damage_zones.{index}", "it lies inside a zone with more damage", True)
        elif zone.damage == beam.damage and all(other.damage >= zone.damage for other in others):
            for name in ("start", "end", "height"):
                yield Idle(
                    f"beam.damage_zones.{index}.{name}", "the zone's damage is that of the whole beam", name == "height"
                )


def _of_cracking(case: Case) -> dict[str, object]:
    """The keys that only the cracking analysis uses, each with whether the case has it."""
    beam = case.beam
    return {
        "beam.stirrups": beam.stirrups,
        "beam.concrete.law": beam.concrete and beam.concrete.law != "rotating-crack",
        **{f"beam.bars.{index}.diameter": bar.diameter for index, bar in enumerate(beam.bars)},
    }


def _of_failure(case: Case) -> dict[str, object]:
    """The keys that only a failure analysis uses, each with whether the case has it."""
    beam, plate = case.beam, case.plate
    return {
        "bond": case.bond,
        "plate.strength": plate.strength,
        "plate.yield_strength": plate.yield_strength,
        "beam.strength": beam.strength,
        "beam.concrete.toughness": beam.concrete and beam.concrete.toughness,
        **_of_cracking(case),
        "test": case.test,
    }


def _idle_strengths(case: Case) -> Iterator[Idle]:
    beam = case.beam
    if not (beam.concrete and beam.bars) or case.loads.pull:
        reason = "it is for the cracking analysis, which needs a beam with beam.concrete and beam.bars"
        yield from (Idle(key, reason, given) for key, given in _of_cracking(case).items())
    for index, bar in enumerate(beam.bars) if beam.bars and (case.loads.pull or not is_concrete(case)) else ():
        yield Idle(f"beam.bars.{index}.yield_strength", "bars are checked only in a concrete beam", bar.yield_strength)


def _idle(case: Case) -> list[Idle]:
    """In every command."""
    tables = _ingredients(case)
    of_materials = *_idle_materials(case, tables), *_idle_exposure(case, tables)
    return [*of_materials, *_idle_shapes(case), *_idle_loads(case), *_idle_strengths(case)]


def _creeps(case: Case) -> bool:
    return any(layer.constants.creep for layer in case.layers)


def idle_keys(case: Case, failure: bool = False) -> dict[str, str]:
    """The dotted keys that cannot change the elastic stresses, or with `failure` the failure load, and why not."""
    found = {}
    if not failure:
        limits = ["beam.concrete", *(f"beam.bars.{index}.yield_strength" for index in range(len(case.beam.bars)))]
        found = dict.fromkeys(limits, "a strength changes no elastic stress") | dict.fromkeys(
            _of_failure(case), _FAILURE_ONLY
        )
        if not _creeps(case):
            found["loads.before_bonding"] = "the bare beam carries that load, and it does not creep"
    return found | {each.key: each.reason for each in _idle(case)}


def no_effect(cases: Iterable[Case], key: str, failure: bool = False) -> str | None:
    """A warning if a key that varies between the cases has no effect in any of them."""
    key, reasons = canonical(key), []
    for case in cases:
        found = idle_keys(case, failure).items()
        reasons.append(next((reason for idle, reason in found if f"{key}.".startswith(f"{idle}.")), None))
    return f"Varying {key} has no effect: {reasons[0]}." if reasons and all(reasons) else None


def failure_only(case: Case, checked: Iterable[str] = ()) -> str | None:
    """What an elastic command says of the keys that it neither uses nor has `checked`, if `failure` would use them."""
    others = {*checked, *(each.key for each in _idle_strengths(case))}
    keys = [key for key, given in _of_failure(case).items() if given and key not in others]
    return f"Only `bondline failure` uses {', '.join(keys)}." if keys else None


def _omissions(case: Case) -> Iterator[str]:
    loads = case.loads
    for key, material in case.materials.items() if loads.temperature_change or loads.temperature_profile else ():
        if not material.has_expansion:
            effect = ". An epoxy's 30e-6 to 60e-6 can change the peel by half" if key == "adhesive.material" else ""
            yield f"{key} lacks a thermal expansion (alpha); what is absent is taken as 0{effect}"
    if loads.moisture_change and any((betas := _coefficients(_ingredients(case), "beta")).values()):
        # Metals, fibres and concrete may well be meant not to swell. Polymers and timber do.
        plies = tuple(key for key, material in case.materials.items() if isinstance(material, Ply))
        absent = [key for key, beta in betas.items() if beta is None]
        if absent := [key for key in absent if key.startswith(("adhesive", *plies)) or ".matrix." in key]:
            yield f"{', '.join(absent)}: the swelling is not given, and is taken as 0"


def _unchecked_layers(case: Case) -> Iterator[str]:
    checked = layers_with_strength(case) if case.beam.strength else case.layers
    if others := sorted({layer.constants.E1 for layer in case.layers if layer not in checked}):
        moduli = " and ".join(f"{modulus / 1e3:.3g}" for modulus in others)
        yield f"beam.strength is that of beam.material. The stress in the layers of {moduli} GPa is not checked"


def _overstressed_jack(case: Case) -> Iterator[str]:
    plate = case.plate
    stress, limit = plate.prestress / (plate.width * plate.thickness), plate.yield_strength or plate.strength
    if limit and stress > limit:
        yield f"plate.prestress is {stress:.0f} MPa, so the plate passes its {limit:g} MPa before it is bonded"


def _clipped_loads(case: Case) -> Iterator[str]:
    before = case.loads.before_bonding
    keyed = {f"loads.points.{index}": load for index, load in enumerate(case.loads.points)}
    keyed |= {f"loads.before_bonding.points.{k}": load for k, load in enumerate(before.points if before else ())}
    for key, load in keyed.items():
        start, end = load.extent(case.beam.span, case.beam.overhang)
        if load.force and abs((start + end) / 2 - load.at) > 1e-9 * case.beam.span:
            yield (
                f"{key} is spread over {load.over:g} mm, which reaches past the beam's end. FE puts its"
                f" whole force on the rest, so it acts at {(start + end) / 2:g} mm and not at {load.at:g} mm"
            )


def case_warnings(case: Case) -> tuple[str, ...]:
    """Likely unit slips, omissions and keys without an effect, each naming its key."""
    warnings = [
        *unit_slips(case),
        *_omissions(case),
        *_unchecked_layers(case),
        *_overstressed_jack(case),
        *_clipped_loads(case),
    ]
    warnings += [f"{each.key} has no effect: {each.reason}" for each in _idle(case) if each.given]
    earlier = case.loads.before_bonding and case.statics_at_bonding.strips
    if earlier and not (_creeps(case) or case.beam.strength or is_concrete(case)):  # else it has some effect
        warnings.append("loads.before_bonding has no effect on the bond: the bare beam carries it, and does not creep")
    return tuple(warnings)
