"""The failure load of a case, or of the worst of a few variants, beside the formulas and the user's test."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from analytic.formulas.strength.catalogue import names_for
from analytic.protocol import StrengthModel
from bondline import Case, InputError
from bondline.arguments import explained
from bondline.beam.first_yield import SectionStresses, fibre_stresses, is_metal_or_timber
from bondline.notes import gathered
from comparisons.files.folder import Content
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.scoring.levels import chosen_zero
from comparisons.tables.overlay import LoadCurve, Overlay
from comparisons.tables.overlay_files import as_list, as_measurements
from comparisons.text import Table, command_words
from comparisons.variants.few import vary_options
from comparisons.variants.plans import Vary
from fem.beam.failure import Failure

from . import data, tables, wording
from .analyses import Fineness, check_loaded, solve_failure
from .measured import CurveMatch, gauge_warnings, gauges_beside
from .prediction import Models, Prediction, beside, models_for
from .result import FailureOutcome
from .situations import solve_situations
from .stages import profile_at
from .toughness import toughness_from_test
from .uncracked import solve_uncracked

if TYPE_CHECKING:
    from comparisons.reporting.page import Page


class FailureStudy(Reported, FailureOutcome):
    """The failure load of a case by FE and by the formulas. Without FE, the first five attributes are None.

    `save` also writes path.csv, profiles.csv, and fields.pvd with its VTU files for ParaView.

    Attributes:
        factor: The factor on the scaled loads at failure.
        load: The total of the scaled loads at failure, in N.
        moment: The largest bending moment at failure, with the load at bonding, in N·mm.
        mode: The event that governs, such as "plate-end debonding" or "shear".
        fe: The whole analysis: its `events`, its `path`, its `bond`, its `anchor_force`, and `profile(step)` and
            `fields(step)`.
        models: By name, each formula's `load` in N, its `mode`, its `notes` and its `working`.
        toughness: For a tested pull test, the shear toughness that reproduces it; its `value` is in N/mm.
        situations: With `vary`, each variant's `values`, `load`, `mode` and `warnings`, from the worst to the best.
        warnings: What limits this result. Each has a `code`.
    """

    _command = "failure"

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline failure --json` prints."""
        return data.as_dict(self)

    def _page(self) -> "Page":
        from . import report

        return report.page(self)

    def _headline(self) -> str:
        return wording.verdict(self)

    def _short_tables(self) -> list[Table | None]:
        return [tables.situation_table(self), tables.model_table(self, brief=True)]

    def _data_files(self) -> Mapping[str, Content]:
        return data.files(self.fe) if self.fe else {}


def _model_words(case: Case, chosen: Sequence[StrengthModel]) -> list[str]:
    """Return the options that choose these formulas again."""
    built_in = tuple(model.name for model in chosen if not model.is_users)
    files = [getattr(model, "source", "") or f"YOUR_FILE.py:{model.name}" for model in chosen if model.is_users]
    return command_words({"--model": files, "--models": None if built_in == names_for(case) else ",".join(built_in)})


def _refuse_without_fe(options: Mapping[str, object]) -> None:
    for flag, value in options.items():
        if value:
            advice = "; use sweep --failure --no-fe" if flag == "--vary" else ""
            raise InputError(f"needs FE, so it does not go with --no-fe{advice}", flag)


def _study(found: Prediction, models: Models, options: Mapping[str, object]) -> FailureStudy:
    chosen = models_for(found.case, models)
    words = (*_model_words(found.case, chosen), *command_words(options))
    return FailureStudy(found.case, found.fe, found.models, found.warnings, chosen, options=words, shear=found.shear)


def _fibre_stresses(fe: Failure) -> tuple[SectionStresses, ...]:
    """Return those of a metal or timber beam at its failure load, if it gets as far as carrying the held loads."""
    if fe.held_share < 1 or not is_metal_or_timber(fe.case):
        return ()
    if fe.case.is_control:
        return fibre_stresses(fe.case, fe.factor)
    profile = profile_at(fe, fe.factor) or fe.profile(fe.failure_step)
    return fibre_stresses(fe.case, fe.factor, profile.plate_force)


