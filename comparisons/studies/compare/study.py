"""One case solved by FE and by the closed-form models."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np

import fem
from analytic.formulas import cracked
from analytic.formulas.models import simplifications
from analytic.protocol import Model
from analytic.users import referee
from analytic.users.choosing import BUILT_IN, Choice, chosen_models
from bondline import Case, InputError, Profile, SolveError
from bondline.arguments import explained
from bondline.beam.advice import case_warnings
from bondline.curve import Array
from bondline.reading.lists import lengths
from comparisons.ends import chosen_end
from comparisons.progress import Progress, silent
from comparisons.scoring import levels
from comparisons.scoring.advice import overlay_warnings
from comparisons.scoring.matches import Match, largest_of
from comparisons.scoring.positions import graded_sample, with_peaks
from comparisons.tables.overlay import Overlay
from comparisons.tables.overlay_files import as_overlays, listed
from comparisons.text import command_words
from fem.beam.ladder import checked_tolerance
from fem.elastic import width_effect
from fem.elastic.solver import DEFAULT_TOLERANCE

from .data import as_dict
from .result import Cracked, Models, Result
from .tables import ends_table, peak_table

Data = Overlay | str | os.PathLike[str]
_TOLERANCE_3D = 0.01


class Comparison(Result):
    """One case solved by FE and by the models, with their scores."""

    def to_dict(self) -> dict[str, Any]:
        """What `bondline compare --json` prints."""
        return as_dict(self)

    @explained
    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = (), tables: Iterable[str] = ()) -> None:
        """Write report.html, results.json, profiles.csv, fields.vtu and, with 3D, fields-3d.vtu.

        `figures` may name svg, pdf and png; `tables`, csv and tex.
        """
        from . import report

        report.page(self).save(folder, "compare", self.to_dict(), figures, report.data_files(self), tables=tables)

    def _repr_html_(self) -> str:
        from comparisons.reporting.page import fragment

        ends = fragment(ends_table(self, self.fe), ()) if self.fe else ""
        return ends + fragment(peak_table(self), self.warnings)


def _at_levels(
    case: Case, own: Profile, solve: Callable[[Case], Profile], wanted: Sequence[tuple[float, bool]], superposable: bool
) -> list[Profile]:
    """The profile for each (load ratio, tared) that the user's data have; `own` is the one for (1, False)."""
    if all(level == (1, False) for level in wanted):
        return [own] * len(wanted)
    held, top = solve(levels.scaled(case, 0)), 1.0
    if superposable and largest_of(held.plate_force) > 0:
        # Interpolating between two solves does not magnify their errors, as extrapolating would.
        top = max((1.0, *(ratio for ratio, _ in wanted)), key=abs)
    loaded, found = own if top == 1 else solve(levels.scaled(case, top)), []
    for ratio, tared in wanted:
        if superposable:
            terms = [(ratio / top, loaded), (1 - ratio / top - tared, held)]
        else:
            terms = [(1.0, solve(levels.scaled(case, ratio))), (0.0 - tared, held)]
        found.append(own if (ratio, tared) == (1, False) else levels.combined(terms))
    return found


def _model_words(chosen: Sequence[Model]) -> list[str]:
    """The options that choose these models. A function or a variant that came from Python has none."""
    names = [model.name for model in chosen if not model.is_users]
    sources = [source for model in chosen if (source := getattr(model, "source", ""))]
    return command_words({"--models": None if names == list(BUILT_IN) else ",".join(names), "--model": sources})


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


