"""One case solved by FE and by the closed-form models."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

import fem
from analytic.formulas import cracked
from analytic.formulas.scope import simplifications
from analytic.protocol import Model
from analytic.users import referee
from analytic.users.choosing import Choice, built_in, chosen_models
from bondline import Case, InputError, SolveError
from bondline.arguments import explained
from bondline.beam.concrete import tensile_strength
from bondline.beam.first_yield import fibre_stresses
from bondline.curve import Array
from bondline.notes import Note, as_note, gathered
from bondline.reading.lists import lengths
from comparisons.ends import chosen_end
from comparisons.files.folder import Content
from comparisons.labels import formula_label
from comparisons.progress import Progress, silent
from comparisons.reporting.reported import Reported
from comparisons.scoring.advice import overlay_warnings
from comparisons.scoring.levels import chosen_zero
from comparisons.scoring.positions import graded_sample, with_peaks
from comparisons.tables.overlay import Overlay
from comparisons.tables.overlay_files import as_list, as_overlays
from comparisons.tables.sources import TableLike
from comparisons.text import Table, command_words
from fem.beam.ladder import checked_tolerance
from fem.elastic.coverage import PLANE_STRESS
from fem.elastic.solver import DEFAULT_TOLERANCE, checked_solver

from .data import as_dict
from .notes import elastic_notes
from .result import ComparisonOutcome, Cracked, Models
from .summary import notebook_tables
from .user_data import Analysis, beyond_elastic, load_levels, matched
from .wording import headline

if TYPE_CHECKING:
    from comparisons.reporting.page import Page

Data = Overlay | TableLike
_TOLERANCE_3D = 0.01


class Comparison(Reported, ComparisonOutcome):
    """One case solved by FE and by the models, with their scores. `compare` returns it.

    `save` writes report.html, results.json, profiles.csv, fields.vtu and, with 3D, fields-3d.vtu.

    Attributes:
        case: The case that was solved.
        x: The positions at which `to_dict` lists the curves, in mm from the plate's left end.
        fe: The `fem.Solution` in plane stress, or None without FE.
        fe3d: The `fem.Solution3D`, or None.
        models: The `Profile` of each model, by name.
        calibrated: The peaks (MPa) of the calibrated model, which has no profile.
        end: The plate end at which the peaks are scored.
        notch: The number of the notch beside which FE's shear is largest, or None. Your own models are scored there.
        scores: For each model's name, its score in "shear" and in "peel", with the fields of the JSON's `scores`.
        overlays: Your data. `overlay_scores` has the scores of each, by quantity.
        checks: The four checks on each of your own models.
        fibre_stresses: The stresses of a metal or timber beam's top and bottom fibres, where they are worst.
        warnings: What limits this result, as `Note`s.
    """

    _command = "compare"

    def to_dict(self) -> dict[str, Any]:
        """Return what `bondline compare --json` prints."""
        return as_dict(self)

    def _page(self) -> "Page":
        from .report import page

        return page(self)

    def _data_files(self) -> dict[str, Content]:
        from .report import data_files

        return data_files(self)

    def _headline(self) -> str:
        return " ".join(headline(self))

    def _short_tables(self) -> list[Table | None]:
        return notebook_tables(self)


def _model_words(case: Case, chosen: Sequence[Model]) -> list[str]:
    """Return the options that choose these models. A function or a variant that came from Python has none."""
    names = [model.name for model in chosen if not model.is_users]
    sources = [getattr(model, "source", "") for model in chosen]
    options = {"--model": [source for source in sources if source]}
    if names == list(built_in(case)):
        return command_words(options)
    return command_words({"--models": ",".join(names), **options})


def _solved(case: Case, chosen: Sequence[Model]) -> tuple[Models, list[Note]]:
    """Solve each model, and pass on the notes of the user's. A model that fails costs only its own row."""
    models, notes, shared = Models(), [], simplifications(case)
    for model in chosen:
        try:
            if model.has_profile:
                models[model.name] = model.solve(case)
            else:
                models.calibrated = model.peaks(case)
        except SolveError as error:
            notes.append(Note("formula-failed", f"{formula_label(model.name)} is left out: {error}."))
            continue
        if model.is_users:
            own = [note for note in models[model.name].notes if note not in shared]
            notes += [as_note(note).reworded(f"{model.name}: {note}") for note in own]
    return models, notes


