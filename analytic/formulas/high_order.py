"""`high-order`: the adhesive as an elastic layer without stiffness along the span, so that its ends are free of shear.

With the plate force N and p = m + (y2 + ta/2)·N, the plate's moment about mid-adhesive, τ = N′/b and σ = p″/b.
In w = (N·ta/√12, p), the complementary energy is least where

    w⁗ − diag(β, 0)·w″ + C·w = f·M(x) + h·ε0(x) + g.

So w is a polynomial plus exponentials exp(±√s·x), for the four roots of (s² − β·s + C11)·(s² + C22) = C12².
"""

from dataclasses import dataclass, fields

import numpy as np

from bondline import PathStresses, Profile
from bondline.curve import Array, Curve

from .decay import Complex, Stresses, amplitudes, drivers
from .joint import Joint


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LayerProfile(Profile):
    """`peel` is that at mid-adhesive. It varies linearly to the two faces, and the shear is the same on all three.

    Attributes:
        beam_adhesive: The stresses (MPa) on the adhesive's face to the beam.
        adhesive_plate: The stresses (MPa) on its face to the plate.
    """

    beam_adhesive: PathStresses
    adhesive_plate: PathStresses


def with_faces(profile: Profile, ta: float) -> LayerProfile:
    """The layer's equilibrium gives σ ± ta·τ′/2."""
    peel, rise = profile.peel, np.pad(profile.shear.derivative().coefficients * ta / 2, ((0, 0), (0, 1)))
    upper, lower = (PathStresses(profile.shear, Curve(peel.breaks, peel.coefficients + k * rise)) for k in (1, -1))
    common = {each.name: getattr(profile, each.name) for each in fields(profile)}
    return LayerProfile(**common, beam_adhesive=upper, adhesive_plate=lower)


def _roots(beta: float, C: Array, determinant: float) -> Complex:
    """They may lie many decades apart, so Newton's method restores the digits of the small ones."""
    a, b, c, d = -beta, C[0, 0] + C[1, 1], -beta * C[1, 1], determinant
    s = np.linalg.eigvals(np.array([[-a, -b, -c, -d], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]])).astype(complex)
    for _ in range(2):
        s -= ((((s + a) * s + b) * s + c) * s + d) / (((4 * s + 3 * a) * s + 2 * b) * s + c)
    return s


def solve(j: Joint) -> Stresses:
    """For the finite plate."""
    scale, stiffness = 12**0.5 / j.ta, j.b * j.Kn
    # What w gives: the plate's force, the moment that it takes off the beam, and the plate's own moment.
    force = np.array([scale, 0])
    relief, own = np.array([(j.y1 + j.ta / 2) * scale, 1]), np.array([-(j.y2 + j.ta / 2) * scale, 1])
    stretching = 1 / j.EA1 + 1 / j.EA2
    resultants = np.array([force, relief, own])
    C = stiffness * (resultants.T * [stretching, 1 / j.EI1, 1 / j.EI2]) @ resultants
    determinant = (stiffness * scale) ** 2 * (stretching * (1 / j.EI1 + 1 / j.EI2) + j.lever**2 / (j.EI1 * j.EI2))
    beta = scale**2 * j.Kn / j.K
    diagrams, even = drivers(j, stiffness * relief / j.EI1, stiffness * force)
    g = even + stiffness * (j.kappa1 * relief - j.kappa2 * own)

    inverse = np.array([[C[1, 1], -C[0, 1]], [-C[0, 1], C[0, 0]]]) / determinant
    constant = inverse @ (g - [beta * sum(inverse[0] @ f * loads.q for f, loads in diagrams), 0])

    s = _roots(beta, C, determinant)
    first, second = s**2 - beta * s + C[0, 0], s**2 + C[1, 1]
    # Either row of the matrix gives a mode. Take the one whose diagonal has lost fewer digits.
    sounder = np.abs(first) * (np.abs(s) ** 2 + C[1, 1]) > np.abs(second) * (np.abs(s * (np.abs(s) + beta)) + C[0, 0])
    modes = np.where(sounder, [-C[0, 1] + 0 * s, first], [second, -C[0, 1] + 0 * s])
    modes /= np.abs(modes).max(axis=0)
    rates = np.sqrt(s)
    norms = s * (2 * s * (modes**2).sum(axis=0) - beta * modes[0] ** 2)
    responses = [(loads, inverse @ f, f @ modes / norms) for f, loads in diagrams]

    def free(x: Array, order: int) -> Complex:
        """Each mode's decay from the left and from the right end."""
        left, right = (np.exp(-np.multiply.outer(distance, rates)) for distance in (x, j.length - x))
        return np.concatenate([(-rates) ** order * left, rates**order * right], axis=-1)

    def particular(x: Array, order: int, row: int) -> Array:
        total = np.full(np.shape(x), constant[row] if order == 0 else 0.0)
        for loads, by_moment, by_load in responses:
            moment = loads.moment(x) if order == 0 else loads.shear_force(x) if order == 1 else -loads.q * (order == 2)
            total = total + by_moment[row] * moment
            for at, load in loads.point_loads:
                decays = np.exp(-np.multiply.outer(np.abs(x - at), rates)) @ (
                    modes[row] * by_load * rates ** (order - 1)
                )
                total = total + load / 2 * decays.real * (np.sign(at - x) if order % 2 else 1)
        return total

    # w and w′ vanish at a free end; w′ and w‴ where the plate runs through a fixed one.
    both = np.tile(modes, 2)
    orders = [
        (j.ends[[k]], order) for k, is_free in enumerate(j.free_ends) for order in ((0, 1) if is_free else (1, 3))
    ]
    matrix = np.concatenate([free(x, order) * both for x, order in orders])
    wanted = -np.concatenate([particular(x, order, row) for x, order in orders for row in (0, 1)])
    weights = both * amplitudes(matrix, wanted, float(np.abs(rates).min()) * j.length)

    def value(x: Array, order: int, row: int) -> Array:
        return (free(x, order) @ weights[row]).real + particular(x, order, row)

    return Stresses(lambda x: value(x, 1, 0) * scale / j.b, lambda x: value(x, 2, 1) / j.b, float(np.abs(rates).max()))
