"""The files of a failure study for other programs: its path, its profiles, and its fields for ParaView."""

import numpy as np

from comparisons.files import atomic
from comparisons.files.folder import Content
from comparisons.files.formats import csv_text
from comparisons.scoring.positions import graded_sample
from fem.beam.failure import Failure

from .result import FailureOutcome
from .series import collection, frames
from .stages import few_steps


def _path(fe: Failure) -> str:
    steps = range(len(fe.path.factor))
    return csv_text(
        {
            "step": steps,
            "factor": fe.path.factor,
            "load (N)": fe.path.factor * fe.case.total_load,
            "deflection (mm)": fe.path.deflection,
            "slip (mm)": fe.path.slip,
            "event": ["; ".join(event.name for event in fe.events if event.step == step) for step in steps],
        }
    )


def _profiles(fe: Failure) -> str:
    """One block of rows for each of the steps that the report draws."""
    x = np.unique(np.append(graded_sample(fe.case, 90), np.linspace(0, fe.case.plate_length, 201)))
    steps = few_steps(fe)
    profiles = [fe.profile(step) for step in steps]
    curves = {"shear": "shear (MPa)", "peel": "peel (MPa)", "plate_force": "plate_force (N)", "plate_strain": "strain"}
    if fe.analysis == "cracking":  # its plate only slips
        del curves["peel"]
    loads = np.repeat(fe.path.factor[steps] * fe.case.total_load, len(x))
    values = {head: np.ravel([getattr(each, name)(x) for each in profiles]) for name, head in curves.items()}
    return csv_text({"load (N)": loads, "x (mm)": np.tile(x, len(steps)), **values})


def files(result: FailureOutcome) -> dict[str, Content]:
    fe = result.fe
    series = frames(fe)
    fields = {frame.file: atomic.produced(fe.fields(frame.step).write, ".vtu") for frame in series}
    return {"path.csv": _path(fe), "profiles.csv": _profiles(fe), "fields.pvd": collection(series), **fields}
