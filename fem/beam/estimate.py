"""The difference between two solutions, measured as `tolerance` is defined."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bondline import Case, PathStresses
from bondline.curve import Array, Curve
from bondline.profile import STRESSES

from . import recovery
from .model import Field

_SAMPLES = 12
_INTERFACE_ALLOWANCE = 10
# Beside a singular corner one order gains little. So on an interface path, the difference from the next lower order
# counts double.
LOWER_ORDER_ALLOWANCE = _INTERFACE_ALLOWANCE / 2
# Below this fraction of the stress that the loads could cause, a stress is round-off and has no relative error.
_NOISE = 1e-6


class Readings(NamedTuple):
    """The three paths of one solution."""

    mid_adhesive: PathStresses
    beam_adhesive: PathStresses
    adhesive_plate: PathStresses

    @classmethod
    def of(cls, case: Case, field: Field) -> "Readings":
        return cls(*(recovery.path_stresses(case, field, path) for path in cls._fields))


def _compared(case: Case, curve: Curve, other: Curve) -> Array:
    """The first curve and its lead over the other, densely wherever they count and are clear of singular points."""
    x, values = curve.dense(_SAMPLES)
    others = other.dense(_SAMPLES)[1] if np.array_equal(curve.breaks, other.breaks) else other(x)
    counts = np.abs(x[..., None] - curve.singular).min(axis=2, initial=np.inf) >= recovery.singular_radius(case)
    if len(case.plate_ends) == 1:
        counts &= x >= case.counted[0] if case.plate_ends == ("right",) else x <= case.counted[1]
    return np.array([values[counts], (values - others)[counts]])


def noise_level(case: Case) -> float:
    """The stress (MPa) below which the adhesive counts as unloaded."""
    beam, statics, ply = case.beam_section, case.statics, case.plate.material.constants()
    solids = [ply, case.adhesive_constants, *(layer.constants for layer in case.layers)]
    force = sum(abs(intensity) * (end - start) for start, end, intensity in statics.strips)
    strain = force * case.beam.section.depth * beam.lever / beam.bending_stiffness + max(
        abs(case.loads.temperature_change) * max(max(abs(each.alpha1), abs(each.alpha2)) for each in solids),
        abs(case.plate.prestress) / case.plate_section.axial_stiffness,
    )
    modulus = min(case.adhesive_constants.E1, case.layers[0].constants.damaged(case.beam.damage).E1)
    return _NOISE * modulus * strain + np.finfo(float).tiny


def samples(case: Case, paths: Sequence[PathStresses], others: Sequence[PathStresses]) -> list[Array]:
    """For each path, shear and then peel: the values and the differences. They are linear in the loads."""
    pairs = zip(paths, others, strict=True)
    return [
        _compared(case, getattr(path, stress), getattr(other, stress)) for path, other in pairs for stress in STRESSES
    ]


def largest(sampled: Sequence[Array], noise: float, allowance: float = _INTERFACE_ALLOWANCE) -> float:
    """The largest relative difference: on the first path, which is mid-adhesive, or over `allowance` on any other."""
    peaks = [max(np.abs(values).max(), noise) for values, _ in sampled[:2]]
    errors = [
        (np.abs(changes) / np.maximum(np.abs(values), peaks[k % 2])).max(initial=0) / (allowance if k > 1 else 1)
        for k, (values, changes) in enumerate(sampled)
    ]
    return float(np.max(errors))


def difference(
    case: Case, paths: Sequence[PathStresses], others: Sequence[PathStresses], allowance: float = _INTERFACE_ALLOWANCE
) -> float:
    return largest(samples(case, paths, others), noise_level(case), allowance)
