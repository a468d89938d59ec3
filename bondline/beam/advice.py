"""Notes on a case that is valid, but probably not what its author meant."""

from collections.abc import Iterator

from bondline.notes import Note, gathered

from .case import Case
from .concrete import layers_with_strength
from .idle import coefficients, given_in_vain
from .materials import Ply
from .unit_mistakes import unit_mistakes


def _missing_expansions(case: Case) -> Iterator[Note]:
    if not (case.loads.temperature_change or case.loads.temperature_profile):
        return
    for key, material in case.materials.items():
        if not material.has_expansion:
            text = f"{key} lacks a thermal expansion (alpha); what is absent is taken as 0"
            if key == "adhesive.material":
                text += ". An epoxy's 30e-6 to 60e-6 can change the peel by half"
            yield Note("taken-as-zero", text, key)


def _missing_swellings(case: Case) -> Iterator[Note]:
    betas = coefficients(case, "beta")
    if not (case.loads.moisture_change and any(betas.values())):
        return
    # Metals, fibres and concrete may well be meant not to swell. Polymers and timber do.
    plies = [key for key, material in case.materials.items() if isinstance(material, Ply)]
    swelling = [key for key in betas if key.startswith(("adhesive", *plies)) or ".matrix." in key]
    absent = [key for key in swelling if betas[key] is None]
    if absent:
        yield Note("taken-as-zero", f"{', '.join(absent)}: the swelling is not given, and is taken as 0", absent[0])


def _unchecked_layers(case: Case) -> Iterator[Note]:
    if not case.beam.strength:
        return
    checked = layers_with_strength(case)
    others = sorted({layer.constants.E1 for layer in case.layers if layer not in checked})
    if others:
        moduli = " and ".join(f"{modulus / 1e3:.3g}" for modulus in others)
        text = f"beam.strength is that of beam.material. The stress in the layers of {moduli} GPa is not checked"
        yield Note("unchecked-layers", text, "beam.strength")


def _overstressed_plate(case: Case) -> Iterator[Note]:
    plate = case.plate
    limit = plate.yield_strength or plate.strength
    if case.is_control or not limit:
        return
    stress = plate.prestress / (plate.width * plate.thickness)
    if stress > limit:
        text = f"plate.prestress is {stress:.0f} MPa, so the plate passes its {limit:g} MPa before it is bonded"
        yield Note("prestress-past-strength", text, "plate.prestress")


def _clipped_loads(case: Case) -> Iterator[Note]:
    beam = case.beam
    for name, points in case.loads.points_by_table.items():
        for index, load in enumerate(points):
            start, end = load.extent(beam.span, beam.overhang)
            centre = (start + end) / 2
            if load.force and abs(centre - load.at) > 1e-9 * beam.span:
                key = f"{name}.points.{index}"
                text = (
                    f"{key} is spread over {load.over:g} mm, which reaches past the beam's end. FE puts its"
                    f" whole force on the rest, so it acts at {centre:g} mm and not at {load.at:g} mm"
                )
                yield Note("load-past-the-end", text, key)


def _shallow_wraps(case: Case) -> Iterator[Note]:
    if not case.beam.bars:
        return
    cover = min(case.upright(bar.height) for bar in case.beam.bars)
    for index, wrap in enumerate(case.beam.wraps):
        if case.wrap_height(wrap) - cover <= wrap.bond_length:
            key = f"beam.wraps.{index}"
            text = (
                f"{key} carries nothing: it must reach more than its bond length of {wrap.bond_length:.0f} mm"
                " past the bars"
            )
            yield Note("no-effect", text, key)


def case_warnings(case: Case) -> tuple[Note, ...]:
    """Return the notes on unlikely values, on omissions and on keys without an effect. Each names its key."""
    if case.is_control:
        case = case.without_plate()
    return gathered(
        unit_mistakes(case),
        _missing_expansions(case),
        _missing_swellings(case),
        _unchecked_layers(case),
        _overstressed_plate(case),
        _clipped_loads(case),
        _shallow_wraps(case),
        given_in_vain(case),
    )