def _cracked_section(case: Case, x: Array) -> tuple[Cracked | None, Note | None]:
    """Return the cracked section of a concrete beam with bars, or the reason why it has none."""
    if not cracked.applies(case):
        return None, None
    try:
        force, strain = cracked.cracked(case, np.append(x, case.midspan))
        bars = cracked.bar_stress(case)
    except SolveError as error:
        return None, Note("formula-failed", f"The cracked section is left out: {error}.")
    is_plated_at_midspan = np.isfinite(force[-1])
    section = Cracked(
        plate_force=force[:-1],
        plate_strain=strain[:-1],
        midspan_plate_force=float(force[-1]) if is_plated_at_midspan else None,
        midspan_plate_strain=float(strain[-1]) if is_plated_at_midspan else None,
        first_crack=cracked.first_crack(case),
        tensile_strength=tensile_strength(case),
        bar_stress=bars.stress,
        yield_strength=bars.yield_strength,
    )
    return section, None


def _formula_for_data(chosen: Sequence[Model], profiles: Models) -> Analysis | None:
    """Without FE, data are drawn beside the first built-in model that gave an answer, or else the user's."""
    for model in sorted(chosen, key=lambda model: model.is_users):
        if model.name in profiles:
            return Analysis(profiles[model.name], model.solve, model.superposable, None)
    return None


def _usual_positions(case: Case, profiles: Models, fe: fem.Solution | None, solid: fem.Solution3D | None) -> Array:
    """Return a graded sample of the bondline, with the peaks of everything that was solved."""
    solved = list(profiles.values())
    if fe:
        solved.append(fe.mid_adhesive)
    if solid:
        solved += [solid.mean, solid.centre]
    return with_peaks(case, graded_sample(case, 90), solved)


def _off_the_plate(case: Case, x: Array) -> Note | None:
    count = np.sum(~case.on_bondline(x))
    if not count:
        return None
    text = f"{count} of the positions lie off the plate (x = 0 to {case.plate_length:g} mm) and have no stresses."
    return Note("off-the-plate", text)


def _fe_words(fe: fem.Solution | None, tolerance: float, three_d: bool) -> list[str]:
    """Return the options that choose FE's model and its mesh."""
    if not fe:
        return ["--no-fe"]
    options: dict[str, object] = {"--3d": three_d}
    if tolerance != DEFAULT_TOLERANCE:
        options["--tolerance"] = tolerance
    if fe.size:
        options |= {"--element": fe.element, "--size": fe.size}
    return command_words(options)


