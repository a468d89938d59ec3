"""The solution that all five papers share: shear from a second-order equation, then peel from the shear.

Equation numbers are those of Brahim et al. (2025) and Hao et al. (2012).
"""

from dataclasses import replace

import numpy as np

from bondline.curve import Array

from .decay import Stresses, from_ends, from_loads
from .joint import Joint


def _peel_coefficients(j: Joint) -> tuple[float, float, float]:
    """Return β1, β2, β3 of σ⁗ + β1·σ + β2·τ′ + β3·q = 0 (Hao Eq. 48, Brahim Eq. 68)."""
    beta1 = j.Kn * j.b * (1 / j.EI1 + 1 / j.EI2)
    beta2 = j.Kn * j.b * (j.y1 / j.EI1 - j.y2 / j.EI2)
    beta3 = j.Kn / j.EI1
    return beta1, beta2, beta3


def _shear_coefficients(j: Joint, equal_curvatures: bool) -> tuple[float, float, float]:
    """Return λ and m1 of τ″ = λ²·(τ − m1·V), and the beam's lever in the end condition."""
    stretching = 1 / j.EA1 + 1 / j.EA2
    if equal_curvatures:  # Brahim Eq. 55
        bending = (j.y1 + j.y2) / (j.EI1 + j.EI2)
        compliance = j.b * (stretching + bending * j.lever)
        return (j.K * compliance) ** 0.5, bending / compliance, j.y1
    # Hao Eq. 53: m and n, after the terms that cancel have been cancelled by hand
    bending = j.lever / (j.EI1 + j.EI2)
    compliance = j.b * (stretching + bending * (j.y1 + j.y2))
    return (j.K * compliance) ** 0.5, bending / compliance, j.y1 + j.ta / 2


def solve(j: Joint, equal_curvatures: bool) -> Stresses:
    """Return the stresses along the finite plate, with the papers' conditions at both its ends."""
    lam, m1, arm = _shear_coefficients(j, equal_curvatures)
    ends = j.ends
    moments = j.moment(ends)
    # A mismatch that varies adds −K·ε0′ to τ″. It follows the moment at bonding, so it acts as a share of that load.
    share = j.K * j.creep_strain / (m1 * lam**2)
    sheared = replace(j, statics=j.statics.plus(j.at_bonding.statics, share)) if share else j

    # The peel flattens a plate that curls, so free curvatures drive the shear as they bend the two together.
    slopes = -j.K * (arm * moments / j.EI1 + j.mismatch_at(ends)) - m1 * lam**2 * j.free_moment
    at_free_end = slopes + m1 * (sheared.q + from_loads(sheared, lam, ends, 2))
    # Where the plate runs through a fixed end, there is no slip.
    at_fixed_end = m1 * (from_loads(sheared, lam, ends, 1) - sheared.shear_force(ends))
    free = np.array(j.free_ends)
    amplitudes = np.linalg.solve(
        np.where(free[:, None], from_ends(j, lam, ends, 1), from_ends(j, lam, ends)),
        np.where(free, at_free_end, at_fixed_end),
    )

    def decaying(x: Array, derivative: int) -> Array:
        """The exponential part of the shear."""
        return (from_ends(j, lam, x, derivative) @ amplitudes - m1 * from_loads(sheared, lam, x, derivative + 1)).real

    def shear(x: Array) -> Array:
        return m1 * sheared.shear_force(x) + decaying(x, 0)

    beta1, beta2, beta3 = _peel_coefficients(j)
    # Hao keeps the fifth derivative of the shear here (Eq. 57); the others drop it (Brahim Eq. 69).
    n1 = beta2 / (beta1 if equal_curvatures else beta1 + lam**4)
    root = (beta1 / 4) ** 0.25 * (1 + 1j)

    def waves(x: Array, derivative: int) -> Array:
        pair = from_ends(j, root, x, derivative)
        return np.concatenate([pair.real, pair.imag], axis=-1)

    # The plate's ends carry neither moment nor shear force: Brahim Eqs. 81 and 83. At a fixed end, σ′ = 0.
    curvatures = beta3 * moments + j.Kn * (j.kappa1 - j.kappa2) + n1 * decaying(ends, 3)
    bending = np.where(free[:, None], waves(ends, 2), waves(ends, 1) * abs(root))
    curvatures = np.where(free, curvatures, n1 * decaying(ends, 2) * abs(root))
    thirds = beta3 * j.shear_force(ends) - beta2 * shear(ends) + n1 * decaying(ends, 4)
    constants = np.linalg.solve(
        np.concatenate([bending, waves(ends, 3) / abs(root)]), np.concatenate([curvatures, thirds / abs(root)])
    )

    def peel(x: Array) -> Array:
        return waves(x, 0) @ constants - n1 * decaying(x, 1) + (beta2 * m1 * sheared.q - beta3 * j.q) / beta1

    return Stresses(shear, peel, max(lam, abs(root)))
