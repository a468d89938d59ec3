"""One case solved by FE and by the closed-form models."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

import analytic
import fem
from analytic.models import simplifications
from bondline import Case, InputError, Profile, SolveError, units
from bondline.advice import case_warnings
from bondline.curve import Array
from bondline.errors import pick
from bondline.lists import several
from fem.solver import DEFAULT_TOLERANCE, checked_tolerance

from .overlay_advice import overlay_warnings
from .overlays import Overlay
from .scores import STRESSES, Score, Stress, graded_sample, peak_score, score

CALIBRATED = "calibrated"
ALL_MODELS = (*analytic.MODELS, CALIBRATED)
Scores = dict[Stress, Score]


@dataclass(frozen=True, eq=False)
class Comparison:
    """The FE solution (None without FE), each model's profile, and how they differ."""

    case: Case = field(repr=False)
    x: Array = field(repr=False)
    """Where `to_dict` gives the stresses."""
    fe: fem.Solution | None
    models: dict[str, Profile] = field(repr=False)
    calibrated: analytic.Peaks | None
    overlays: tuple[Overlay, ...] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def peaks(self) -> dict[str, Profile | analytic.Peaks]:
        """Every model that was asked for, `calibrated` included."""
        return {**self.models, **({CALIBRATED: self.calibrated} if self.calibrated else {})}

    @cached_property
    def scores(self) -> dict[str, Scores]:
        """Each model's score in shear and in peel, the closest to FE's two peaks first. Empty without FE."""
        if not (fe := self.fe):
            return {}
        x = graded_sample(self.case, 300)
        found = {
            name: {s: score(fe, s, x, getattr(model, s)(x), getattr(model, f"peak_{s}")) for s in STRESSES}
            for name, model in self.models.items()
        }
        if self.calibrated:
            found[CALIBRATED] = {s: peak_score(fe, s, getattr(self.calibrated, f"peak_{s}")) for s in STRESSES}
        return dict(sorted(found.items(), key=lambda item: round(sum(map(distance, item[1].values())), 9)))

    @cached_property
    def overlay_scores(self) -> tuple[Scores, ...]:
        return tuple(_overlay_scores(self.fe, overlay) if self.fe else {} for overlay in self.overlays)

    def to_dict(self) -> dict[str, Any]:
        """What `bondline compare --json` prints."""
        from .results import as_dict

        return as_dict(self)

    def save(self, folder: str | os.PathLike[str], figures: Iterable[str] = ()) -> None:
        """Write report.html, results.json, profiles.csv and fields.vtu; `figures` may name svg, pdf and png."""
        from ..reports import comparison
        from ..reports.page import save

        save(comparison.page(self), self.to_dict(), folder, "compare", figures, comparison.data_files(self))

    def _repr_html_(self) -> str:
        from ..reports.page import fragment
        from .summary import peak_table

        return fragment(peak_table(self), self.warnings)


def distance(result: Score) -> float:
    """How far a peak is from FE's, as a fraction of that."""
    return math.inf if result.peak_ratio is None else abs(result.peak_ratio - 1)


def _overlay_scores(fe: fem.Solution, overlay: Overlay) -> Scores:
    return {s: score(fe, s, overlay.x, values) for s in STRESSES if (values := getattr(overlay, s)) is not None}


def _as_overlay(given: Overlay | str | os.PathLike[str]) -> Overlay:
    if isinstance(given, Overlay):
        return given
    from .overlay_files import read_overlay

    return read_overlay(given)


def chosen_models(names: Iterable[str] | None) -> tuple[str, ...]:
    """Valid names, each once; all of them for None."""
    if names is None:
        return ALL_MODELS
    return tuple(
        dict.fromkeys(pick(name, ALL_MODELS, "model") for name in ([names] if isinstance(names, str) else names))
    )


def stations(at: Iterable[float | str]) -> Array:
    return np.array([units.named_quantity(position, units.LENGTH, "at") for position in several(at, "at")])


def compare(
    case: Case,
    *,
    at: Iterable[float | str] | None = None,
    models: Iterable[str] | None = None,
    with_fe: bool = True,
    tolerance: float = DEFAULT_TOLERANCE,
    element: str | None = None,
    size: float | str | None = None,
    overlays: Iterable[Overlay | str | os.PathLike[str]] = (),
) -> Comparison:
    """Solve a case by FE and by the models (default: all). `element` and `size` are as in `fem.solve`."""
    x, names = graded_sample(case, 90) if at is None else stations(at), chosen_models(models)
    data = tuple(map(_as_overlay, overlays))
    checked_tolerance(tolerance)
    if not with_fe and (element is not None or size is not None):
        raise InputError("an element or a size needs FE; leave them out, or leave out --no-fe")
    warnings = [*case_warnings(case), *(simplifications(case) if names else ())]
    if off := np.sum(~case.on_bondline(x)):
        warnings.append(
            f"{off} of the positions lie off the plate (x = 0 to {case.plate_length:g} mm) and have no value."
        )

    fe = fem.solve(case, tolerance, element=element, size=size) if with_fe else None
    warnings += fe.warnings if fe else ()
    profiles = {}
    for name in (name for name in names if name != CALIBRATED):
        try:
            profiles[name] = analytic.solve(case, name)
        except SolveError as error:
            warnings.append(f"{name} is left out: {error}.")
    for overlay in data:
        warnings += overlay_warnings(case, overlay, fe.mid_adhesive if fe else next(iter(profiles.values()), None))
    calibrated = analytic.calibrated(case) if CALIBRATED in names else None
    return Comparison(case, x, fe, profiles, calibrated, data, tuple(warnings))