@explained
def compare(
    case: Case,
    *,
    at: Iterable[float | str] | None = None,
    models: Iterable[Choice] | None = None,
    with_fe: bool = True,
    tolerance: float = DEFAULT_TOLERANCE,
    element: str | None = None,
    size: float | str | None = None,
    solver: str | None = None,
    overlays: Iterable[Data] = (),
    end: str = "governing",
    overlay_zero: str = "bonding",
    three_d: bool = False,
    progress: Progress = silent,
) -> Comparison:
    """Solve a case by FE and by closed-form models, and score the models and your data against FE.

    Args:
        case: The beam or the pull test.
        at: Where to list the curves, in mm from the plate's left end. The default is a graded sample.
        models: Names of built-in models, functions of `(case, x)` and `analytic.Variant`s. The default is every
            built-in model that fits the case.
        with_fe: Whether to solve by FE. Without it nothing is scored.
        tolerance: The mesh's error that is allowed, as a fraction of the peaks, from 1e-6 to 0.1.
        element: The element of one fixed mesh, as in `fem.solve`.
        size: The element size of that mesh at the plate ends (mm).
        solver: "tuned" or "scikit-fem", for plane stress, as in `fem.solve`.
        overlays: Your own data: files, DataFrames or `Overlay`s.
        end: The plate end at which the peaks are scored: "left", "right", or "governing" for the larger shear.
            With "governing", your own models are scored beside a notch if the shear is larger there.
        overlay_zero: When your gauges read zero: at "bonding", or on the "unloaded" beam just before loading.
        three_d: Whether to solve the solid too, to 1% or to a looser `tolerance`.
        progress: Is called with the steps of the 3D solve that are done, and their total.

    Returns:
        The solutions, the scores and the warnings.
    """
    PLANE_STRESS.check(case)
    if not with_fe and any(option is not None for option in (element, size, solver)):
        raise InputError("an element, a size or a solver needs FE; leave it out, or leave out --no-fe")
    if three_d and not with_fe:
        raise InputError("--3d is a check on FE; leave it out, or leave out --no-fe")
    positions = None if at is None else np.array(lengths(at, "at"))
    chosen, wanted_end = chosen_models(models, case), chosen_end(case, end)
    tolerance, solver = checked_tolerance(tolerance), checked_solver(solver)
    given, zero = as_list(overlays), chosen_zero(overlay_zero)
    data = as_overlays(given)
    levels = load_levels(case, data, zero)

    # The solid goes first, so that what it refuses is refused at once.
    solid = fem.solve_3d(case, max(tolerance, _TOLERANCE_3D), progress=progress) if three_d else None
    solve = partial(fem.solve, tolerance=tolerance, element=element, size=size, solver=solver)
    fe = solve(case) if with_fe else None
    profiles, of_models = _solved(case, chosen)

    middle, plate_force, notch = None, None, None
    analysis = _formula_for_data(chosen, profiles)
    if fe:
        middle, plate_force = fe.mid_adhesive, fe.mid_adhesive.plate_force
        analysis = Analysis(middle, lambda level: solve(level).mid_adhesive, fe.superposable, fe.stress_floor)
        if not wanted_end:
            notch = middle.governing_notch
    governing_end = analysis.profile.governing_end if analysis else case.plate_ends[0]
    matches = matched(case, data, levels, analysis)
    x = _usual_positions(case, profiles, fe, solid) if positions is None else positions
    section, of_section = _cracked_section(case, x)
    own = [model for model in chosen if model.is_users and model.name in profiles]
    options = {
        "--solver": solver,
        "--end": wanted_end,
        "--at": None if positions is None else ",".join(f"{position:.12g}" for position in positions),
        "--overlay": [os.fspath(each) for each in given if isinstance(each, str | os.PathLike)],
        "--overlay-zero": None if zero == "bonding" else zero,
    }
    result = Comparison(
        case,
        x,
        fe,
        profiles,
        profiles.calibrated,
        data,
        warnings=(),
        fe3d=solid,
        end=wanted_end or governing_end,
        chosen=chosen,
        matches=matches,
        overlay_zero=zero,
        cracked=section,
        checks={model.name: referee.checks(model, case, profiles[model.name], plate_force) for model in own},
        options=(*_model_words(case, chosen), *_fe_words(fe, tolerance, three_d), *command_words(options)),
        first_crack=cracked.first_crack(case),
        notch=notch,
        fibre_stresses=fibre_stresses(case, plate_force=plate_force),
        is_end_chosen=wanted_end is not None,
        are_positions_chosen=positions is not None,
    )
    of_solvers = [note for solution in (fe, solid) if solution for note in solution.warnings]
    warnings = gathered(
        beyond_elastic(case, matches, result.cracks_above),
        overlay_warnings(matches),
        [_off_the_plate(case, x)],
        elastic_notes(case, middle, of_solvers, with_formulas=bool(chosen), three_d=three_d),
        of_models,
        [of_section],
    )
    return replace(result, warnings=warnings)
