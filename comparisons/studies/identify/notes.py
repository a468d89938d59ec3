"""What limits a law that was found."""

from collections.abc import Iterator

from bondline import Note
from bondline.beam.coverage import COMMAND_TABLES, FLAT_PLATES, SECTIONS, STRENGTHS, Coverage
from bondline.beam.features import Feature
from comparisons.text import kN, number, percent
from fem.beam.failure import Failure

from .law import FoundLaw

_WITHOUT_IT = "without it in the case, the law that is found includes its effect"
COVERAGE = Coverage(
    "the fit of a bond law",
    covers={Feature.PULL_TEST, Feature.ORTHOTROPIC_BEAM, Feature.BARS, Feature.DAMAGE, *SECTIONS, *FLAT_PLATES},
    unaffected_by={Feature.ADHESIVE_TABLE, *STRENGTHS, *COMMAND_TABLES} - {Feature.YIELDING_PLATE},
    ignores={
        Feature.FILLET: "The law that is found includes its effect.",
        Feature.YIELDING_PLATE: "The plate is taken as elastic, so the record must end before it yields.",
    },
    advice={
        Feature.TEMPERATURE: _WITHOUT_IT,
        Feature.MOISTURE: _WITHOUT_IT,
        Feature.GAPS: "test a joint that is bonded throughout",
    },
)

_POOR_FIT, _TIMES_THE_NOISE = 0.015, 2.5
"""A fit is poor if it misses by this share of the readings, and by so many times their noise."""
_UNSURE = 0.05
"""A larger standard error is worth a warning."""
_SAME_LOAD = 0.03
_FEWEST_GAUGES = 3
_USUAL_STRENGTHS, _USUAL_TOUGHNESS = (0.1, 100.0), 100.0
"""No structural bond lies beyond these (MPa and N/mm). A wrong unit in the record puts the law far beyond them."""


def _on_the_size(found: FoundLaw) -> Iterator[Note]:
    law, (weakest, strongest) = found.law, _USUAL_STRENGTHS
    if not weakest < law.strength < strongest or law.toughness > _USUAL_TOUGHNESS:
        yield Note(
            "unlikely-value",
            f"A strength of {law.strength:.3g} MPa with a toughness of {law.toughness:.3g} N/mm is unlikely in a real"
            " bond. Check the units of the record's load, slip and strains.",
        )


def _on_what_is_seen(found: FoundLaw) -> Iterator[Note]:
    length, law = number(found.joint.length, 3), found.law
    if not found.is_whole:
        yield Note(
            "record-stops-early",
            f"The record does not show the whole law. It ends at a slip of {number(found.reach, 3)} mm, and near that"
            f" the bond still carries {percent(found.shear_at_the_end)} of its strength. The law is closed just after"
            f" it, so the true toughness may be far above {number(law.toughness, 3)} N/mm.",
        )
    if found.is_long:
        return
    if found.is_whole:
        share, needed = percent(found.share_of_a_long_joint), number(found.effective_length, 2)
        text = (
            f"The joint is short: its {length} mm carry {share} of what a long one would. So the toughness rests on the"
            f" end of the record, and not on the highest load. Confirm it on a joint well beyond {needed} mm."
        )
    else:
        text = (
            f"The joint is too short to show the whole law: the far end of its {length} mm slips before the loaded end"
            f" has come apart. Test a joint well beyond {number(found.effective_length, 2)} mm."
        )
    yield Note("joint-too-short", text)


def _on_the_fit(found: FoundLaw) -> Iterator[Note]:
    for series, misfit in zip(found.fit.record, found.fit.misfits, strict=True):
        if misfit > max(_POOR_FIT, _TIMES_THE_NOISE * series.noise):
            readings = "slip" if series.is_slip else "strains"
            yield Note(
                "poor-fit",
                f"{series.name}: the law misses the {readings} by {percent(misfit)}, which is more than noise. Check"
                " the units, the gauges' positions, and the plate's modulus and size.",
            )
    if all(not series.is_slip and series.values.shape[1] < _FEWEST_GAUGES for series in found.fit.record):
        text = "One or two gauges cannot follow the debond, so the end of the law is unsure, and its area with it."
        yield Note("unsure-law", f"{text} Add the slip, or more gauges.")
    errors = {"strength": found.strength_error, "toughness": found.toughness_error}
    for name, error in errors.items():
        if error > _UNSURE:
            cure = "More readings at low loads, or gauges near the loaded end, would help."
            yield Note("unsure-law", f"The record fixes the {name} only to {percent(error)}. {cure}")


def _on_the_load(found: FoundLaw, fe: Failure | None) -> Iterator[Note]:
    load, tested = fe.load if fe else found.load, found.tested_load
    noise = max(series.noise for series in found.fit.record)
    if abs(load / tested - 1) <= max(_SAME_LOAD, 3 * noise):  # the highest of many readings is raised by their noise
        return
    gives = f"FE gives {kN(load)} kN by {fe.mode}" if fe else f"the joint carries {kN(load)} kN"
    text = f"With this law {gives}, but the record reaches {kN(tested)} kN."
    if fe and load > tested:
        adhesive = fe.case.adhesive_constants.E1 * fe.case.adhesive.thickness * found.joint.width
        share = adhesive / 2 / found.joint.plate_stiffness
        if share > _SAME_LOAD:
            text += (
                f" In FE, the half of the adhesive that stays on the plate adds {percent(share)} to its stiffness. The"
                " fit counts the plate alone, as laboratories do."
            )
    yield Note("law-misses-load", text)


def limits_of(found: FoundLaw, fe: Failure | None) -> list[Note]:
    """Return the notes on what the record does not show, and on where the law misses it."""
    return [*_on_the_size(found), *_on_what_is_seen(found), *_on_the_fit(found), *_on_the_load(found, fe)]
