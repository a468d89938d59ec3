"""A comparison as JSON data and as the columns of profiles.csv."""

from dataclasses import asdict
from typing import Any

import numpy as np

from analytic import LayerProfile
from analytic.formulas.models import CALIBRATED
from bondline import PathStresses, Profile
from bondline.curve import Array
from bondline.profile import STRESSES
from comparisons.files.formats import stamped
from fem import Solution, Solution3D
from fem.beam.recovery import PATHS

from .result import ComparisonOutcome, Scores

_FACES = ("beam_adhesive", "adhesive_plate")


def _stresses(path: PathStresses, x: Array) -> dict[str, Array]:
    return {"shear": path.shear(x), "peel": path.peel(x)}


def _placed(peaks: dict[str, float]) -> dict[str, float]:
    """A peak that a model does not give has no position either."""
    return {name: value if np.isfinite(peaks[name.removesuffix("_at")]) else np.nan for name, value in peaks.items()}


def _peaks(profile: Profile) -> dict[str, float]:
    names = ("peak_shear", "peak_shear_at", "peak_peel", "peak_peel_at")
    return _placed({name: getattr(profile, name) for name in names})


def _ends(profile: Profile) -> dict[str, Any]:
    return {"ends": {end: _placed(peaks._asdict()) for end, peaks in profile.ends.items()}}


def _gap_edges(profile: Profile) -> dict[str, Any]:
    return {"gap_edges": [{"x": x} | peaks._asdict() for x, peaks in profile.gap_edges.items()]}


def _is_pull_test(profile: Profile) -> bool:
    """A pull test has no span, so what belongs to one is left empty."""
    return bool(profile.case and profile.case.loads.pull)


def _along(profile: Profile, x: Array) -> dict[str, Array]:
    deflection = np.full(len(x), np.nan) if _is_pull_test(profile) else profile.deflection(x)
    return {"plate_force": profile.plate_force(x), "deflection": deflection}


def _strain(profile: Profile, x: Array) -> dict[str, Array]:
    return {"plate_strain": profile.plate_strain(x) if profile.plate_strain else np.full(len(x), np.nan)}


def _response(profile: Profile, x: Array) -> dict[str, Any]:
    names = ("midspan_deflection", "midspan_plate_force", "tip_deflection")
    of_span = {name: None if _is_pull_test(profile) else getattr(profile, name) for name in names}
    return _along(profile, x) | _strain(profile, x) | of_span


def _scores(scores: Scores | None) -> dict[str, Any]:
    return {"scores": {quantity: asdict(score) for quantity, score in scores.items()} if scores else None}


def _fe(result: ComparisonOutcome, fe: Solution) -> dict[str, Any]:
    middle, x = fe.mid_adhesive, result.x
    return {
        **{path: _stresses(getattr(fe, path), x) for path in PATHS},
        "mid_adhesive": _stresses(middle, x) | _peaks(middle),
        "ends": {end: peaks._asdict() | {"principal": fe.principal[end]} for end, peaks in middle.ends.items()},
        **_gap_edges(middle),
        "notches": [asdict(notch) for notch in fe.notches],
        "other_peaks": [peak._asdict() for peak in result.other_peaks],
        **_response(middle, x),
        **{name: getattr(fe, name) for name in ("element", "dofs", "estimated_error", "tolerance", "converged")},
        "load_shares": {load: dict(zip(STRESSES, parts, strict=True)) for load, parts in fe.load_shares.items()},
    }


def _solid(result: ComparisonOutcome, solid: Solution3D) -> dict[str, Any]:
    lines = {"mean": solid.mean, "centre": solid.centre}
    return {
        **{
            name: _stresses(line, result.x) | _peaks(line) | _ends(line) | _gap_edges(line)
            for name, line in lines.items()
        },
        "largest": {
            stress: dict(zip(("value", "x", "z"), each, strict=True)) for stress, each in solid.largest.items()
        },
        "midspan_deflection": None if result.case.loads.pull else solid.midspan_deflection,
        **{name: getattr(solid, name) for name in ("dofs", "estimated_error", "tolerance", "converged")},
        "ratios": {
            name: {stress: s.peak_ratio for stress, s in both.items()} for name, both in result.scores_3d.items()
        },
    }


def _model(result: ComparisonOutcome, name: str, profile: Profile) -> dict[str, Any]:
    x = result.x
    data = _stresses(profile, x) | _peaks(profile) | _ends(profile) | _response(profile, x)
    data |= _scores(result.scores.get(name))
    data["scored_at"] = "notch" if result.is_scored_at_notch(name) else result.end
    data["notes"] = profile.notes
    if name in result.notch_scores:
        data["notches"] = [_scores(scores) for scores in result.notch_scores[name]]
    if isinstance(profile, LayerProfile):
        data |= {face: _stresses(getattr(profile, face), x) for face in _FACES}
    if name in result.checks:
        checks = result.checks[name]
        data["checks"] = {
            each.name: {"passed": each.passed, "error": each.error, "finding": each.finding} for each in checks
        }
    return data


def _models(result: ComparisonOutcome) -> dict[str, Any]:
    models = {name: _model(result, name, profile) for name, profile in result.models.items()}
    fitted = result.calibrated
    if fitted:
        ends = {end: {"peak_shear": each.peak_shear, "peak_peel": each.peak_peel} for end, each in fitted.ends.items()}
        models[CALIBRATED] = vars(fitted) | {"ends": ends} | _scores(result.scores.get(CALIBRATED))
    return models


def as_dict(result: ComparisonOutcome) -> dict[str, Any]:
    return stamped(
        {
            "case": result.case.to_dict(),
            "x": result.x,
            "warnings": result.warnings,
            "end": result.end,
            "notch": result.notch,
            "fe": _fe(result, result.fe) if result.fe else None,
            "fe3d": _solid(result, result.fe3d) if result.fe3d else None,
            "models": _models(result),
            "cracked": result.cracked and asdict(result.cracked),
            "first_crack": result.first_crack and asdict(result.first_crack),
            "fibre_stresses": [asdict(section) for section in result.fibre_stresses],
            "overlays": [match.to_dict() for match in result.matches],
            "overlay_zero": result.overlay_zero,
        }
    )


def as_columns(result: ComparisonOutcome) -> dict[str, Array]:
    """The columns of profiles.csv. Programs may read them by their place, so new kinds go last."""
    x, fe, profiles = result.x, result.fe, dict(result.models)
    groups = []
    if fe:
        groups += [(f"fe.{path}", _stresses(getattr(fe, path), x)) for path in PATHS]
        groups.append(("fe", _along(fe.mid_adhesive, x)))
        profiles = {"fe": fe.mid_adhesive} | profiles
    groups += [(name, _stresses(profile, x) | _along(profile, x)) for name, profile in result.models.items()]
    groups += [(name, _strain(profile, x)) for name, profile in profiles.items()]
    for name, profile in result.models.items():
        if isinstance(profile, LayerProfile):
            groups += [(f"{name}.{face}", {"peel": getattr(profile, face).peel(x)}) for face in _FACES]
    section, solid = result.cracked, result.fe3d
    if section:
        groups.append(("cracked", {"plate_force": section.plate_force, "plate_strain": section.plate_strain}))
    if solid:
        groups += [("fe3d.mean", _stresses(solid.mean, x)), ("fe3d.centre", _stresses(solid.centre, x))]
    return {"x": x} | {f"{group}.{name}": values for group, parts in groups for name, values in parts.items()}
