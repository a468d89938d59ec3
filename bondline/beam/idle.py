"""Keys whose value cannot change the results of their case, and the reason for each."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bondline.limits import exceeds
from bondline.notes import Note
from bondline.reading.keys import canonical
from bondline.reading.schema import Table

from .case import Case
from .concrete import is_concrete
from .coverage import OF_OTHER_COMMANDS, REPAIRS
from .materials import FibrePly, Graded, Isotropic, Ply, TemperatureTable

_FAILURE_ONLY = "it changes no elastic stress, and is for `bondline failure` and `sweep --failure`"


class Idle(NamedTuple):
    """A key whose value, whatever it is, cannot change the results of its case."""

    key: str
    reason: str
    given: object = False
    """Whether the case has it in a way that suggests a mistake. An unused expansion from a data sheet is none."""


def _ingredients(case: Case) -> dict[str, Table]:
    """Return the bars and the materials in use by their keys. A material that is mixed from two gives those two."""
    found: dict[str, Table] = {}
    for key, material in case.materials.items():
        if isinstance(material, FibrePly | Graded):
            found |= {f"{key}.{name}": part for name, part in material if isinstance(part, Isotropic)}
        else:
            found[key] = material
    for index, bar in enumerate(case.beam.bars):
        found[f"beam.bars.{index}"] = bar
    return found


def coefficients(case: Case, name: str) -> dict[str, float | None]:
    """Return every alpha or every beta that the case's materials may have, by its key."""
    found: dict[str, float | None] = {}
    for key, table in _ingredients(case).items():
        fields = [f"{name}1", f"{name}2"] if isinstance(table, Ply) else [name]
        found |= {f"{key}.{field}": vars(table)[field] for field in fields if field in vars(table)}
    return found


def _idle_exposure(case: Case) -> Iterator[Idle]:
    loads, tabulated = case.loads, isinstance(case.adhesive.material, TemperatureTable)
    alphas, betas = coefficients(case, "alpha"), coefficients(case, "beta")
    if not tabulated:
        reason = "only an adhesive with a table over temperature uses it"
        yield Idle("loads.reference_temperature", reason, loads.reference_temperature != 20)
    if not (loads.temperature_change or loads.temperature_profile):
        for key in alphas:
            yield Idle(key, "the temperature does not change")
    if not (tabulated or any(alphas.values())):
        reason = "no material has a thermal expansion (alpha)"
        yield Idle("loads.temperature_change", reason, loads.temperature_change)
        yield Idle("loads.temperature_profile", reason, loads.temperature_profile)
    if not loads.moisture_change:
        # A 0 that was typed is meant, as in a sweep's first case.
        forgotten = "moisture_change" not in loads.model_fields_set
        for key, beta in betas.items():
            yield Idle(key, "there is no loads.moisture_change", forgotten and beta)
    if not any(betas.values()):
        yield Idle("loads.moisture_change", "no material has a swelling coefficient (beta)", loads.moisture_change)


def _idle_loads(case: Case) -> Iterator[Idle]:
    loads = case.loads
    if not (loads.udl or loads.pull or any(load.force for load in loads.points)):
        yield Idle("loads.factor", "it multiplies only udl, points and a pull, and there is none", loads.factor != 1)
    if not loads.factor:
        for key in ("loads.udl", "loads.points", "loads.pull.force"):
            yield Idle(key, "loads.factor is 0")
    for index, load in enumerate(loads.points):
        if not load.force:
            yield Idle(f"loads.points.{index}.at", "its force is 0")
            yield Idle(f"loads.points.{index}.over", "its force is 0")


def _idle_materials(case: Case) -> Iterator[Idle]:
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
    for key, table in _ingredients(case).items():
        if isinstance(table, Isotropic) and table.E and table.G:
            yield Idle(f"{key}.nu", "E and G are both given, and they govern")


def _idle_shapes(case: Case) -> Iterator[Idle]:
    beam, plate = case.beam, case.plate
    if plate.taper and not exceeds(plate.thickness, plate.taper.end_thickness):
        yield Idle("plate.taper.length", "the taper's end is as thick as the plate", True)
    for index, zone in enumerate(beam.damage_zones):
        key = f"beam.damage_zones.{index}"
        others = beam.damage_zones[:index] + beam.damage_zones[index + 1 :]
        around = [o for o in others if o.start <= zone.start and zone.end <= o.end and zone.height <= o.height]
        if any(other.damage > zone.damage for other in around):
            yield Idle(key, "it lies inside a zone with more damage", True)
        elif zone.damage == beam.damage and all(other.damage >= zone.damage for other in others):
            for name in ("start", "end", "height"):
                yield Idle(f"{key}.{name}", "the zone's damage is that of the whole beam", name == "height")