def _beside_the_test(study: FailureStudy, given: Sequence[LoadCurve | Overlay], fineness: Fineness) -> FailureStudy:
    """Return the study with the user's curves and gauges scored, and with the toughness of a tested joint."""
    fe = study.solution
    curves = tuple(CurveMatch(fe, each) for each in given if isinstance(each, LoadCurve))
    gauges = tuple(gauges_beside(fe, each, study.overlay_zero) for each in given if isinstance(each, Overlay))
    warnings = gathered(study.warnings, *(curve.warnings() for curve in curves), gauge_warnings(fe, gauges))
    toughness = None
    if study.tested_load and study.case.loads.pull:
        toughness = toughness_from_test(fe, study.tested_load, fineness)
    return replace(study, curves=curves, gauges=gauges, toughness=toughness, warnings=warnings)


@explained
def failure(
    case: Case,
    *,
    models: Models = None,
    fe: bool = True,
    vary: Vary | None = None,
    overlays: Any = (),
    overlay_zero: str = "bonding",
    tolerance: float | None = None,
    cell: float | str | None = None,
    step: float | str | None = None,
    progress: Progress = silent,
) -> FailureStudy:
    """Raise `udl` and `points`, or the pull, by one factor until the case fails. All other loads are held.

    A beam with `beam.concrete` and bars gets the cracking analysis and a shear check, and every other case the cohesive
    analysis. The loads are mean values, without safety factors.

    Args:
        case: The beam or the pull test.
        models: Names of formulas, and your own functions of the case that return the load in N. By default, all the
            built-in formulas for this kind of case.
        fe: False gives the formulas alone, with their working.
        vary: Case keys with their values, such as {"loads.temperature_change": [-25, 25]}. Each situation is solved,
            and the result is that of the one with the lowest factor.
        overlays: Your test: files, tables, `LoadCurve`s, or `Overlay`s of gauges at load levels.
        overlay_zero: When the gauges read zero: at "bonding", or on the "unloaded" beam.
        tolerance: The relative error allowed in the load of the cohesive analysis. The default is 0.01.
        cell: The cell size of the cracking analysis, in mm. Its agreement with tests holds only for the default.
        step: The first steps of the cracking analysis, as a displacement of the loads in mm.
        progress: Called with the steps done and their expected total.

    Returns:
        The failure load, its mode and the way to it, beside the formulas and your test.

    Raises:
        InputError: If the analysis does not cover the case. The message names the key.
        SolveError: If the path could not be followed to a failure.
    """
    fineness, zero, given = Fineness(tolerance, cell, step), chosen_zero(overlay_zero), as_measurements(overlays)
    if isinstance(models, Iterable) and not isinstance(models, str):
        models = list(models)  # It is read once for each situation.
    chosen = models_for(case, models)  # A bad name is refused before the solve.
    options = {
        "--vary": vary_options(vary),
        "--tolerance": tolerance,
        "--cell": cell,
        "--step": step,
        "--overlay": [os.fspath(each) for each in as_list(overlays) if isinstance(each, str | os.PathLike)],
        "--overlay-zero": None if zero == "bonding" else zero,
    }
    if not fe:
        _refuse_without_fe(options | {"--overlay": given})
        check_loaded(case)
        return _study(beside(case, None, chosen), models, {"--no-fe": True})

    if vary:
        solved = solve_situations(case, vary, models, fineness, progress)
        study = _study(solved.worst, models, options)
        study = replace(study, situations=solved.rows, typed_units=solved.units, warnings=solved.warnings)
    else:
        study = _study(beside(case, solve_failure(case, fineness, progress), chosen), models, options)
    if study.solution.has_cracks:
        study = replace(study, uncracked=solve_uncracked(study.case))
    study = replace(study, overlay_zero=zero, fibre_stresses=_fibre_stresses(study.solution))
    return _beside_the_test(study, given, fineness)
