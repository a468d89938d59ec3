"""A failure study for other programs: its JSON, its path, its profiles, and its fields for ParaView."""

from dataclasses import asdict
from typing import Any

import numpy as np

from analytic.protocol import Value
from bondline.notes import codes
from comparisons.files import atomic
from comparisons.files.folder import Content
from comparisons.files.formats import csv_text, stamped
from comparisons.scoring.positions import graded_sample
from fem.beam.failure import Failure

from .moments import largest_moment
from .result import FailureOutcome
from .series import collection, frames
from .shear import governs
from .stages import few_steps

_OF_FE = (
    *("first_damage", "estimated_error", "beam_stress", "plate_stress", "cell", "step"),
    *("equivalent_damage", "precracking_damage", "anchor_force", "stress_intensities", "assumptions"),
)
"""The attributes of `Failure` that are keys of the JSON as they are."""


def _working(values: tuple[Value, ...]) -> list[dict[str, Any]]:
    return [{"name": value.name, "value": value.number, "unit": value.unit} for value in values]


def _model(result: FailureOutcome, name: str) -> dict[str, Any]:
    found = result.models[name]
    return {
        "load": found.load,
        "moment": largest_moment(result.case, found.load),
        "ratio": result.ratio(name),
        "mode": found.mode,
        "notes": found.notes,
        "note_codes": codes(found.notes),
        "outside": found.outside,
        "working": _working(found.working),
    }


def _shear(result: FailureOutcome) -> dict[str, Any] | None:
    limit, case = result.shear, result.case
    if limit is None:
        return None
    return {
        "load": limit.factor * case.total_load,
        "code_load": limit.code_factor * case.total_load,
        "x": limit.at - case.plate_start,
        "governs": governs(limit, result.fe),
        "working": _working(limit.working),
    }


def _events(fe: Failure) -> list[dict[str, Any]]:
    events = []
    for event in fe.events:
        load = event.factor * fe.case.total_load
        events.append(
            {
                "name": event.name,
                "factor": event.factor,
                "load": load,
                "moment": largest_moment(fe.case, load),
                "x": event.x,
                "beyond_model": event.beyond_model,
            }
        )
    return events


def _unplated(result: FailureOutcome) -> dict[str, Any] | None:
    load = result.unplated_load
    if load is None:
        return None
    moment = largest_moment(result.case, load)
    return {"load": load, "moment": moment, "mode": result.solution.unplated_mode, "gain": result.gain}


def _bond(result: FailureOutcome) -> dict[str, Any] | None:
    if result.case.is_control:
        return None
    law = result.solution.bond
    curve = law.curve._asdict() if law.curve else None
    from_test = result.toughness.value if result.toughness else None
    return asdict(law) | {"curve": curve, "shear_toughness_from_test": from_test}


def _of_fe(result: FailureOutcome) -> dict[str, Any]:
    """Return the keys that need FE. Without it they are there too, and are null or empty."""
    fe = result.fe
    if fe is None:
        return dict.fromkeys(("path", "unplated", "bond", *_OF_FE)) | {"events": [], "assumptions": []}
    path = {
        "factor": fe.path.factor,
        "load": fe.path.factor * fe.case.total_load,
        "deflection": fe.path.deflection,
        "slip": fe.path.slip,
        "total_slip": fe.path.measured_slip,
    }
    attributes = {name: getattr(fe, name) for name in _OF_FE}
    return {"events": _events(fe), "path": path, "unplated": _unplated(result), "bond": _bond(result), **attributes}


def as_dict(result: FailureOutcome) -> dict[str, Any]:
    """Return the study as plain data in N, mm and MPa."""
    return stamped(
        {
            "case": result.case.to_dict(),
            "analysis": result.analysis,
            "factor": result.factor,
            "load": result.load,
            "moment": result.moment,
            "mode": result.mode,
            **_of_fe(result),
            "shear": _shear(result),
            "models": {name: _model(result, name) for name in result.models},
            "fibre_stresses": [asdict(section) for section in result.fibre_stresses],
            "test_ratio": result.test_ratio,
            "overlays": [each.to_dict() for each in result.curves] + [each.to_dict() for each in result.gauges],
            "situations": [situation._asdict() for situation in result.situations],
            "warnings": result.warnings,
        }
    )


def _path_table(fe: Failure) -> str:
    steps = range(len(fe.path.factor))
    columns = {
        "step": steps,
        "factor": fe.path.factor,
        "load (N)": fe.path.factor * fe.case.total_load,
        "deflection (mm)": fe.path.deflection,
        "slip (mm)": fe.path.slip,
        "event": ["; ".join(event.name for event in fe.events if event.step == step) for step in steps],
        "total_slip (mm)": fe.path.measured_slip,
    }
    if fe.anchor_forces is not None:
        columns["anchor_force (N)"] = fe.anchor_forces
    return csv_text(columns)


def _profile_table(fe: Failure) -> str:
    """Return one block of rows for each of the steps that the report draws."""
    x = np.unique(np.append(graded_sample(fe.case, 90), np.linspace(0, fe.case.plate_length, 201)))
    steps = few_steps(fe)
    profiles = [fe.profile(step) for step in steps]
    curves = {"shear": "shear (MPa)", "peel": "peel (MPa)", "plate_force": "plate_force (N)", "plate_strain": "strain"}
    if not fe.has_peel:
        del curves["peel"]
    columns = {
        "load (N)": np.repeat(fe.path.factor[steps] * fe.case.total_load, len(x)),
        "x (mm)": np.tile(x, len(steps)),
    }
    for name, heading in curves.items():
        columns[heading] = np.concatenate([getattr(profile, name)(x) for profile in profiles])
    return csv_text(columns)


def files(fe: Failure) -> dict[str, Content]:
    """Return the data files of a solution by their names. A control beam has no bond, and so no profiles."""
    found: dict[str, Content] = {"path.csv": _path_table(fe)}
    if not fe.case.is_control:
        found["profiles.csv"] = _profile_table(fe)
    series = frames(fe)
    found["fields.pvd"] = collection(series)
    for frame in series:
        found[frame.file] = atomic.produced(fe.fields(frame.step).write, ".vtu")
    return found
