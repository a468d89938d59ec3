"""One case solved by FE and by the closed-form models."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import fem
from analytic.formulas import cracked
from analytic.formulas.models import simplifications
from analytic.formulas.overload import CHECKED, past_strength
from analytic.protocol import Model
from analytic.users import referee
from analytic.users.choosing import Choice, built_in, chosen_models
from bondline import Case, InputError, Profile, SolveError
from bondline.arguments import explained
from bondline.beam.advice import case_warnings
from bondline.beam.bond import bond_law
from bondline.beam.concrete import tensile_strength
from bondline.beam.idle import failure_only
from bondline.beam.strength import BondLaw
from bondline.curve import Array
from bondline.reading.lists import lengths
from comparisons.ends import chosen_end
from comparisons.progress import Progress, silent
from comparisons.scoring.advice import overlay_warnings
from comparisons.scoring.levels import chosen_zero
from comparisons.scoring.positions import graded_sample, with_peaks
from comparisons.tables.overlay import Overlay
from comparisons.tables.overlay_files import as_overlays, listed
from comparisons.tables.sources import TableLike
from comparisons.text import command_words
from fem.beam.ladder import checked_tolerance
from fem.elastic import width_effect
from fem.elastic.solver import DEFAULT_TOLERANCE, checked_solver

from .data import as_dict
from .result import Cracked, Models, Result
from .tables import peak_table, places_table
from .user_data import Analysis, beyond_elastic, load_levels, matched

Data = Overlay | TableLike
_TOLERANCE_3D = 0.01


class Comparison(Result):
    """One case solved by FE and by the models, with their scores. `compare` returns it.

    Attributes:
        case: The case that was solved.
        x: The positions at which `to_dict` lists the curves, in mm from the plate's left end.
        fe: The `fem.Solution` in plane stress, or None without FE.
        fe3d: The `fem.Solution3D`, or None.
        models: The `Profile` of each model, by name.
        calibrated: The peaks (MPa) of the calibrated model, which has no profile.
        end: The plate end at which the peaks are scored.
        scores: For each model's name, its score in "shear" and in "peel", with the fields of the JSON's `scores`.
        overlays: Your data. `overlay_scores` has the scores of each, by quantity.
        checks: The four checks on each of your own models.
        warnings: What limits this result.
    """

    def to_dict(self) -> dict[str, Any]:
        """What `bondline compare --json` prints."""
        return as_dict(self)

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html, results.json, profiles.csv, fields.vtu and, with 3D, fields-3d.vtu.

        Args:
            folder: Where to write. A file that is not Bondline's own is never overwritten.
            figures: The formats in which to save each figure too: "svg", "pdf" or "png".
            tables: The formats in which to save each table too: "csv" or "tex".
        """
        from . import report

        report.page(self).save(folder, "compare", self.to_dict(), figures, report.data_files(self), tables=tables)

    def _repr_html_(self) -> str:
        from comparisons.reporting.page import fragment

        places = places_table(self)
        return (fragment(places, ()) if places else "") + fragment(peak_table(self), self.warnings)


def _model_words(case: Case, chosen: Sequence[Model]) -> list[str]:
    """The options that choose these models. A function or a variant that came from Python has none."""
    names = [model.name for model in chosen if not model.is_users]
    sources = [source for model in chosen if (source := getattr(model, "source", ""))]
    return command_words({"--models": None if names == list(built_in(case)) else ",".join(names), "--model": sources})


def _solved(case: Case, chosen: Sequence[Model], warnings: list[str]) -> Models:
    """A model that fails costs only its own row."""
    models, shared = Models(), simplifications(case)
    for model in chosen:
        try:
            if not model.has_profile:
                models.calibrated = model.peaks(case)
                continue
            models[model.name] = profile = model.solve(case)
        except SolveError as error:
            warnings.append(f"{model.name} is left out: {error}.")
        else:
            warnings += [f"{model.name}: {note}" for note in profile.notes if model.is_users and note not in shared]
    return models


def _cracked_section(case: Case, x: Array, warnings: list[str]) -> Cracked | None:
    try:
        force, strain = cracked.cracked(case, np.append(x, case.midspan))
        bars = cracked.bar_stress(case)
        warnings += filter(None, [cracked.past_yield(case)])
    except SolveError as error:
        warnings.append(f"The cracked section is left out: {error}.")
        return None
    midspan_force, midspan_strain = (float(each[-1]) if np.isfinite(each[-1]) else None for each in (force, strain))
    return Cracked(
        force[:-1],
        strain[:-1],
        midspan_force,
        midspan_strain,
        cracked.first_crack(case),
        tensile_strength(case),
        bars.stress,
        bars.yield_strength,
    )


def _formula_for_data(chosen: Sequence[Model], profiles: Models) -> Analysis | None:
    """Without FE, data are drawn beside the first built-in model that gave an answer, or else the user's."""
    answered = [model for model in sorted(chosen, key=lambda model: model.is_users) if model.name in profiles]
    return next((Analysis(profiles[model.name], model.solve, model.superposable, None) for model in answered), None)


