"""One case solved by FE and by the closed-form models."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

import fem
from analytic.formulas import cracked
from analytic.formulas.models import simplifications
from analytic.protocol import Model
from analytic.users import referee
from analytic.users.choosing import Choice, chosen_models
from bondline import Case, InputError, Profile, SolveError
from bondline.arguments import explained
from bondline.beam.advice import case_warnings
from bondline.curve import Array
from bondline.errors import pick
from bondline.reading.lists import lengths
from comparisons.ends import chosen_end
from comparisons.progress import Progress, silent
from comparisons.tables.overlay import Overlay
from comparisons.tables.overlay_files import read_overlays
from fem.beam.ladder import checked_tolerance
from fem.elastic import width_effect
from fem.elastic.solver import DEFAULT_TOLERANCE

from . import levels, repeat
from .data import as_dict
from .matching import Match
from .overlay_advice import overlay_warnings
from .peak_tables import ends_table, peak_table
from .positions import graded_sample, with_peaks
from .result import Cracked, Models, Result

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


def _overlays(given: Sequence[object]) -> Iterator[Overlay]:
    for each in given:
        if not isinstance(each, Overlay | str | os.PathLike):
            raise InputError("must be a list of files or of comparisons.Overlay", "overlays", each)
        yield from [each] if isinstance(each, Overlay) else read_overlays(each)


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
    listed, chosen = None if at is None else np.array(lengths(at, "at")), chosen_models(models)
    given = list(overlays) if isinstance(overlays, Iterable) and not isinstance(overlays, str) else [overlays]
    data, wanted = tuple(_overlays(given)), chosen_end(case, end)
    zero: levels.Zero = "bonding" if pick(overlay_zero, levels.ZEROS, "overlay zero") == "bonding" else "unloaded"
    ratios, tolerance = [levels.load_ratio(case, overlay) for overlay in data], checked_tolerance(tolerance)
    if not with_fe and (element is not None or size is not None):
        raise InputError("an element or a size needs FE; leave them out, or leave out --no-fe")
    if three_d and not with_fe:
        raise InputError("--3d is a check on FE; leave it out, or leave out --no-fe")
    warnings = [*case_warnings(case), *(simplifications(case) if chosen else ())]
    if listed is not None and (off := np.sum(~case.on_bondline(listed))):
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

    references = levels.references(case, main, at_level, data, zero) if main else [None] * len(data)
    matches = tuple(
        Match(case, overlay, ratio, levels.is_tared(case, overlay, zero), reference, fe.stress_floor if fe else None)
        for overlay, ratio, reference in zip(data, ratios, references, strict=True)
    )
    warnings += overlay_warnings(matches)
    x = listed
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
        "--at": None if listed is None else ",".join(f"{position:.12g}" for position in listed),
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
        options=(*repeat.model_options(chosen), *repeat.options(options)),
    )
