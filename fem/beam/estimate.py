"""The difference between two solutions, measured as `tolerance` is defined."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bondline import Case, PathStresses
from bondline.beam.materials import Exposure
from bondline.curve import Array, Curve
from bondline.profile import STRESSES, counted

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
    if np.array_equal(curve.breaks, other.breaks):
        others = other.dense(_SAMPLES)[1]
    else:  # read a little inside each piece, since a curve jumps at the edge of a gap
        others = other(x + np.sign(x.mean(axis=1, keepdims=True) - x) * recovery.OVERRUN / 2)
    counts = np.abs(x[..., None] - curve.singular).min(axis=2, initial=np.inf) >= recovery.singular_radius(case)
    if "left" not in case.plate_ends:
        counts &= x >= counted(case)[0]
    if "right" not in case.plate_ends:
        counts &= x <= counted(case)[1]
    return np.array([values[counts], (values - others)[counts]])


def typical_strain(case: Case) -> float:
    """Return the size of the strains that the loads and the free strains could cause."""
    beam, loads = case.beam_section, case.loads
    strips = case.statics.strips + case.statics_at_bonding.strips
    force = sum(abs(intensity) * (end - start) for start, end, intensity in strips)
    bending = force * case.beam.section.depth * beam.lever / beam.bending_stiffness

    solids = [case.plate.material.constants(), case.adhesive_constants, *(layer.constants for layer in case.layers)]
    warmest = max(loads.temperature_profile.change, key=abs) if loads.temperature_profile else 0.0
    causes = [Exposure(heating) for heating in (loads.temperature_change, warmest)]
    causes += [Exposure(moisture=loads.moisture_change), Exposure(ageing=1.0)]
    free = max(abs(strain) for solid in solids for cause in causes for strain in solid.free_strain(cause))

    on_plate = abs(case.plate.prestress) + (abs(case.total_load) if loads.pull else 0.0)
    stretch = on_plate / case.plate_section.axial_stiffness if on_plate else 0.0
    return bending + max(free, stretch)


def noise_level(case: Case) -> float:
    """Return the stress (MPa) below which the adhesive counts as unloaded."""
    modulus = min(case.adhesive_constants.E1, case.layers[0].constants.damaged(case.beam.damage).E1)
    return _NOISE * modulus * typical_strain(case) + np.finfo(float).tiny


def samples(case: Case, paths: Sequence[PathStresses], others: Sequence[PathStresses]) -> list[Array]:
    """For each path, shear and then peel: the values and the differences. They are linear in the loads."""
    pairs = zip(paths, others, strict=True)
    return [
        _compared(case, getattr(path, stress), getattr(other, stress)) for path, other in pairs for stress in STRESSES
    ]


def largest(sampled: Sequence[Array], noise: float, allowance: float = _INTERFACE_ALLOWANCE) -> float:
    """The largest relative difference: on the first path, which is mid-adhesive, or over `allowance` on any other."""
    peaks = [max(np.abs(values).max(), noise) for values, _ in sampled[:2]]
    errors = []
    for number, (values, changes) in enumerate(sampled):
        path, stress = divmod(number, len(STRESSES))
        error = (np.abs(changes) / np.maximum(np.abs(values), peaks[stress])).max(initial=0)
        errors.append(error / allowance if path else error)
    return float(np.max(errors))


def difference(
    case: Case, paths: Sequence[PathStresses], others: Sequence[PathStresses], allowance: float = _INTERFACE_ALLOWANCE
) -> float:
    return largest(samples(case, paths, others), noise_level(case), allowance)