def _of_cracking(case: Case) -> dict[str, object]:
    """Return the keys that only the cracking analysis uses, each with whether the case has it."""
    beam = case.beam
    return {
        "beam.stirrups": beam.stirrups,
        "beam.concrete.law": beam.concrete and beam.concrete.law != "rotating-crack",
        **{f"beam.bars.{index}.diameter": bar.diameter for index, bar in enumerate(beam.bars)},
    }


def _of_failure(case: Case) -> dict[str, object]:
    """Return the strengths and other keys that only a failure analysis uses, each with whether the case has it."""
    beam, plate = case.beam, case.plate
    return {
        "bond": case.bond,
        "plate.strength": plate.strength,
        "plate.yield_strength": plate.yield_strength,
        "beam.strength": beam.strength,
        "beam.compressive_strength": beam.compressive_strength,
        "beam.concrete.toughness": beam.concrete and beam.concrete.toughness,
        **_of_cracking(case),
        "test": case.test,
    }


def _idle_strengths(case: Case) -> Iterator[Idle]:
    beam = case.beam
    if case.loads.pull or not (beam.concrete and beam.bars):
        reason = "it is for the cracking analysis, which needs a beam with beam.concrete and beam.bars"
        for key, given in _of_cracking(case).items():
            if key == "beam.stirrups" and case.design:  # the design check counts them, and needs no mean strength
                continue
            yield Idle(key, reason, given)
    if case.loads.pull or not is_concrete(case):
        for index, bar in enumerate(beam.bars):
            reason = "bars are checked only in a concrete beam"
            yield Idle(f"beam.bars.{index}.yield_strength", reason, bar.yield_strength)


def _idle_design(case: Case) -> Iterator[Idle]:
    if case.design and not case.beam.stirrups:
        yield Idle("design.stirrup_strength", "there are no beam.stirrups", case.design.stirrup_strength)
    if case.design and not case.beam.wraps:
        yield Idle("design.wrap_strength", "there are no beam.wraps", case.design.wrap_strength)


def _idle_in_every_command(case: Case) -> list[Idle]:
    return [
        *_idle_materials(case),
        *_idle_exposure(case),
        *_idle_shapes(case),
        *_idle_loads(case),
        *_idle_strengths(case),
        *_idle_design(case),
    ]


def _creeps(case: Case) -> bool:
    return any(layer.constants.creep for layer in case.layers)


def given_in_vain(case: Case) -> Iterator[Note]:
    """Yield a note on each key that the case gives, and that has no effect in any command."""
    for idle in _idle_in_every_command(case):
        if idle.given:
            yield Note("no-effect", f"{idle.key} has no effect: {idle.reason}", idle.key)
    loaded_at_bonding = case.loads.before_bonding and case.statics_at_bonding.strips
    if loaded_at_bonding and not (_creeps(case) or case.beam.strength or case.beam.notches or is_concrete(case)):
        text = "loads.before_bonding has no effect on the bond: the bare beam carries it, and does not creep"
        yield Note("no-effect", text, "loads.before_bonding")


def idle_keys(case: Case, failure: bool = False) -> dict[str, str]:
    """Return the dotted keys that cannot change the elastic stresses, or the failure load, each with the reason."""
    reasons = {feature.key: "it is for another command" for feature in OF_OTHER_COMMANDS}
    if not failure:
        reasons["beam.concrete"] = "a strength changes no elastic stress"
        for index in range(len(case.beam.bars)):
            reasons[f"beam.bars.{index}.yield_strength"] = "a strength changes no elastic stress"
        reasons |= dict.fromkeys(_of_failure(case), _FAILURE_ONLY)
        reasons |= {feature.key: "only `bondline failure` and `sweep --failure` model it" for feature in REPAIRS}
        if not (_creeps(case) or case.beam.notches):
            reasons["loads.before_bonding"] = "the bare beam carries that load, and it does not creep"
    return reasons | {idle.key: idle.reason for idle in _idle_in_every_command(case)}


def _reason_if_idle(case: Case, key: str, failure: bool) -> str | None:
    for idle, reason in idle_keys(case, failure).items():
        if key == idle or key.startswith(f"{idle}."):
            return reason
    return None


def no_effect(cases: Iterable[Case], key: str, failure: bool = False) -> Note | None:
    """Return a note if a key that varies between the cases has no effect in any of them."""
    key = canonical(key)
    reasons = [_reason_if_idle(case, key, failure) for case in cases]
    if not reasons or not all(reasons):
        return None
    return Note("no-effect", f"Varying {key} has no effect: {reasons[0]}.", key)


def failure_only(case: Case, checked: Iterable[str] = ()) -> Note | None:
    """Return an elastic command's note on the keys that `failure` would use, but for those that it has `checked`."""
    others = {*checked, *(idle.key for idle in _idle_strengths(case))}
    keys = [key for key, given in _of_failure(case).items() if given and key not in others]
    if not keys:
        return None
    return Note("failure-only", f"Only `bondline failure` uses {', '.join(keys)}.", keys[0])
