"""What the formulas for the stresses make of each feature of a case, and where beam theory falls short."""

from collections.abc import Iterator, Set
from dataclasses import replace

import numpy as np

from analytic.protocol import OutsideRange
from bondline import Case, Graded
from bondline.beam.coverage import COMMAND_TABLES, EXPOSURES, FLAT_PLATES, REPAIRS, SECTIONS, STRENGTHS, Coverage
from bondline.beam.features import Feature, features
from bondline.beam.statics import Point
from bondline.notes import Note

_PLAIN_BEAM = "It gets the plain beam."
_NOTABLE_SPREAD = 0.03
"""A load's spread matters if it changes a moment by this share."""

_ADHERENDS = (
    SECTIONS
    | FLAT_PLATES
    | EXPOSURES
    | {Feature.ORTHOTROPIC_BEAM, Feature.BARS, Feature.DAMAGE, Feature.PRESTRESS}
    | {Feature.BEAM_CREEP, Feature.ADHESIVE_CREEP}
)
_LEFT_OUT = {
    Feature.DAMAGE_ZONES: _PLAIN_BEAM,
    Feature.GAPS: "Its bond is whole.",
    Feature.ADHESIVE_SHRINKAGE: "That can govern the stresses at a plate end.",
}

BEAM = Coverage(
    "each stress formula",
    covers=_ADHERENDS | {Feature.CANTILEVER, Feature.REDUNDANT_SUPPORT, Feature.POINT_LOADS, Feature.LOAD_AT_BONDING},
    unaffected_by=STRENGTHS | COMMAND_TABLES,
    ignores={
        **_LEFT_OUT,
        **dict.fromkeys(REPAIRS | {Feature.TAPER, Feature.FILLET}, _PLAIN_BEAM),
        Feature.NOTCHES: "It ignores the stresses beside a notch, which may be far above those at the plate's ends.",
        Feature.BEARINGS: "Its beam ends at the support lines, with no overhang.",
    },
)

PULL_TEST = Coverage(
    "the formula",
    covers=_ADHERENDS | {Feature.PULL_TEST},
    unaffected_by=STRENGTHS | COMMAND_TABLES,
    ignores=_LEFT_OUT,
)

_PART_OF_ANOTHER = {Feature.ANGLED_PLIES, Feature.MIXED_LAYERS, Feature.ADHESIVE_TABLE, Feature.LOAD_AT_BONDING}
"""These only change the constants of a feature that a paper has or lacks. A load at bonding acts only through creep."""


def coverage_of(case: Case) -> Coverage:
    """Return the declaration of the formulas for this kind of case."""
    return PULL_TEST if case.loads.pull else BEAM


def refuse_undeclared(case: Case) -> None:
    """Say that the case is outside the formulas' range if it has a feature that they have not declared."""
    for feature in coverage_of(case).refused(case):
        raise OutsideRange(f"{feature.key}: the formulas for the stresses do not cover {feature.words}")


def beyond_paper(case: Case, derived: Set[Feature] | None) -> tuple[Note, ...]:
    """Return a note on what the formula describes in this case, but its paper did not derive."""
    if derived is None:
        return ()
    extended = BEAM.covers - derived - _PART_OF_ANOTHER
    words = [feature.words for feature in features(case) if feature in extended]
    if not words:
        return ()
    return (Note("beyond-paper", f"Used beyond its paper: {', '.join(words)}."),)


def _spread_matters(case: Case) -> bool:
    """Return whether a load's spread reaches across a plate end, or changes the moment there or under a load."""
    statics, ends = case.statics, case.plate_start + np.array([0, case.plate_length])
    loads = [load for load in statics.points if load.force]
    if not loads:
        return False
    if any(load.start < end < load.end for load in loads for end in ends):
        return True
    shares = (np.arange(8) + 0.5) / 8
    parts = (Point(start + k * (end - start), force / 8, start, end) for _, force, start, end in loads for k in shares)
    at = np.clip([*ends, *(load.at for load in loads)], *ends)
    sharp, spread = statics.moment(at), replace(statics, points=tuple(parts)).moment(at)
    size = np.abs(spread)
    round_off = 1e-9 * statics.span * max(abs(load.force) for load in loads)  # loads over bearings give no moment
    return bool((np.abs(sharp - spread) > _NOTABLE_SPREAD * np.maximum(size, 0.1 * size.max()) + round_off).any())


def _beam_theory_misses(case: Case) -> Iterator[Note]:
    if case.statics.is_redundant:
        text = (
            "With a redundant support, the formulas take the moments of the unplated beam; FE lets the plate"
            " redistribute them."
        )
        yield Note("unplated-moments", text, "beam.ends")
    if _spread_matters(case):
        text = (
            "A point load is spread over a length that matters here: the formulas ignore `over`, and take the load at"
            " one point."
        )
        yield Note("spread-load", text, "loads.points")
    if case.plate.laminate.coupled and not isinstance(case.plate.material, Graded):
        text = (
            "The stack is unsymmetric: the formulas take it as a narrow strip that bends about its own centroid and"
            " curls with temperature."
        )
        yield Note("unsymmetric-stack", text, "plate.layup")
    if case.plate_length < case.beam.section.depth:
        text = "The plate is shorter than the beam is deep: the formulas' beam theory does not hold."
        yield Note("short-plate", text, "plate.end_distance")


def formula_notes(case: Case) -> tuple[Note, ...]:
    """Return what every formula leaves out of this case."""
    notes = list(coverage_of(case).left_out(case))
    if case.adhesive.material.beta and case.loads.moisture_change:
        text = "No formula has the adhesive's own swelling, which can govern the stresses at a plate end."
        notes.append(Note("left-out", text, "adhesive.material.beta"))
    if not case.loads.pull and not case.is_control:
        notes += _beam_theory_misses(case)
    return tuple(notes)


def simplifications(case: Case) -> tuple[Note, ...]:
    """Return the `formula_notes` that do not hold for elastic FE too. A study has its own note on a repair."""
    of_repairs = {feature.key for feature in REPAIRS}
    return tuple(note for note in formula_notes(case) if note.key not in of_repairs)
