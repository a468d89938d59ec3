"""The fatigue life of a case and of a few variants."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.concrete import concrete_layers
from bondline.beam.coverage import Coverage
from bondline.beam.features import Feature
from bondline.limits import exceeds
from bondline.notes import Note, gathered
from bondline.reading import units
from comparisons.files.folder import Content
from comparisons.files.formats import csv_text
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.text import Table
from comparisons.variants.few import few_variants, notes_of_variants, vary_options
from comparisons.variants.plans import Vary
from meshes.coverage import GEOMETRY, LEFT_OUT, NOT_ELASTIC, STRAINS
from meshes.levels import bar_bands
from meshes.notches import tips

from . import wording
from .lives import life_of, loosened
from .notes import notes_on
from .result import FatigueOutcome, Lives

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

FATIGUE = Coverage(
    "the fatigue life",
    covers=((GEOMETRY | STRAINS) - {Feature.PULL_TEST}) | {Feature.FATIGUE, Feature.CONTROL_BEAM},
    unaffected_by=NOT_ELASTIC,
    ignores={feature: words for feature, words in LEFT_OUT.items() if feature != Feature.FATIGUE},
    advice={Feature.PULL_TEST: "it has no notch to grow"},
)
DEFAULT_TOLERANCE = 0.01
DEFAULT_LOOSE = 60.0
_TOLERANCES = 1e-3, 0.1


class FatigueLife(Reported, FatigueOutcome):
    """The cycles that take a notch to its final depth, with and without the plate.

    Attributes:
        cycles: With the plate, or None if the crack never gets there.
        unplated_cycles: The same without the plate.
        depth: Depths of the crack, from the first to the final one (mm).
        range: The range of K at each depth, with the plate (MPa·√mm).
        estimated_error: The relative error that mesh and integration may leave in both lives.
        plated: The whole growth with the plate, with its `cycles_to_depth` and the strengths that are `passed`.
        unplated: The same without the plate.
        loose: The same with the plate loose around each notch, or None if no notch lies under the plate.
        variants: The lives of each variant, with the same attributes and its `values`.
        warnings: What limits these lives.
    """

    _command = "fatigue"

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return wording.headline(self)

    def _short_tables(self) -> list[Table | None]:
        return [wording.life_table(self), wording.variant_table(self)]

    def _data_files(self) -> Mapping[str, Content]:
        columns: dict[str, list[object]] = {"beam": [], "depth": [], "range": [], "cycles": []}
        for name, life in (("plated", self.plated), ("unplated", self.unplated), ("loose", self.loose)):
            if life:
                columns["beam"] += [name for _ in life.depth]
                columns["depth"] += life.depth.tolist()
                columns["range"] += life.range.tolist()
                columns["cycles"] += life.cycles_to_depth.tolist()
        return {"growth.csv": csv_text(columns)}


def _check(case: Case) -> tuple[Note, ...]:
    """Refuse by name a case that has no life, and return the notes on what is left out."""
    left_out = FATIGUE.check(case)
    if not case.beam.notches:
        raise InputError("is missing, and a fatigue life needs a crack to grow", "beam.notches")
    if not case.fatigue:
        raise InputError("is missing; it needs growth, at_range, exponent and final_depth. None is built in", "fatigue")
    final, key = case.fatigue.final_depth, "fatigue.final_depth"
    deepest = max(notch.depth for notch in case.beam.notches)
    if not exceeds(final, deepest * (1 + 1e-4)):
        raise InputError(f"must be above the depth of the deepest notch, {deepest:g}", key, final)
    tips(case)
    concrete = [layer.bottom for layer in concrete_layers(case)]
    if 0 in concrete:
        raise InputError("is for a crack in metal, and the notch is in concrete", "fatigue")
    if concrete and exceeds(final, min(concrete)):
        raise InputError(f"must be at most {min(concrete):g}, where the concrete starts", key, final)
    cover = min((low for low, _ in bar_bands(case)), default=None)
    if cover and final > 0.99 * cover:
        raise InputError(f"must be below {0.99 * cover:.4g}, since FE has no model of bars across a crack", key, final)
    return left_out


def _lives(case: Case, values: Mapping[str, Any], loose_length: float, tolerance: float) -> Lives:
    solved = case.without_plate() if case.is_control else case
    plated, unplated = life_of(solved, tolerance), life_of(case.without_plate(), tolerance)
    loose_case = loosened(solved, loose_length)
    loose = life_of(loose_case, tolerance, with_limits=False) if loose_case else None
    lives = Lives(solved, plated, unplated, loose, loose_length, values, ())
    return replace(lives, case=case, warnings=notes_on(lives, FATIGUE.left_out(case), tolerance))


@explained
def fatigue(
    case: Case,
    *,
    vary: Vary | None = None,
    loose: float | str = DEFAULT_LOOSE,
    tolerance: float = DEFAULT_TOLERANCE,
    progress: Progress = silent,
) -> FatigueLife:
    """Grow the notch of a case by Paris' law, with and without the plate.

    Args:
        case: A beam with `beam.notches` and `fatigue`.
        vary: Case keys with their values, such as {"plate.thickness": [1.4, 2.8]}. Each variant gets its lives too.
        loose: A third life has the plate loose over this length around each notch (mm). With 0 it is left out.
        tolerance: The relative error allowed in a life: 0.001 to 0.1.
        progress: Called with the number of cases that are solved and their total.

    Returns:
        The lives, and the range of K against the crack's depth. It has `to_dict()` and `save(folder)`.
    """
    _check(case)
    length = units.named_quantity(loose, units.LENGTH, "loose")
    if length < 0 or 0 < length < case.adhesive.thickness:
        raise InputError(
            f"must be 0, or at least the adhesive's thickness, {case.adhesive.thickness:g}", "loose", loose
        )
    allowed = units.named_quantity(tolerance, units.RATIO, "tolerance")
    if not _TOLERANCES[0] <= allowed <= _TOLERANCES[1]:
        raise InputError(f"must be between {_TOLERANCES[0]:g} and {_TOLERANCES[1]:g}", "tolerance", tolerance)

    changes, typed_units = few_variants(vary)
    cases = [case, *(case.with_values(values) for values in changes)]
    for each in cases:
        _check(each)

    found = []
    for done, (each, values) in enumerate(zip(cases, [{}, *changes], strict=True)):
        progress(done, len(cases))
        found.append(_lives(each, values, length, allowed))
    progress(len(cases), len(cases))

    given, *variants = found
    of_variants = notes_of_variants(((each.values, each.warnings) for each in variants), typed_units, given.warnings)
    options = {
        "--vary": vary_options(vary),
        "--loose": None if length == DEFAULT_LOOSE else length,
        "--tolerance": None if allowed == DEFAULT_TOLERANCE else allowed,
    }
    own: dict[str, Any] = vars(given) | {"warnings": gathered(given.warnings, of_variants)}
    return FatigueLife(**own, variants=tuple(variants), tolerance=allowed, units=typed_units, options=options)
