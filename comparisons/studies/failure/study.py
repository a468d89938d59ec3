"""The failure load of a case, or of the worst of a few variants, beside the formulas and the user's test."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from analytic.formulas.strength.catalogue import names_for
from analytic.protocol import StrengthModel
from bondline import Case, InputError, SolveError
from bondline.arguments import explained
from bondline.beam.idle import no_effect
from comparisons.progress import Progress, silent
from comparisons.scoring.levels import chosen_zero
from comparisons.tables.overlay import LoadCurve, Overlay
from comparisons.tables.overlay_files import as_measurements, listed
from comparisons.text import command_words
from comparisons.variants.plans import Vary, plan
from comparisons.variants.wording import variant_text
from fem.beam.failure import Failure

from . import data, wording
from .analyses import Fineness, check_loaded, solve_failure
from .measured import CurveMatch, gauge_warnings, gauges_beside
from .prediction import Models, beside, models_for
from .result import FailureOutcome, Situation
from .toughness import toughness_from_test

MOST_SITUATIONS = 24


class FailureStudy(FailureOutcome):
    """The failure load of a case by FE and by the formulas.

    Attributes:
        factor: The factor on the scaled loads at failure.
        load: The total of the scaled loads at failure, in N.
        mode: The event that governs, such as "plate-end debonding".
        fe: The whole analysis: its `events`, its `path`, its `bond`, and `profile(step)` and `fields(step)`.
        models: By name, each formula's `load` in N, its `mode` and its `notes`.
        toughness: For a tested pull test, the shear toughness that reproduces it; its `value` is in N/mm.
        warnings: What limits this result.
    """

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html, results.json, path.csv, profiles.csv, and fields.pvd with its VTU files for ParaView.

        Args:
            folder: Where to write. Only Bondline's own earlier files are replaced.
            figures: Formats in which to save every figure as well: svg, pdf or png.
            tables: Formats in which to save every table as well: csv or tex.
        """
        from . import report

        report.page(self).save(folder, "failure", self.to_dict(), figures, data.files(self), tables=tables)

    def _repr_html_(self) -> str:
        from comparisons.reporting.page import fragment

        return fragment(wording.model_table(self), self.warnings)


def _variants(case: Case, vary: Vary) -> list[tuple[dict[str, Any], Case]]:
    variants = plan(vary)
    if variants.count > MOST_SITUATIONS:
        problem = f"gives {variants.count:,} situations, and the limit is {MOST_SITUATIONS}; use sweep --failure"
        raise InputError(problem, "--vary")
    return [(values, case.with_values(values)) for values in map(variants.values, range(variants.count))]


def _worst(
    variants: Sequence[tuple[dict[str, Any], Case]], fineness: Fineness, progress: Progress
) -> tuple[Failure, list[Situation]]:
    """The solution with the lowest factor, and all the situations from the worst to the best."""
    worst: Failure | None = None
    solved, unsolved = [], []
    for done, (values, case) in enumerate(variants):
        progress(done, len(variants))
        try:
            fe = solve_failure(case, fineness)
        except (InputError, SolveError) as error:
            unsolved.append(Situation(values, error=str(error)))
            continue
        solved.append(Situation(values, fe.factor, fe.load, fe.mode))
        worst = worst if worst and worst.factor <= fe.factor else fe
    progress(len(variants), len(variants))
    if not worst:
        raise SolveError(f"no situation was solved; with {variant_text(unsolved[0].values)}: {unsolved[0].error}")
    return worst, sorted(solved, key=lambda each: each.factor or 0) + unsolved


def _situation_warnings(cases: Sequence[Case], situations: Sequence[Situation]) -> Iterator[str]:
    for each in situations:
        if each.error:
            yield f"With {variant_text(each.values)} there is no result, and that may be the worst: {each.error}."
    yield from filter(None, (no_effect(cases, key, failure=True) for key in situations[0].values))


def _model_words(case: Case, chosen: Sequence[StrengthModel]) -> list[str]:
    built_in = tuple(model.name for model in chosen if not model.is_users)
    files = [getattr(model, "source", "") or f"YOUR_FILE.py:{model.name}" for model in chosen if model.is_users]
    return command_words({"--model": files, "--models": None if built_in == names_for(case) else ",".join(built_in)})


@explained
def failure(
    case: Case,
    *,
    models: Models = None,
    vary: Vary | None = None,
    overlays: Any = (),
    overlay_zero: str = "bonding",
    tolerance: float | None = None,
    cell: float | str | None = None,
    step: float | str | None = None,
    progress: Progress = silent,
) -> FailureStudy:
    """Raise `udl` and `points`, or the pull, by one factor until the case fails. All other loads are held.

    A beam with `beam.concrete` and bars gets the cracking analysis, and every other case the cohesive one. The loads
    are mean values, without safety factors.

    Args:
        case: The beam or the pull test.
        models: Names of formulas, and your own functions of the case that return the load in N. By default, all the
            built-in formulas for this kind of case.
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
    variants = _variants(case, vary) if vary else [({}, case)]
    cases = [variant for _, variant in variants]
    for each in cases:
        check_loaded(each)
    models = models if models is None or isinstance(models, str) or not isinstance(models, Iterable) else list(models)
    models_for(case, models)  # a bad name is refused before the solve
    fe, situations = _worst(variants, fineness, progress) if vary else (solve_failure(case, fineness, progress), [])

    chosen, tested = models_for(fe.case, models), fe.case.test and fe.case.test.failure_load
    found = beside(fe.case, fe, chosen)
    toughness = toughness_from_test(fe, tested, fineness) if tested and fe.case.loads.pull else None
    curves = tuple(CurveMatch(fe, each) for each in given if isinstance(each, LoadCurve))
    gauges = tuple(gauges_beside(fe, each, zero) for each in given if isinstance(each, Overlay))
    warnings = [*(_situation_warnings(cases, situations) if situations else ()), *found.warnings]
    for model in (model for model in chosen if model.is_users):
        warnings += [f"{model.name} gives no load: {note}" for note in found.models[model.name].notes]
        if 0 < (share := found.ratio(model.name) or 0) < 0.01:
            warnings.append(f"{model.name} gives {share:.2g} times FE's load. It must return the load in N, not in kN.")
    warnings += [*(warning for each in curves for warning in each.warnings()), *gauge_warnings(fe, gauges)]
    options = {
        "--vary": [f"{key}={_typed(values)}" for key, values in (vary or {}).items()],
        **{f"--{name}": value for name, value in vars(fineness).items()},
        "--overlay": [os.fspath(each) for each in listed(overlays) if isinstance(each, str | os.PathLike)],
        "--overlay-zero": zero if zero != "bonding" else None,
    }
    return FailureStudy(
        fe.case,
        fe,
        found.models,
        tuple(dict.fromkeys(warnings)),
        chosen,
        toughness,
        curves,
        gauges,
        zero,
        tuple(situations),
        (*_model_words(fe.case, chosen), *command_words(options)),
    )


def _typed(values: str | Iterable[Any]) -> str:
    return values if isinstance(values, str) else ",".join(map(str, values))