def _cracked(case: Case, x: Array, warnings: list[str]) -> Cracked | None:
    try:
        force, strain = cracked.cracked(case, np.append(x, case.midspan))
    except SolveError as error:
        warnings.append(f"The bound for a cracked beam is left out: {error}.")
        return None
    middle = (float(values[-1]) if np.isfinite(values[-1]) else None for values in (force, strain))
    return Cracked(force[:-1], strain[:-1], next(middle), next(middle), cracked.first_crack(case))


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
    overlays: Iterable[Data] = (),
    end: str = "governing",
    overlay_zero: str = "bonding",
    three_d: bool = False,
    progress: Progress = silent,
) -> Comparison:
    """Solve a case by FE and by the models (default: all the built-in ones), and score them at one plate `end`.

    `models` holds names, functions of (case, x) and variants. `element` and `size` are as in `fem.solve`.
    `overlay_zero` is where strain and deflection data were zeroed: at "bonding", or on the "unloaded" beam.
    `three_d` also solves the solid, to 1% or a looser `tolerance`, and tells `progress` how far that is.
    """
    positions, chosen = None if at is None else np.array(lengths(at, "at")), chosen_models(models)
    data, wanted, zero = as_overlays(given := listed(overlays)), chosen_end(case, end), levels.chosen_zero(overlay_zero)
    data_levels = [(levels.load_ratio(case, overlay), levels.is_tared(case, overlay, zero)) for overlay in data]
    tolerance = checked_tolerance(tolerance)
    if not with_fe and (element is not None or size is not None):
        raise InputError("an element or a size needs FE; leave them out, or leave out --no-fe")
    if three_d and not with_fe:
        raise InputError("--3d is a check on FE; leave it out, or leave out --no-fe")
    warnings = [*case_warnings(case), *(simplifications(case) if chosen else ())]
    if positions is not None and (off := np.sum(~case.on_bondline(positions))):
        warnings.append(
            f"{off} of the positions lie off the plate (x = 0 to {case.plate_length:g} mm) and have no value."
        )

    solve = partial(fem.solve, tolerance=tolerance, element=element, size=size)
    fe = solve(case) if with_fe else None
    warnings += fe.warnings if fe else ()
    solid = fem.solve_3d(case, max(tolerance, _TOLERANCE_3D), progress=progress) if three_d else None
    if solid:
        warnings += solid.warnings
    elif fe and (advice := width_effect.advice(fe.mid_adhesive)):
        warnings.append(advice)
    profiles = _solved(case, chosen, warnings)
    formula = next((model for model in sorted(chosen, key=lambda m: m.is_users) if model.name in profiles), None)
    main = fe.mid_adhesive if fe else profiles[formula.name] if formula else None

    def at_level(level: Case) -> Profile:
        return formula.solve(level) if formula and not fe else solve(level).mid_adhesive

    references = _at_levels(case, main, at_level, data_levels, bool(fe)) if main else [None] * len(data)
    matches = tuple(
        Match(case, overlay, *level, reference, fe.stress_floor if fe else None)
        for overlay, level, reference in zip(data, data_levels, references, strict=True)
    )
    warnings += overlay_warnings(matches)
    x = positions
    if x is None:
        solved = [*([fe.mid_adhesive] if fe else []), *([solid.mean, solid.centre] if solid else [])]
        x = with_peaks(case, graded_sample(case, 90), [*solved, *profiles.values()])
    bound = _cracked(case, x, warnings) if cracked.applies(case) else None
    own, force = (m for m in chosen if m.is_users and m.name in profiles), fe.mid_adhesive.plate_force if fe else None
    checks = {model.name: referee.checks(model, case, profiles[model.name], force) for model in own}
    options = {
        "--no-fe": not fe,
        "--3d": bool(solid),
        "--tolerance": tolerance if fe and tolerance != DEFAULT_TOLERANCE else None,
        "--element": fe.element if fe and fe.size else None,
        "--size": fe and fe.size,
        "--end": wanted,
        "--at": None if positions is None else ",".join(f"{position:.12g}" for position in positions),
        "--overlay": [os.fspath(each) for each in given if isinstance(each, str | os.PathLike)],
        "--overlay-zero": zero if zero != "bonding" else None,
    }
    return Comparison(
        case,
        x,
        fe,
        profiles,
        profiles.calibrated,
        data,
        tuple(dict.fromkeys(warnings)),
        fe3d=solid,
        end=wanted or (main.governing_end if main else case.plate_ends[0]),
        chosen=chosen,
        matches=matches,
        overlay_zero=zero,
        cracked=bound,
        checks=checks,
        options=(*_model_words(chosen), *command_words(options)),
    )
