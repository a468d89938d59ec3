"""`high-order`: the adhesive as an elastic layer without stiffness along the span, so that its ends are free of shear.

With the plate force N and p = m + (y2 + ta/2)·N, the plate's moment about mid-adhesive, τ = N′/b and σ = p″/b.
In w = (N·ta/√12, p), the complementary energy is least where

    w⁗ − diag(β, 0)·w″ + C·w = f·M(x) + h·ε0(x) + g.

So w is a polynomial plus exponentials exp(±√s·x), for the four roots of (s² − β·s + C11)·(s² + C22) = C12².
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from bondline import PathStresses, Profile
from bondline.curve import Array, Curve

from .decay import Complex, Stresses, amplitudes, drivers
from .joint import Joint

_FORCE, _MOMENT = range(2)
"""The places in w of the scaled plate force, and of the plate's moment."""
# These derivatives of w vanish at a free end, and where the plate runs through a fixed one.
_AT_FREE_END = (0, 1)
_AT_FIXED_END = (1, 3)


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
    """Add the peel on the adhesive's two faces. The layer's equilibrium gives it as σ ± ta·τ′/2."""
    peel = profile.peel
    rise = np.pad(profile.shear.derivative().coefficients * ta / 2, ((0, 0), (0, 1)))
    upper = PathStresses(profile.shear, Curve(peel.breaks, peel.coefficients + rise))
    lower = PathStresses(profile.shear, Curve(peel.breaks, peel.coefficients - rise))
    common = {each.name: getattr(profile, each.name) for each in fields(profile)}
    return LayerProfile(**common, beam_adhesive=upper, adhesive_plate=lower)


class _Equation(NamedTuple):
    """The terms of the equation for w. `diagrams` has each moment diagram, with the column f that multiplies it."""

    beta: float
    C: Array
    determinant: float
    """That of C, in a form in which nothing cancels."""
    diagrams: list[tuple[Array, Joint]]
    g: Array


def _equation(j: Joint, scale: float) -> _Equation:
    """Set up the equation. The plate force is `scale` times the first part of w."""
    stiffness = j.b * j.Kn
    # What w gives: the plate's force, the moment that it takes off the beam, and the plate's own moment.
    force = np.array([scale, 0])
    relief = np.array([(j.y1 + j.ta / 2) * scale, 1])
    own = np.array([-(j.y2 + j.ta / 2) * scale, 1])
    resultants = np.array([force, relief, own])

    stretching = 1 / j.EA1 + 1 / j.EA2
    bending = 1 / j.EI1 + 1 / j.EI2
    C = stiffness * (resultants.T * [stretching, 1 / j.EI1, 1 / j.EI2]) @ resultants
    determinant = (stiffness * scale) ** 2 * (stretching * bending + j.lever**2 / (j.EI1 * j.EI2))
    beta = scale**2 * j.Kn / j.K
    diagrams, even = drivers(j, stiffness * relief / j.EI1, stiffness * force)
    g = even + stiffness * (j.kappa1 * relief - j.kappa2 * own)
    return _Equation(beta, C, determinant, diagrams, g)


def _roots(beta: float, C: Array, determinant: float) -> Complex:
    """Return the four roots s. They may lie decades apart, so Newton's method restores the digits of the small ones."""
    a, b, c, d = -beta, C[0, 0] + C[1, 1], -beta * C[1, 1], determinant
    companion = np.array([[-a, -b, -c, -d], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]])
    s = np.linalg.eigvals(companion).astype(complex)
    for _ in range(2):
        quartic = (((s + a) * s + b) * s + c) * s + d
        slope = ((4 * s + 3 * a) * s + 2 * b) * s + c
        s -= quartic / slope
    return s


def _modes(beta: float, C: Array, s: Complex) -> Complex:
    """Return the w of each root, as a column. It is the null vector of s² − diag(β, 0)·s + C."""
    first = s**2 - beta * s + C[0, 0]
    second = s**2 + C[1, 1]
    coupling = np.full_like(s, -C[0, 1])
    # Either row of the matrix gives a mode. Take the one whose diagonal has lost fewer digits.
    terms_of_first = np.abs(s * (np.abs(s) + beta)) + C[0, 0]
    terms_of_second = np.abs(s) ** 2 + C[1, 1]
    first_is_sounder = np.abs(first) * terms_of_second > np.abs(second) * terms_of_first
    modes = np.where(first_is_sounder, [coupling, first], [second, coupling])
    return np.asarray(modes / np.abs(modes).max(axis=0))


def _moment_derivative(loads: Joint, x: Array, order: int) -> Array | float:
    """Return a derivative of the moment between the point loads."""
    if order == 0:
        return loads.moment(x)
    if order == 1:
        return loads.shear_force(x)
    if order == 2:
        return -loads.q
    return 0.0


def solve(j: Joint) -> Stresses:
    """Return the stresses along the finite plate."""
    scale = 12**0.5 / j.ta
    beta, C, determinant, diagrams, g = _equation(j, scale)
    inverse = np.array([[C[1, 1], -C[0, 1]], [-C[0, 1], C[0, 0]]]) / determinant
    of_uniform_loads = beta * sum(inverse[0] @ f * loads.q for f, loads in diagrams)
    constant = inverse @ (g - [of_uniform_loads, 0])

    s = _roots(beta, C, determinant)
    modes = _modes(beta, C, s)
    rates = np.sqrt(s)
    norms = s * (2 * s * (modes**2).sum(axis=0) - beta * modes[0] ** 2)
    responses = [(loads, inverse @ f, f @ modes / norms) for f, loads in diagrams]

    def free(x: Array, order: int) -> Complex:
        """Return a derivative of each mode's decay from the left and from the right end."""
        left = np.exp(-np.multiply.outer(x, rates))
        right = np.exp(-np.multiply.outer(j.length - x, rates))
        return np.concatenate([(-rates) ** order * left, rates**order * right], axis=-1)

    def particular(x: Array, order: int, row: int) -> Array:
        """Return a derivative of what the loads and the free strains give to one part of w, in an endless plate."""
        total = np.full(np.shape(x), constant[row] if order == 0 else 0.0)
        for loads, by_moment, by_load in responses:
            total = total + by_moment[row] * _moment_derivative(loads, x, order)
            for at, load in loads.point_loads:
                sizes = modes[row] * by_load * rates ** (order - 1)
                decays = (np.exp(-np.multiply.outer(np.abs(x - at), rates)) @ sizes).real
                if order % 2:
                    decays = decays * np.sign(at - x)
                total = total + load / 2 * decays
        return total

    from_both_ends = np.tile(modes, 2)
    equations, loaded = [], []
    for end, is_free in enumerate(j.free_ends):
        x = j.ends[[end]]
        vanishing = _AT_FREE_END if is_free else _AT_FIXED_END
        for order in vanishing:
            equations.append(free(x, order) * from_both_ends)
            loaded += [particular(x, order, _FORCE), particular(x, order, _MOMENT)]
    slowest, fastest = float(np.abs(rates).min()), float(np.abs(rates).max())
    weights = from_both_ends * amplitudes(np.concatenate(equations), -np.concatenate(loaded), slowest * j.length)

    def value(x: Array, order: int, row: int) -> Array:
        return (free(x, order) @ weights[row]).real + particular(x, order, row)

    return Stresses(lambda x: value(x, 1, _FORCE) * scale / j.b, lambda x: value(x, 2, _MOMENT) / j.b, fastest)
