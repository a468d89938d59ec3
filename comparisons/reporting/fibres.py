"""The table of a metal or timber beam's top and bottom fibres, which `compare` and `failure` share."""

from collections.abc import Iterator, Sequence

from bondline import Case
from bondline.beam.first_yield import FibreStress, SectionStresses, Strengths, beam_strengths
from bondline.beam.places import place_caption, place_cells, place_header
from comparisons.text import NOTHING, Cell, Marked, Table, short


def _stress_cell(stress: float | None, strengths: Strengths | None) -> Cell:
    if stress is None:
        return NOTHING
    text = f"{round(stress, 1) + 0.0:.1f}"
    # At a failure load the stress equals the strength, and that must not look like an excess.
    if strengths and not -1.001 * strengths.compression <= stress <= 1.001 * strengths.tension:
        return Marked(text, "bad")
    return text


def _strength_cell(fibre: FibreStress, strengths: Strengths | None) -> str:
    """The strength on the side of the fibre's final stress, with its sign."""
    if not strengths:
        return NOTHING
    stress = fibre.bare if fibre.plated is None else fibre.plated
    return short(strengths.tension if stress >= 0 else -strengths.compression)


def _remarks(case: Case, sections: Sequence[SectionStresses], loads: str, with_fe: bool) -> Iterator[str]:
    yield f"The beam's stress in MPa by beam theory, where it is worst {loads}. Tension is positive."
    if case.loads.before_bonding:
        yield "Every column includes the load at bonding."
    if case.beam.damage or case.beam.damage_zones:
        yield "Damage counts as lost section."
    if any(section.is_notched for section in sections):
        yield "A star marks the net section at a notch, without the peak at its tip."
    if not with_fe and not case.is_control:
        yield "Without FE, the plate is taken not to slip."
        if case.beam.notches:
            yield "Nor does it bridge a notch, which is far on the safe side."
    if case.beam.section.shape == "layers" and any(band.material for band in case.beam.section.bands):
        yield "The fibres are the outermost ones of beam.material's kind."
    yield place_caption(case)


def fibre_table(
    case: Case, sections: Sequence[SectionStresses], loads: str = "under these loads", with_fe: bool = True
) -> Table | None:
    """Return the table of what `fibre_stresses` found, or None if it found no section.

    Args:
        case: The case of those sections.
        sections: What `bondline.beam.first_yield.fibre_stresses` returned.
        loads: Words for the loads under which it was called, such as "at the failure load".
        with_fe: Whether it was given FE's force in the plate.
    """
    if not sections:
        return None
    strengths = beam_strengths(case)
    rows: list[list[Cell]] = []
    for section in sections:
        for name, fibre in (("top", section.top), ("bottom", section.bottom)):
            label = f"{name} *" if section.is_notched else name
            stresses = [_stress_cell(each, strengths) for each in (fibre.at_bonding, fibre.bare, fibre.plated)]
            rows.append([label, *stresses, _strength_cell(fibre, strengths), *place_cells(case, section.x)])
    header = ["Fibre", "At bonding", "Bare", "Plated", "Strength", *place_header(case)]
    return Table(header, rows, " ".join(_remarks(case, sections, loads, with_fe))).without_empty_columns()
