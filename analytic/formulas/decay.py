"""Exponentials that decay into the plate from its two ends and from each point load.

Unlike cosh and sinh they cannot overflow, and they need no assumption that the plate is long.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bondline import SolveError
from bondline.curve import Array

from .joint import Joint

Complex = NDArray[np.complex128]
_LARGEST_CANCELLATION = 1e10
"""Beyond this, double precision would leave fewer than about six digits of the stresses."""


@dataclass(frozen=True)
class Stresses:
    """Shear and peel as functions of x, and the fastest rate (1/mm) at which either changes."""

    shear: Callable[[Array], Array]
    peel: Callable[[Array], Array]
    rate: float


def from_ends(joint: Joint, rate: complex, x: Array, derivative: int = 0) -> Complex:
    """Return a derivative of exp(−rate·x) and of exp(−rate·(L − x)), along a new last axis."""
    left, right = np.exp(-rate * x), np.exp(-rate * (joint.length - x))
    return np.stack([(-rate) ** derivative * left, rate**derivative * right], axis=-1).astype(complex)


def from_loads(joint: Joint, rate: complex, x: Array, derivative: int = 0) -> Complex:
    """Return a derivative of Σ P·exp(−rate·|x − xP|)/(2·rate), whose slope jumps by −P as the shear force does."""
    total = np.zeros(np.shape(x), dtype=complex)
    for at, force in joint.point_loads:
        side = -np.sign(x - at) if derivative % 2 else 1.0
        total += force * side * rate ** (derivative - 1) * np.exp(-rate * np.abs(x - at)) / 2
    return total


def drivers(joint: Joint, per_moment: Array, per_mismatch: Array) -> tuple[list[tuple[Array, Joint]], Array]:
    """Write per_moment·M(x) + per_mismatch·ε0(x) as factors on moment diagrams, and a constant."""
    diagrams, even = [(per_moment, joint)], joint.mismatch
    if joint.creep_strain:
        diagrams.append((per_mismatch * joint.creep_strain, joint.at_bonding))
        even -= joint.creep_strain * float(joint.at_bonding.moment(0.0))
    return diagrams, per_mismatch * even


def amplitudes(matrix: Complex, wanted: Array | Complex, decay_lengths: float) -> Complex:
    """Solve the end conditions of a plate that is `decay_lengths` long for its slowest exponential."""
    norms = np.abs(matrix).max(axis=1)
    matrix = matrix / norms[:, None]
    if np.linalg.cond(matrix) / min(1.0, decay_lengths) ** 2 > _LARGEST_CANCELLATION:
        raise SolveError("the plate is too short for its adhesive: the exact solution is lost in round-off")
    return np.asarray(np.linalg.solve(matrix, wanted / norms), dtype=complex)