def _law_to_check(case: Case) -> BondLaw | None:
    """None if the case gives no whole bond law. A concrete beam without `bond` is told of its first crack instead."""
    with suppress(InputError):
        return bond_law(case) if case.bond or case.loads.pull else None
    return None


def _input_warnings(case: Case, chosen: Sequence[Model], positions: Array | None, checks_bond: bool) -> list[str]:
    checked = (*CHECKED, "bond") if checks_bond else CHECKED
    warnings = [*case_warnings(case), *past_strength(case), *filter(None, [failure_only(case, checked)])]
    warnings += simplifications(case) if chosen else ()
    if positions is not None and (off := np.sum(~case.on_bondline(positions))):
        length = case.plate_length
        warnings.append(f"{off} of the positions lie off the plate (x = 0 to {length:g} mm) and have no stresses.")
    return warnings


def _past_first_damage(case: Case, law: BondLaw, fe: Profile) -> Iterator[str]:
    """A warning if the bond law's criterion of damage, (τ/τ_max)² + (σ/σ_max)² = 1, is passed."""
    x = with_peaks(case, graded_sample(case, 400), [fe])
    opening = np.maximum(fe.peel(x), 0) / (law.tensile_strength or np.inf)
    if (used := np.nanmax(np.hypot(fe.shear(x) / law.shear_strength, opening))) > 1:
        yield (
            f"The adhesive's stresses are {used:.2f} times those that first damage the bond. The real bond is then"
            " softer, or has come off. `bondline failure` follows that."
        )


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
        overlay_zero: When your gauges read zero: at "bonding", or on the "unloaded" beam just before loading.
        three_d: Whether to solve the solid too, to 1% or to a looser `tolerance`.
        progress: Is called with the steps of the 3D solve that are done, and their total.

    Returns:
        The solutions, the scores and the warnings.
    """
    positions, chosen = None if at is None else np.array(lengths(at, "at")), chosen_models(models, case)
    tolerance, solver, wanted_end = checked_tolerance(tolerance), checked_solver(solver), chosen_end(case, end)
    given, zero = listed(overlays), chosen_zero(overlay_zero)
    data = as_overlays(given)
    levels = load_levels(case, data, zero)
    if not with_fe and any(option is not None for option in (element, size, solver)):
        raise InputError("an element, a size or a solver needs FE; leave it out, or leave out --no-fe")
    if three_d and not with_fe:
        raise InputError("--3d is a check on FE; leave it out, or leave out --no-fe")
    law = _law_to_check(case) if with_fe else None
    warnings = _input_warnings(case, chosen, positions, checks_bond=bool(law))

    solve = partial(fem.solve, tolerance=tolerance, element=element, size=size, solver=solver)
    fe = solve(case) if with_fe else None
    solid = fem.solve_3d(case, max(tolerance, _TOLERANCE_3D), progress=progress) if three_d else None
    if fe:
        warnings += [*(_past_first_damage(case, law, fe.mid_adhesive) if law else ()), *fe.warnings]
        warnings += solid.warnings if solid else filter(None, [width_effect.advice(fe.mid_adhesive)])
    profiles = _solved(case, chosen, warnings)
    analysis = _formula_for_data(chosen, profiles)
    if fe:
        analysis = Analysis(fe.mid_adhesive, lambda level: solve(level).mid_adhesive, fe.superposable, fe.stress_floor)
    matches = matched(case, data, levels, analysis)

    x = positions
    if x is None:
        solved = [*([fe.mid_adhesive] if fe else []), *([solid.mean, solid.centre] if solid else [])]
        x = with_peaks(case, graded_sample(case, 90), [*solved, *profiles.values()])
    own, force = (m for m in chosen if m.is_users and m.name in profiles), fe.mid_adhesive.plate_force if fe else None
    options = {
        "--no-fe": not fe,
        "--3d": bool(solid),
        "--tolerance": tolerance if fe and tolerance != DEFAULT_TOLERANCE else None,
        "--element": fe.element if fe and fe.size else None,
        "--size": fe and fe.size,
        "--solver": solver,
        "--end": wanted_end,
        "--at": None if positions is None else ",".join(f"{position:.12g}" for position in positions),
        "--overlay": [os.fspath(each) for each in given if isinstance(each, str | os.PathLike)],
        "--overlay-zero": zero if zero != "bonding" else None,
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
        end=wanted_end or (analysis.profile.governing_end if analysis else case.plate_ends[0]),
        chosen=chosen,
        matches=matches,
        overlay_zero=zero,
        cracked=_cracked_section(case, x, warnings) if cracked.applies(case) else None,
        checks={model.name: referee.checks(model, case, profiles[model.name], force) for model in own},
        options=(*_model_words(case, chosen), *command_words(options)),
        first_crack=cracked.first_crack(case),
    )
    of_data = [*beyond_elastic(case, matches, result.cracks_above), *overlay_warnings(matches)]
    return replace(result, warnings=tuple(dict.fromkeys([*of_data, *warnings])))
