"""The difference between two solutions, measured as `tolerance` is defined."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bondline import Case, PathStresses
from bondline.curve import Array, Curve

from . import recovery
from .model import Field

_SAMPLES = 12
_INTERFACE_ALLOWANCE = 10
# Below this fraction of the stress that the loads could cause, a stress is round-off and has no relative error.
_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class Readings:
    """The three paths of one solution."""

    beam_adhesive: PathStresses
    mid_adhesive: PathStresses
    adhesive_plate: PathStresses

    @classmethod
    def of(cls, case: Case, field: Field) -> Self:
        return cls(**{path: recovery.path_stresses(case, field, path) for path in recovery.PATHS})


def _compared(curve: Curve, other: Curve) -> tuple[Array, Array, Array]:
    """x, the first curve's magnitude and the two curves' distance, densely over every element."""
    x, values = curve.dense(_SAMPLES)
    others = other.dense(_SAMPLES)[1] if np.array_equal(curve.breaks, other.breaks) else other(x)
    return x.ravel(), np.abs(values).ravel(), np.abs(values - others).ravel()


def noise_level(case: Case, field: Field) -> float:
    """The stress (MPa) below which the adhesive counts as unloaded."""
    section = case.beam.section
    force = abs(case.loads.udl) * case.beam.span + sum(abs(load.force) for load in case.loads.points)
    strain = force * section.depth * section.centroid / (case.beam_constants.E1 * section.second_moment)
    modulus = min(case.adhesive_constants.E1, case.beam_constants.E1)
    return _NOISE * modulus * (strain + float(np.abs(field.eigenstrains).max())) + np.finfo(float).tiny


def difference(case: Case, readings: Readings, other: Readings, noise: float, interfaces: bool = True) -> float:
    """The largest relative difference: in mid-adhesive stress, or a tenth of that on the `interfaces`."""
    errors = []
    margin = recovery.singular_radius(case)
    for stress in ("shear", "peel"):
        _, size, distance = _compared(getattr(readings.mid_adhesive, stress), getattr(other.mid_adhesive, stress))
        peak = max(size.max(), noise)
        errors.append(distance.max() / peak)
        for path in ("beam_adhesive", "adhesive_plate") if interfaces else ():
            curve, rival = (getattr(getattr(each, path), stress) for each in (readings, other))
            x, size, distance = _compared(curve, rival)
            clear = np.abs(x[:, None] - curve.singular).min(axis=1) >= margin
            errors.append((distance / np.maximum(size, peak))[clear].max(initial=0) / _INTERFACE_ALLOWANCE)
    return float(np.max(errors))
