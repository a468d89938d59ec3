"""Hao et al. (2012), Eq. 49, solved exactly for the finite plate.

Integrated, Eq. 49 is three second-order equations z″ = A·z + f·M(x) + h·ε0(x) + g in z = (N, m, σ): the plate
force, the plate's moment about its bonded face m = M2 + y2·N, and the peel. Then τ = N′/b, and at a free plate end
N = m = m′ = 0. The eigenvectors of A uncouple the three.
"""

import numpy as np

from bondline.curve import Array

from .decay import Complex, Stresses, amplitudes, drivers, from_ends, from_loads
from .joint import Joint

_FORCE, _MOMENT, _PEEL = range(3)
"""The places of N, m and σ in z."""
# Each condition is the order of a derivative, and the unknown whose derivative vanishes.
_AT_FREE_END = [(0, _FORCE), (0, _MOMENT), (1, _MOMENT)]
_AT_FIXED_END = [(1, _FORCE), (1, _MOMENT), (1, _PEEL)]


def _system(j: Joint) -> tuple[Array, Array, Array, Array]:
    """Return A, f, h and g."""
    # Curvatures as coefficients of (N, m, σ, M, ε0, 1), from M1 = M − m − y1·N and M2 = m − y2·N.
    beam = np.array([-j.y1, -1, 0, 1, 0, j.EI1 * j.kappa1]) / j.EI1
    plate = np.array([-j.y2, 1, 0, 0, 0, j.EI2 * j.kappa2]) / j.EI2
    slip = np.array([1 / j.EA1 + 1 / j.EA2, 0, 0, 0, -1, 0]) - (j.y1 + j.ta / 2) * beam - (j.y2 + j.ta / 2) * plate
    rows = np.array([j.b * j.K * slip, [0, 0, j.b, 0, 0, 0], j.Kn * (beam - plate)])
    return rows[:, :3], rows[:, 3], rows[:, 4], rows[:, 5]


def solve(j: Joint) -> Stresses:
    """Return the stresses, with no derivative dropped."""
    A, f, h, g = _system(j)
    diagrams, even = drivers(j, f, h)
    # Scaling the unknowns to one size keeps the eigenvectors accurate in any units.
    wave = (j.b * j.Kn / j.EI2) ** 0.5
    size = np.array([1 / (j.y2 + j.ta), 1, wave / j.b])
    squares, scaled = np.linalg.eig((A * size / size[:, None]).astype(complex))
    modes, rates = scaled * size[:, None], np.sqrt(squares)

    def by_mode(column: Array) -> Complex:
        return np.asarray(np.linalg.solve(scaled, column / size) / squares)

    constant = by_mode(g + even)
    by_moment = [(by_mode(column), loads) for column, loads in diagrams]

    def particular(x: Array, derivative: int) -> Complex:
        """Return each mode's response to the loads and the free strains, or with `derivative` = 1 its slope."""
        total: Complex = np.zeros_like(constant) if derivative else -constant
        for factors, loads in by_moment:
            if derivative:
                smooth = loads.shear_force(x)[..., None]
            else:
                smooth = loads.moment(x)[..., None] - loads.q / squares
            local = np.stack([from_loads(loads, rate, x, derivative) for rate in rates], axis=-1)
            total = total + factors * (local - smooth)
        return total

    def free(x: Array, derivative: int, row: int) -> Complex:
        """Return what each mode's decay from the left and from the right end adds to one unknown."""
        parts = [modes[row, k] * from_ends(j, rate, x, derivative) for k, rate in enumerate(rates)]
        return np.concatenate(parts, axis=-1)

    equations, loaded = [], []
    for end, is_free in enumerate(j.free_ends):
        x = j.ends[[end]]
        conditions = _AT_FREE_END if is_free else _AT_FIXED_END
        for derivative, row in conditions:
            equations.append(free(x, derivative, row))
            loaded.append(particular(x, derivative) @ modes[row])
    slowest, fastest = float(np.abs(rates).min()), float(np.abs(rates).max())
    weights = amplitudes(np.concatenate(equations), -np.concatenate(loaded), slowest * j.length)

    def value(x: Array, derivative: int, row: int) -> Array:
        return (free(x, derivative, row) @ weights + particular(x, derivative) @ modes[row]).real

    return Stresses(lambda x: value(x, 1, _FORCE) / j.b, lambda x: value(x, 0, _PEEL), fastest)
